"""The shipped parts from end to end, on coarse meshes, against statics and beam theory."""

import math

import numpy as np
import pytest
from helpers import example

import bogiefem
from bogiefem.checks.comparison.assessment import agreement
from bogiefem.checks.comparison.summary import Comparison

COARSE = {"mesh.per_circle": 7, "mesh.refine": False}


def compared(result, name):
    found = [comparison for comparison in result.comparisons if comparison.name == name]
    assert found
    return found


def test_axle_beam():
    result = bogiefem.run(example("axle-beam", COARSE | {"forces.beam_weight": 1000}))
    assert {c.verdict for c in result.checks if c.kind == "agreement"} == {"pass"}, (
        "FE weighs itself"
    )
    assert result.mass_kg == pytest.approx(263, rel=0.03)
    assert len(result.cases) == 6
    for case in result.cases:
        reactions = case.reactions
        springs = sum(reactions[f"{side}_spring_seat"].force_n[2] for side in ("left", "right"))
        assert springs == pytest.approx(34_086 + 102_031, rel=0.01)
        total = np.sum([reaction.force_n for reaction in reactions.values()], axis=0)
        assert total[2] == pytest.approx(9.81 * result.mass_kg - 108_000)
        assert total == pytest.approx(-np.array(case.applied.force_n), abs=0.1)
        assert case.max_deflection_mm < 1, "the springs' 14 mm of travel is no deflection"
    # Beam theory right under a load is good to several per cent at best.
    for comparison in compared(result, "Peak under the large bearing"):
        assert comparison.ratio == pytest.approx(1, abs=0.1)
    # By hand the bearing's force acts at a point. Half of it lies beyond the section, w/4 away.
    heavy = compared(result, "Bending at the large bearing")[0]
    moment = math.hypot(124_400, 7_707) * 148.7 - math.hypot(210_800, 22_533) / 2 * 68 / 4
    assert heavy.fe == pytest.approx(moment / (math.pi * (140**4 - 80**4) / 32 / 140), rel=0.03)


@pytest.mark.slow
def test_published_axle_beam():
    """A uniform pressure on ±30° delivers 95.5 % of the force that it was derived from."""
    (case,) = bogiefem.run(example("axle-beam-published", COARSE)).cases
    bearings, springs = 210_758 - 124_358 + 29_864 - 8_264, 83_298 + 59_494
    delivered = math.sin(math.pi / 6) / (math.pi / 6) * bearings + springs
    assert case.applied.force_n[2] == pytest.approx(delivered, rel=0.003)


def test_link():
    result = bogiefem.run(example("link", COARSE))
    assert result.solver.free_motions == 6
    # The fillets add 2 % to the area that the hand calculation takes.
    for comparison in compared(result, "Shank"):
        assert comparison.ratio == pytest.approx(1, abs=0.03)
    # The shank stiffens each eye beyond Lamé's plain ring, but only on a sixth of its round.
    for name in ("Fit pressure", "Hoop stress"):
        assert 1 < compared(result, name)[0].ratio < 1.1
    lifting = [case.name for case in result.cases if any(c.lifts_off for c in case.contacts)]
    assert lifting == ["tension_nominal_min_fit", "tension_maximum_min_fit"]
    assert result.verdict == "fail"


def test_an_eye_that_its_joint_does_not_support_bends():
    result = bogiefem.run(example("link", COARSE | {"part.joints": "pressure"}))
    assert all(comparison.ratio > 1.5 for comparison in compared(result, "Eye, peak"))


def test_the_links_eye_under_its_fit_alone_follows_lame():
    fit = [{"on": "front_bore", "kind": "pressure", "pressure": 35.25}]
    own = {"forces.derive_cases": False, "cases": [{"name": "fit", "loads": fit}]}
    result = bogiefem.run(example("link", COARSE | own))
    x, _, z = result.mesh.nodes.T
    # The shank stiffens one side and so bends the ring; across the wall that averages out.
    crown = result.cases[0].stress[(x > 102.9) & (np.abs(z) < 2), 2]
    assert crown.mean() == pytest.approx(35.25 * 28 / 6, rel=0.03)


def test_pallet():
    result = bogiefem.run(example("pallet", COARSE))
    cases = {case.name: case for case in result.cases}
    for case in cases.values():
        assert case.inertia_relief.force_n == pytest.approx((0, 0, 0), abs=0.01)
    nominal, maximum = cases["tension_nominal"], cases["tension_maximum"]
    assert maximum.peak_von_mises_mpa == pytest.approx(1.4 * nominal.peak_von_mises_mpa)
    x = result.mesh.nodes[:, 0]
    assert maximum.displacement[x.argmax(), 0] < 0, "links in tension shorten the long axis"
    assert all(comparison.ratio > 2 for comparison in compared(result, "Ring, peak"))
    for comparison in compared(result, "Ring, mean"):
        assert comparison.ratio == pytest.approx(1, abs=0.02), "the fillets add 1 % of area"


def test_a_disagreement_with_statics_is_inconclusive():
    def verdict(ratio):
        return agreement(Comparison("Springs", "a", 1, ratio, "N", ratio), 0.01).verdict

    assert [verdict(r) for r in (0.98, 0.995, 1.02)] == ["inconclusive", "pass", "inconclusive"]
