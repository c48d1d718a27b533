"""What settles a singular peak, and what must not. The bracket's M/W is 100 MPa."""

import re
import tomllib

import pytest
from helpers import study

import bogiefem
from bogiefem import InputError
from bogiefem.views import pictures

ENDS = {"top": {"plane": {"z": 60}}, "tip": {"plane": {"x": 60}}}


def bent(stress=100, shape="sharp_bracket", parameters=None, refine=False, **checks):
    moment = stress * 10**3 / 6
    loads = [
        {"on": "tip", "kind": "moment", "moment": [0, moment, 0]},
        {"on": "top", "kind": "moment", "moment": [0, -moment, 0]},
    ]
    return bogiefem.run(
        study(shape, parameters, faces=ENDS, loads=loads, size=3, refine=refine, checks=checks)
    )


def test_the_picture_of_a_singular_peak_names_the_stress_that_was_judged():
    result = bent(singular="structural")
    _, figures = pictures._subject(result, result.cases[0]).caption
    judged = re.match(r"Stress check: pass at (\S+) MPa.  Singular peak", figures)
    assert float(judged[1]) == pytest.approx(100, rel=0.1)


def test_each_line_that_the_message_offers_settles_the_check():
    (check,) = bent().checks
    assert "give the corner the radius" in check.note
    _, structural, exclusion = check.note.splitlines()

    judged = bent(**tomllib.loads(structural), refine=True)
    assert (judged.verdict, judged.cases[0].peak_singular) == ("pass", True)
    assert "judged in its stead" in judged.checks[0].note

    excluded = bent(**tomllib.loads(exclusion), refine=True)
    assert (excluded.verdict, excluded.cases[0].peak_singular) == ("pass", False)
    (zone,) = excluded.exclusions
    assert zone.peak_von_mises_mpa > excluded.cases[0].peak_von_mises_mpa
    assert 0 < zone.volume_share < 0.03
    assert any(warning.startswith("Not judged") for warning in excluded.warnings)


@pytest.mark.parametrize(("stress", "verdict"), [(196, "inconclusive"), (215, "fail")])
def test_structural_stress_near_or_above_the_allowable_does_not_pass(stress, verdict):
    assert bent(stress, singular="structural").verdict == verdict


def test_a_singular_peak_does_not_hide_a_real_hot_spot():
    """A Ø8 hole leaves 48.8 % of the leg's second moment, so its ligaments carry 205 MPa."""
    result = bent(100, "bracket_with_hole", {"diameter": 8}, refine=True, singular="structural")
    assert result.verdict == "fail"
    spot = next(spot for spot in result.cases[0].hot_spots if not spot.singular)
    assert spot.at_mm[0] == pytest.approx(35, abs=3)
    assert spot.von_mises_mpa > 100 / 0.488 * 0.98


@pytest.mark.slow
def test_a_peak_that_only_the_refinement_shows_to_be_singular():
    """Where a shear traction ends within a flat face, the stress grows as a logarithm."""
    faces = {"patch": {"near": [5, 0.5, 10]}, "base": {"plane": {"z": 0}}}
    loads = [{"on": "patch", "kind": "force", "force": [10, 0, 0]}]
    supports = [{"on": "base", "kind": "elastic", "stiffness": [1e4, 1e4, 1e4]}]
    result = bogiefem.run(
        study("block_with_patch", faces=faces, loads=loads, supports=supports, size=2, refine=True)
    )
    assert (result.cases[0].peak_singular, result.verdict) == (True, "inconclusive")
    assert "grew with every finer mesh" in result.checks[0].note


@pytest.mark.parametrize(
    ("zone", "message"),
    [
        ({"box": [[100, 0, 0], [200, 9, 9]]}, "misses the part"),
        ({"near": [50, 5, 50], "within": 2}, "misses the part"),
        ({"edge": [50, 5, 0], "within": 2}, "no sharp inside corner"),
        ({"on": "tipp", "within": 2}, "Did you mean 'tip'"),
        ({"box": [[0, 0, 0], [60, 10, 60]]}, "nothing to judge"),
    ],
)
def test_a_zone_that_cannot_be_meant_is_refused(zone, message):
    with pytest.raises(InputError, match=message):
        bent(exclude=[zone])
