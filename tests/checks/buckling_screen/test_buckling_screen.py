"""The screen for buckling and second-order growth, which every run has."""

import math
import tomllib

import pytest
from bars import ON_PINS, checks_of, strut
from helpers import LEVER_FACES, PLANES, YIELD, E, block_faces, block_study, example, study

import bogiefem
from bogiefem.checks.buckling_screen import assessment
from bogiefem.core.errors import RunError
from bogiefem.pipeline.plan import make_plan

BAR, CLAMP = (400, 10, 14), [{"on": "x0", "kind": "held"}]
INERTIA, ALLOWABLE = 14 * 10**3 / 12, YIELD / 1.5
EULER = math.pi**2 * E * INERTIA / 800**2  # as a cantilever


def cantilever(force, **checks):
    return bogiefem.run(strut(BAR, force, CLAMP, size=10, checks=checks))


def beam_column(offset, force=4500, **checks):
    """Gives the result, and by the secant formula the stress and the deflection."""
    loads = [{"on": "x1", "kind": "force", "force": [-force, 0, 0], "at": [200, 5 + offset, 7]}]
    bar = block_study((200, 10, 14), size=10, supports=CLAMP, loads=loads, checks=checks)
    secant = 1 / math.cos(200 * math.sqrt(force / E / INERTIA))
    stress = force / 140 + force * offset * secant * 5 / INERTIA
    return bogiefem.run(bar), stress, offset * (secant - 1)


def offered(check):
    """Each line of the note that can be added to a study, as the [checks] table that it makes."""
    lines = check.note.splitlines()[1:]
    texts = (line if line.strip().startswith("[") else f"[checks]\n{line}" for line in lines)
    return [tomllib.loads(text)["checks"] for text in texts]


@pytest.mark.parametrize(
    ("factor", "verdict"), [(0.2, "inconclusive"), (2.9, "inconclusive"), (3.1, "pass")]
)
def test_a_strut_passes_only_above_three_times_its_load(factor, verdict):
    result = cantilever(EULER / factor)
    assert [check.verdict for check in result.checks] == [verdict]
    assert (len(result.warnings), result.buckling) == (1, ()), "but that of the single mesh"


def test_each_offered_line_settles_a_strut():
    (check,) = cantilever(EULER / 2).checks
    assert "elastic factor is 2 or less" in check.note
    full, guided = (cantilever(EULER / 2, **checks) for checks in offered(check))
    assert (full.verdict, full.buckling[0].factors) == ("fail", pytest.approx([2], rel=0.01))
    assert guided.verdict == "pass"
    assert "checks.guided" in guided.warnings[-1]


def test_each_offered_line_settles_a_beam_column():
    result, exact, _ = beam_column(8)
    (check,) = result.checks
    assert check.value < ALLOWABLE < exact
    assert check.verdict == "inconclusive"
    full, guided = (beam_column(8, **checks)[0] for checks in offered(check))
    first, second = checks_of(full, "stress")
    assert (first.verdict, second.verdict, guided.verdict) == ("pass", "fail", "pass")
    assert second.name == "second-order von Mises"
    assert second.value == pytest.approx(exact, rel=0.01)


def test_growth_that_leaves_a_pass_changes_nothing():
    result, exact, _ = beam_column(5.6)
    assert 0.95 * ALLOWABLE < exact < ALLOWABLE
    assert [(check.verdict, check.note) for check in result.checks] == [("pass", "")]


def test_a_deflection_grows_too():
    linear = 4 * 4500 * 200**2 / (2 * E * INERTIA)
    result, _, _ = beam_column(4, max_deflection=1.2 * linear)
    assert [check.verdict for check in result.checks] == ["pass", "inconclusive"]
    result, _, exact = beam_column(4, max_deflection=1.2 * linear, buckling={})
    second = checks_of(result, "deflection")[1]
    assert (second.value, second.verdict) == (pytest.approx(exact, rel=0.01), "fail")


@pytest.mark.parametrize(("length", "verdict"), [(40, "pass"), (140, "inconclusive")])
def test_yield_lowers_the_factor_of_a_slender_strut_alone(length, verdict):
    """Both have an elastic factor above 3, and 98 % of the allowable stress."""
    result = bogiefem.run(strut((length, 10, 10), 98 * ALLOWABLE, size=10, checks={}))
    assert result.verdict == verdict


def test_tipping_alone_is_no_buckling():
    free = strut(BAR, EULER / 2, ON_PINS[:1], size=10, checks={})
    assert bogiefem.run(free).verdict == "pass"


def test_a_guided_part_does_not_tip():
    checks = {"buckling": {}, "guided": True}
    guided = strut(BAR, EULER / 2, ON_PINS[:1], size=10, checks=checks)
    assert bogiefem.run(guided).verdict == "pass"


def test_the_cases_that_the_check_leaves_out_are_screened():
    cases = [
        {"name": name, "loads": [{"on": "x1", "kind": "force", "force": [-force, 0, 0]}]}
        for name, force in (("light", EULER / 10), ("heavy", EULER))
    ]
    checks = {"buckling": {"cases": ["light"]}}
    result = bogiefem.run(block_study(BAR, size=10, supports=CLAMP, cases=cases, checks=checks))
    light, heavy = checks_of(result, "stress")
    assert (light.verdict, heavy.verdict) == ("pass", "inconclusive")
    assert "add 'heavy' to checks.buckling.cases" in heavy.note


