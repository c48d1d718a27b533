"""Rotations, remote masses and pressures that vary, as loads and in the screen for buckling."""

import math

import numpy as np
import pytest
from helpers import DENSITY, LEVER_FACES, PLANES, E, block_study, example, study

import bogiefem
from bogiefem import InputError
from bogiefem.loadcases.loads import Rotation
from bogiefem.loadcases.masses import Mass
from bogiefem.pipeline.plan import make_plan

RHO = DENSITY * 1e-12  # t/mm³
BAR, CLAMP = (400, 10, 14), [{"on": "x0", "kind": "held"}]
STIFFNESS = 3 * E * 14 * 10**3 / 12 / 400**3
CRITICAL = 1.8751**2 * math.sqrt(STIFFNESS / 3 / (RHO * 140 * 400))
WEIGHT = {"kind": "acceleration", "acceleration": [0, 0, -10]}
MOTOR = {"name": "motor", "on": "x1", "mass": 2, "at": [450, 25, 7]}


def spin(omega, axis=(1, 0, 0), through=(0, 5, 7)):
    return {"kind": "rotation", "speed": f"{omega} rad/s", "axis": axis, "through": through}


def cantilever(*loads, **tables):
    return bogiefem.run(block_study(BAR, size=10, supports=CLAMP, loads=loads, **tables))


def test_a_blade_pulls_on_its_root_and_does_not_whirl():
    result = cantilever(spin(1.2 * CRITICAL, (0, 0, 2), (-100, 5, 0)))
    pull = RHO * 140 * (1.2 * CRITICAL) ** 2 * (500**2 - 100**2) / 2
    assert result.cases[0].reactions["x0"].force_n == pytest.approx([-pull, 0, 0], abs=1e-6 * pull)
    assert result.verdict == "pass"


def test_a_part_out_of_balance_needs_a_support():
    with pytest.raises(InputError, match="free to slide along y"):
        bogiefem.run(block_study(BAR, size=10, loads=[spin(100, through=(0, 5.1, 7))]))


@pytest.mark.parametrize(
    ("share", "verdict"), [(0.5, "pass"), (0.7, "inconclusive"), (2, "inconclusive")]
)
def test_a_shaft_near_its_critical_speed_gets_no_pass(share, verdict):
    (check,) = cantilever(spin(share * CRITICAL)).checks
    assert check.verdict == verdict
    assert ("whirls" in check.note) == (verdict != "pass")


def sector(degrees, inner, outer, length, omega, **tables):
    radius, angle = (inner + outer) / 2, math.radians(degrees)
    cut = [radius * math.cos(angle), radius * math.sin(angle), length / 2]
    faces = {"one": {"near": [radius, 0, length / 2]}, "other": {"near": cut}, "z0": PLANES["z0"]}
    supports = [{"on": name, "kind": "sliding"} for name in ("one", "other")]
    supports += [{"on": "z0", "kind": "held"}]
    shape = {"inner": inner, "outer": outer, "length": length, "degrees": degrees}
    tables.setdefault("loads", [spin(omega, (0, 0, 1), (0, 0, 0))])
    tables |= {"faces": faces | {"top": {"plane": {"z": length}}}, "size": 0.6 * radius}
    return bogiefem.run(study("tube", shape, supports=supports, **tables))


@pytest.mark.parametrize(
    ("degrees", "share", "verdict"),
    [
        (20, 0.9, "inconclusive"),
        (90, 0.9, "inconclusive"),
        (180, 0.9, "inconclusive"),
        (90, 0.4, "pass"),
        (180, 0.4, "pass"),
    ],
)
def test_planes_of_symmetry_do_not_hide_the_whirl(degrees, share, verdict):
    critical = 1.8751**2 * math.sqrt(E * (10**2 + 5**2) / 4 / RHO) / 300**2
    assert sector(degrees, 5, 10, 300, share * critical).verdict == verdict


def test_a_narrow_sector_that_spins_passes_only_if_it_is_guided():
    (check,) = sector(20, 30, 100, 20, 1000).checks
    assert (check.verdict, "Model a quarter" in check.note) == ("inconclusive", True)
    assert sector(20, 30, 100, 20, 1000, checks={"guided": True}).verdict == "pass"


