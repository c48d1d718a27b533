"""Cases that combine others, and cases with a safety factor of their own."""

import numpy as np
import pytest
from bars import strut
from helpers import YIELD, block_study, example

import bogiefem
from bogiefem import InputError
from bogiefem.loadcases.loads import Bearing
from bogiefem.pipeline.plan import make_plan
from bogiefem.views.viewer.stored import StoredResult

BAR, CLAMP = (40, 10, 10), [{"on": "x0", "kind": "held"}]
PULL = {"name": "pull", "loads": [{"on": "x1", "kind": "force", "force": [18_000, 0, 0]}]}
SPIN = {"kind": "rotation", "speed": 9000, "axis": [0, 0, 1], "through": [0, 0, 0]}


def bar(*cases, **tables):
    return block_study(BAR, size=10, supports=CLAMP, cases=cases, **tables)


def loads_of(*cases):
    return make_plan(bar(*cases)).part.loading.cases[-1].loads


def pushes(name, *forces):
    return {"name": name, "loads": [{"on": "eye", "kind": "bearing", "force": f} for f in forces]}


def test_the_stress_is_the_sum_of_the_cases_stresses():
    varying = {"pressure": 2, "gradient": [0.1, 0, 0.2], "at": [5, 0, 0]}
    others = [
        {"on": "x1", "kind": "force", "force": [0, 90, 0], "at": [60, 0, 0]},
        {"on": "x1", "kind": "moment", "moment": [3000, 0, 0]},
        {"on": "y1", "kind": "pressure"} | varying,
        {"kind": "acceleration", "acceleration": [0, 0, 5000]},
    ]
    cases = [
        {"name": "all", "combine": {"both": 2, "spin": 1.5}, "loads": PULL["loads"]},
        {"name": "both", "combine": {"pull": 0.3, "others": -0.7, "spin": 0}},
        PULL,
        {"name": "others", "loads": others},
        {"name": "spin", "loads": [SPIN]},
    ]
    masses = [{"name": "lump", "on": "x1", "mass": 0.01, "at": [50, 0, 0]}]
    found = {case.name: case.stress for case in bogiefem.run(bar(*cases, masses=masses)).cases}
    expected = 1.6 * found["pull"] - 1.4 * found["others"] + 1.5 * found["spin"]
    np.testing.assert_allclose(found["all"], expected, atol=1e-3)


def test_a_pin_pushes_one_way_at_a_time():
    cases = pushes("a", [10, 0, 0]), pushes("b", [0, 5, 0])
    loads = loads_of(*cases, {"name": "sum", "combine": {"a": -1, "b": 2}})
    assert loads == (Bearing(on="eye", force=(-10, 10, 0)),)


def test_opposed_bearing_loads_are_kept_apart_or_refused():
    cases = pushes("a", [10, 0, 0], [-10, 0, 0]), pushes("b", [0, 5, 0])
    loads = loads_of(*cases, {"name": "sum", "combine": {"a": 2}})
    assert [load.force[0] for load in loads] == [20, -20]
    with pytest.raises(InputError, match="several bearing loads on 'eye'"):
        loads_of(*cases, {"name": "sum", "combine": {"a": 1, "b": 1}})


@pytest.mark.parametrize(
    ("combine", "cause"),
    [
        ({"pul": 1}, "no such case.*pull"),
        ({"sum": 1}, "sum → sum"),
        ({"twice": 1}, "twice → sum → twice"),
        ({"spin": -1}, "'spin' times -1.*cannot pull inwards"),
    ],
)
def test_a_bad_combination_is_refused(combine, cause):
    cases = [{"name": "spin", "loads": [SPIN]}, {"name": "twice", "combine": {"sum": 2}}]
    with pytest.raises(InputError, match=cause):
        loads_of(PULL, *cases, {"name": "sum", "combine": combine})


def test_a_derived_case_is_combined_at_both_ends_of_the_fit():
    overload = {"name": "overload", "combine": {"tension_nominal": 2}, "safety_factor": 1.1}
    loading = make_plan(example("link", {"cases": [overload]})).part.loading
    cases = {case.name: case for case in loading.cases}
    for end in ("min", "max"):
        case, source = cases[f"overload_{end}_fit"], cases[f"tension_nominal_{end}_fit"]
        assert (case.end_of(loading.fits[0]), case.safety_factor) == (end, 1.1)
        forces = [[x.force for x in c.loads if isinstance(x, Bearing)] for c in (case, source)]
        assert len(forces[0]) == 2
        np.testing.assert_allclose(forces[0], 2 * np.array(forces[1]))


def test_each_case_is_judged_by_its_own_factor(tmp_path):
    factors = {"rare": 1.1, "strict": 2}
    cases = [{"name": n, "combine": {"pull": 1.25}, "safety_factor": s} for n, s in factors.items()]
    heir = {"name": "heir", "combine": {"rare": 1}}
    result = bogiefem.run(bar(PULL, *cases, heir), tmp_path)
    limits = [YIELD / factor for factor in (1.5, 1.1, 2, 1.5)]
    assert [check.limit for check in result.checks] == limits
    assert [check.verdict for check in result.checks] == ["pass", "pass", "fail", "fail"]
    assert [case["allowable_mpa"] for case in result.summary()["cases"]] == limits
    assert result.cases[2].utilisation.mean() == pytest.approx(225 / 150)
    stored = StoredResult(tmp_path)
    assert [stored.limit("von_mises", case) for case in ("rare", None)] == limits[1:3]
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "1.25 × pull" in page
    assert "safety factor of 1.1, stated for the case" in page


@pytest.mark.parametrize(("factor", "verdict"), [(None, "pass"), (2, "inconclusive")])
def test_the_screen_for_buckling_takes_that_factor_too(factor, verdict):
    """Johnson's parabola gives this strut a factor of 1.8."""
    pushed = strut((140, 10, 10), 14_900, size=10, checks={})
    case = pushed.cases[0].model_copy(update={"safety_factor": factor})
    assert bogiefem.run(pushed.model_copy(update={"cases": (case,)})).verdict == verdict
