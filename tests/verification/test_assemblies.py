"""Bonds, contacts and springs between bodies, and changes of temperature."""

import math

import numpy as np
import pytest
from assemblies import (
    ALUMINIUM,
    STEEL,
    assembly,
    force,
    joint,
    lame_pressure,
    plane,
    press_fit,
    ring,
    two_bars,
)
from helpers import DENSITY, E, block_study

import bogiefem


@pytest.mark.parametrize(
    ("label", "first", "second"),
    [
        ("square", ["Box", 0, 0, 0, 10, 10, 8], ["Box", 0, 0, 8, 10, 10, 60]),
        ("round", ring(0, 20, 0, 4), ring(0, 20, 4, 64)),
    ],
)
@pytest.mark.parametrize("kind", ["bonded", "contact"])
def test_patch(verify, label, first, second, kind):
    """The patch test.

    A short and a long bar are pressed together with 100 MPa. Their meshes do not match, and are not
    refined. The stress is the same everywhere, and 0.1 % is allowed at the worst node.
    """
    level = 8 if label == "square" else 4
    faces = {"a": plane("short", z=level), "b": plane("long", z=level)}
    result = bogiefem.run(
        assembly(
            {"short": first, "long": second},
            faces=faces | {"foot": plane(z=0), "top": plane(z=68)},
            connections=[joint(kind)],
            supports=[{"on": "foot", "kind": "sliding"}],
            loads=[{"on": "top", "kind": "pressure", "pressure": 100}],
        )
    )
    assert len(result.mesh.faces["a"]) > 1.3 * len(result.mesh.faces["b"])
    stress = result.cases[0].von_mises
    verify(f"{kind}, {label}: MPa", stress[np.abs(stress - 100).argmax()], 100, within=0.001)
    assert result.verdict == "pass"


def test_fit_of_two_materials(verify):
    """A press fit of two materials.

    Lamé's solution for an aluminium hub of Ø40/Ø80 on a steel shaft, with 40 µm of interference.
    With a friction coefficient μ it holds μ·p·π·d·L along its axis, and d/2 times that as a torque.
    """
    fit = {"interference": 0.04, "friction": 0.12}
    result = bogiefem.run(press_fit(fit=fit, materials={"hub": ALUMINIUM}, refine=True))
    (case,), pressure = result.cases, lame_pressure(0.04, 40, 80, outer=ALUMINIUM)
    (found,), (shaft, hub), hoop = case.contacts, case.bodies, 5 / 3
    for name in ("mean", "min", "max"):
        verify(
            f"{name} pressure, MPa", getattr(found, f"{name}_pressure_mpa"), pressure, within=0.01
        )
    peak = pressure * math.sqrt(hoop**2 + hoop + 1)
    verify(
        "peak in the hub, MPa", hub.peak_von_mises_mpa, peak, within=0.01, estimate=hub.peak_error
    )
    verify("peak in the shaft, MPa", shaft.peak_von_mises_mpa, pressure, within=0.01)
    holds = 0.12 * pressure * math.pi * 40 * 20
    verify("axial force, kN", found.holding_force_n / 1000, holds / 1000, within=0.01)
    verify("torque, N·m", found.holding_torque_nmm / 1000, 20 * holds / 1000, within=0.01)
    assert (shaft.allowable_mpa, hub.allowable_mpa) == pytest.approx((200, 200 / 1.5))


def test_hertz_line(verify):
    """Hertz's line contact.

    A steel cylinder of R 50 on an aluminium block, with 35 kN/mm in plane strain (NAFEMS R0094).
    Half of a slice is modelled. Hertz gives a half-width of 6.21 mm, and 3585 MPa.
    """
    cylinder = [
        ["Cylinder", 0, 0, 50, 0, 4, 0, 50],
        ["Box", -60, -1, -1, 60, 6, 110],
        ["Box", -60, -1, 50, 120, 6, 60],
    ]
    faces = {"a": {"cylinder": {"diameter": 100}}, "b": plane("block", z=0), "top": plane(z=50)}
    mirrors = {"x0": plane(x=0), "y0": plane(y=0), "y1": plane(y=4), "floor": plane(z=-100)}
    result = bogiefem.run(
        assembly(
            {"roller": cylinder, "block": ["Box", 0, 0, -100, 100, 4, 100]},
            {"block": ALUMINIUM | {"nu": 0.3}},
            faces=faces | mirrors,
            connections=[joint("contact")],
            supports=[{"on": face, "kind": "sliding"} for face in mirrors],
            loads=[force("top", z=-35_000 * 4 / 2)],
            size=12,
            refine=True,
        )
    )
    (case,) = result.cases
    verify("greatest pressure, MPa", case.contacts[0].max_pressure_mpa, 3585, within=0.03)
    pressed = result.mesh.nodes[case.contact_pressure > 0.5 * 3585, 0].max()
    assert pressed == pytest.approx(6.21 * math.sqrt(3) / 2, rel=0.05)


