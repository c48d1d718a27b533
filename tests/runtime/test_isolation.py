import functools
import os
import sys
import time

import psutil
import pytest
from projects import has_ended, wait_until

from bogiefem import RunError
from bogiefem.runtime.isolation import call_isolated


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
