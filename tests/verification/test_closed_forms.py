"""Exact solutions, and those of beam theory."""

import math

import numpy as np
import pytest
from helpers import DENSITY, NU, PLANES, SYMMETRY, E, block_study, verification_study

import bogiefem


def point(name, *at):
    return {"name": name, "kind": "point", "at": at}


def test_thick_cylinder(verify):
    """A thick cylinder under pressure.

    Lamé's solution, for radii of 20 and 40 mm, open ends and 100 MPa within. It is exact, so 0.5 %
    is asked for with `tolerance = 0.005`, and allowed. The bending stress is a small difference
    of stresses, and gets 1 %.
    """
    inner, outer, pressure = 20, 40, 100
    result = bogiefem.run(
        verification_study(
            "tube",
            {"inner": inner, "outer": outer, "length": 5, "degrees": 90},
            faces=PLANES | {"bore": {"cylinder": {"diameter": 2 * inner}}},
            supports=SYMMETRY,
            loads=[{"on": "bore", "kind": "pressure", "pressure": pressure}],
            probes=[
                point("bore", inner, 0, 2),
                point("outside", outer, 0, 2),
                {"name": "wall", "kind": "line", "start": [0, inner, 2], "end": [0, outer, 2]},
            ],
            size=8,
            tolerance=0.005,
        )
    )
    (case,), mean = result.cases, pressure * inner**2 / (outer**2 - inner**2)
    (bore, outside), hoop = case.points, mean * (1 + outer**2 / inner**2)
    peak = math.sqrt(hoop**2 + hoop * pressure + pressure**2)
    verify("peak, MPa", case.peak_von_mises_mpa, peak, within=0.005, estimate=case.peak_error)
    verify("hoop stress at the bore, MPa", bore.stress_mpa[1], hoop, within=0.005)
    verify("hoop stress outside, MPa", outside.stress_mpa[1], 2 * mean, within=0.005)
    widening = inner * (hoop + NU * pressure) / E
    verify("the bore's displacement, mm", bore.displacement_mm[0], widening, within=0.005)
    (wall,), thickness = case.lines, outer - inner
    membrane = pressure * inner / thickness
    lever = (inner + outer) / 2 * (1 / inner - 1 / outer) - math.log(outer / inner)
    verify("membrane hoop stress, MPa", wall.membrane_stress_mpa[0], membrane, within=0.005)
    bending = 6 * mean * outer**2 * lever / thickness**2
    verify("bending hoop stress, MPa", wall.bending_stress_mpa[0], bending, within=0.01)


def test_thick_sphere(verify):
    """A thick sphere under pressure.

    Lamé's solution, for radii of 20 and 30 mm. The default tolerance of 2 % is allowed.
    """
    inner, outer = 20, 30
    (case,) = bogiefem.run(
        verification_study(
            "hollow_sphere",
            {"inner": inner, "outer": outer},
            faces=PLANES | {"cavity": {"near": [inner / 3**0.5] * 3}},
            supports=SYMMETRY,
            loads=[{"on": "cavity", "kind": "pressure", "pressure": 100}],
            size=8,
        )
    ).cases
    peak = 150 * outer**3 / (outer**3 - inner**3)
    verify("peak, MPa", case.peak_von_mises_mpa, peak, within=0.02, estimate=case.peak_error)


def test_curved_beam(verify):
    """A curved beam in pure bending.

    Golovin's solution, for radii of 20 and 40 mm and a thickness of 1 mm. The beam spans 270°, so
    that the linear traction at its end has died away at the plane of symmetry. It is exact in plane
    stress, so 0.5 % is asked for and allowed.
    """
    inner, outer, moment = 20, 40, 1000
    result = bogiefem.run(
        verification_study(
            "tube",
            {"inner": inner, "outer": outer, "length": 1, "degrees": 270},
            faces={"y0": PLANES["y0"], "end": PLANES["x0"]},
            supports=[SYMMETRY[1]],
            loads=[{"on": "end", "kind": "moment", "moment": [0, 0, moment]}],
            probes=[point("inside", inner, 0, 0.5), point("outside", outer, 0, 0.5)],
            size=2.5,
            tolerance=0.005,
        )
    )
    (case,), log, ring = result.cases, math.log(outer / inner), outer**2 - inner**2
    scale = 4 * moment / (ring**2 - (2 * inner * outer * log) ** 2)
    inside, outside = scale * (ring - 2 * outer**2 * log), scale * (ring - 2 * inner**2 * log)
    verify("inner fibre, MPa", case.points[0].stress_mpa[1], inside, within=0.005)
    verify("outer fibre, MPa", case.points[1].stress_mpa[1], outside, within=0.005)
    verify("peak, MPa", case.peak_von_mises_mpa, -inside, within=0.005, estimate=case.peak_error)


