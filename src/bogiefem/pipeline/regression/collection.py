"""Studies as pytest's files, and their checks as its tests."""

import contextlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

from bogiefem.core.errors import BogiefemError, InputError
from bogiefem.pipeline.batch.engine import run_jobs
from bogiefem.pipeline.batch.jobs import DEFAULT_OUTPUT, BatchOptions, is_study, jobs_in
from bogiefem.pipeline.batch.reporting.findings import Finding, by_label, findings_of
from bogiefem.pipeline.plan import make_plan
from bogiefem.pipeline.regression.compare import Reference
from bogiefem.pipeline.study_file import load_study

# Collecting solves nothing, and so cannot know every check. This test judges the rest.
_OTHERS = "any other check"


class Studies:
    """Runs the selected studies as one batch, when the first of their tests is reached."""

    def __init__(self, config: pytest.Config) -> None:
        start = config.invocation_params.dir
        baseline, output = map(config.getoption, ("bogiefem_baseline", "bogiefem_output"))
        try:
            self.baseline = Reference(start / baseline) if baseline else None
        except InputError as error:
            raise pytest.UsageError(str(error)) from None
        self._config, self._output = config, start / output if output else None
        self._findings: dict[Path, list[Finding]] = {}

    def pytest_collect_file(self, file_path: Path, parent: pytest.Collector) -> pytest.File | None:
        if is_study(file_path, but=self.baseline.path if self.baseline else None):
            return StudyFile.from_parent(parent, path=file_path, studies=self)
        return None

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection_modifyitems(self, session: pytest.Session, items: list[Any]) -> None:
        names = {item.path.stem for item in items if isinstance(item, CheckItem)}
        for name, findings in self.baseline.vanished(names).items() if self.baseline else ():
            items.append(Vanished.from_parent(session, name=name, findings=findings))

    def findings(self, path: Path, session: pytest.Session) -> list[Finding]:
        if path not in self._findings:
            # Each of pytest-xdist's workers has all the tests, but runs only some.
            worker = getattr(self._config, "workerinput", {}).get("workerid", "")
            selected = [item.path for item in session.items if isinstance(item, CheckItem)]
            paths = [path] if worker else list(dict.fromkeys(selected))
            jobs = jobs_in(self._folder() / worker, paths, {})
            judge = self.baseline.findings if self.baseline else findings_of
            for outcome in run_jobs(jobs, BatchOptions(report=bool(self._output)), quiet=True):
                self._findings[outcome.job.path] = judge(outcome)
        return self._findings[path]

    def _folder(self) -> Path:
        cache = getattr(self._config, "cache", None)
        return self._output or (cache.mkdir("bogiefem") if cache else DEFAULT_OUTPUT)


class StudyFile(pytest.File):
    def __init__(self, *, studies: Studies, **rest: Any) -> None:
        super().__init__(**rest)
        self.studies, self.labels = studies, list[str]()

    def collect(self) -> Iterator[pytest.Item]:
        record = self.studies.baseline and self.studies.baseline.studies.get(self.path.stem)
        with contextlib.suppress(InputError):  # the last test reports it, and the other studies run
            self.labels = _expected_labels(self.path)
        self.labels = list(dict.fromkeys([*self.labels, *(record.checks if record else ())]))
        for label in (*self.labels, _OTHERS):
            yield CheckItem.from_parent(self, name=label, file=self)


class CheckItem(pytest.Item):
    def __init__(self, *, file: StudyFile, **rest: Any) -> None:
        super().__init__(**rest)
        self._file = file

    def runtest(self) -> None:
        try:
            findings = self._file.studies.findings(self.path, self.session)
        except BogiefemError as error:
            findings = [Finding("run", "error", str(error))]
        if self.name == _OTHERS:
            _report([finding for finding in findings if finding.label not in self._file.labels])
        elif own := [f for f in findings if f.label == self.name or f.state == "error"]:
            _report(own)
        else:
            pytest.skip("the run did not make this check")

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, f"{self.path.stem}: {self.name}"


class Vanished(pytest.Item):
    def __init__(self, *, findings: list[Finding], **rest: Any) -> None:
        super().__init__(**rest)
        self._findings = findings

    def runtest(self) -> None:
        _report(self._findings)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.name


def _expected_labels(path: Path) -> list[str]:
    plan = make_plan(load_study(path))
    cases, checks = (plan.part.loading.cases, plan.part.checks) if plan.part else ((), {})
    names = [name for kind, own in checks.items() for name in kind.checks_of_each_case(own)]
    return [f"{name}, {c.name}" for c in cases for name in names] + [*by_label(plan.sheet.checks)]


def _report(findings: list[Finding]) -> None:
    def text(*states: str) -> str:
        return "\n".join(f"{f.label}: {f.message}" for f in findings if f.state in states)

    if text("failed", "error"):
        pytest.fail(text("failed", "error"), pytrace=False)
    if text("known"):
        pytest.xfail(text("known"))
