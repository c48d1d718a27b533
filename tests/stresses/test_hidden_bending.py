"""Thin floors that a few elements span. The right values are Timoshenko's, for clamped plates."""

import math

import pytest
from helpers import NU, YIELD, E, study
from notches import STRUCTURAL

import bogiefem

AT_A_CLAMP = (1 - NU + NU**2) ** 0.5  # von Mises stress over the bending stress
BLOCK = ["Box", -25, -25, 0, 50, 50, 14]


def pressed(shape, parameters, z, allowable, checks=None, **mesh):
    """With 1 MPa on the face at that height."""
    return bogiefem.run(
        study(
            shape,
            parameters,
            faces={"side": {"plane": {"x": -25}}, "top": {"plane": {"z": z}}},
            supports=[{"on": "side", "kind": "held"}],
            loads=[{"on": "top", "kind": "pressure", "pressure": 1}],
            material={"E": E, "nu": NU, "density": 7850, "yield_strength": 1.5 * allowable},
            checks=STRUCTURAL | {"guided": True} | (checks or {}),
            size=5,
            **mesh,
        )
    )


def pocket(length, width, floor):
    return {
        "solids": [BLOCK],
        "holes": [["Box", -length / 2, -width / 2, floor, length, width, 30]],
    }


@pytest.mark.parametrize(
    ("length", "width", "floor", "factor"), [(3, 3, 0.1, 0.3078), (30, 4, 0.3, 0.5)]
)
def test_a_pressed_floor_over_its_limit_does_not_pass_on_one_mesh(length, width, floor, factor):
    plate = factor * (width / floor) ** 2 * AT_A_CLAMP
    check = pressed("union", pocket(length, width, floor), floor, plate / 1.05).checks[0]
    assert check.value < plate / 4
    assert check.verdict == "inconclusive"
    assert "too wide for the thin wall" in check.note


@pytest.mark.parametrize("depth", [0, 6])
def test_nor_does_a_floor_that_carries_a_boss(depth):
    boss, rim, floor = 8, 10, 0.1
    moment = boss**2 / 4 * (2 * rim**2 * math.log(rim / boss) / (rim**2 - boss**2) - 1)
    plate = 6 * moment / floor**2 * AT_A_CLAMP
    shape = {"kind": "round", "boss": boss, "gap": rim - boss, "floor": floor, "depth": depth}
    check = pressed("boss_on_floor", shape, 13, plate / 1.05).checks[0]
    assert check.verdict == "inconclusive"
    assert "too wide for the thin wall" in check.note


def test_nor_does_its_deflection():
    plate = 0.00126 * 3**4 * 12 * (1 - NU**2) / (E * 0.05**3)
    result = pressed("union", pocket(3, 3, 0.05), 0.05, 600, {"max_deflection": plate / 1.05})
    assert result.checks[1].value < plate / 4
    assert result.checks[1].verdict == "inconclusive"


def test_a_thin_tube_carries_its_pressure_as_a_membrane():
    tube = {
        "solids": [["Cylinder", 0, 0, 0, 0, 0, 60, 50.5]],
        "holes": [["Cylinder", 0, 0, -1, 0, 0, 62, 49.5]],
    }
    loads = [{"on": "bore", "kind": "pressure", "pressure": 3}]
    faces = {"bore": {"cylinder": {"diameter": 99}}}
    check = bogiefem.run(study("union", tube, faces=faces, loads=loads, size=12)).checks[0]
    assert check.value == pytest.approx(3 * 50, rel=0.1)
    assert check.verdict == "pass"


@pytest.mark.slow
def test_a_floor_among_thick_walls_is_refined_until_it_shows_its_stress():
    plate = 0.5 * (4 / 0.3) ** 2 * AT_A_CLAMP
    check = pressed("union", pocket(20, 4, 0.3), 0.3, plate / 2, refine=True).checks[0]
    assert check.verdict == "fail"
    assert check.value == pytest.approx(plate, rel=0.15)


def test_a_thin_floor_that_locks_its_first_elements_is_not_passed():
    """A clamped round plate has 0.75·p·(r/t)² = 202 MPa, of which one mesh shows little."""
    bore = ["Cylinder", 20, 20, 0.1, 0, 0, 20, 3]
    result = bogiefem.run(
        study(
            "union",
            {"solids": [["Box", 0, 0, 0, 40, 40, 10]], "holes": [bore]},
            faces={"side": {"plane": {"x": 0}}, "floor": {"plane": {"z": 0.1}}},
            supports=[{"on": "side", "kind": "held"}],
            loads=[{"on": "floor", "kind": "pressure", "pressure": 0.3}],
            checks=STRUCTURAL | {"guided": True, "safety_factor": YIELD / 170},
            size=4,
        )
    )
    assert result.checks[0].value < 50
    assert result.verdict == "inconclusive"
