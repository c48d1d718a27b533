"""What passes through a bond or a contact, against statics and Lamé."""

import math

import numpy as np
import pytest
from assemblies import (
    ALUMINIUM,
    STEEL,
    assembly,
    cylinder,
    force,
    joint,
    lame_pressure,
    plane,
    press_fit,
    ring,
    two_bars,
)
from helpers import E

import bogiefem
from bogiefem.solver import statics


def test_a_bond_reports_what_the_second_body_exerts_on_the_first():
    (case,) = bogiefem.run(two_bars(loads=[force("tip", 500, 30, -20)])).cases
    (bond,) = case.connections
    assert bond.at_mm == pytest.approx((50, 5, 5))
    assert bond.force_n == pytest.approx((500, 30, -20))
    assert bond.moment_nmm == pytest.approx((0, 50 * 20, 50 * 30), abs=1e-3)


def test_the_weaker_body_fails_alone():
    weak = {"outer": STEEL | {"yield_strength": 120}}
    result = bogiefem.run(two_bars(materials=weak, loads=[force("tip", 10_000)], refine=True))
    checks = {check.body: check for check in result.checks if check.body}
    assert (checks["inner"].limit, checks["inner"].verdict) == (200, "pass")
    assert (checks["outer"].limit, checks["outer"].verdict) == (80, "fail")


def test_the_rim_of_a_bond_between_two_metals_is_singular():
    pulled = two_bars(materials={"outer": ALUMINIUM}, loads=[force("tip", 5000)], refine=True)
    result = bogiefem.run(pulled)
    assert result.verdict == "inconclusive"
    assert result.cases[0].peak_singular


def test_many_cases_are_sums_of_few_solves():
    cases = [
        {"name": f"case {n}", "loads": [force("tip", 100 * n, n % 3, 0)]} for n in range(1, 15)
    ]
    for n, case in enumerate(bogiefem.run(two_bars(cases=cases)).cases, 1):
        assert case.connections[0].force_n == pytest.approx((100 * n, n % 3, 0), abs=1e-5)


def test_a_gap_closes_before_it_carries():
    supports = [{"on": "root", "kind": "sliding"}, {"on": "tip", "kind": "sliding"}]
    cases = [{"name": str(push), "move": {"tip": [-push, 0, 0]}} for push in (0.01, 0.05)]
    short, long = bogiefem.run(two_bars("contact", gap=0.02, supports=supports, cases=cases)).cases
    assert short.contacts[0].open_share == 1
    assert long.contacts[0].mean_pressure_mpa == pytest.approx(E * 0.03 / 100, rel=1e-3)


@pytest.mark.parametrize(
    ("load", "message"),
    [
        (force("tip", 500), "lift off or tip over"),
        (force("tip", -500, at=[100, 12, 5]), "lift off or tip over"),
        (force("tip", -500, 5), "slide along y, .* 5 N.* No friction"),
    ],
)
def test_a_contact_only_pushes(load, message):
    with pytest.raises(bogiefem.InputError, match=f"'outer' is free to {message}"):
        bogiefem.run(two_bars("contact", loads=[load]))


def test_a_fit_may_be_drawn():
    (case,) = bogiefem.run(press_fit(drawn=0.04)).cases
    assert case.contacts[0].mean_pressure_mpa == pytest.approx(
        lame_pressure(0.04, 40, 80), rel=0.01
    )


def test_a_stated_fit_replaces_the_drawn_one_with_a_warning():
    result = bogiefem.run(press_fit(drawn=0.04, fit={"interference": 0.02}))
    pressure = result.cases[0].contacts[0].mean_pressure_mpa
    assert pressure == pytest.approx(lame_pressure(0.02, 40, 80), rel=0.01)
    assert any("drawn" in warning for warning in result.warnings)


@pytest.mark.parametrize(("change", "left"), [(50, 0.018), (-50, 0.062), (100, 0)])
def test_an_aluminium_hub_loosens_as_it_warms(change, left):
    metals = {"shaft": STEEL | {"expansion": 12e-6}, "hub": ALUMINIUM | {"expansion": 23e-6}}
    warm = [{"kind": "temperature", "change": change}]
    (case,) = bogiefem.run(
        press_fit(fit={"interference": 0.04}, materials=metals, loads=warm)
    ).cases
    expected = lame_pressure(left, 40, 80, outer=ALUMINIUM)
    assert case.contacts[0].mean_pressure_mpa == pytest.approx(expected, rel=0.01, abs=0.01)


@pytest.mark.parametrize("share", [0.5, 1.5])
def test_spin_loosens_a_fit(share):
    """The bore of a thin disc outgrows a solid shaft by (3 + ν)·ρ·ω²·a·b²/(4·E)."""
    omega = math.sqrt(share * 0.002 * 4 * E / (3.3 * 7850e-12 * 20 * 40**2))
    spin = {
        "kind": "rotation",
        "speed": omega * 30 / math.pi,
        "axis": [0, 0, 1],
        "through": [0] * 3,
    }
    (case,) = bogiefem.run(press_fit(fit={"interference": 0.004}, loads=[spin])).cases
    pressure = lame_pressure(0.004, 40, 80)
    assert case.contacts[0].mean_pressure_mpa == pytest.approx(
        max(1 - share, 0) * pressure, abs=0.02 * pressure
    )


