"""Refinement for a mode near singular edges."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from helpers import DENSITY, NU, E, mesh_of, study

import bogiefem
from bogiefem.checks.eigen.mode_sizes import sizes_for_modes
from bogiefem.stresses.nodal.recovery import NodalStress

WIDTH, HEIGHT, LENGTH, AT = 6, 8, 40, 6  # of a paddle that stands out from a block
BLOCK = ["Box", -40, 0, -30, 40, WIDTH, 60]
PADDLE = ["Box", 0, 0, -HEIGHT / 2, LENGTH, WIDTH, HEIGHT]


def vibrating(shape, support, limit):
    """The support is on the face at x = -40."""
    checks = {"singular": "structural", "vibration": {"min_frequency": limit, "modes": 1}}
    tables = {"faces": {"root": {"plane": {"x": -40}}}, "supports": [support], "checks": checks}
    return bogiefem.run(study("union", shape, cases=[], refine=True, **tables))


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

    root = {"on": "root", "kind": "held"}
    result = vibrating({"solids": [BLOCK, PADDLE], "holes": holes}, root, 1.02 * frequency)
    assert result.verdict == "fail"
    assert result.checks[0].value == pytest.approx(frequency, rel=0.02)
    assert result.convergence.converged


def test_a_singular_edge_is_refined_while_it_leaves_a_frequency_open():
    frequency = 2942  # by CalculiX, on elements of 0.01 mm at the foot's rim
    solids = [["Cone", -40, 0, 0, 0.6, 0, 0, 7, 12], ["Cylinder", -39.4, 0, 0, 59.4, 0, 0, 12]]
    result = vibrating({"solids": solids}, {"on": "root", "kind": "fixed"}, 1.03 * frequency)
    assert result.verdict == "fail"
    assert result.checks[0].value == pytest.approx(frequency, rel=0.03)


@pytest.mark.parametrize(("coarse", "refined"), [(1, 0), (500, 500)])
def test_a_stray_coarse_node_at_a_singular_edge_is_not_worth_another_mesh(coarse, refined):
    mesh = mesh_of(study("union", {"solids": [PADDLE]}, size=2))
    everywhere, sufficient = np.ones(len(mesh.nodes), dtype=bool), mesh.node_sizes.copy()
    sufficient[:coarse] /= 2
    zones = SimpleNamespace(
        in_reach=everywhere, rises_to_edge=lambda _: everywhere, sufficient_sizes=sufficient
    )
    body = SimpleNamespace(estimator=SimpleNamespace(zones=zones))
    level = SimpleNamespace(mesh=mesh, joined=lambda of: of(body), nodes_of=lambda _: slice(None))
    mode = NodalStress(*[everywhere] * 3, energy_errors=np.ones(len(mesh.tets)))
    sizes = sizes_for_modes(level, [mode], np.array([0.1]), np.array([0.02]), is_open=False)
    assert np.isfinite(sizes).sum() == refined