@pytest.mark.slow
def test_hertz_point(verify):
    """Hertz's point contact.

    A steel ball of R 20 on a steel block, with 2 kN. A quarter is modelled. The contact is a
    tenth as wide as the first mesh's elements. Von Mises stress peaks at 0.62 of the pressure.
    """
    ball = ["Sphere", 0, 0, 20, 20, -1, -math.pi / 2, 0, math.pi / 2]
    faces = {
        "a": {"body": "ball", "near": [10, 10, 6]},
        "b": plane("block", z=0),
        "top": plane(z=20),
    }
    mirrors = {"x0": plane(x=0), "y0": plane(y=0), "floor": plane(z=-20)}
    result = bogiefem.run(
        assembly(
            {"ball": ball, "block": ["Box", 0, 0, -20, 25, 25, 20]},
            faces=faces | mirrors,
            connections=[joint("contact")],
            supports=[{"on": face, "kind": "sliding"} for face in mirrors],
            loads=[force("top", z=-500)],
            size=6,
            refine=True,
        )
    )
    (case,), modulus = result.cases, E / 2 / (1 - 0.3**2)
    pressure = (6 * 2000 * modulus**2 / 20**2) ** (1 / 3) / math.pi
    verify("greatest pressure, MPa", case.contacts[0].max_pressure_mpa, pressure, within=0.03)
    for body in case.bodies:
        verify(
            f"peak in the {body.name}, MPa", body.peak_von_mises_mpa, 0.62 * pressure, within=0.03
        )
    assert result.verdict == "fail"


def test_restrained_bar(verify):
    """A restrained bar.

    It is heated by 80 K between two walls, and has the stress E·α·ΔT. Free, it has none.
    """
    heat = {"loads": [{"kind": "temperature", "change": 80}], "size": 10}
    heat["material"] = STEEL | {"expansion": 12e-6}
    walls = [{"on": face, "kind": "sliding"} for face in ("x0", "x1")]
    (held,) = bogiefem.run(block_study((50, 10, 10), supports=walls, **heat)).cases
    verify("stress, MPa", held.peak_von_mises_mpa, E * 12e-6 * 80, within=0.001)
    verify("reaction, N", held.reactions["x0"].force_n[0], E * 12e-6 * 80 * 100, within=0.001)
    (free,) = bogiefem.run(block_study((50, 10, 10), supports=walls[:1], **heat)).cases
    verify("free: elongation, mm", free.displacement[:, 0].max(), 12e-6 * 80 * 50, within=0.001)
    assert free.peak_von_mises_mpa == 0


def test_bimetal_strip(verify):
    """A bimetal strip.

    Steel and aluminium, each 2 thick, 4 wide and 100 long, are heated by 50 K. Timoshenko (1925)
    gives its curvature and the stresses at the bond. With ν = 0 a narrow strip follows him exactly.
    """
    steel, aluminium = (
        STEEL | {"nu": 0, "expansion": 12e-6},
        ALUMINIUM | {"nu": 0, "expansion": 23e-6},
    )
    result = bogiefem.run(
        assembly(
            {"lower": ["Box", 0, 0, -2, 100, 4, 2], "upper": ["Box", 0, 0, 0, 100, 4, 2]},
            {"lower": steel, "upper": aluminium},
            faces={"a": plane("lower", z=0), "b": plane("upper", z=0), "root": plane(x=0)},
            connections=[joint("bonded")],
            supports=[{"on": "root", "kind": "sliding"}],
            loads=[{"kind": "temperature", "change": 50}],
            probes=[{"name": "steel", "kind": "point", "at": [30, 2, 0], "body": "lower"}],
            size=2,
        )
    )
    (case,), nodes, ratio = result.cases, result.mesh.nodes, 3
    curvature = 6 * 11e-6 * 50 * 4 / (4 * (12 + (1 + ratio) * (1 + 1 / ratio)))
    is_clear = (nodes[:, 0] < 80) & (nodes[:, 2] == 0)
    found = -2 * np.polyfit(nodes[is_clear, 0], case.displacement[is_clear, 2], 2)[0]
    verify("curvature, 1/m", 1000 * found, 1000 * curvature, within=0.01)
    at_bond = curvature * (2 * (E + 70_000) * 2**3 / 12 / (4 * 2) + E)
    verify("steel at the bond, MPa", case.points[0].stress_mpa[0], at_bond, within=0.01)


