"""Buckling of several bodies, against Euler and Johnson."""

import math

import pytest
from assemblies import STEEL, assembly, cylinder, force, joint, plane, press_fit, ring, two_bars
from helpers import E
from scipy.optimize import brentq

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


def post_under(spring, load, length=60, **tables):
    """A post of 20 × 20, which carries a second bar on a spring."""
    rates = {"stiffness": [1e5, spring, spring, 1e5, 1e5, 1e5]}
    return two_bars("spring", 2 * length, 20, keys=rates, loads=[load], **tables)


def test_a_springs_force_acts_across_its_travel():
    """The travel of 8 mm adds 128 N·m to the clamp's 96. The post's own sway adds a little."""
    result = bogiefem.run(post_under(200, force("b", -16_000, 1600), checks={"buckling": {}}))
    checks = {check.name: check for check in result.checks}
    assert checks["von Mises in inner"].verdict == "pass"
    second = checks["second-order von Mises in inner"]
    assert second.verdict == "fail"
    assert second.value == pytest.approx(40 + 224_000 / (20**3 / 6), rel=0.06)
    assert bogiefem.run(post_under(200, force("b", -16_000, 1600))).verdict == "inconclusive"


@pytest.mark.parametrize("rate", [10, 1e5])
def test_a_spring_that_is_soft_in_shear_buckles_as_haringx_says(rate):
    """The post's tip turns by tan(kL)/(EI·k) for each unit of the couple, P²/rate a radian."""
    rigidity = E * 20**4 / 12

    def excess(push):
        wave = math.sqrt(push / rigidity)
        return math.tan(200 * wave) / (rigidity * wave) * push**2 * (1 / rate - 1e-5) - 1

    euler = math.pi**2 * rigidity / 400**2
    exact = brentq(excess, 1, 0.999 * euler) if rate < 1e5 else euler
    study = post_under(rate, force("b", -5000), length=200, checks={"buckling": {}})
    assert bogiefem.run(study).buckling[0].factors == pytest.approx([exact / 5000], rel=0.02)


def test_a_stockier_strut_beside_a_slender_one_yields_first():
    bars = {"slender": ["Box", 0, 0, 0, 300, 10, 10], "stocky": ["Box", 0, 20, 0, 150, 10, 10]}
    study = assembly(
        bars,
        {"stocky": STEEL | {"yield_strength": 150}},
        faces={"root": plane(x=0), "far": plane(x=300), "near": plane("stocky", x=150)}
        | {body: plane(body, x=0) for body in bars},
        supports=[{"on": body, "kind": "held"} for body in bars],
        loads=[force("far", -1400), force("near", -4600)],
        checks={"buckling": {}},
        size=10,
    )
    johnson = 150 * (1 - 150 / (4 * math.pi**2 * E * 100 / 12 / 300**2))
    (found,) = bogiefem.run(study).buckling
    assert found.factors[0] > 3
    assert found.inelastic_factor == pytest.approx(johnson / 46, rel=0.02)


@pytest.mark.parametrize(("travel", "verdict"), [(2, "pass"), (18, "inconclusive")])
def test_the_travel_of_a_spring_stretches_a_rod_between_two_bushes(travel, verdict):
    """Its ends cannot come closer, so it gets E·(travel/L)²/2: 5 and 378 MPa."""
    ball = [STIFF] * 4 + [0, 0]
    study = assembly(
        {"wall": ["Box", -12, 0, 0, 10, 10, 10], "rod": ["Box", 0, 0, 0, 300, 10, 10]},
        faces={"root": plane(x=-12), "a": plane(x=-2), "b": plane(x=0), "tip": plane(x=300)},
        connections=[joint("spring", stiffness=ball, at=[0, 5, 5])],
        supports=[
            {"on": "root", "kind": "held"},
            {"on": "tip", "kind": "elastic", "stiffness": [1e7, 100, 100], "swivel": True},
        ],
        loads=[force("tip", z=-100 * travel)],
        size=10,
    )
    assert bogiefem.run(study).verdict == verdict
