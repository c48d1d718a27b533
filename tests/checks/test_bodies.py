"""Each body of an assembly is judged with its own material. Both bars have a uniform stress."""

import pytest
from assemblies import STEEL, force, two_bars
from bars import checks_of
from helpers import E

import bogiefem

SLIDING = [{"on": "root", "kind": "sliding"}]
REVERSED = [{"name": str(sign), "loads": [force("tip", sign * 8000)]} for sign in (1, -1)]
WEAK = {"outer": STEEL | {"yield_strength": 100}}


def in_fatigue(materials=None, **keys):
    table = {"between": ["1", "-1"], "limit": 150, "mean_stress_sensitivity": 0.2} | keys
    checks = {"fatigue": table, "guided": True}
    return two_bars(materials=materials, supports=SLIDING, cases=REVERSED, checks=checks)


def test_a_body_has_its_own_fatigue_limit():
    result = bogiefem.run(in_fatigue(bodies={"outer": {"limit": 90, "mean_stress_sensitivity": 0}}))
    found = {check.body: (check.value, check.limit) for check in checks_of(result, "fatigue")}
    assert found == {
        "inner": pytest.approx((80, 100), 1e-3),
        "outer": pytest.approx((80, 60), 1e-3),
    }
    assert result.verdict == "fail"


@pytest.mark.parametrize(
    ("keys", "message"),
    [({"materials": WEAK}, "limit"), ({"bodies": {"outre": {"limit": 90}}}, "'outer'")],
)
def test_a_limit_that_fits_no_body_is_refused(keys, message):
    with pytest.raises(bogiefem.InputError, match=message):
        bogiefem.run(in_fatigue(**keys))


def test_a_zone_in_one_body_leaves_the_other_judged():
    checks = {"exclude": [{"box": [[-1, -1, -1], [20, 11, 11]]}], "guided": True}
    result = bogiefem.run(two_bars(materials=WEAK, supports=SLIDING, cases=REVERSED, checks=checks))
    assert {c.body for c in result.checks if c.verdict == "fail"} == {"outer"}


def test_a_cases_safety_factor_holds_for_each_body():
    cases = [REVERSED[0] | {"safety_factor": 1.1}]
    result = bogiefem.run(two_bars(materials=WEAK, supports=SLIDING, cases=cases))
    limits = [body.allowable_mpa for body in result.cases[0].bodies]
    assert (limits, result.verdict) == (pytest.approx([300 / 1.1, 100 / 1.1]), "pass")


def test_a_table_warms_one_body(tmp_path):
    (table := tmp_path / "loads.csv").write_text("case,outer dT [K]\nwarm,40\n")
    study = two_bars(
        material=STEEL | {"expansion": 12e-6, "nu": 0},
        supports=[*SLIDING, {"on": "tip", "kind": "sliding"}],
        cases=[],
        load_tables=[{"file": table}],
    )
    (case,) = bogiefem.run(study).cases
    assert case.connections[0].force_n[0] == pytest.approx(-E * 12e-6 * 40 / 2 * 100, rel=0.02)


def test_a_bond_is_solved_by_iteration_too():
    result = bogiefem.run(two_bars(supports=SLIDING, cases=REVERSED[:1], size=1.8))
    assert result.solver.method == "two-level CG"
    assert result.cases[0].von_mises == pytest.approx(80, rel=1e-3)
