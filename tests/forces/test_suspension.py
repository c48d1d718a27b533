"""Balšán 2019, chapters 2 to 6, without its rounding and its slips."""

import math
import random

import numpy as np
import pytest
from scipy.optimize import fsolve
from variants import sheet_of

import bogiefem
from bogiefem.forces.suspension import coil as formulas
from bogiefem.forces.suspension.coil import Coil, Steel
from bogiefem.forces.suspension.limits import Goodman

SEEDS = range(8)
STEEL = Steel(E=215_700, G=83_300)
# Without their coils, the new springs have the rates with which the thesis calculates.
AS_PRINTED = {"outer__active_coils": None, "inner__active_coils": None}


def calculate(name="y25-light", **changes):
    return sheet_of(name, **changes)


def values(sheet, *symbols):
    return [sheet[symbol].value for symbol in symbols]


def verdicts(sheet):
    return {check.name: check.verdict for check in sheet.checks}


ROWS = {  # rate, cycle in kN, laden compression; τ low and high, lateral rate, τ with it; limit
    ("y25-light", "outer"): (365.1, (16.5, 24.6), 56.29, (386.7, 576.5, 344.4, 597.7), 725),
    ("y25-light", "inner"): (1038, (19.9, 43.0), 30.3, (356.1, 769.6, 356.2, 755.2), 713),
    ("y25-standard", "outer"): (508, (22.0, 33.9), 55.13, (391.5, 603.3, 475.4, 619.2), 713),
    ("y25-standard", "inner"): (824, (14.4, 33.7), 29.13, (323.8, 757.8, 300.7, 735.3), 703),
}


@pytest.mark.parametrize(("name", "spring"), ROWS)
def test_published_springs(name, spring):
    rate, cycle, compression, (low, high, *lateral), limit = ROWS[name, spring]
    sheet = calculate(name, **AS_PRINTED)

    def found(*symbols):
        return values(sheet, *(f"{symbol}{spring}" for symbol in symbols))

    assert found("R_", "s_laden,") == pytest.approx([rate, compression], rel=5e-4)
    # The thesis read its forces off a graph, to a tenth of a kN.
    assert found("F_low,", "F_high,") == pytest.approx([1000 * f for f in cycle], abs=100)
    # The table's stresses are those of its rounded forces.
    per_newton = found("τ_high,")[0] / found("F_high,")[0]
    assert [1000 * f * per_newton for f in cycle] == pytest.approx([low, high], rel=5e-4)
    assert found("R_Q,", "τ_Q,") == pytest.approx(lateral, rel=2e-3)
    assert found("τ_G,laden,") == pytest.approx([limit], rel=2e-3)


@pytest.mark.parametrize("bonus", [0, 50])
@pytest.mark.parametrize("name", ["y25-light", "y25-standard"])
def test_only_the_inner_springs_axial_cycle_fails_fatigue(name, bonus):
    found = verdicts(calculate(name, **AS_PRINTED, steel__fatigue_bonus=bonus))
    fatigue = {check: verdict for check, verdict in found.items() if check.startswith("Fatigue")}
    assert fatigue.pop("Fatigue, inner, laden") == "fail"
    assert list(fatigue.values()) == ["pass"] * 4


def test_published_wagon():
    sheet = calculate(**AS_PRINTED)
    assert values(sheet, "f_empty", "h_min", "Q_0") == pytest.approx([3.4, 960.2, 22_072.5], 1e-4)
    assert calculate("y25-standard")["f_empty"].value == pytest.approx(3.40, abs=0.005)
    unloading = values(sheet, "ΔQ_bogie,empty", "ΔQ_body,empty")
    assert unloading == pytest.approx([2468, 1958], rel=1e-3)
    assert sheet["Y/Q"].value == pytest.approx(0.810, rel=2e-3)
    assert {sheet[symbol].check.verdict for symbol in ("h_min", "h_max", "Y/Q")} == {"pass"}


