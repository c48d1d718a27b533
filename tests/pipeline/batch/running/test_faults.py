"""Studies that crash, hang or take all the memory, and batches that are cut short."""

import errno
import signal
from pathlib import Path

import pytest
from projects import HAND, builds, has_ended, rows, start, summary, wait_until, write, write_bar

from bogiefem.pipeline.batch import machine


def test_a_crash_and_a_lack_of_memory_stop_no_other_study(run):
    for name in ("crash", "greed"):
        write_bar(name, fault=name)
    write_bar("sound")
    done = run("studies", "--memory", "0.6")
    crash, greed, sound = rows()
    assert (done.status, sound["verdict"]) == (4, "pass")
    assert "gmsh crashed" in crash["decided_by"]
    assert "more than 0.6 GB" in greed["decided_by"]
    wait_until(lambda: all(map(has_ended, builds())))


def test_a_hang_stops_no_other_study(run):
    write_bar(fault="hang")
    write("studies/hand.toml", HAND)
    assert run("studies", "--timeout", "1").status == 4
    assert ["in 1 s" in row["decided_by"] for row in rows()] == [True, False]


def test_studies_that_do_not_fit_together_run_one_by_one(run, monkeypatch):
    monkeypatch.setattr(machine, "expected_memory", lambda study: 0)
    monkeypatch.setattr(machine, "memory_of", lambda process: 0.6 * machine.GB)
    write_bar("a", width=5)
    write_bar("b")
    done = run("studies", "--jobs", "2", "--memory", "1")
    assert "b: short of memory" in done.err
    assert [float(row["peak_von_mises_mpa"]) for row in rows()] == [200, 100]


@pytest.mark.parametrize(
    "cut", [signal.SIGINT, pytest.param(signal.SIGKILL, marks=pytest.mark.slow)]
)
def test_a_batch_that_is_cut_short_leaves_no_process_and_resumes(run, cut):
    write("studies/a.toml", HAND)
    write_bar("b", fault="wait")
    with start("run", "studies", "--no-report") as batch:
        try:
            wait_until(builds)
        finally:
            batch.send_signal(cut)
    wait_until(lambda: has_ended(*builds()))
    assert batch.returncode in (130, -signal.SIGKILL)
    assert (rows()[1]["verdict"], Path("results/b").exists()) == ("not run", False)

    Path("builds.log.go").touch()
    assert "1 of 2 unchanged" in run("studies").out
    assert [row["verdict"] for row in rows()] == ["pass", "pass"]


def test_a_full_disk_keeps_the_last_result(command, run, monkeypatch):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    write("hand.toml", HAND)
    run("hand.toml")
    before = summary("results/hand")
    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_text", full)
        done = run("hand.toml", "--set", "forces.pin.diameter=10")
    assert (done.status, "No space left" in done.err) == (4, True)
    assert summary("results/hand") == before
    assert command("baseline", "results").status == 2