def test_tube_in_torsion(verify):
    """A tube in torsion.

    A moment spreads linearly over a face, which is the exact shear of a round shaft. The section's
    torque comes from equilibrium, and its area from flat facets.
    """
    inner, outer, torque = 15, 25, 1e6
    (case,) = bogiefem.run(
        verification_study(
            "tube",
            {"inner": inner, "outer": outer, "length": 40},
            faces={"bottom": {"plane": {"z": 0}}, "top": {"plane": {"z": 40}}},
            loads=[
                {"on": "top", "kind": "moment", "moment": [0, 0, torque]},
                {"on": "bottom", "kind": "moment", "moment": [0, 0, -torque]},
            ],
            probes=[{"name": "middle", "kind": "section", "plane": {"z": 20}}],
            size=6,
        )
    ).cases
    peak = math.sqrt(3) * torque * outer / (math.pi / 2 * (outer**4 - inner**4))
    verify("peak, MPa", case.peak_von_mises_mpa, peak, within=0.02, estimate=case.peak_error)
    verify("section's torque, N·mm", case.sections[0].torque_nmm, torque, within=1e-4)
    verify(
        "its area, mm²", case.sections[0].area_mm2, math.pi * (outer**2 - inner**2), within=0.001
    )


def test_cantilever(verify):
    """A cantilever.

    Timoshenko's beam, 200 × 10 × 10 mm. The clamp stops the root from contracting, which stiffens
    it by about 0.3 %. Its rim is singular, and the structural stress there has an allowance of 5 %.
    """
    length, side, force = 200, 10, 100
    result = bogiefem.run(
        block_study(
            (length, side, side),
            supports=[{"on": "x0", "kind": "fixed"}],
            loads=[{"on": "x1", "kind": "force", "force": [0, 0, -force]}],
            probes=[
                point("tip", length, 5, 5),
                {"name": "middle", "kind": "section", "plane": {"x": length / 2}},
            ],
            size=5,
            refine=True,
        )
    )
    (case,), modulus = result.cases, side**3 / 6
    shear = force * length / (5 / 6 * E / (2 * (1 + NU)) * side**2)
    tip = force * length**3 / (3 * E * side**4 / 12) + shear
    verify("tip deflection, mm", case.points[0].deflection_mm, tip, within=0.01)
    (section,), root = case.sections, force * length / modulus
    verify("shear force at mid-span, N", section.shear_force_n, force, within=1e-4)
    verify("bending stress there, MPa", section.bending_stress_mpa, root / 2, within=1e-4)
    verify("structural stress at the root, MPa", case.structural_stress_mpa, root, within=0.05)
    assert case.peak_singular


def test_beam_on_an_elastic_foundation(verify):
    """A beam on an elastic bed.

    Hetényi's semi-infinite beam with a force at its end, on one mesh. It ignores shear, which here
    is under 1 %.
    """
    length, side, rate, force = 2000, 10, 10, 500
    result = bogiefem.run(
        block_study(
            (length, side, side),
            supports=[{"on": "z0", "kind": "elastic", "stiffness": rate * length}],
            loads=[{"on": "x0", "kind": "force", "force": [0, 0, -force]}],
            size=10,
        )
    )
    (case,), decay = result.cases, (rate / (4 * E * side**4 / 12)) ** 0.25
    moment = force / decay * math.exp(-math.pi / 4) * math.sin(math.pi / 4)
    verify("deflection, mm", case.max_deflection_mm, 2 * force * decay / rate, within=0.01)
    verify("peak, MPa", case.peak_von_mises_mpa, moment / (side**3 / 6), within=0.02)
    assert case.reactions["z0"].force_n == pytest.approx((0, 0, force), abs=1e-3)


def test_bar_hanging_by_its_weight(verify):
    """A bar that hangs by its weight.

    The stress is linear, and so exact in quadratic elements.
    """
    result = bogiefem.run(
        block_study(
            (10, 10, 100),
            supports=[{"on": "z1", "kind": "elastic", "stiffness": 1000, "swivel": True}],
            loads=[{"kind": "acceleration", "acceleration": [0, 0, -9.81]}],
            size=5,
            refine=True,
        )
    )
    (case,), expected = result.cases, DENSITY * 1e-9 * 9.81 * result.mesh.nodes[:, 2]
    np.testing.assert_allclose(case.stress[:, 2], expected, atol=1e-5 * expected.max())
    verify("peak, MPa", case.peak_von_mises_mpa, expected.max(), within=1e-4)
    verify("mass, kg", result.mass_kg, DENSITY * 1e-5, within=1e-4)
    assert len(result.convergence.history) == 1, "an exact answer needs no second mesh"
