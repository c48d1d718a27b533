"""Published benchmarks and stress concentration factors."""

import math

import numpy as np
import pytest
from helpers import PLANES, SYMMETRY, verification_study

import bogiefem

ELLIPSES = {"x0": PLANES["x0"], "y0": PLANES["y0"]}


def test_le1(verify):
    """NAFEMS LE1: an elliptic membrane.

    A quarter of a 20 mm slab is pulled outwards with 10 MPa. The reference is for plane stress and
    has three digits; 1 % is what solvers are usually held to.
    """
    outer = {"near": [3250 * 0.6, 2750 * 0.8, 10]}
    result = bogiefem.run(
        verification_study(
            "elliptic_slab",
            {"bottom": 0, "top": 20},
            faces=PLANES | {"outer": outer},
            supports=SYMMETRY,
            loads=[{"on": "outer", "kind": "pressure", "pressure": -10}],
            probes=[{"name": "D", "kind": "point", "at": [2000, 0, 0]}],
            size=150,
        )
    )
    (case,) = result.cases
    verify("σyy at D, MPa", case.points[0].stress_mpa[1], 92.7, within=0.01)
    verify("peak von Mises stress, MPa", case.peak_von_mises_mpa, 92.7, within=0.01)


def test_le10(verify):
    """NAFEMS LE10: a thick plate under pressure.

    The point D is not the peak, so a probe has the mesh refined there, to 0.5 %. The plate rests on
    a line, which the run must report as singular. The tolerance is as for LE1.
    """
    upper, lower = ({"near": [3250 * 0.6, 2750 * 0.8, z]} for z in (150, -150))
    result = bogiefem.run(
        verification_study(
            "elliptic_slab",
            {"bottom": -300, "top": 300, "split": True},
            faces=ELLIPSES | {"upper": upper, "lower": lower, "top": {"plane": {"z": 300}}},
            supports=[
                *SYMMETRY[:2],
                *({"on": on, "kind": "displacement", "x": 0, "y": 0} for on in ("upper", "lower")),
                {"on": "upper", "edge_with": "lower", "kind": "displacement", "z": 0},
            ],
            loads=[{"on": "top", "kind": "pressure", "pressure": 1}],
            probes=[{"name": "D", "kind": "point", "at": [2000, 0, 300]}],
            size=200,
            tolerance=0.005,
        )
    )
    (case,) = result.cases
    verify("σyy at D, MPa", case.points[0].stress_mpa[1], -5.38, within=0.01)
    assert case.peak_singular


@pytest.mark.parametrize("diameter", [10, 30, 50])
def test_plate_with_a_hole(verify, diameter):
    """A plate with a hole.

    The plate is 100 mm wide and 1 mm thick. The reference is a fit to Howland's solution, on gross
    stress. The fit is good to about 1 %, which leaves 1 % for the mesh.
    """
    result = bogiefem.run(
        verification_study(
            "plate_with_hole",
            {"width": 100, "diameter": diameter, "thickness": 1},
            faces=PLANES | {"end": {"plane": {"x": 200}}},
            supports=SYMMETRY,
            loads=[{"on": "end", "kind": "pressure", "pressure": -1}],
            size=12,
        )
    )
    (case,), rest = result.cases, 1 - diameter / 100
    factor = 0.284 + 2 / rest - 0.600 * rest + 1.32 * rest**2
    verify(f"Kt, hole Ø{diameter}", case.peak_von_mises_mpa, factor, within=0.02)
    assert case.peak_at_mm[:2] == pytest.approx((0, diameter / 2), abs=0.05 * diameter)


# Of a + b·√(h/r) + c·h/r, for each power of 2h/D; these hold where h/r is 0.25 to 2.
PETERSON = {
    "bending": [
        (0.947, 1.206, -0.131),
        (0.022, -3.405, 0.915),
        (0.869, 1.777, -0.555),
        (-0.810, 0.422, -0.260),
    ],
    "torsion": [
        (0.905, 0.783, -0.075),
        (-0.437, -1.969, 0.553),
        (1.557, 1.073, -0.578),
        (-1.061, 0.171, 0.086),
    ],
}


@pytest.mark.slow
def test_shoulder_fillet(verify):
    """A shaft with a shoulder fillet.

    Ø50 to Ø40 with a radius of 4 mm. Kt is the greatest principal stress over the nominal one. The
    references in bending and torsion are fits to Peterson's charts, which are good to several per
    cent: 10 % is allowed. The fit in tension gives 1.73, which is 11 % below CalculiX 2.20 with
    axisymmetric elements of 0.1 and of 0.04 mm. So that is the reference there, within 2 %.
    """
    modulus, area = math.pi * 40**3 / 32, math.pi * 20**2
    unit_loads = {
        "tension": ("force", [0, 0, area]),
        "bending": ("moment", [modulus, 0, 0]),
        "torsion": ("moment", [0, 0, 2 * modulus]),
    }
    cases = [
        {
            "name": name,
            "loads": [
                {"on": face, "kind": kind, kind: [sign * part for part in vector]}
                for face, sign in (("small", 1), ("large", -1))
            ],
        }
        for name, (kind, vector) in unit_loads.items()
    ]
    result = bogiefem.run(
        verification_study(
            "shouldered_shaft",
            {"large": 50, "small": 40, "fillet": 4, "degrees": 360},
            faces={"small": {"plane": {"z": 80}}, "large": {"plane": {"z": -100}}},
            cases=cases,
            size=10,
        )
    )
    assert result.convergence.converged
    tension, *others = result.cases
    verify("Kt in tension", tension.principal[:, 0].max(), 1.944, within=0.02)
    for case in others:
        ratio = 5 / 4
        factor = np.polyval((np.array(PETERSON[case.name]) @ [1, ratio**0.5, ratio])[::-1], 0.2)
        verify(f"Kt in {case.name}", case.principal[:, 0].max(), factor, within=0.1)


def sharp_shoulder(**options):
    return bogiefem.run(
        verification_study(
            "shouldered_shaft",
            {"large": 50, "small": 40, "fillet": 2, "degrees": 90},
            faces=ELLIPSES | {"z0": {"plane": {"z": -100}}, "end": {"plane": {"z": 80}}},
            supports=SYMMETRY,
            loads=[{"on": "end", "kind": "pressure", "pressure": -1}],
            size=8,
            **options,
        )
    ).cases[0]


def test_a_sharper_fillet(verify):
    """A sharper fillet, against an axisymmetric model.

    Ø50 to Ø40 with a radius of 2 mm, in tension. The references are from CalculiX 2.20, with CAX6
    elements of 0.04 mm in the fillet. The default tolerance of 2 % is allowed. The fit to
    Peterson's chart gives 2.08 here, which is 14 % too low.
    """
    case = sharp_shoulder()
    verify("von Mises", case.peak_von_mises_mpa, 2.19, within=0.02, estimate=case.peak_error)
    verify("Kt", case.principal[:, 0].max(), 2.41, within=0.02)


@pytest.mark.parametrize("per_circle", [6, 10, 16, 30])
def test_the_same_on_one_mesh(verify, per_circle):
    """The same fillet on single meshes.

    With `refine = false` the peak may be far off, and only the estimate of its error is held to.
    """
    case = sharp_shoulder(per_circle=per_circle, refine=False)
    name, error = f"von Mises, `per_circle = {per_circle:2}`", case.peak_error
    verify(name, case.peak_von_mises_mpa, 2.19, within=error, estimate=error)
