import functools
import os
import time

import pytest

from bogiefem import RunError
from bogiefem.isolation import call_isolated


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
