"""Modes that a coarse mesh locks, against plate theory."""

import math
from pathlib import Path

import pytest
from bars import checks_of
from helpers import DENSITY, NU, E, block_study, study

import bogiefem

WALLED = Path(__file__).parents[2] / "walled.py"
WIDTH, STRUCTURAL = 50, {"singular": "structural"}


def plate_factor(wall, force):
    """Each wall of a square box is a long plate on hinges, whose buckling coefficient is 4."""
    return 4 * math.pi**2 * E / (12 * (1 - NU**2)) * (wall / WIDTH) ** 2 / force * 4 * WIDTH * wall


def box_column(wall, length, force, **rest):
    """A cantilever."""
    return study(
        "box_section",
        {"width": WIDTH, "wall": wall, "length": length},
        file=WALLED,
        faces={"foot": {"plane": {"x": 0}}, "top": {"plane": {"x": length}}},
        supports=[{"on": "foot", "kind": "held"}],
        loads=[{"on": "top", "kind": "force", "force": [-force, 0, 0]}],
        **{"size": 40, "checks": {"buckling": {}}} | rest,
    )


def test_a_locked_wall_mode_is_called_unproven():
    (check,) = checks_of(bogiefem.run(box_column(0.5, 1000, 3000)), "buckling")[:1]
    assert plate_factor(0.5, 3000) < check.limit < check.value
    assert check.verdict == "inconclusive"
    assert "thin walls are unproven" in check.note
    assert check.value / (1 + check.error) < plate_factor(0.5, 3000)


def test_a_floor_whose_two_sides_are_meshed_differently_does_not_pass():
    """A clamped round plate has ω = 10.21/a²·√(D/(ρ·t)) (Leissa 1969)."""
    radius, floor = 16, 0.25
    plate = 10.21 / radius**2 * floor * (E / 12 / (1 - NU**2) / (DENSITY * 1e-12)) ** 0.5 / math.tau
    shape = {
        "solids": [["Box", -30, -30, 0, 60, 60, 14]],
        "holes": [["Cylinder", 0, 0, floor, 0, 0, 30, radius]],
    }
    (check,) = bogiefem.run(
        study(
            "union",
            shape,
            faces={"top": {"plane": {"z": 14}}},
            supports=[{"on": "top", "kind": "fixed"}],
            cases=[],
            checks={"vibration": {"modes": 1, "min_frequency": 1.05 * plate}},
            size=9,
        )
    ).checks
    assert check.value > 5 * plate
    assert check.verdict == "inconclusive"


def test_a_boss_on_a_diaphragm_does_not_pass():
    """Rayleigh's bound: a rigid mass on a clamped ring, whose middle sinks without tilting."""
    boss, rim, floor = 6, 9, 0.1
    ratio, rigidity = rim / boss, E * floor**3 / 12 / (1 - NU**2)
    spread = ratio**2 - 1 - 4 * ratio**2 * math.log(ratio) ** 2 / (ratio**2 - 1)
    stiffness = 16 * math.pi * rigidity / (boss**2 * spread)
    bound = (stiffness / (DENSITY * 1e-12 * math.pi * boss**2 * 13)) ** 0.5 / math.tau
    shape = {"kind": "round", "boss": boss, "gap": rim - boss, "floor": floor, "depth": 0}
    (check,) = bogiefem.run(
        study(
            "boss_on_floor",
            shape,
            faces={"top": {"plane": {"z": 14}}},
            supports=[{"on": "top", "kind": "fixed"}],
            cases=[],
            checks={"vibration": {"modes": 1, "min_frequency": 1.05 * bound}},
            size=6,
        )
    ).checks
    assert check.value > 5 * bound
    assert check.verdict == "inconclusive"


