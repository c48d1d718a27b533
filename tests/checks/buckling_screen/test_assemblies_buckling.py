"""Buckling of several bodies, against Euler and Johnson."""

import math

import pytest
from assemblies import STEEL, assembly, cylinder, force, joint, plane, press_fit, ring, two_bars
from helpers import E

import bogiefem

STIFF = 1e9
BALL, GUIDE = ["x", "y", "z", "rx"], ["y", "z"]
PINNED = [
    {"on": face, "kind": "held", "motions": motions}
    for face, motions in (("root", BALL), ("tip", GUIDE))
]


def hinged(push, rate=0, **tables):
    keys = {"stiffness": [STIFF] * 4 + [rate, STIFF]}
    return two_bars("spring", keys=keys, supports=PINNED, loads=[force("tip", -push)], **tables)


def test_a_bonded_column_buckles_as_one():
    study = two_bars(length=400, loads=[force("tip", -500)], checks={"buckling": {}})
    euler = math.pi**2 * E * 10**4 / 12 / 800**2
    assert bogiefem.run(study).buckling[0].factors == pytest.approx([euler / 500], rel=0.01)


def test_two_bars_on_a_soft_hinge_buckle_at_four_times_its_rate_over_their_length():
    result = bogiefem.run(hinged(10, rate=2, checks={"buckling": {}}))
    assert result.buckling[0].factors == pytest.approx([4 * 2000 / 100 / 10], rel=0.01)


@pytest.mark.parametrize("weak", ["inner", "outer"])
def test_the_weaker_half_of_a_column_limits_its_inelastic_factor(weak):
    materials = {"inner": STEEL | {"yield_strength": 1000}} | {
        "outer": STEEL | {"yield_strength": 1000},
        weak: STEEL | {"yield_strength": 200},
    }
    study = two_bars(
        length=400,
        side=20,
        materials=materials,
        supports=PINNED,
        loads=[force("tip", -40_000)],
        checks={"buckling": {}},
    )
    johnson = 200 * (1 - 200 / (4 * math.pi**2 * E * 20**2 / 12 / 400**2))
    assert bogiefem.run(study).buckling[0].inelastic_factor == pytest.approx(johnson / 100, 0.02)


@pytest.mark.parametrize("checks", [{}, {"buckling": {}}])
@pytest.mark.parametrize(("push", "verdict"), [(1000, "inconclusive"), (-1000, "pass")])
def test_a_hinge_folds_only_in_compression(push, verdict, checks):
    assert bogiefem.run(hinged(push, checks=checks)).verdict == verdict


@pytest.mark.parametrize(("push", "folds"), [(2000, True), (-2000, False)])
def test_so_does_a_lever_on_a_loose_pin(push, folds):
    lever = [["Box", -20, -20, 0, 120, 40, 10], ["Cylinder", 0, 0, 0, 0, 0, 10, 10]]
    study = assembly(
        {"pin": ring(0, 20, 0, 10), "lever": lever},
        faces={
            "a": cylinder("pin", 20),
            "b": cylinder("lever", 20),
            "end": plane("pin", z=0),
            "tip": plane(x=100),
        },
        connections=[joint("contact")],
        supports=[{"on": "end", "kind": "held"}],
        loads=[force("tip", -push)],
        size=12,
    )
    assert any("fold" in check.note for check in bogiefem.run(study).checks) == folds


def test_a_hub_that_is_free_to_turn_on_its_seat_does_not_fold():
    assert bogiefem.run(press_fit(fit={"interference": 0.02})).verdict == "pass"
