"""JUnit XML, which CI servers show: a suite for each study, and a test for each check."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from xml.etree import ElementTree

from bogiefem.pipeline.batch.reporting.findings import Finding

_TAGS = {"failed": "failure", "error": "error", "known": "skipped"}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def as_junit(studies: Mapping[str, Sequence[Finding]]) -> str:
    everything = [finding for findings in studies.values() for finding in findings]
    root = ElementTree.Element("testsuites", _counts(everything), name="bogiefem")
    del root.attrib["skipped"]  # junit-10.xsd, by which Jenkins validates, has it only on a suite
    for study, findings in studies.items():
        suite = ElementTree.SubElement(root, "testsuite", _counts(findings), name=study)
        for finding in findings:
            test = ElementTree.SubElement(suite, "testcase", classname=study, name=finding.label)
            if tag := _TAGS.get(finding.state):
                ElementTree.SubElement(test, tag, message=finding.message).text = finding.message
            else:
                ElementTree.SubElement(test, "system-out").text = finding.message
    ElementTree.indent(root)
    text = _NOT_IN_XML.sub("?", ElementTree.tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n'


def _counts(findings: Sequence[Finding]) -> dict[str, str]:
    states = Counter(finding.state for finding in findings)
    counts = {"failures": states["failed"], "errors": states["error"], "skipped": states["known"]}
    return {"tests": str(len(findings))} | {key: str(count) for key, count in counts.items()}
