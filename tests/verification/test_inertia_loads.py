"""Rotation, remote masses and a pressure that varies, against closed forms."""

import math

import numpy as np
from helpers import DENSITY, NU, E, block_faces, verification_study
from scipy.optimize import brentq

import bogiefem

RHO = DENSITY * 1e-12  # t/mm³
CLAMP = [{"on": "x0", "kind": "held"}]
BAR, SECOND_MOMENT = (400, 10, 14), 14 * 10**3 / 12


def spin(omega, axis, through):
    return {"kind": "rotation", "speed": f"{omega} rad/s", "axis": axis, "through": through}


def bar(**tables):
    return verification_study(
        "block", {"size": list(BAR)}, faces=block_faces(BAR), supports=CLAMP, size=10, **tables
    )


def test_spinning_disc(verify):
    """A spinning disc with a bore.

    Radii of 50 and 200 mm, 6 mm thick, at 600 rad/s and without supports. Timoshenko and Goodier's
    solution is for plane stress, and 1 % is allowed.
    """
    inner, outer, omega = 50, 200, 600
    (case,) = bogiefem.run(
        verification_study(
            "tube",
            {"inner": inner, "outer": outer, "length": 6},
            loads=[spin(omega, [0, 0, 1], [0, 0, 0])],
            probes=[{"name": "rim", "kind": "point", "at": [outer, 0, 3]}],
            size=25,
            tolerance=0.01,
        )
    ).cases
    hoop = RHO * omega**2 / 4 * ((3 + NU) * outer**2 + (1 - NU) * inner**2)
    verify("peak, MPa", case.peak_von_mises_mpa, hoop, within=0.01, estimate=case.peak_error)
    at_rim = RHO * omega**2 / 4 * ((3 + NU) * inner**2 + (1 - NU) * outer**2)
    widening = case.points[0].displacement_mm[0]
    verify("the rim's displacement, mm", widening, outer * at_rim / E, within=0.01)


def test_whirling_shaft(verify):
    """A cantilever that spins about its own axis.

    A bar of 400 × 10 × 14 mm whirls at its lowest natural frequency, so its factor at 100 rad/s is
    the square of their ratio. Beam theory is allowed 1 %.
    """
    critical = 1.8751**2 * math.sqrt(E * SECOND_MOMENT / (RHO * 140 * 400**4))
    result = bogiefem.run(bar(loads=[spin(100, [1, 0, 0], [0, 5, 7])], checks={"buckling": {}}))
    verify("factor", result.buckling[0].factors[0], (critical / 100) ** 2, within=0.01)


def test_remote_mass(verify):
    """A mass beyond the end of a cantilever.

    The same bar carries 20 kg with 0.1 kg·m² about each axis, 100 mm further out. The frequencies
    are those of a massless beam with Rayleigh's share of its own mass, and are allowed 1 %. Stood
    on its clamp, the bar buckles under the mass's weight at kL·tan kL = L/100 mm.
    """
    motor = {"name": "motor", "on": "x1", "mass": 20, "at": [500, 5, 7], "inertia": [0.1] * 3}
    pulls = [{"kind": "acceleration", "acceleration": [-10, 0, 0]}]
    checks = {"vibration": {"modes": 3}, "buckling": {}}
    result = bogiefem.run(bar(masses=[motor], loads=pulls, checks=checks))

    own, rigidity = RHO * 140 * 400, E * SECOND_MOMENT
    flexibility = np.array([[400**3 / 3, 400**2 / 2], [400**2 / 2, 400]]) / rigidity
    inertia = 0.02 * np.outer([1, 100], [1, 100]) + np.diag([33 / 140 * own, 100])
    bending = np.linalg.eigvals(flexibility @ inertia).max() ** -0.5 / math.tau
    torsion = math.sqrt(E / 2 / (1 + NU) * 0.1869 * 14 * 10**3 / 400 / 100) / math.tau
    first, _, third = (mode.frequency_hz for mode in result.modes)
    verify("frequency in bending, Hz", first, bending, within=0.01)
    verify("frequency in torsion, Hz", third, torsion, within=0.01)
    root = brentq(lambda x: x * math.tan(x) - 4, 0.1, 1.5)
    critical = rigidity * (root / 400) ** 2
    verify("factor", result.buckling[0].factors[0], critical / (200 + 3000 * own), within=0.01)


def test_pressure_that_varies(verify):
    """A cantilever under a pressure that falls to nothing at its tip.

    The same bar has 0.1 MPa on its wide side at the clamp. Beam theory is allowed 1 %.
    """
    load = {"on": "y1", "kind": "pressure", "pressure": 0, "at": [400, 0, 0]}
    (case,) = bogiefem.run(bar(loads=[load | {"gradient": ["-2.5 bar/m", 0, 0]}])).cases
    at_clamp = 0.1 * 14
    deflection = at_clamp * 400**4 / (30 * E * SECOND_MOMENT)
    verify("deflection, mm", case.max_deflection_mm, deflection, within=0.01)
    verify("reaction, N", case.reactions["x0"].force_n[1], at_clamp * 200, within=1e-6)
