import pytest

from bogiefem.runtime import threads


@pytest.mark.parametrize("given", ["", "0", "many", "4,2"])
def test_without_a_usable_limit_every_core_is_used(given, monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", given)
    assert threads.count() == threads.usable_cores()


def test_the_environment_limits_the_threads(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "3")
    assert threads.count() == 3
    assert threads.side_by_side(abs, [-1, 2, -3, 4], most=2) == [1, 2, 3, 4]
