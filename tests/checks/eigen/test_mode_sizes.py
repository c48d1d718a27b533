"""Refinement for a mode near singular edges."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from helpers import DENSITY, NU, E, mesh_of, study

import bogiefem
from bogiefem.checks.eigen.mode_sizes import sizes_for_modes

WIDTH, HEIGHT, LENGTH, AT = 6, 8, 40, 6  # of a paddle that stands out from a block
BLOCK = ["Box", -40, 0, -30, 40, WIDTH, 60]
PADDLE = ["Box", 0, 0, -HEIGHT / 2, LENGTH, WIDTH, HEIGHT]


@pytest.mark.slow
def test_a_hinge_beside_a_sharp_corner_is_refined_until_its_frequency_is_known():
    radius, neck = 1, 0.1
    centre = radius + neck / 2
    holes = [["Cylinder", AT, -1, z, 0, WIDTH + 2, 0, radius] for z in (centre, -centre)]
    holes += [["Box", AT - radius, -1, z, 2 * radius, WIDTH + 2, 4] for z in (centre, -centre - 4)]
    # Paros and Weisbord (1965) in plane strain, with a rigid paddle.
    stiffness = 2 * E / (1 - NU**2) * WIDTH * neck**2.5 / (9 * math.pi * math.sqrt(radius))
    arm = LENGTH - AT
    inertia = (arm**3 - radius**3) / 3 + (arm - radius) * HEIGHT**2 / 12
    frequency = math.sqrt(stiffness / (1e-12 * DENSITY * WIDTH * HEIGHT * inertia)) / math.tau

    vibration = {"min_frequency": 1.02 * frequency, "modes": 1}
    result = bogiefem.run(
        study(
            "union",
            {"solids": [BLOCK, PADDLE], "holes": holes},
            faces={"root": {"plane": {"x": -40}}},
            supports=[{"on": "root", "kind": "held"}],
            cases=[],
            checks={"singular": "structural", "vibration": vibration},
            refine=True,
        )
    )
    assert result.verdict == "fail"
    assert result.checks[0].value == pytest.approx(frequency, rel=0.02)
    assert result.convergence.converged


@pytest.mark.parametrize(("coarse", "refined"), [(1, 0), (500, 500)])
def test_a_stray_coarse_node_at_a_singular_edge_is_not_worth_another_mesh(coarse, refined):
    mesh = mesh_of(study("union", {"solids": [PADDLE]}, size=2))
    everywhere, sufficient = np.ones(len(mesh.nodes), dtype=bool), mesh.node_sizes.copy()
    sufficient[:coarse] /= 2
    zones = SimpleNamespace(
        in_reach=everywhere, rises_to_edge=lambda _: everywhere, sufficient_sizes=sufficient
    )
    level = SimpleNamespace(mesh=mesh, estimator=SimpleNamespace(zones=zones))
    mode = SimpleNamespace(energy_errors=np.ones(len(mesh.tets)))
    sizes = sizes_for_modes(level, [mode], errors=np.array([0.1]), tolerances=np.array([0.02]))
    assert np.isfinite(sizes).sum() == refined
