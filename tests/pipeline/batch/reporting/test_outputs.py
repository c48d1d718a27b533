from pathlib import Path
from xml.etree import ElementTree

import pytest
from projects import HAND, rows, write

from bogiefem.pipeline.batch.jobs import find_studies


def test_the_table_as_csv_junit_and_html(run):
    write("studies/=1+1 #.toml", 'title = "@<script>x</script>"\n' + HAND)
    write("studies/thin.toml", HAND.replace("diameter = 16", "diameter = 8"))
    write("studies/unread.toml", "format = 1")
    write("studies/pyproject.toml", "")
    done = run("studies", "--junit", "ci/junit.xml", "--csv", "copy.csv")
    assert done.status == 2

    odd, thin, unread = rows()
    assert (odd["study"], odd["title"]) == ("'=1+1 #", "'@<script>x</script>")
    assert float(thin["utilisation"]) == pytest.approx(4 * 62.77 / 70, rel=1e-3)
    assert (thin["verdict"], unread["verdict"]) == ("fail", "not run")
    assert Path("copy.csv").read_bytes() == Path("results/results.csv").read_bytes()

    junit = ElementTree.parse("ci/junit.xml").getroot()
    assert [junit.get(key) for key in ("tests", "failures", "errors")] == ["7", "1", "1"]
    assert set(junit.attrib) <= {"name", "time", "tests", "failures", "errors"}  # junit-10.xsd
    assert "251.1 MPa against a maximum of 70 MPa" in junit.find(".//failure").get("message")

    page = Path("results/index.html").read_text(encoding="utf-8")
    assert "<script>" not in page
    assert 'href="%3D1%2B1%20%23/summary.json"' in page


@pytest.mark.parametrize("name", ["index.html", "results.csv", "batch.json"])
def test_a_users_file_is_never_replaced(run, name):
    write("studies/hand.toml", HAND)
    write(f"results/{name}", "mine")
    assert run("studies").status == 2
    assert [(path.name, path.read_text()) for path in Path("results").iterdir()] == [(name, "mine")]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["empty"], "no .toml file"),
        (["a", "b"], "share a folder"),
        (["a", "--jobs", "0"], "--jobs is 0"),
        (["a", "-o", "b/hand.toml"], "cannot write"),
    ],
)
def test_bad_input(run, arguments, message):
    for path in ("a/hand.toml", "b/hand.toml", "empty/notes.txt"):
        write(path, HAND)
    done = run(*arguments)
    assert (done.status, message in done.err) == (2, True)


def test_other_tools_settings_are_no_studies_but_a_broken_study_is_one(tmp_path):
    others = {
        "pytest.toml": '[pytest]\naddopts = ["-q"]',
        "ruff.toml": '[format]\nquote-style = "single"',
        "pylock.dev.toml": 'lock-version = "1.0"',
        "black.toml": "[tool.black]",
    }
    studies = {
        "hatch.toml": '[part]\nkind = "step"',
        "book.toml": "format = 1\n[prat]",
        "tox.toml": "[part",
        "empty.toml": "",
        "pallet.toml": "[pallet]",
    }
    for name, text in (others | studies).items():
        (tmp_path / name).write_text(text)
    assert {path.name for path in find_studies([tmp_path])} == set(studies)
