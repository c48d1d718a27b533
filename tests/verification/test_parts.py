"""The shipped parts against CalculiX."""

import calculix
import numpy as np
import pytest
from helpers import example

import bogiefem
from bogiefem.loadcases.rigid import rigid_motions

pytestmark = [pytest.mark.slow, calculix.needs_calculix]


@pytest.mark.parametrize(
    ("name", "case"), [("axle-beam", "left_curve_driving"), ("pallet", "tension_maximum")]
)
def test_against_calculix(verify, tmp_path, name, case):
    """The axle beam and the pallet against CalculiX.

    `bogiefem export` writes one case on a single coarse mesh. The elements are the same, so the
    displacements must agree within 0.1 % at every node, once the travel of the beam's springs is
    taken out. Each program extends the stresses to the nodes in its own way, so 2 % is allowed
    there.
    """
    study = example(name, {"mesh.per_circle": 7, "mesh.refine": False})
    result = bogiefem.run(study)
    ours, nodes = next(c for c in result.cases if c.name == case), result.mesh.nodes
    ((displacement, stress),) = calculix.solve(calculix.export(study, tmp_path, "--case", case))
    displacement = displacement[: len(nodes)]
    if name == "axle-beam":
        pin = [study.forces.stations.pin_offset, 0, 0]
        swing = rigid_motions(nodes - pin)[4]
        displacement -= (
            swing * np.sum(swing * (displacement - ours.displacement)) / np.sum(swing**2)
        )

    deflection = np.linalg.norm(displacement, axis=1).max()
    verify(f"{name}: deflection, mm", ours.max_deflection_mm, deflection, within=0.001)
    assert np.abs(displacement - ours.displacement).max() < 0.001 * deflection
    peak = calculix.von_mises(stress[: len(nodes)]).max()
    verify(f"{name}: peak, MPa", ours.peak_von_mises_mpa, peak, within=0.02)