def test_modes_of_assemblies(verify):
    """Modes of assemblies.

    A bar of 400 × 10 × 10 is two bonded halves: Euler and Bernoulli's frequency, and Euler's
    load. A stiff bar on a hinge with a spring of rate k vibrates at √(k/J), and tips at k/L.
    """
    checks = {"vibration": {"modes": 1}, "buckling": {}}
    bonded = bogiefem.run(two_bars(length=400, loads=[force("tip", -100)], checks=checks))
    rigidity, per_length = E * 10**4 / 12, DENSITY * 1e-12 * 100
    frequency = 1.8751**2 / math.tau * math.sqrt(rigidity / per_length / 400**4)
    verify("bonded: frequency, Hz", bonded.modes[0].frequency_hz, frequency, within=0.01)
    euler = math.pi**2 * rigidity / 800**2
    verify("bonded: buckling load, N", 100 * bonded.buckling[0].factors[0], euler, within=0.01)

    hinge = {"stiffness": [1e8, 1e8, 1e8, 1e5, 10, 1e5]}
    sprung = bogiefem.run(two_bars("spring", keys=hinge, loads=[force("tip", -10)], checks=checks))
    inertia = per_length * 50 * (50**2 / 3 + 10**2 / 12)
    frequency = math.sqrt(1e4 / inertia) / math.tau
    verify("hinged: frequency, Hz", sprung.modes[0].frequency_hz, frequency, within=0.01)
    verify("hinged: buckling load, N", 10 * sprung.buckling[0].factors[0], 1e4 / 50, within=0.01)


def test_block_that_lifts(verify):
    """A footing that lifts off.

    A stiff block of length L rests on a soft bed, with a force at e = L/3 from its middle. It then
    bears on 3·(L/2 − e), which is half of it, with a pressure that rises to twice the mean there.
    """
    (case,) = bogiefem.run(
        block_study(
            (60, 20, 20),
            supports=[{"on": "z0", "kind": "elastic", "stiffness": 1e4, "lifts": True}],
            loads=[force("z1", z=-6000, at=[50, 10, 20])],
            size=2.5,
        )
    ).cases
    verify("share that lifts", case.lifting[0].open_share, 0.5, within=0.05)
    verify("greatest pressure, MPa", case.lifting[0].max_pressure_mpa, 20, within=0.05)
    sinks = 20 / (1e4 / 1200)
    verify("settlement, mm", -case.displacement[:, 2].min(), sinks, within=0.01)


def test_load_on_a_patch(verify):
    """A pressure on a round patch.

    Love's (1929) solution for a half-space: under the patch's centre, von Mises stress peaks at
    a depth of 0.64 radii. The patch has a radius of 5, on a block of 200 × 200 × 100.
    """
    patch = {"near": [100, 100, 100], "within": 5}
    result = bogiefem.run(
        block_study(
            (200, 200, 100),
            supports=[{"on": "z0", "kind": "sliding"}],
            loads=[{"on": "z1", "kind": "pressure", "pressure": 100, "patch": patch}],
            probes=[{"name": "below", "kind": "point", "at": [100, 100, 96.8]}],
            size=40,
            refine=True,
        )
    )
    depth = 3.2 / 5
    cosine = depth / math.hypot(1, depth)
    exact = 100 * ((1 - cosine**3) - (1.6 - 2.6 * cosine + cosine**3) / 2)
    (case,) = result.cases
    verify("force, N", -case.applied.force_n[2], 100 * math.pi * 25, within=0.001)
    verify("under the centre, MPa", case.points[0].von_mises_mpa, exact, within=0.01)
