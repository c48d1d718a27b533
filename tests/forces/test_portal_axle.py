"""Reichert 2023, chapters 4 to 7, recomputed without its rounding and its slips."""

import random

import pytest
from helpers import example

import bogiefem


@pytest.fixture(scope="module")
def sheet():
    return bogiefem.calculate(example("axle-beam"))


@pytest.mark.parametrize(
    ("state", "expected"),
    [
        ("light", (21_600, 6_480, 7_560, 29_822, -8_222, 5_633, 1_927)),
        ("heavy", (86_400, 69_120, 30_240, 210_800, -124_400, 22_533, 7_707)),
        ("straight", (54_000, 43_200, 13_500, 131_750, -77_750, 10_059, 3_441)),
    ],
)
def test_wheel_and_bearing_forces(sheet, state, expected):
    symbols = ("Q_", "Y_", "T_", "Fz_L,", "Fz_S,", "Fx_L,", "Fx_S,")
    assert [sheet[s + state].value for s in symbols] == pytest.approx(expected, rel=2e-4)


@pytest.mark.parametrize(
    ("symbol", "expected"),
    [
        ("B_light", 3_240),
        ("B_heavy", 12_960),
        ("B_straight", 8_100),
        ("Fr_S,mean", 82_004),
        ("Fr_L,mean", 139_335),
        ("Y_mean", 45_509),
        ("P_S", 82_004),
        ("P_L", 160_449),
        ("L10_S", 177.8),
        ("L10h_S", 17_597),
        ("L10s_S", 351_900),
        ("L10_L", 130.0),
        ("L10h_L", 12_861),
        ("L10s_L", 257_200),
        ("y_L", 696),
        ("y_S", 844.7),
        ("R_light", 26_398),
        ("R_heavy", 79_017),
        ("F_spring,light", 34_086),
        ("F_spring,heavy", 102_031),
        ("F_pin,light", 60_484),
        ("F_pin,heavy", 181_048),
        # C0 over the heavy wheel's radial loads, which exceed 0.5·Fr + Y0·Fa.
        ("s0_L", 1_000_000 / (210_800**2 + 22_533**2) ** 0.5),
        ("s0_S", 540_000 / (124_400**2 + 7_707**2) ** 0.5),
    ],
)
def test_figure(sheet, symbol, expected):
    assert sheet[symbol].value == pytest.approx(expected, rel=5e-4)


def test_the_net_axial_force_in_a_curve(sheet):
    assert sheet["Y_heavy"].value - sheet["Y_light"].value == pytest.approx(62_600, rel=1e-3)


def test_a_required_life_is_a_check():
    sheet = bogiefem.calculate(example("axle-beam", {"forces.duty.required_life": 300_000}))
    assert (sheet["L10s_S"].check.verdict, sheet["L10s_L"].check.verdict) == ("pass", "fail")
    assert sheet.verdict == "fail"


def test_without_y_the_large_bearing_presses_its_own_thrust_on_the_small_one():
    sheet = bogiefem.calculate(example("axle-beam", {"forces.lateral_ratio": 0}))
    assert sheet["Fa_S,heavy"].value == pytest.approx(sheet["Fr_L,heavy"].value / (2 * 1.4))


@pytest.mark.parametrize("seed", range(10))
def test_the_whole_axle_is_in_equilibrium(seed):
    draw = random.Random(seed).uniform
    radius, wheel, arm, weight = draw(250, 450), draw(720, 800), draw(400, 520), draw(1e3, 4e3)
    study = example(
        "axle-beam",
        {
            "forces.wheel_load": draw(2e4, 9e4),
            "forces.load_transfer": draw(0, 0.9),
            "forces.lateral_ratio": draw(0, 1.2),
            "forces.wheel_radius": radius,
            "forces.beam_weight": weight,
            "forces.stations.wheel": wheel,
            "forces.stations.arm": arm,
        },
    )
    sheet = bogiefem.calculate(study)

    def both(symbol, sign):
        return sheet[f"{symbol}_heavy"].value + sign * sheet[f"{symbol}_light"].value

    assert both("R", 1) == pytest.approx(both("Q", 1) - weight)
    assert both("R", -1) * arm == pytest.approx(both("Q", -1) * wheel - both("Y", -1) * radius)