def test_among_many_cases_few_get_an_eigenproblem(monkeypatch):
    solved, modes = [], assessment.CaseModes
    monkeypatch.setattr(assessment, "CaseModes", lambda *a: solved.append(a[5]) or modes(*a))
    forces = [[40.0 * i - 400, 2.0 * (i % 7), 3.0 * (i % 5) + 1] for i in range(39)]
    cases = [
        {"name": f"c{i}", "loads": [{"on": "x1", "kind": "force", "force": force}]}
        for i, force in enumerate([*forces, [-EULER / 2, 0, 0]])
    ]
    result = bogiefem.run(block_study(BAR, size=10, supports=CLAMP, cases=cases))
    assert [check.case for check in result.checks if check.verdict != "pass"] == ["c39"]
    assert len(solved) < 10


@pytest.mark.parametrize("checks", [{}, {"buckling": {}}])
@pytest.mark.parametrize(("factor", "verdict"), [(2, "inconclusive"), (4, "pass")])
def test_a_half_model_does_not_hide_eulers_mode(checks, factor, verdict):
    """Half of a bar of 6 × 30, cut along its thin side."""
    euler = math.pi**2 * E * 30 * 6**3 / 12 / 600**2
    supports = [{"on": "y0", "kind": "sliding"}, CLAMP[0] | {"motions": ["x", "z", "ry"]}]
    result = bogiefem.run(strut((300, 3, 30), euler / factor / 2, supports, size=10, checks=checks))
    assert result.verdict == verdict
    assert ("Model the whole part" in result.checks[-1].note) == (verdict != "pass")


@pytest.mark.parametrize(("factor", "verdict"), [(2, "inconclusive"), (4, "pass")])
def test_a_sector_buckles_as_the_whole_shaft_does(factor, verdict):
    normal = [-math.sin(math.radians(20)), math.cos(math.radians(20)), 0]
    faces = {"y0": PLANES["y0"], "z0": PLANES["z0"], "top": {"plane": {"z": 400}}}
    faces["side"] = {"plane": {"point": [0, 0, 0], "normal": normal}}
    stress = math.pi**2 * E * (10**2 + 5**2) / 4 / 800**2 / factor
    sector = study(
        "tube",
        {"inner": 5, "outer": 10, "length": 400, "degrees": 20},
        faces=faces,
        supports=[{"on": on, "kind": "sliding"} for on in ("y0", "z0", "side")],
        loads=[{"on": "top", "kind": "pressure", "pressure": stress}],
        size=10,
    )
    assert bogiefem.run(sector).verdict == verdict


def test_a_slice_in_plane_strain_is_no_thin_strut():
    supports = [{"on": on, "kind": "sliding"} for on in ("x0", "y0", "y1", "z0")]
    assert bogiefem.run(strut((100, 1, 40), 4000, supports, size=10, checks={})).verdict == "pass"


def test_a_part_that_is_held_through_a_contact_is_screened():
    """The lever is a cantilever across its pin, of 160 mm less its eye: about 75 kN by Euler."""
    pin = {"name": "pin", "on": "near", "kind": "pin", "interference": 0.01}
    for force, verdict in ((10_000, "pass"), (40_000, "inconclusive")):
        lever = study(
            "lever",
            faces=LEVER_FACES,
            size=10,
            contacts=[pin],
            supports=[{"on": "pin_ends", "kind": "fixed"}],
            loads=[{"on": "far", "kind": "bearing", "force": [-force, 0, 0]}],
            material={"E": E, "nu": 0.3, "density": 7850, "yield_strength": 2000},
        )
        (check,) = bogiefem.run(lever).checks
        assert (check.verdict, "may buckle" in check.note) == (verdict, verdict != "pass")


@pytest.mark.parametrize(("name", "left"), [("coil-spring", ()), ("link", ("tension", "unloaded"))])
def test_cases_with_a_hand_check_of_buckling_are_not_screened(name, left):
    built_in = example(name)
    loading = make_plan(built_in).part.loading
    cases = assessment.screened_cases(built_in.checks, loading)
    assert {loading.cases[case].name.split("_")[0] for case in cases} == {*left}


def test_a_screen_that_cannot_be_done_says_so(monkeypatch):
    def stall(*_):
        raise RunError("the equations could not be solved.")

    monkeypatch.setattr(assessment, "held_parts", stall)
    (check,) = cantilever(EULER / 10).checks
    assert check.verdict == "inconclusive"
    assert "could not be screened" in check.note


@pytest.mark.parametrize(
    ("force", "mesh", "eigenproblems"),
    [(9800, {}, 0), (11_300, {}, 1), (9800, {"max_unknowns": 1000}, 1)],
    ids=["cleared by a finer mesh", "left open by it", "with no finer mesh"],
)
def test_an_eigenproblem_waits_for_the_stress_to_be_known(monkeypatch, force, mesh, eigenproblems):
    """A strut with a hole, whose first mesh leaves its stress open by a quarter."""
    solved, modes = [], assessment.CaseModes
    monkeypatch.setattr(assessment, "CaseModes", lambda *a: solved.append(a[0]) or modes(*a))
    shape = {
        "solids": [["Box", 0, 0, 0, 72, 20, 10]],
        "holes": [["Cylinder", 36, 10, 0, 0, 0, 10, 3]],
    }
    loads = [{"on": "x1", "kind": "force", "force": [-force, 0, 0]}]
    tables = {"faces": block_faces((72, 20, 10)), "supports": CLAMP, "loads": loads}
    bogiefem.run(study("union", shape, refine=True, per_circle=6, **tables | mesh))
    assert len(solved) == eigenproblems
    assert all(bool(level.earlier) != bool(mesh) for level in solved)
