"""Cases that move the ground under a support."""

import numpy as np
import pytest
from bars import ON_PINS
from helpers import E, block_study

import bogiefem
from bogiefem import InputError
from bogiefem.solver import statics

BAR, CLAMP = (400, 10, 14), {"on": "x0", "kind": "held"}
STIFFNESS = 3 * E * 14 * 10**3 / 12 / 400**3  # of the tip, along y
PUSH = {"name": "push", "loads": [{"on": "y1", "kind": "force", "force": [0, -80, 0]}]}
LIFT = {"name": "lift", "move": {"x1": [0, 3, 0]}}


def propped(prop, *cases, **tables):
    supports = [CLAMP, {"on": "x1"} | prop]
    return bogiefem.run(block_study(BAR, size=10, supports=supports, cases=cases, **tables))


@pytest.mark.parametrize("direct_below", [0, np.inf], ids=["iterative", "direct"])
@pytest.mark.parametrize(
    ("prop", "rate"),
    [
        ({"kind": "held", "motions": ["y"]}, np.inf),
        ({"kind": "displacement", "y": 0}, np.inf),
        ({"kind": "elastic", "stiffness": [0, 20, 0]}, 20),
        ({"kind": "elastic", "stiffness": [0, 1e7, 0]}, 1e7),
        ({"kind": "elastic", "stiffness": [0, 20, 0], "swivel": True}, 20),
    ],
)
def test_a_prop_is_moved_in_one_case_alone(monkeypatch, prop, rate, direct_below):
    monkeypatch.setattr(statics, "DIRECT_BELOW", direct_below)
    both = {"name": "both", "combine": {"push": 2, "lift": -0.5}}
    cases = propped(prop, PUSH, LIFT, both).cases
    push, lift = 30 / (1 + STIFFNESS / rate), 3 / (1 / STIFFNESS + 1 / rate)
    found = [case.reactions["x1"].force_n[1] for case in cases]
    assert found == pytest.approx([push, lift, 2 * push - lift / 2], rel=0.005)
    assert cases[1].max_deflection_mm == pytest.approx(lift / STIFFNESS, rel=0.005)
    np.testing.assert_allclose(
        cases[2].stress, 2 * cases[0].stress - cases[1].stress / 2, atol=0.01
    )


def test_a_move_adds_to_a_supports_own_displacement():
    (case,) = propped({"kind": "displacement", "y": -1}, LIFT).cases
    assert case.reactions["x1"].force_n[1] == pytest.approx(2 * STIFFNESS, rel=0.005)


def test_many_cases_are_not_superposed_without_their_moves():
    cases = [PUSH | {"name": f"c{n}", "move": {"x1": [0, n, 0]}} for n in range(14)]
    found = propped({"kind": "held", "motions": ["y"]}, *cases).cases
    assert found[13].reactions["x1"].force_n[1] == pytest.approx(30 + 13 * STIFFNESS, rel=0.005)


@pytest.mark.parametrize(("factor", "verdict"), [(2, "inconclusive"), (4, "pass")])
def test_a_strut_that_a_move_shortens_is_screened(factor, verdict):
    """Clamped at both ends."""
    strain = np.pi**2 * (10**2 / 12) / 200**2 / factor
    result = propped(
        {"kind": "held"},
        {"name": "short", "move": {"x1": [-400 * strain, 0, 0]}},
        checks={"safety_factor": 1},
    )
    assert result.verdict == verdict


@pytest.mark.parametrize("direct_below", [0, np.inf], ids=["iterative", "direct"])
@pytest.mark.parametrize(
    "prop",
    [
        {"kind": "held", "motions": ["y", "z"]},
        {"kind": "elastic", "stiffness": [0, 9, 9], "swivel": True},
    ],
)
def test_a_part_that_follows_its_ground_has_no_stress(monkeypatch, prop, direct_below):
    monkeypatch.setattr(statics, "DIRECT_BELOW", direct_below)
    tables = {"supports": [ON_PINS[0], {"on": "x1"} | prop], "checks": {"max_deflection": 6}}
    cases = [{"name": "tilt", "move": {"x1": [0, 3, 4]}}]
    result = bogiefem.run(block_study(BAR, size=10, cases=cases, refine=True, **tables))
    (case,) = result.cases
    assert (case.max_deflection_mm, case.peak_von_mises_mpa) == (pytest.approx(5, rel=1e-3), 0)
    assert [(check.verdict, check.note) for check in result.checks] == [("pass", "")] * 2
    assert (result.convergence.converged, len(result.convergence.history)) == (True, 1)


@pytest.mark.parametrize(("held", "verdict"), [([], "pass"), (["x"], "inconclusive")])
def test_a_leaf_whose_end_tilts_is_not_taken_as_stretched(held, verdict):
    """3·E·t·δ/(2·L²) is 175 MPa of the 200 allowed, and 0.6·E·(δ/L)² is 140 more."""
    supports = [CLAMP, {"on": "x1", "kind": "displacement", "z": 10}]
    supports += [{"on": "x1", "kind": "held", "motions": held}] if held else []
    assert (
        bogiefem.run(block_study((300, 30, 5), size=10, supports=supports, loads=[])).verdict
        == verdict
    )


def test_a_bed_that_is_pushed_against_the_part_does_not_pull():
    prop = {"kind": "elastic", "stiffness": 1e4}
    for shift, pulls in ((-0.1, False), (0.1, True)):
        warnings = propped(prop, {"name": "case", "move": {"x1": [shift, 0, 0]}}).warnings
        assert any("has to pull" in warning for warning in warnings) == pulls


@pytest.mark.parametrize(
    ("move", "cause"),
    [
        ({"x2": [0, 1, 0]}, "'x2', which has no support"),
        ({"x1": [0, 0, 1]}, "leaves free"),
        ({"x1": [0, 0, 0]}, "puts no load"),
    ],
)
def test_a_move_that_does_nothing_is_refused(move, cause):
    with pytest.raises(InputError, match=cause):
        propped({"kind": "held", "motions": ["y"]}, {"name": "case", "move": move})


@pytest.mark.parametrize(("along", "verdict"), [(["x"], "inconclusive"), ([], "pass")])
def test_a_link_that_is_moved_sideways_is_stretched_unless_it_slides(along, verdict):
    """By 20²/(2·400) mm, which is 262 MPa."""
    supports = [ON_PINS[0], {"on": "x1", "kind": "held", "motions": [*along, "y", "z"]}]
    cases = [{"name": "swing", "move": {"x1": [0, 20, 0]}}]
    (check,) = bogiefem.run(block_study(BAR, size=10, supports=supports, cases=cases)).checks
    assert (check.verdict, check.value) == (verdict, 0)
    assert ("may add 525 MPa" in check.note) == bool(along)


@pytest.mark.parametrize(
    ("first", "second", "cause"),
    [
        ("fixed", "fixed", "different displacements"),
        ("held", "sliding", "across 'y0'"),
    ],
)
def test_a_move_cannot_tear_two_supports_apart(first, second, cause):
    supports = [{"on": "x0", "kind": first}, {"on": "y0", "kind": second}]
    cases = [PUSH, {"name": "torn", "move": {"x0": [0, 1, 0.1]}}]
    with pytest.raises(InputError, match=f"case 'torn'.*{cause}"):
        bogiefem.run(block_study(BAR, size=10, supports=supports, cases=cases))