def test_the_springs_as_drawn():
    sheet = calculate()
    assert values(sheet, "R_outer", "R_inner") == pytest.approx([306.3, 1449.1], abs=0.05)
    lengths = values(sheet, "L_c,outer", "S_a,outer", "L_c,inner", "S_a,inner")
    assert lengths == pytest.approx([166.4, 18.3, 169.6, 11.9], abs=0.05)
    found = verdicts(sheet)
    assert found["Error of the stated rate, outer"] == found["Fatigue, inner, laden"] == "fail"
    assert any("as drawn it has 1449.1 N/mm" in warning for warning in sheet.warnings)


def test_a_stated_rate_changes_no_other_check():
    def others(sheet):
        return [check for check in sheet.checks if "stated" not in check.name]

    assert others(calculate(inner__stated_rate=500)) == others(calculate(inner__stated_rate=None))


def haringx(coil, rate, force):
    """Lateral rate of a column that bends and shears, with its ends held parallel."""
    length, moduli = coil.free_length - force / rate, STEEL.G / STEEL.E
    bending = rate * length * coil.mean_diameter**2 / (2 + 4 * moduli)
    shear = 1 + force * moduli / (rate * length)
    wave = math.sqrt(force * shear / bending)
    return force / (2 * shear * math.tan(wave * length / 2) / wave - length), wave * length


@pytest.mark.parametrize("seed", SEEDS)
def test_lateral_rate_and_buckling_follow_haringx(seed):
    rng = random.Random(seed)
    coil, seating = Coil(15, rng.uniform(50, 80), 12, 500), rng.uniform(0.7, 2)
    compression = rng.uniform(0.05, 0.95) * formulas.buckling_travel(coil, STEEL, 1)
    ratio = formulas.lateral_rate_ratio(compression, coil, STEEL)
    assert 100 * ratio == pytest.approx(haringx(coil, 100, 100 * compression)[0])
    critical = formulas.buckling_travel(coil, STEEL, seating)
    assert seating * haringx(coil, 100, 100 * critical)[1] == pytest.approx(math.pi)


def random_wagon(seed):
    rng = random.Random(seed)
    return {
        "wagon__tare": rng.uniform(13e3, 26e3),
        "wagon__payload": rng.uniform(5e3, 70e3),
        "travel__engagement": rng.uniform(20, 45),
        "inner__active_coils": rng.uniform(4, 6),
    }


@pytest.mark.parametrize("seed", SEEDS)
def test_equilibrium_units_and_tendencies(seed):
    data = random_wagon(seed)
    sheet = calculate(**data)
    sprung = data["wagon__tare"] + data["wagon__payload"] - 5200
    for state, share in (("laden", 1), ("low", 0.7), ("high", 1.3)):
        borne = 16 * sum(values(sheet, f"F_{state},outer", f"F_{state},inner"))
        assert borne == pytest.approx(share * 9.81 * sprung)
    in_others = {"wagon__tare": f"{data['wagon__tare'] / 0.45359237} lb", "steel__G": 83_300}
    in_others["travel__engagement"] = f"{data['travel__engagement'] / 25.4} in"
    assert [line.value for line in calculate(**data | in_others).lines] == pytest.approx(
        [line.value for line in sheet.lines]
    )
    heavier = calculate(**data | {"wagon__payload": data["wagon__payload"] + 2000})
    assert heavier["τ_high,outer"].value > sheet["τ_high,outer"].value
    assert heavier["h_min"].value < sheet["h_min"].value
    stiffer = calculate(**data, twist__side_bearer_rate=900)
    assert stiffer["Y/Q"].value > sheet["Y/Q"].value