def test_a_taper_is_pressed_by_the_force_over_its_projected_area():
    plug = ["Cone", 0, 0, 0, 0, 0, 20, 15, 20]
    faces = {
        "a": {"body": "plug", "near": [17.5, 0, 10]},
        "b": {"body": "seat", "near": [17.5, 0, 10]},
        "top": plane("plug", z=20),
        "foot": plane("seat", z=0),
    }
    study = assembly(
        {"plug": plug, "seat": [["Cylinder", 0, 0, 0, 0, 0, 20, 40], plug]},
        faces=faces,
        connections=[joint("contact")],
        supports=[{"on": "foot", "kind": "sliding"}],
        loads=[force("top", z=-20_000)],
        size=12,
    )
    (fit,) = bogiefem.run(study).cases[0].contacts
    assert fit.mean_pressure_mpa == pytest.approx(20_000 / (math.pi * (20**2 - 15**2)), rel=0.01)


def test_a_bush_sits_in_one_body_of_an_assembly():
    study = assembly(
        {"eye": ring(20, 40, 0, 10), "collar": ring(40, 60, 0, 10)},
        faces={"a": cylinder("eye", 40), "b": cylinder("collar", 40), "bore": cylinder("eye", 20)},
        connections=[joint("bonded")],
        contacts=[{"name": "pin", "on": "bore", "kind": "pin", "interference": 0.02}],
        loads=[],
        size=6,
    )
    (fit,) = bogiefem.run(study).cases[0].contacts
    assert fit.mean_pressure_mpa == pytest.approx(lame_pressure(0.02, 20, 60), rel=0.01)


def test_a_probe_reads_the_body_that_it_names():
    probes = [{"name": b, "kind": "point", "at": [20, 0, 10], "body": b} for b in ("shaft", "hub")]
    (case,) = bogiefem.run(
        press_fit(fit={"interference": 0.04}, probes=probes, size=6, per_circle=20)
    ).cases
    expected = lame_pressure(0.04, 40, 80) * np.array([-1, 5 / 3])
    assert [point.stress_mpa[1] for point in case.points] == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize(("off_centre", "diameter"), [(0.005, 40), (0.01, 39.98)])
def test_a_stated_fit_holds_for_a_shaft_that_is_drawn_off_centre(off_centre, diameter):
    study = assembly(
        {
            "shaft": ["Cylinder", off_centre, 0, 0, 0, 0, 20, diameter / 2],
            "hub": ring(40, 80, 0, 20),
        },
        faces={"a": cylinder("shaft", diameter), "b": cylinder("hub", 40)},
        connections=[joint("contact", interference=0.04)],
        loads=[],
        size=12,
    )
    result = bogiefem.run(study)
    pressure = result.cases[0].contacts[0].mean_pressure_mpa
    assert pressure == pytest.approx(lame_pressure(0.04, 40, 80), rel=0.01)


def test_the_ends_of_two_tolerances_are_mixed():
    """A stiff ram sinks onto two posts. Each takes E·A/L times that, less its gap."""
    posts = {name: ["Box", x, 0, 0, 10, 10, 100] for name, x in (("left", 0), ("right", 10.5))}
    faces = {name: plane(name, z=100) for name in (*posts, "ram")}
    faces |= {"floor": plane(z=0), "top": plane(z=110)}
    study = assembly(
        posts | {"ram": ["Box", 0, 0, 100, 20.5, 10, 10]},
        {"ram": STEEL | {"E": 4 * E}},
        faces=faces,
        connections=[joint("contact", (name, "ram"), name, clearance=[0, 0.05]) for name in posts],
        supports=[{"on": face, "kind": "sliding"} for face in ("floor", "top")],
        cases=[{"name": "down", "move": {"top": [0, 0, -0.1]}}],
        size=10,
    )
    forces = {c.name: [-j.force_n[2] for j in c.connections] for c in bogiefem.run(study).cases}
    assert forces["down_fits_min_max"] == pytest.approx([E * 0.05, E * 0.1], rel=0.06)
    assert forces["down_fits_max_min"] == pytest.approx([E * 0.1, E * 0.05], rel=0.06)


def test_a_stud_that_is_bonded_on_a_round_bar_has_its_own_sections_stress():
    bar = ["Cylinder", -15, 0, 0, 30, 0, 0, 12]
    study = assembly(
        {"bar": bar, "stud": [["Cylinder", 0, 0, 0, 0, 20, 0, 3], bar]},
        faces={
            "a": cylinder("bar", 24),
            "b": {"body": "stud", "near": [0, 12, 0]},
            "end": plane(x=-15),
            "tip": plane(y=20),
        },
        connections=[joint("bonded")],
        supports=[{"on": "end", "kind": "held"}],
        loads=[{"on": "tip", "kind": "moment", "moment": [112 * math.pi * 6**3 / 32, 0, 0]}],
        checks={"singular": "structural"},
        refine=True,
        max_unknowns=60_000,
    )
    stud = bogiefem.run(study).cases[0].bodies[1]
    assert stud.structural_stress_mpa == pytest.approx(112, rel=0.1)


def test_a_load_under_a_bond_gets_a_warning():
    warnings = bogiefem.run(two_bars(loads=[force("b", 100)])).warnings
    assert any("100% of it that the bond 'joint' covers" in each for each in warnings)


def test_contact_is_solved_without_a_stored_factor(monkeypatch):
    """A hub under a sideways load, on a shaft that stands on springs."""
    study = press_fit(
        fit={"interference": 0.04},
        overhang=10,
        faces={"end": plane(z=-10), "rim": cylinder("hub", 80)},
        supports=[{"on": "end", "kind": "elastic", "stiffness": [1e5] * 3}],
        loads=[force("rim", 5000)],
    )
    (direct,) = bogiefem.run(study).cases
    monkeypatch.setattr(statics, "DIRECT_BELOW", 0)
    monkeypatch.setattr(statics, "_WORTH_FACTORISING", 0)
    result = bogiefem.run(study)
    assert result.solver.method == "two-level CG"
    assert result.cases[0].connections[0].force_n[0] == pytest.approx(5000)
    assert result.cases[0].von_mises == pytest.approx(direct.von_mises, abs=0.01)
