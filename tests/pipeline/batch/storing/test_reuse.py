"""What is reused, and above all what is not."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from projects import HAND, builds, edit, rows, summary, write, write_bar

import bogiefem
from bogiefem.pipeline.batch.storing.inputs import input_files
from bogiefem.runtime import fingerprints

REUSED = "not run again"


def peak():
    return summary("results/bar")["cases"][0]["peak_von_mises_mpa"]


def test_a_result_then_a_mesh_then_nothing_is_reused(run):
    write_bar()
    first = run("studies/bar.toml")
    edit("studies/bar.toml", "# mm", "# a comment changes nothing")
    again = run("studies/bar.toml")
    assert again.out.replace(" (unchanged, and not run again)", "") == first.out != again.out

    loaded = run("studies/bar.toml", "--set", "cases.0.loads.0.force.0=30 kN")
    assert (loaded.status, peak(), len(builds())) == (1, pytest.approx(300), 1)

    edit("studies/sizes/section.py", "10", "20")
    run("studies/bar.toml", "--set", "cases.0.loads.0.force.0=30 kN")
    assert (peak(), len(builds())) == (pytest.approx(150), 2)


def test_a_file_that_only_running_the_script_reveals(run):
    write_bar()
    write("studies/sizes/section.py", "HEIGHT = float(open(f'height{1 + 1}.txt').read())")
    for height, status in ((10, 0), (4, 1)):
        write("height2.txt", str(height))
        assert run("studies/bar.toml").status == status
        assert peak() == pytest.approx(1000 / height)


def test_finds_the_files_that_a_script_names(command):
    write_bar()
    write("studies/sizes/section.py", "from . import more\nfrom ..up import x\nT = 'table.csv'")
    for name in ("sizes/more.py", "up.py", "sizes/table.csv", "shape.step", "unrelated.py"):
        write(f"studies/{name}", "")
    study = bogiefem.load_study("studies/bar.toml", {"part.parameters.from": "shape.step"})
    names = {Path(path).name for path in input_files(study)}
    assert names == {"bar.py", "section.py", "more.py", "up.py", "table.csv", "shape.step"}


@pytest.mark.parametrize("change", ["tool", "release", "summary", "fresh", "report"])
def test_what_ends_the_reuse(command, run, monkeypatch, change):
    write("hand.toml", HAND)
    run("hand.toml")
    assert REUSED in run("hand.toml").out
    if change == "tool":
        newer = fingerprints.tools() | {"scipy": "99"}
        monkeypatch.setattr(fingerprints, "tools", lambda: newer)
    if change == "release":
        edit("results/hand/.stamp.json", fingerprints.tools()["bogiefem"], "0.1.0+0123456789abcdef")
    if change == "summary":
        edit("results/hand/summary.json", '"limit": 70.0', '"limit": 700.0')
    flags = {"fresh": ["--no-report", "--fresh"], "report": []}.get(change, ["--no-report"])
    assert REUSED not in command("run", "hand.toml", *flags).out


def test_our_own_source_counts_as_a_version(tmp_path):
    def version():
        code = "from bogiefem.runtime.fingerprints import tools; print(tools()['bogiefem'], end='')"
        return subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)

    shutil.copytree(fingerprints.PACKAGE, tmp_path / "bogiefem")
    assert version() == fingerprints.tools()["bogiefem"]
    edit(tmp_path / "bogiefem/core/verdicts.py", "<= 1", "<= 2")
    assert version() != fingerprints.tools()["bogiefem"]


@pytest.mark.parametrize("again", ["studies", "studies/a.toml"])
def test_a_failed_run_keeps_the_last_result_but_never_shows_it_as_current(command, run, again):
    for name in "ab":
        write(f"studies/{name}.toml", HAND)
    run("studies")
    edit("studies/a.toml", "adhesion", "adhesoin")
    assert run(again).status == 2
    assert summary("results/a")["verdict"] == "pass"
    assert [(row["verdict"], bool(row["utilisation"])) for row in rows()] == [
        ("not run", False),
        ("pass", True),
    ]
    assert 'href="a/' not in Path("results/index.html").read_text(encoding="utf-8")
    for folder in ("results", "results/a"):
        assert "last run of a " in command("baseline", folder).err

    edit("studies/a.toml", "adhesoin", "adhesion")
    assert REUSED in run(again).out
    assert command("baseline", "results").status == 0