@pytest.mark.parametrize("engagement", [26, 60, 75])
def test_no_part_load_is_worse_for_the_outer_spring_than_those_checked(engagement):
    changes = {"travel__engagement": engagement, "outer__wire_diameter": 29}
    sheet = calculate(**changes)
    checked = max(sheet[f"τ_max,{cycle},outer"].check.utilisation for cycle in ("laden", "part"))
    for payload in range(0, 72_000, 12_000):
        part = calculate(**changes, wagon__payload=payload)["τ_max,laden,outer"].check
        assert part.utilisation <= checked * (1 + 1e-9)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_unloading_on_twisted_track_matches_a_model_of_rigid_bodies_on_springs(seed):
    rigid = {"twist__frame_stiffness": 1e15, "twist__body_stiffness": 1e15}
    sheet = calculate(**random_wagon(seed), **rigid)
    outer, inner, knee, empty = values(sheet, "R_outer", "R_inner", "s_e", "F_empty")
    rails = np.array([27.42 + 7.6 / 2, 27.42 - 7.6 / 2, 0, 0]) / 1500  # each wheelset's roll

    def on_springs(unknowns):
        """Each wheelset's sag, then the roll of the two frames."""
        tilt = 1000 * (rails - np.repeat(unknowns[4:], 2))
        sag = unknowns[:4] + np.array([tilt, -tilt])
        return 2 * (outer * sag + inner * np.maximum(sag - knee, 0))

    def out_of_balance(unknowns):
        left, right = on_springs(unknowns)
        frames = 1000 * (left - right).reshape(2, 2).sum(axis=1)
        bearers = 570 * 1700**2 / 2 * (unknowns[4] - unknowns[5]) / 2
        return [*(left + right - 4 * empty), *((frames - [bearers, -bearers]) / 1000)]

    left, right = on_springs(fsolve(out_of_balance, [knee] * 4 + [0.015, 0.003]))
    expected = max(left - right) * 1000 / 1500
    assert sum(values(sheet, "ΔQ_bogie", "ΔQ_body")) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("changes", "check"),
    [
        ({"twist__other_unloading": "30 kN"}, "Derailment ratio Y/Q"),  # the wheel lifts
        ({"twist__side_bearer_clearance": 5}, "Side bearer travel"),
        ({"travel__stop": 55}, "Deflection, laden, highest"),
        ({"travel__stop": 80}, "Length at the stop, outer"),
        ({"travel__seating_coefficient": 2}, "Travel against buckling, inner"),
        ({"inner__mean_diameter": 115}, "Outside of the inner spring"),
        ({"buffers__wear": 90}, "Buffer height, laden and worn"),
        ({"buffers__height": 1061}, "Buffer height, empty and new"),
        ({"outer__free_length": 320}, "Stress when solid, outer"),
    ],
)
def test_fails(changes, check):
    assert verdicts(calculate()).get(check, "pass") == "pass"
    assert verdicts(calculate(**changes))[check] == "fail"


def test_the_goodman_table():
    assert [Goodman.of_wire(25, 0).limit(lower) for lower in (0, 440, 600)] == [475, 780, 780]


def test_beyond_the_method_nothing_passes():
    thick = calculate(outer__wire_diameter=52, outer__mean_diameter=400, outer__free_length=500)
    assert verdicts(thick)["Fatigue, outer, laden"] == "inconclusive"
    assert any("wire of 10 to 50 mm" in warning for warning in thick.warnings)
    slender = calculate(inner__free_length=1200, travel__seating_coefficient=0.5)
    assert verdicts(slender)["Fatigue, inner, lateral"] == "inconclusive"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"wagon__tare": 18}, "bare mass is in kg"),
        ({"wagon__spring_sets": 12}, "multiple of 8"),
        ({"steel__G": 83.3}, "2 to 3 times"),
        ({"travel__engagement": 80}, "less than stop"),
        ({"inner": None}, "or .forces.design."),
        ({"inner__active_coils": 9}, "more than free_length"),
        ({"inner__active_coils": None, "inner__stated_rate": None}, "active_coils, stated_rate"),
        ({"twist__pivot_distance": "22 m"}, "Give body_twist"),
    ],
)
def test_refuses(changes, message):
    with pytest.raises(bogiefem.InputError, match=message):
        calculate(**changes)
