"""An L-bracket in pure bending, with a sharp corner and with a fillet."""

import pytest
from helpers import verification_study

import bogiefem

NOMINAL = 100  # MPa


def bent(fillet=0, **options):
    moment = NOMINAL * 10**3 / 6
    return bogiefem.run(
        verification_study(
            "bracket",
            {"fillet": fillet},
            faces={"top": {"plane": {"z": 60}}, "tip": {"plane": {"x": 60}}},
            loads=[
                {"on": "tip", "kind": "moment", "moment": [0, moment, 0]},
                {"on": "top", "kind": "moment", "moment": [0, -moment, 0]},
            ],
            size=5,
            **options,
        )
    )


def test_sharp_corner(verify):
    """A sharp L-bracket.

    Its legs are 10 × 10 mm, in pure bending. The run must find the corner singular, end with few
    elements, and be inconclusive. The structural stress is M/W.
    """
    result = bent()
    (case,) = result.cases
    verify("structural stress, MPa", case.structural_stress_mpa, NOMINAL, within=0.05)
    assert (case.peak_singular, result.verdict) == (True, "inconclusive")
    assert case.peak_at_mm[::2] == pytest.approx((10, 10), abs=1)
    assert result.mesh.dofs < 30_000


def test_filleted_corner(verify):
    """The same bracket with a fillet.

    With a radius of 3 mm the run must converge and pass. The reference is a second run with
    `tolerance = 0.005`.
    """
    result, closer = bent(fillet=3), bent(fillet=3, tolerance=0.005).cases[0].peak_von_mises_mpa
    (case,) = result.cases
    verify("peak, MPa", case.peak_von_mises_mpa, closer, within=0.02, estimate=case.peak_error)
    assert (case.peak_singular, result.verdict) == (False, "pass")
    assert result.convergence.converged
    assert case.peak_error <= 0.02
    assert case.structural_stress_mpa is None
