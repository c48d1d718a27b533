"""Natural frequencies and buckling factors against benchmarks and closed forms."""

import math

import numpy as np
import pytest
from bars import ON_PINS, strut
from helpers import DENSITY, NU, PLANES, E, block_study, verification_study

import bogiefem

FV41 = (243.53, 377.41, 394.11, 397.72, 405.28)
FV41_STEEL = {"E": 200_000, "nu": 0.3, "density": 8000, "yield_strength": 300}


def cylinder(degrees, modes, **rest):
    return bogiefem.run(
        verification_study(
            "tube",
            {"inner": 1800, "outer": 2200, "length": 10_000, "degrees": degrees},
            material=FV41_STEEL,
            cases=[],
            checks={"vibration": {"modes": modes}},
            **rest,
        )
    )


def test_fv41(verify):
    """NAFEMS FV41: a free cylinder.

    Its axisymmetric modes, from a wedge of 10° between two sliding faces. It is free along its
    axis. The tolerance is the usual 1 %.
    """
    normal = [-math.sin(math.radians(10)), math.cos(math.radians(10)), 0]
    faces = {"first": PLANES["y0"], "second": {"plane": {"point": [0, 0, 0], "normal": normal}}}
    supports = [{"on": face, "kind": "sliding"} for face in faces]
    result = cylinder(10, 5, faces=faces, supports=supports, size=300)
    for number, (mode, reference) in enumerate(zip(result.modes, FV41, strict=True), 1):
        verify(f"mode {number}, Hz", mode.frequency_hz, reference, within=0.01)


@pytest.mark.slow
def test_fv41_whole(verify):
    """NAFEMS FV41, as a whole cylinder without supports.

    Its axisymmetric modes are picked from the lowest 56 by their shapes, on one mesh.
    """
    result = cylinder(360, 56, size=450, refine=False)
    x, y, _ = result.mesh.nodes.T
    outwards = np.c_[x, y, 0 * x] / np.hypot(x, y)[:, None]
    found = []
    for mode in result.modes:
        shape = result.grid(mode.layer)["mode_shape"]
        parts = np.c_[np.sum(shape * outwards, axis=1), shape[:, 2]]
        # Only in such a mode is the motion a function of z, but for what varies through the wall.
        along = np.polynomial.legendre.legvander(result.mesh.nodes[:, 2] / 5000 - 1, 10)
        if np.sum((along @ np.linalg.lstsq(along, parts)[0]) ** 2) > 0.6 * np.sum(shape**2):
            found.append(mode.frequency_hz)
    for number, (value, reference) in enumerate(zip(found[:5], FV41, strict=True), 1):
        verify(f"axisymmetric mode {number}, Hz", value, reference, within=0.01)


def test_euler(verify):
    """Euler's column.

    A bar of 10 × 12 × 600 mm, with its ends held on average. Shear lowers the true load by under
    0.4 %, which Euler neglects.
    """
    clamp, guide = {"on": "x0", "kind": "held"}, ON_PINS[1] | {"motions": ["y", "z", "ry", "rz"]}
    euler = math.pi**2 * E * 12 * 10**3 / 12 / 600**2
    for name, supports, times in (
        ("pinned", ON_PINS, 1),
        ("cantilever", [clamp], 0.25),
        ("clamped", [clamp, guide], 4),
    ):
        result = bogiefem.run(strut((600, 10, 12), 100, supports, size=10, refine=True))
        verify(f"{name}, N", 100 * result.buckling[0].factors[0], times * euler, within=0.01)


def test_ring(verify):
    """A ring under outside pressure.

    A quarter of a ring of 100 mm radius and 2 mm wall, in plane strain. A pressure that stays
    normal to its face buckles it at 3·E·I/((1 − ν²)·R³), and one that kept its direction would need
    a third more. The formula is for a thin ring, and good to about the wall over the radius.
    """
    faces = PLANES | {"top": {"plane": {"z": 4}}, "outside": {"cylinder": {"diameter": 202}}}
    result = bogiefem.run(
        verification_study(
            "tube",
            {"inner": 99, "outer": 101, "length": 4, "degrees": 90},
            faces=faces,
            supports=[{"on": on, "kind": "sliding"} for on in (*PLANES, "top")],
            loads=[{"on": "outside", "kind": "pressure", "pressure": 0.1}],
            checks={"buckling": {}},
            size=4,
        )
    )
    exact = 3 * E * 2**3 / 12 / (1 - NU**2) / 100**3
    verify("pressure, MPa", 0.1 * result.buckling[0].factors[0], exact, within=0.02)


@pytest.mark.slow
def test_plate(verify):
    """A thin square plate on four hinges.

    It is 200 × 200 × 2 mm, and starts on a mesh that is too stiff, so that the modes must
    refine it. The references are Kirchhoff's, which lie up to 1 % above those of a solid.
    With ν = 0 the stiff springs that stand for the hinges leave the stress even.
    """
    hinges = [
        {"on": on, "kind": "elastic", "stiffness": [0, 0, 1e8]} for on in ("x0", "x1", "y0", "y1")
    ]
    guides = [{"on": "x0", "kind": "held", "motions": ["x", "y", "rz"]}]
    checks = {"buckling": {}, "vibration": {"modes": 1}}
    material = {"E": E, "nu": 0, "density": DENSITY, "yield_strength": 300}
    result = bogiefem.run(
        strut(
            (200, 200, 2),
            100,
            hinges + guides,
            size=40,
            refine=True,
            checks=checks,
            material=material,
        )
    )
    rigidity = E * 2**3 / 12
    frequency = math.pi / 200**2 * math.sqrt(rigidity / (2 * DENSITY * 1e-12))
    (mode,), (buckling,) = result.modes, result.buckling
    assert result.convergence.converged
    assert result.convergence.history[0].further["frequency of mode 1"].value > 1.02 * frequency
    verify("frequency, Hz", mode.frequency_hz, frequency, within=0.01)
    load = 4 * math.pi**2 * rigidity / 200
    verify("load, N", 100 * buckling.factors[0], load, within=0.02)


def test_mass_on_springs(verify):
    """A stiff block on a bed of springs, and on one spring.

    It bounces at √(k/m)/2π. The block's own flexibility takes under 0.01 % off.
    """
    for name, swivel in (("bed", False), ("spring", True)):
        spring = {"on": "z0", "kind": "elastic", "stiffness": 50, "swivel": swivel}
        checks = {"vibration": {"modes": 3}}
        study = block_study((40, 30, 20), size=10, cases=[], supports=[spring], checks=checks)
        bounce = max(bogiefem.run(study).modes, key=lambda mode: mode.mass_shares[2])
        exact = math.sqrt(50 / (24_000 * DENSITY * 1e-12)) / math.tau
        verify(f"{name}, Hz", bounce.frequency_hz, exact, within=0.001)
