"""Jeřábek 2018, chapter 3, without its slips, and Holzer's method on random drivetrains."""

import math
import random

import pytest
from variants import sheet_of, varied

import bogiefem
from bogiefem.forces.sheet import Sheet

SEEDS = range(10)


def calculate(name="drive-br120", **changes):
    return sheet_of(name, **changes)


def frequencies(sheet, suffix=""):
    symbols = {line.symbol: line.value for line in sheet.lines}
    return [symbols[f"f_{n}{suffix}"] for n in range(1, 99) if f"f_{n}{suffix}" in symbols]


def solve(**tables):
    forces, sheet = {"kind": "drivetrain", "detailed_modes": 99} | tables, Sheet()
    study = bogiefem.Study.model_validate({"format": 1, "title": "", "forces": forces})
    return study.forces.calculate(sheet), sheet


def tree(inertias, stiffnesses, parents=None):
    """Mass n + 1 hangs on parents[n]: by default on mass n, which makes a chain."""
    links = enumerate(zip(parents or range(len(stiffnesses)), stiffnesses, strict=True), 1)
    return {
        "masses": {f"m{n}": {"inertia": inertia} for n, inertia in enumerate(inertias)},
        "shafts": {f"s{n}": {"between": [f"m{p}", f"m{n}"], "stiffness": k} for n, (p, k) in links},
    }


def random_tree(seed):
    rng = random.Random(seed)
    count = rng.randint(2, 8)
    inertias = [10 ** rng.uniform(1, 2.5) for _ in range(count)]
    stiffnesses = [10 ** rng.uniform(6.5, 7.5) for _ in range(count - 1)]
    return inertias, stiffnesses, [rng.randint(0, n) for n in range(count - 1)]


@pytest.mark.parametrize(
    ("name", "suffix", "expected"),
    [
        ("drive-br120", "", [21.28, 50.76, 181.80, 238.34, 307.24]),
        ("drive-br120", ",rigid_wheelset", [23.08, 180.71, 237.74, 306.83]),
        ("drive-br120", ",three_masses", [31.32, 200.74]),
        ("drive-br120", ",two_masses", [23.62]),
        ("drive-471", "", [28.92, 194.56, 284.75, 901.67]),
    ],
)
def test_published_frequencies(name, suffix, expected):
    assert frequencies(calculate(name), suffix) == pytest.approx(expected, rel=4e-4)


@pytest.mark.parametrize(
    ("shaft", "couplings", "expected"),
    [
        (0.5, 1, [19.36, 178.63, 231.67, 268.53]),
        (2, 1, [25.96, 181.95, 239.98, 379.55]),
        (1, 0.5, [18.59, 138.01, 220.04, 269.46]),
        (1, 2, [27.01, 199.61, 304.35, 370.83]),
    ],
)
def test_published_variations(shaft, couplings, expected):
    sheet = calculate(
        shafts__hollow_shaft__stiffness=10.1e6 * shaft,
        shafts__gear_coupling__stiffness=15.1e6 * couplings,
        shafts__wheel_coupling__stiffness=15.7e6 * couplings,
    )
    assert frequencies(sheet, ",rigid_wheelset") == pytest.approx(expected, rel=4e-4)


@pytest.mark.parametrize(
    ("name", "symbol", "expected"),
    [
        ("drive-br120", "Jm_wheelset,rigid_wheelset", 320.3),
        ("drive-br120", "Jm_motor,three_masses", 521.6),
        ("drive-br120", "Jm_hollow,three_masses", 19.85),
        ("drive-br120", "km_gear_coupling+hollow_shaft+wheel_coupling,two_masses", 4.37e6),
        ("drive-471", "Jr_rotor", 153.25),
        ("drive-471", "Jm_gearbox", 22.61),
        ("drive-471", "kr_rotor_shaft", 58.17e6),
        ("drive-471", "k_hollow_shaft", 43.84e6),
    ],
)
def test_published_reductions(name, symbol, expected):
    assert calculate(name)[symbol].value == pytest.approx(expected, rel=5e-4)