@pytest.mark.parametrize("asked", [{"buckling": {}}, {}], ids=["check", "screen"])
def test_a_mast_on_a_diaphragm_does_not_pass(asked):
    """A rigid strut on a clamped ring tips over at the ring's tilting stiffness over its height."""
    boss, rim, floor, height = 3.1, 9.6, 0.189, 100
    rigidity = E * floor**3 / 12 / (1 - NU**2)
    spread = math.log(rim / boss) - (rim**2 - boss**2) / (rim**2 + boss**2)
    critical = 4 * math.pi * rigidity / spread / height
    shape = {"boss": boss, "gap": rim - boss, "floor": floor, "depth": 0, "height": height}
    result = bogiefem.run(
        study(
            "boss_on_floor",
            shape | {"kind": "round"},
            material={"E": E, "nu": NU, "density": DENSITY, "yield_strength": 1900},
            faces={"top": {"plane": {"z": 14}}, "head": {"plane": {"z": height}}},
            supports=[{"on": "top", "kind": "held"}],
            loads=[{"on": "head", "kind": "force", "force": [0, 0, -critical / 2.7]}],
            checks=STRUCTURAL | asked,
            size=6,
        )
    )
    check = checks_of(result, "buckling" if asked else "stress")[0]
    assert check.verdict == "inconclusive"
    assert "thin wall" in check.note


@pytest.mark.slow
@pytest.mark.parametrize("asked", [{"buckling": {}}, {}], ids=["check", "screen"])
def test_a_sheet_in_tension_buckles_beside_its_window(asked):
    """At 10.69 kN, by CalculiX with 20-node bricks on two meshes that agree to 0.2 %."""
    shape = {
        "solids": [["Box", 0, 0, 0, 400, 160, 0.8]],
        "holes": [["Box", 190, 40, 0, 20, 80, 0.8]],
    }
    result = bogiefem.run(
        study(
            "union",
            shape,
            material={"E": 210_000, "nu": 0.3, "density": DENSITY, "yield_strength": 1100},
            faces={"root": {"plane": {"x": 0}}, "tip": {"plane": {"x": 400}}},
            supports=[
                {"on": "root", "kind": "fixed"},
                {"on": "tip", "kind": "displacement", "z": 0},
            ],
            loads=[{"on": "tip", "kind": "force", "force": [10_690 / 1.5, 0, 0]}],
            checks=STRUCTURAL | asked,
        )
    )
    if asked:
        assert checks_of(result, "buckling")[0].value == pytest.approx(1.5, rel=0.04)
    assert result.verdict == ("fail" if asked else "inconclusive")


def test_the_screen_doubts_a_locked_wall():
    (check,) = bogiefem.run(box_column(0.5, 1000, 3000, checks=STRUCTURAL)).checks
    assert check.verdict == "inconclusive"
    assert "in a thin wall" in check.note


def test_a_box_with_walls_to_spare_passes_the_screen():
    assert plate_factor(2, 8000) > 50
    assert bogiefem.run(box_column(2, 400, 8000, checks=STRUCTURAL, size=20)).verdict == "pass"


@pytest.mark.slow
def test_a_wall_mode_is_converged_though_the_first_mesh_hides_it():
    """The free edges at the top are held on springs, or they would buckle first."""
    column = box_column(0.8, 400, 12_000, refine=True, tolerance=0.1)
    hinges = [{"on": on, "kind": "elastic", "stiffness": [0, 1e7, 1e7]} for on in ("foot", "top")]
    supports = [{"on": "foot", "kind": "held", "motions": ["x"]}, *hinges]
    result = bogiefem.run(bogiefem.Study.model_validate(column.resolved() | {"supports": supports}))
    check, exact = checks_of(result, "buckling")[0], plate_factor(0.8, 12_000)
    assert result.convergence.history[0].further["buckling factor, case"].value > check.limit
    assert check.verdict == "fail"
    assert check.value == pytest.approx(exact, rel=0.1)
    assert check.value / (1 + check.error) < exact


@pytest.mark.parametrize("size", [100, 50, 25])
def test_the_band_of_a_coarse_plate_holds_its_frequency(size):
    exact = math.pi / 200**2 * math.sqrt(E / (12 * (1 - NU**2) * DENSITY * 1e-12))
    hinges = [{"on": on, "kind": "displacement", "z": 0} for on in ("x0", "x1", "y0", "y1")]
    checks = {"vibration": {"modes": 1, "min_frequency": 1}}
    plate = block_study((200, 200, 1), size=size, cases=[], supports=hinges, checks=checks)
    (check,) = bogiefem.run(plate).checks
    assert check.value / (1 + check.error) < exact < check.value