def test_a_narrow_sector_hides_the_tipping_of_a_mass():
    top = [{"name": "tank", "on": "top", "mass": 5, "at": [7.4, 1.3, 900]}]
    (check,) = sector(20, 5, 10, 100, 0, masses=top, loads=[WEIGHT]).checks
    assert (check.verdict, "tips under its masses" in check.note) == ("inconclusive", True)


def test_a_mass_that_a_plane_of_symmetry_cuts_is_refused():
    supports, half = [*CLAMP, {"on": "y0", "kind": "sliding"}], MOTOR | {"at": [450, 0, 7]}
    with pytest.raises(InputError, match="centre in the plane of 'y0'"):
        bogiefem.run(block_study(BAR, size=10, supports=supports, loads=[WEIGHT], masses=[half]))


def test_a_mass_in_a_bore_is_told_from_a_pin():
    tables = {"faces": LEVER_FACES, "supports": [{"on": "near", "kind": "held"}], "size": 12}
    for on, is_named in (("far", True), ("end", False)):
        lever = study("lever", loads=[WEIGHT], masses=[MOTOR | {"on": on}], **tables)
        assert any("all round the bore" in w for w in bogiefem.run(lever).warnings) == is_named


@pytest.mark.parametrize("buckling", [{}, {"buckling": {}}], ids=["screened", "checked"])
@pytest.mark.parametrize(("room", "verdict"), [(1.2, "inconclusive"), (2, "pass")])
def test_the_whirl_of_an_unbalance_counts_in_fatigue(buckling, room, verdict):
    """From rest to half the critical speed, where it bends a third more."""
    omega = math.sqrt(STIFFNESS / 0.0201) / 2
    amplitude = 0.02 * omega**2 * 4 * 400 / (14 * 10**2 / 6) / 2
    cycles = [{"name": "start", "between": ["case", "unloaded"]}]
    fatigue = {"limit": room * amplitude, "mean_stress_sensitivity": 0, "safety_factor": 1}
    rotor = {"name": "rotor", "on": "x1", "mass": 20, "at": [400, 9, 7]}
    checks = {"fatigue": fatigue | {"cycles": cycles}} | buckling
    result = cantilever(spin(omega), masses=[rotor], checks=checks)
    (check,) = (check for check in result.checks if check.kind == "fatigue")
    assert (check.verdict, "as the part spins" in check.note) == (verdict, verdict != "pass")


def test_a_steady_spin_magnifies_the_amplitude_of_other_loads():
    """At half the critical speed by a third."""
    cases = [{"name": "spin", "loads": [spin(CRITICAL / 2)]}]
    cases += [
        {"name": name, "loads": [{"on": "x1", "kind": "force", "force": [0, force, 0]}]}
        for name, force in (("to", 20), ("fro", -20))
    ]
    cycles = [{"name": "shake", "between": ["to", "fro"]}]
    fatigue = {"limit": 1.2 * 20 * 400 / (14 * 10**2 / 6), "safety_factor": 1, "steady": "spin"}
    checks = {"fatigue": fatigue | {"mean_stress_sensitivity": 0, "cycles": cycles}}
    check = cantilever(cases=cases, checks=checks).checks[-1]
    assert (check.verdict, "as the part spins" in check.note) == ("inconclusive", True)


def test_a_whirl_is_not_lost_among_cases_that_bend_alike():
    push = {"name": "push", "loads": [{"on": "x1", "kind": "force", "force": [0, 100, 0]}]}
    cases = [push, {"name": "spun", "combine": {"push": 1}, "loads": [spin(40)]}]
    result = cantilever(cases=cases, masses=[MOTOR | {"mass": 20, "at": [400, 5, 7]}])
    assert [check.verdict for check in result.checks] == ["pass", "inconclusive"]


