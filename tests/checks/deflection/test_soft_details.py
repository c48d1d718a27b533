"""A thin floor's deflection, while a pressed bore far from it has nearly all the strain energy."""

import numpy as np
import pytest
from helpers import DENSITY, NU, STEEL, E, mesh_of, study
from notches import STRUCTURAL

import bogiefem
from bogiefem.stresses.nodal.recovery import error_forces, recover
from bogiefem.stresses.nodal.tensors import energy_density, hooke

RADIUS, ACCELERATION = 20, 2000


def clamped_plate(thickness):
    """Timoshenko's q·a⁴/(64·D) [mm]. A real rim gives way, and adds to it."""
    load = DENSITY * 1e-9 * thickness * ACCELERATION
    return load * RADIUS**4 / 64 * 12 * (1 - NU**2) / (E * thickness**3)


def deflection_check(thickness, limit, **mesh):
    holes = [
        ["Cylinder", 0, 0, 8 + thickness, 0, 0, 20, RADIUS],
        ["Cylinder", 0, 0, -1, 0, 0, 9, RADIUS],
        ["Cylinder", 60, 0, -1, 0, 0, 20, 3],
    ]
    return bogiefem.run(
        study(
            "union",
            {"solids": [["Box", -35, -35, 0, 115, 70, 16]], "holes": holes},
            faces={"base": {"plane": {"z": 0}}, "bore": {"cylinder": {"diameter": 6}}},
            supports=[{"on": "base", "kind": "sliding"}],
            loads=[
                {"kind": "acceleration", "acceleration": [0, 0, -ACCELERATION]},
                {"on": "bore", "kind": "pressure", "pressure": 30},
            ],
            checks=STRUCTURAL | {"guided": True, "max_deflection": limit},
            size=12,
            **mesh,
        )
    ).checks[1]


@pytest.mark.parametrize("thickness", [0.2, 0.4, 0.8])
def test_its_band_reaches_plate_theory_on_a_mesh_that_is_far_too_stiff(thickness):
    check = deflection_check(thickness, clamped_plate(thickness))
    assert check.value < 0.8 * clamped_plate(thickness)
    assert check.verdict == "inconclusive"


@pytest.mark.slow
def test_it_is_refined_until_it_fails():
    check = deflection_check(0.8, 0.9 * clamped_plate(0.8), refine=True, tolerance=0.05)
    assert check.verdict == "fail"
    assert 1 < check.value / clamped_plate(0.8) < 1.2


def test_the_error_forces_do_the_work_of_the_estimated_error():
    mesh = mesh_of(study("block", {"size": [30, 10, 10]}, size=6))
    moved = np.sin(mesh.nodes[:, ::-1] / 5)
    energy = sum(
        np.sum(energy_density(hooke(STEEL, moved[part.tets], part.gradients), STEEL) * part.volumes)
        for part in mesh.integration
    )
    forces = error_forces(mesh, STEEL, moved, np.ones(len(mesh.tets)))
    estimated = recover(mesh, STEEL, moved).stiffness_error * energy
    assert np.sum(forces * moved) / 2 == pytest.approx(estimated)
    assert np.abs(forces.sum(axis=0)).max() < 1e-9 * np.abs(forces).sum()
