"""Brůžek 2017, chapters 2 to 4, without its slips, and the joints against a model of their pins."""

import math
import random

import numpy as np
import pytest
from variants import varied

import bogiefem
from bogiefem.forces.cardan import joints
from bogiefem.forces.cardan.joints import JointPair
from bogiefem.forces.cardan.layout import Position
from bogiefem.forces.sheet import Sheet

SEEDS = range(8)
STILL = {f"layout__{key}": 0 for key in ("vertical_travel", "lateral_travel", "axle_play")}
TURNS = np.linspace(0, 180, 1801)


def study(**changes):
    return varied("cardan-shaft", **changes)


def calculate(**changes):
    return bogiefem.calculate(study(**changes))


def not_passed(**changes):
    sheet = calculate(**{"speed_limit": None} | changes)
    return {check.name for check in sheet.checks if check.verdict != "pass"}


@pytest.mark.parametrize(
    ("symbol", "expected"),
    [
        ("i", 4.112),
        ("M_ad,worn", 4634e3),
        ("M_top", 337e3),
        ("n_start", 247),
        ("M_e", 777.6e3),
        ("Δ_curve", 147.7),
        ("δ_m,curve", 6.74),
        ("δ_top", 5.91),
        ("ΔL", 8.70),
        ("M_DW", 6.7e6),
        ("D_t", 110),
        ("t", 6),
        ("l", 1208),
        ("n_cr,closed", 12_300),
        ("n_cr,closed", 205 * 60),
        ("k_2", 2.24),
    ],
)
def test_published(symbol, expected):
    assert calculate()[symbol].value == pytest.approx(expected, rel=1.2e-3)


def test_the_slip_of_the_start_speed_gives_the_printed_figures():
    sheet = calculate(duty__start_speed=24.7)
    assert sheet["M_e"].value == pytest.approx(711e3, rel=1e-3)
    assert sheet["k_2,size"].value == pytest.approx(3.5, abs=0.05)


def test_one_joint():
    slowest = math.cos(math.radians(20))
    assert [joints.speed_ratio(20, turn) for turn in (0, 90)] == pytest.approx(
        [slowest, 1 / slowest]
    )
    assert np.mean([joints.speed_ratio(20, turn) for turn in range(180)]) == pytest.approx(1)


def ratios_from_the_pins(position):
    """Each pin of a cross is square to its shaft and to the other pin."""

    def unit(vectors):
        return np.array(vectors) / np.linalg.norm(vectors, axis=-1, keepdims=True)

    middle = unit([position.length, position.y, position.z])
    output = unit([1, *np.tan(np.radians([position.yaw, position.pitch]))])
    turn = np.radians(TURNS)
    driving = np.column_stack([0 * turn, np.cos(turn), np.sin(turn)])
    driven = unit(np.cross(output, np.cross(middle, driving)))
    steps = np.arcsin(np.linalg.norm(np.cross(driven[:-1], driven[1:]), axis=1))
    return steps / np.diff(turn)


@pytest.mark.parametrize("seed", SEEDS)
def test_two_joints_in_space_move_as_their_pins_do(seed):
    rng = random.Random(seed)
    offsets, tilts = ([rng.uniform(-most, most) for _ in "yz"] for most in (400, 20))
    position = Position(1000, *offsets, *tilts)
    exact, pair = ratios_from_the_pins(position), position.pair
    ours = [pair.speed_ratio(turn) for turn in TURNS]
    assert (min(ours), max(ours)) == pytest.approx((exact.min(), exact.max()), rel=1e-5)
    assert pair.non_uniformity == pytest.approx(np.ptp(exact), abs=1e-5)


@pytest.mark.parametrize("plane", ["horizontal", "vertical"])
@pytest.mark.parametrize("arrangement", ["Z", "W"])
@pytest.mark.parametrize("second", [8, 3])
def test_z_and_w_cancel_at_equal_angles_only(arrangement, plane, second):
    sheet = calculate(
        **STILL,
        layout__arrangement=arrangement,
        layout__built_in_plane=plane,
        layout__built_in_angle=8,
        layout__gearbox_angle=second,
    )
    ratio = math.cos(math.radians(second)) / math.cos(math.radians(8))
    assert sheet["δ_g,top"].value == pytest.approx(second)
    assert sheet["U_2,top"].value == pytest.approx(100 * (ratio - 1 / ratio), abs=1e-5)


def test_equal_joints_pass_on_a_steady_speed():
    assert [JointPair(15, 15).speed_ratio(t) for t in range(0, 360, 7)] == pytest.approx([1] * 52)


def test_travel_upsets_a_w_but_not_a_z():
    changes = {"layout__built_in_angle": 6, "layout__max_non_uniformity": "1.5 %"}
    assert not_passed(**changes) == set()
    assert "Non-uniformity of the output at top speed" in not_passed(
        **changes, layout__arrangement="W"
    )


def test_the_wheelsets_yaw_adds_to_the_gearboxs_angle():
    sheet = calculate(layout__vertical_travel=0)
    assert sheet["δ_curve"].value == pytest.approx(sheet["δ_m,curve"].value + 1.72, abs=0.005)