def test_published_shapes():
    first, second, _, fourth, _ = varied("drive-br120").forces.calculate(Sheet()).modes
    expected = [-0.498, -0.450, -0.146, 0.311, 0.602, 1], [-0.1, -0.046, 0.284, 0.748, 1, -0.789]
    for mode, amplitudes in zip((first, second), expected, strict=True):
        assert list(mode.shape.values()) == pytest.approx(amplitudes, abs=6e-4)
    assert fourth.shape["hollow_in"] == pytest.approx(0.467, abs=6e-4)  # printed as 0.486


def test_the_printed_frequency_of_the_471_needs_a_heavier_wheelset():
    sheet = calculate("drive-471", masses__wheelset__inertia=98.1)
    assert sheet["f_1"].value == pytest.approx(28.66, abs=0.01)


@pytest.mark.parametrize("stiff", [1e15, 1e22])
def test_two_masses_keep_their_closed_form_beside_a_nearly_rigid_shaft(stiff):
    _, sheet = solve(**tree([10, 20, 10], [stiff, 3e6]))
    assert sheet["f_1"].value == pytest.approx(math.sqrt(3e6 * (1 / 30 + 1 / 10)) / math.tau)
    assert sheet["x_1,s2"].value == pytest.approx(25)


def holzer_residual(frequency, inertias, stiffnesses, parents):
    """The torque that is left over at the root, worked inwards from the free ends."""
    amplitudes, torques = [1.0] * len(inertias), [j * (math.tau * frequency) ** 2 for j in inertias]
    for mass in reversed(range(1, len(inertias))):
        parent = parents[mass - 1]
        arriving = amplitudes[mass] - torques[mass] / stiffnesses[mass - 1]
        # Both branches are scaled until they agree on the amplitude where they meet.
        torques[parent] = torques[parent] * arriving + torques[mass] * amplitudes[parent]
        amplitudes[parent] *= arriving
    return torques[0]


@pytest.mark.parametrize(
    "data",
    [
        ([466.6, 55, 10.13, 9.72, 163, 157.3], [88.2e6, 15.1e6, 10.1e6, 15.7e6, 7.06e6], range(5)),
        *map(random_tree, SEEDS),
    ],
)
def test_holzers_residual_changes_sign_at_every_frequency(data):
    found = frequencies(solve(**tree(*data))[1])
    assert len(set(found)) == len(data[0]) - 1
    for f in found:
        assert holzer_residual(f * (1 - 1e-8), *data) * holzer_residual(f * (1 + 1e-8), *data) < 0


@pytest.mark.parametrize("seed", SEEDS)
def test_every_mass_is_in_equilibrium_and_mode_n_has_n_nodes(seed):
    vibration, _ = solve(**tree(*random_tree(seed)))
    system = vibration.system
    for number, mode in enumerate(vibration.modes, 1):
        for mass, inertia in system.inertias.items():
            elastic = sum(
                spring.stiffness * (mode.shape[mass] - mode.shape[spring.far_end(mass)])
                for spring in system.springs_at(mass).values()
            )
            inertial = inertia * (math.tau * mode.frequency) ** 2 * mode.shape[mass]
            assert elastic == pytest.approx(inertial, abs=0.01)
        assert sum(mode.node(spring) is not None for spring in system.springs.values()) == number


@pytest.mark.parametrize("seed", SEEDS)
def test_frequencies_depend_on_neither_the_units_nor_the_axis(seed):
    inertias, stiffnesses, parents = random_tree(seed)
    expected = pytest.approx(frequencies(solve(**tree(inertias, stiffnesses, parents))[1]))
    in_others = [f"{j * 1000} t·mm²" for j in inertias]
    in_degrees = [f"{math.radians(k) / 1000} kN·m/°" for k in stiffnesses]
    assert frequencies(solve(**tree(in_others, in_degrees, parents))[1]) == expected
    geared = tree(inertias, stiffnesses, parents)
    geared["masses"] = {name: mass | {"ratio": 3.7} for name, mass in geared["masses"].items()}
    assert frequencies(solve(**geared)[1]) == expected