def test_an_unbalance_grows_with_the_bending_that_it_causes():
    """Jeffcott's rotor at half its critical speed bends a third more than linear theory says."""
    mass, own = 0.02, 33 / 140 * RHO * 140 * 400
    omega = math.sqrt(STIFFNESS / (mass + own)) / 2
    linear = mass * omega**2 * 4 / STIFFNESS
    rotor = {"name": "rotor", "on": "x1", "mass": 20, "at": [400, 9, 7]}
    checks = {"max_deflection": 1.2 * linear}
    result = cantilever(spin(omega), masses=[rotor], checks=checks)
    assert [check.verdict for check in result.checks] == ["pass", "inconclusive"]
    result = cantilever(spin(omega), masses=[rotor], checks=checks | {"buckling": {}})
    first, second = (check for check in result.checks if check.kind == "deflection")
    assert (first.value, second.value) == pytest.approx([linear, 4 / 3 * linear], rel=0.01)


def test_a_mass_weighs_where_it_is():
    with_mass, bare = (cantilever(WEIGHT, masses=m).cases[0].reactions["x0"] for m in ([MOTOR], []))
    assert np.subtract(with_mass.force_n, bare.force_n) == pytest.approx([0, 0, 20], abs=1e-6)
    moment = np.subtract(with_mass.moment_nmm, bare.moment_nmm)
    assert moment == pytest.approx([20 * 25, -20 * 450, 0], abs=1e-3)


def test_a_mass_on_faces_that_overlap_counts_once():
    loads = cantilever(WEIGHT, masses=[MOTOR | {"on": ["x1", "z1", "x1"]}]).cases[0].applied
    assert loads.force_n[2] == pytest.approx(-20 - 1e4 * RHO * 140 * 400)


def test_a_tilted_disc_has_eulers_moment():
    inertia, omega = np.array([0.2, 0.1, 0.1]), 50 * np.array([0.8, 0.6, 0])
    disc = Mass(name="disc", on="x1", mass=20, at=(0, 0, 0), inertia=tuple(inertia))
    (moment,) = disc.loads(Rotation(**spin(50, tuple(omega), (0, 0, 0))).field)
    assert moment.moment == pytest.approx(-1000 * np.cross(omega, inertia * omega))


def test_a_mass_that_loads_nothing_is_named():
    push = {"on": "x1", "kind": "force", "force": [0, 0, -10]}
    assert "masses load no case" in cantilever(push, masses=[MOTOR]).warnings[0]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"on": "x2"}, "mass 'motor'.*no face named 'x2'"),
        ({"name": "y0"}, "a face has that name too"),
        ({"inertia": [1, 0.1, 0.1]}, "above the sum of the other two"),
        ({"on": []}, "at least 1"),
    ],
)
def test_a_bad_mass_is_refused(change, cause):
    with pytest.raises((InputError, ValueError), match=cause):
        cantilever(WEIGHT, masses=[MOTOR | change])


def test_hand_values_that_know_of_no_mass_are_not_compared():
    gearbox = {"name": "gearbox", "on": "left_pin", "mass": 80, "at": [190, 530, 0]}
    assert make_plan(example("axle-beam")).part.loading.counterparts
    assert not make_plan(example("axle-beam", {"masses": [gearbox]})).part.loading.counterparts


def test_water_buoys_a_block_up():
    water = {
        "kind": "pressure",
        "pressure": 0,
        "at": [0, 0, 500],
        "gradient": [0, 0, "-9.81 kPa/m"],
    }
    result = cantilever(*(water | {"on": f"{axis}{end}"} for axis in "xyz" for end in "01"))
    assert result.cases[0].applied.force_n == pytest.approx([0, 0, 9.81e-6 * 56_000], abs=1e-9)
    assert not any("changes its sign" in warning for warning in result.warnings)
    result = cantilever(water | {"on": "y0", "at": [0, 0, 10]})
    assert any("'y0' changes its sign" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("load", "cause"),
    [
        (spin(10, axis=(0, 0, 0)), "has no length"),
        ({"on": "y0", "kind": "pressure", "pressure": 1, "gradient": [0, 0, 1]}, "Give both"),
    ],
)
def test_a_bad_load_is_refused(load, cause):
    with pytest.raises(ValueError, match=cause):
        block_study(BAR, loads=[load])