@pytest.mark.parametrize("seed", SEEDS)
def test_power_and_torque_balance_and_a_heavier_axle_needs_no_weaker_shaft(seed):
    rng = random.Random(seed)
    load, ratio = rng.uniform(3e4, 2e5), rng.uniform(3.5, 4.1)
    changes = {"vehicle__axle_load": load, "vehicle__gear_ratio": ratio}
    sheet = calculate(**changes)
    assert sheet["M_top"].value / 1000 * sheet["n_top"].value * math.tau / 60 == pytest.approx(
        120e3
    )
    assert sheet["M_ad,new"].value * ratio / 425 == pytest.approx(0.33 * load)
    assert sheet["M_top"].value < sheet["M_e"].value < 1785e3
    heavier = calculate(**changes | {"vehicle__axle_load": 1.3 * load})
    assert heavier["M_DW"].value >= sheet["M_DW"].value >= sheet["M_peak"].value
    in_others = calculate(
        vehicle__axle_load=f"{load / 9810} t",
        vehicle__gear_ratio=ratio,
        motor__power="120000 W",
        motor__max_speed=f"{3400 * math.tau / 60} rad/s",
        layout__built_in_angle=f"{math.radians(1.5)} rad",
    )
    assert [c.utilisation for c in in_others.checks] == pytest.approx(
        [c.utilisation for c in sheet.checks]
    )


def test_the_size_is_the_weakest_that_bears_the_torque_on_new_wheels():
    assert study().forces.calculate(Sheet()).size.size == "180.5"
    # 4.17 kN·m on worn wheels would do for 150.5, but new ones transmit 4.60.
    assert study(vehicle__axle_load="135 kN").forces.calculate(Sheet()).size.size == "180.5"
    assert study(vehicle__axle_load="125 kN").forces.calculate(Sheet()).size.size == "150.5"


def test_an_own_catalogue_replaces_the_default():
    size = {"max_angle": 8, "flange_to_joint": 90, "tube_diameter": 100, "tube_wall": 5}
    size |= {"slip": 100, "min_length": 700}
    own = [size | {"size": f"X{n}", "reversing_torque": f"{n} kN·m"} for n in (9, 4, 6)]
    assert calculate(catalogue=own, speed_limit=None)["M_DW"].value == 6e6
    assert not_passed(catalogue=own) == {"Joint angle"}


@pytest.mark.parametrize(
    ("changes", "failed"),
    [
        ({}, set()),
        ({"shaft__size": 150.5}, {"Shaft torque"}),
        ({"vehicle__axle_load": "400 kN"}, {"Shaft torque"}),
        ({"motor__max_torque": "5 kN·m"}, {"Motor torque against adhesion", "Equivalent torque"}),
        ({"vehicle__gear_ratio": 4.5}, {"Shaft speed, top"}),
        ({"layout__length": 1200}, {"Between the joints, closed"}),
        ({"layout__length": 2200}, {"Slip drawn out", "Safety against whirling"}),
        ({"life__required_k2": 2.5}, {"Life factor"}),
    ],
)
def test_checks(changes, failed):
    assert not_passed(**changes) == failed


@pytest.mark.parametrize(
    ("points", "size", "verdicts"),
    [
        ([(5.9, 3400), (6.7, 2800)], "180.5", ["fail", "inconclusive"]),  # at 5.906° and 8.13°
        ([(5, 4200), (9, 2300)], "180.5", ["pass", "pass"]),
        ([(5, 4200), (9, 2300)], "225.7", ["inconclusive", "inconclusive"]),
        ([(9, 3400)], "180.5", ["pass", "pass"]),
        ([(4, 3000)], "180.5", ["fail", "inconclusive"]),
    ],
)
def test_the_makers_points_are_never_extrapolated(points, size, verdicts):
    listed = [{"angle": angle, "speed": speed} for angle, speed in points]
    sheet = calculate(speed_limit={"size": size, "points": listed})
    assert [sheet[f"n_δ,{regime}"].check.verdict for regime in ("top", "curve")] == verdicts
    assert any("Speed for the angle" in note for note in sheet.warnings) == ("pass" not in verdicts)


def test_the_limit_follows_a_constant_speed_times_angle():
    points = [{"angle": 4, "speed": 5000}, {"angle": 10, "speed": 2000}]
    limit = study(speed_limit__points=points).forces.speed_limit
    assert [limit.speed_at(angle) for angle in (4, 5, 10)] == pytest.approx([5000, 4000, 2000])
    assert [study().forces.speed_limit.speed_at(angle) for angle in (5.9, 6.7)] == [3400, 2800]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"motor__rated_torque": 835}, "Bare numbers are kW, rpm and N·mm"),
        ({"motor__max_torque": 1785}, "bare torque is in N·mm"),
        ({"duty__top": 0.3}, "add up to 1.1"),
        ({"layout__curve_radius": 150}, "Give its unit"),
        ({"shaft__size": "180"}, "Did you mean '180.5'"),
        ({"shaft__closed_length": 150}, "at least 740"),
        ({"speed_limit__points__1__speed": 3500}, "speeds that do not rise"),
    ],
)
def test_refuses(changes, message):
    with pytest.raises(bogiefem.InputError, match=message):
        study(**changes)
