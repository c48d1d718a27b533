import pytest
from helpers import YIELD, E, block_study, study

import bogiefem

ALLOWABLE = YIELD / 1.5


def pulled_bar(stress, **checks):
    return bogiefem.run(
        block_study(
            (100, 10, 10),
            supports=[{"on": "x0", "kind": "sliding"}],
            loads=[{"on": "x1", "kind": "pressure", "pressure": -stress}],
            size=10,
            checks=checks,
        )
    )


@pytest.mark.parametrize(
    ("share", "verdict"), [(0.994, "pass"), (0.999, "inconclusive"), (1.006, "fail")]
)
def test_the_allowable_is_yield_times_pulsating_factor_over_safety(share, verdict):
    result = pulled_bar(share * YIELD * 0.7 / 2, safety_factor=2, pulsating_factor=0.7)
    assert result.verdict == verdict
    assert result.checks[0].utilisation == pytest.approx(share)
    assert result.cases[0].utilisation == pytest.approx(share)


def test_deflection_limits_for_the_part_and_for_a_face():
    result = pulled_bar(100, max_deflection=0.04, max_deflection_on={"x0": 0.04})
    whole, face = result.checks[1:]
    assert (whole.verdict, face.verdict, result.verdict) == ("fail", "pass", "fail")
    assert whole.value == pytest.approx(100 * 100 / E, rel=1e-3)
    assert face.value == pytest.approx(0.3 * 100 / E * 50**0.5, rel=1e-3)


def test_a_limit_within_the_error_is_inconclusive():
    """A lever's bore on a coarse mesh, loaded to just under the allowable."""

    def run(force):
        faces = {"a": {"near": [20, 5, 9]}, "b": {"near": [180, 5, 9]}}
        loads = [
            {"on": "a", "kind": "bearing", "force": [-force, 0, 0]},
            {"on": "b", "kind": "bearing", "force": [force, 0, 0]},
        ]
        return bogiefem.run(study("lever", faces=faces, loads=loads, size=10))

    force = ALLOWABLE / run(1).cases[0].peak_von_mises_mpa
    result = run(0.99 * force)
    assert result.verdict == "inconclusive"
    assert "Remove mesh.refine = false" in result.checks[0].note
    assert (run(0.5 * force).verdict, run(2 * force).verdict) == ("pass", "fail")


def bracket(force):
    faces = {"top": {"plane": {"z": 60}}, "tip": {"plane": {"x": 60}}}
    loads = [
        {"on": "tip", "kind": "moment", "moment": [0, force, 0]},
        {"on": "top", "kind": "moment", "moment": [0, -force, 0]},
    ]
    return bogiefem.run(study("sharp_bracket", faces=faces, loads=loads, size=3))


def test_a_peak_at_a_sharp_corner_never_passes():
    result = bracket(100)
    assert result.cases[0].peak_singular
    assert result.cases[0].peak_at_mm[::2] == pytest.approx((10, 10), abs=3)  # within an element
    assert result.verdict == "inconclusive"


def test_a_sharp_corner_does_not_hide_a_failure_elsewhere():
    assert bracket(1.2 * ALLOWABLE * 10**3 / 6).verdict == "fail"


def test_a_peak_at_a_clamps_rim_never_passes():
    clamped = block_study(
        (50, 10, 10),
        supports=[{"on": "x0", "kind": "fixed"}],
        loads=[{"on": "x1", "kind": "force", "force": [10, 0, 0]}],
        size=3,
    )
    result = bogiefem.run(clamped)
    assert (result.cases[0].peak_singular, result.verdict) == (True, "inconclusive")


def test_the_tip_of_a_narrow_slit_is_a_sharp_corner():
    faces = {"left": {"plane": {"x": 0}}, "right": {"plane": {"x": 20}}}
    loads = [{"on": face, "kind": "pressure", "pressure": -1} for face in faces]
    assert (
        bogiefem.run(study("slit_block", faces=faces, loads=loads, size=2)).cases[0].peak_singular
    )
