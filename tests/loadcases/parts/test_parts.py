"""The built-in parts' cases, against the statics of the whole vehicle or coupling."""

import math

import numpy as np
import pytest
from helpers import example

from bogiefem.pipeline.plan import make_plan


def loads_of(name, case, overrides=None):
    cases = make_plan(example(name, overrides)).part.loading.cases
    loads = next(c.loads for c in cases if c.name == case)
    return {(getattr(load, "on", None), load.kind): load for load in loads}


@pytest.mark.parametrize(
    ("case", "total"),
    [
        # A left curve loads the right wheel, whose Y points to the left: +y.
        ("left_curve_driving", (37_800, 62_640, 108_000)),
        ("left_curve_braking", (-16_200, 62_640, 108_000)),
        ("right_curve_driving", (37_800, -62_640, 108_000)),
        ("right_curve_braking", (-16_200, -62_640, 108_000)),
        ("straight_driving", (27_000, 0, 108_000)),
        ("straight_braking", (-16_200, 0, 108_000)),
    ],
)
def test_the_beam_gets_the_rail_forces_and_its_weight(case, total):
    loads = loads_of("axle-beam", case)
    assert loads.pop((None, "acceleration")).acceleration == (0, 0, -9.81)
    assert np.sum([load.force for load in loads.values()], axis=0) == pytest.approx(total, abs=1e-6)


def test_trailing_arms_turn_the_traction_round():
    loads = loads_of("axle-beam", "left_curve_driving", {"forces.arms": "trailing"})
    force = loads["right_large_seat", "bearing"].force
    assert force == pytest.approx((-22_533, 0, 210_800), rel=1e-4)


@pytest.mark.parametrize(
    ("case", "pull"), [("tension_nominal", 18_030), ("compression_maximum", -25_242)]
)
def test_the_link_gets_its_force_and_the_fit(case, pull):
    loads = loads_of("link", case, {"part.joints": "pressure"})
    assert loads["front_bore", "bearing"].force == pytest.approx((pull, 0, 0), rel=1e-4)
    assert loads["rear_bore", "bearing"].force == pytest.approx((-pull, 0, 0), rel=1e-4)
    assert loads["rear_bore", "pressure"].pressure == pytest.approx(35.25, rel=1e-3)


def test_the_links_joints_are_pressed_in_at_both_ends_of_the_tolerance():
    loading = make_plan(example("link")).part.loading
    assert [joint.interferences for joint in loading.contacts] == [{"min": 0.011, "max": 0.06}] * 2
    assert [(case.name, case.end_of(loading.fits[0])) for case in loading.cases[:2]] == [
        ("tension_nominal_min_fit", "min"),
        ("tension_nominal_max_fit", "max"),
    ]
    loads = loads_of("link", "tension_maximum_min_fit")
    assert loads["front_joint_bore", "bearing"].force == pytest.approx((25_242, 0, 0), rel=1e-4)
    assert loads["front_joint_bore", "pressure"].pressure == 2


def test_a_link_in_tension_pulls_the_pallet_along_its_chord():
    x, _, z = loads_of("pallet", "tension_maximum")["front_upper_left_eye", "bearing"].force
    angle = math.radians(40)
    assert (x, z) == pytest.approx((-12_621 * math.cos(angle), 12_621 * math.sin(angle)), rel=1e-4)
    # Two plates and two links make the torque.
    assert 4 * (163.5 * z - 78.2 * x) == pytest.approx(8.33e6, rel=1e-3)


def test_a_studys_cases_add_to_the_derived_ones():
    own = [{"name": "own", "loads": [{"kind": "pressure", "on": "rear_bore", "pressure": 1}]}]
    cases = make_plan(example("link", {"cases": own})).part.loading.cases
    assert (len(cases), cases[-1].name) == (12, "own_max_fit")


def test_the_published_beam_has_only_the_theses_own_loading():
    loading = make_plan(example("axle-beam-published")).part.loading
    assert [support.kind for support in loading.supports] == ["fixed", "fixed"]
    assert [case.name for case in loading.cases] == ["published"]
    assert example("axle-beam-published").part == example("axle-beam").part