@pytest.mark.parametrize(
    ("key", "value", "symbol", "sign"),
    [
        ("masses__rotor__inertia", 6.85, "SJ_{},rotor", -1),
        ("masses__layshaft__inertia", 1.73, "SJ_{},layshaft", -1),
        ("shafts__rotor_shaft__stiffness", 2.6e6, "Sk_{},rotor_shaft", 1),
        ("shafts__hollow_shaft__tube__shear_modulus", 81_500, "Sk_{},hollow_shaft", 1),
    ],
)
def test_sensitivities_match_a_small_change(key, value, symbol, sign):
    before, after = calculate("drive-471"), calculate("drive-471", **{key: value * 1.0001})
    for number, (old, new) in enumerate(zip(*map(frequencies, (before, after)), strict=True), 1):
        assert before[symbol.format(number)].value == pytest.approx((new / old - 1) * 1e4, abs=1e-4)
        assert sign * (new - old) >= 0


def test_a_branch_is_plotted_along_its_shafts_only():
    _, sheet = solve(**tree([5, 5, 5, 5], [1e6] * 3, [0, 1, 1]))
    places = sheet.charts[0].series[0].x
    steps = {frozenset(places[n : n + 2]) for n in range(len(places) - 1)}
    assert steps == {frozenset(ends) for ends in ((0, 1), (1, 2), (1, 3))}
    assert any("share a frequency" in warning for warning in sheet.warnings)
    assert sheet.verdict == "inconclusive"


def test_campbell():
    sheet = calculate()
    turns = 200 / 3.6 / (math.pi * 1.17)
    assert sheet["a_wheel_runout"].value == pytest.approx(turns / 21.28, rel=1e-3)
    assert sheet["v_1,couplings"].value == pytest.approx(200 * 21.28 / (2 * turns), rel=1e-3)
    assert [check.verdict for check in sheet.checks] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("speeds", "verdict"),
    [((0, 126), "pass"), ((0, 128), "fail"), ((165, 200), "fail"), ((168, 200), "pass")],
)
def test_the_distance_is_kept_on_worn_and_on_new_wheels(speeds, verdict):
    """The second order meets 21.28 Hz at 140.8 km/h on worn wheels, and 150.4 on new ones."""
    sheet = calculate(campbell__min_speed=speeds[0], campbell__max_speed=speeds[1])
    assert sheet.verdict == verdict
    assert any("runs through" in warning for warning in sheet.warnings) == (speeds[0] > 0)


def test_an_order_of_a_geared_mass_meets_modes_that_are_not_detailed():
    mesh = {"mesh": {"order": 3, "of": "pinion"}}
    changes = {"campbell__excitations": mesh, "campbell__min_speed": 100, "detailed_modes": 1}
    sheet = calculate("drive-471", **changes)
    assert sheet["fe_max,mesh"].value == pytest.approx(3 * 4.73 * 140 / 3.6 / (math.pi * 0.85))
    assert sheet.verdict == "fail"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"shafts__rotor_shaft__between": ["rotor", "pinon"]}, "Did you mean 'pinion'"),
        ({"masses__pinion__ratio": 1}, "turn at different speeds"),
        ({"gears": {}}, "nothing joins 'layshaft'"),
        ({"gears__again": ["gear", "wheelset"]}, "listed twice"),
        ({"gears": {"rotor": ["pinion", "layshaft", "gear"]}}, "name of another mass"),
        ({"shafts__rotor_shaft__between": ["pinion", "gear"]}, "move as one"),
        ({"shafts__hollow_shaft__stiffness": 1e6}, "either a stiffness or"),
        ({"shafts__hollow_shaft__tube__inner_diameter": 400}, "less than outer_diameter"),
        ({"shafts__rotor_shaft__stiffness": "2.6 MN·m"}, "cannot be converted"),
        ({"masses": {"a.b": {"inertia": 1}, "c": {"inertia": 1}}}, "only letters"),
        ({"simplified__a__neglect": ["pinion"]}, "simplified.a: neglect: there is no mass"),
        ({"campbell__excitations__a": {"order": 1, "of": "motor"}}, "no mass 'motor'"),
    ],
)
def test_refuses(changes, message):
    with pytest.raises(bogiefem.InputError, match=message):
        calculate("drive-471", **changes)
