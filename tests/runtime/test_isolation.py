import functools
import os
import sys
import time

import psutil
import pytest
from projects import has_ended, wait_until

from bogiefem import RunError
from bogiefem.runtime.isolation import call_isolated, start_ahead, working_ahead


def call(function, *arguments, time_limit=60):
    job = functools.partial(function, *arguments)
    return call_isolated(job, name="The job", time_limit=time_limit, cure="Try again.")


def test_runs_in_another_process():
    assert call(os.getppid) == os.getpid()


def test_a_crash_is_an_error_with_the_cure():
    with pytest.raises(RunError, match=r"The job crashed \(exit status 9\). Try again."):
        call(os._exit, 9)


def test_a_foreign_exception_is_one_line():
    with pytest.raises(RunError, match=r"^The job crashed \(ValueError: [^\n]*$"):
        call(int, "x")


def test_a_hang_is_cut_short():
    with pytest.raises(RunError, match="did not finish"):
        call(time.sleep, 600, time_limit=0.5)


def test_the_child_ends_when_its_parent_is_killed():
    code = "import functools, time; from bogiefem.runtime.isolation import call_isolated; "
    code += "call_isolated(functools.partial(time.sleep, 600), name='', time_limit=600, cure='')"
    with psutil.Popen([sys.executable, "-c", code]) as parent:
        try:
            wait_until(parent.children)
            (child,) = parent.children()
        finally:
            parent.kill()
    wait_until(lambda: has_ended(child.pid), patience=120)


def stamp(path):
    """A preparation, which leaves the id of its process in the file."""
    code = f"import os, pathlib; pathlib.Path({str(path)!r}).write_text(str(os.getpid()))"
    return functools.partial(exec, code, {})


def started_ahead(tmp_path, job=None):
    prepare = stamp(file := tmp_path / "prepared")
    start_ahead(prepare, job)
    while not (file.exists() and file.read_text()):
        time.sleep(0.01)
    return prepare, int(file.read_text())


@pytest.mark.parametrize(
    ("job", "is_used"),
    [(None, True), (os.getpid, True), (os.getppid, False)],
    ids=["open", "same", "other"],
)
def test_a_child_that_was_started_ahead_serves_its_own_job_alone(
    tmp_path, monkeypatch, job, is_used
):
    monkeypatch.setenv("OMP_NUM_THREADS", "2")
    with working_ahead():
        prepare, ahead = started_ahead(tmp_path, job)
        called = call_isolated(os.getpid, name="it", time_limit=60, cure="", prepare=prepare)
        assert called == int((tmp_path / "prepared").read_text())
        assert (called == ahead) == is_used
        assert not psutil.pid_exists(ahead)


def test_a_child_that_is_never_called_is_ended(tmp_path, monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "2")
    with working_ahead():
        _, ahead = started_ahead(tmp_path)
        assert psutil.pid_exists(ahead)
    assert not psutil.pid_exists(ahead)
