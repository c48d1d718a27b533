import math

from bogiefem.core.verdicts import Limit, Verdict, worst


def test_the_worst_verdict_decides():
    assert worst([Verdict.PASS, Verdict.INCONCLUSIVE]) is Verdict.INCONCLUSIVE
    assert worst([Verdict.FAIL, Verdict.INCONCLUSIVE, Verdict.PASS]) is Verdict.FAIL


def test_nothing_checked_is_no_pass():
    assert worst([]) is Verdict.INCONCLUSIVE


def test_limits_either_way_round():
    assert [Limit(2).verdict(value) for value in (1, 2, 3)] == ["pass", "pass", "fail"]
    least = Limit(2, is_minimum=True)
    assert [least.verdict(value) for value in (-1, 0, 1, 2, 3)] == ["fail"] * 3 + ["pass"] * 2


def test_not_a_number_never_passes():
    assert Limit(2).verdict(math.nan) is Verdict.FAIL
    assert Limit(2, is_minimum=True).verdict(math.nan) is Verdict.FAIL
