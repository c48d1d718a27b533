"""Press fits and pins in their bores."""

import math

import calculix
import numpy as np
import pytest
from helpers import NU, E, verification_study

import bogiefem


@pytest.mark.parametrize(
    ("label", "insert"),
    [
        ("steel bush", {"kind": "bush", "bore": 16}),
        ("softer pin", {"kind": "pin", "E": E / 2, "nu": 0.34}),
    ],
)
def test_press_fit(verify, label, insert):
    """A press fit.

    Lamé's solution for a ring of Ø56/Ø68 with 60 µm of interference. Without friction both bodies
    are in plane stress, so it is exact and 1 % is allowed.
    """
    joint, outer, interference = 56, 68, 0.06
    (case,) = bogiefem.run(
        verification_study(
            "tube",
            {"inner": joint / 2, "outer": outer / 2, "length": 10},
            faces={"bore": {"cylinder": {"diameter": joint}}},
            contacts=[{"name": "fit", "on": "bore", "interference": interference, **insert}],
            loads=[],
            size=4,
        )
    ).cases
    bore, hoop = insert.get("bore", 0), (outer**2 + joint**2) / (outer**2 - joint**2)
    squeeze = (joint**2 + bore**2) / (joint**2 - bore**2) - insert.get("nu", NU)
    pressure = interference / joint / ((hoop + NU) / E + squeeze / insert.get("E", E))
    (fit,), peak = case.contacts, pressure * math.sqrt(hoop**2 + hoop + 1)
    verify(f"{label}: mean pressure, MPa", fit.mean_pressure_mpa, pressure, within=0.01)
    verify(f"{label}: least pressure, MPa", fit.min_pressure_mpa, pressure, within=0.01)
    verify(f"{label}: greatest pressure, MPa", fit.max_pressure_mpa, pressure, within=0.01)
    verify(
        f"{label}: peak, MPa", case.peak_von_mises_mpa, peak, within=0.01, estimate=case.peak_error
    )
    assert not fit.lifts_off


@pytest.mark.slow
@calculix.needs_calculix
@pytest.mark.parametrize(
    ("label", "fit"),
    [("pressed in", {"interference": 0.004}), ("loose", {"clearance": 0.01})],
)
def test_loaded_bush(verify, tmp_path, label, fit):
    """A loaded bush that lifts off.

    A lug is pulled with 8 kN through a bush in its Ø20 bore. The reference is CalculiX on the same
    single mesh, with its own face-to-face penalty contact. The two discretise the pressure
    differently, so 2 % is allowed.
    """
    lug = verification_study(
        "lug",
        faces={"root": {"plane": {"x": -40}}, "bore": {"cylinder": {"diameter": 20}}},
        contacts=[{"name": "bush", "on": "bore", "kind": "bush", "bore": 8, **fit}],
        supports=[{"on": "root", "kind": "sliding"}],
        loads=[{"on": "bush_bore", "kind": "bearing", "force": [8000, 0, 0]}],
        size=4,
        per_circle=40,
        refine=False,
    )
    result = bogiefem.run(lug)
    (case,), count = result.cases, len(result.mesh.nodes)
    ((displacement, stress),) = calculix.solve(calculix.export(lug, tmp_path))
    peak = calculix.von_mises(stress[:count]).max()
    verify(f"{label}: peak, MPa", case.peak_von_mises_mpa, peak, within=0.02)
    deflection = np.linalg.norm(displacement[:count], axis=1).max()
    verify(f"{label}: deflection, mm", case.max_deflection_mm, deflection, within=0.02)
    crown = np.linalg.norm(result.mesh.nodes - [18, 0, 3], axis=1).argmin()
    bending = stress[crown, 1]
    verify(f"{label}: hoop stress at the crown, MPa", case.stress[crown, 1], bending, within=0.02)
    assert case.contacts[0].lifts_off
    assert case.contacts[0].force_n == pytest.approx((8000, 0, 0), abs=1e-3)
