"""What stalls an iteration ends in the right answer or in an error, never in a poor answer.

A bar in pure bending has σ = M·z/I whatever its shape and ν, and quadratic elements hold that
exactly. So any difference is the solver's.
"""

from dataclasses import replace

import numpy as np
import pytest
from helpers import STEEL, block_faces, block_mesh

from bogiefem import RunError
from bogiefem.geometry.selectors import Selector
from bogiefem.loadcases.building import build_model
from bogiefem.loadcases.cases import Case, Loading
from bogiefem.loadcases.loads import Moment
from bogiefem.loadcases.supports import Elastic
from bogiefem.meshes.faces.selection import name_faces
from bogiefem.meshes.generation.validation import checked
from bogiefem.meshes.raw_mesh import EDGES, RawMesh
from bogiefem.solver import statics
from bogiefem.solver.supported import assemble
from bogiefem.stresses.nodal.recovery import recover

BAR = (100, 10, 10)
HARD = {
    "a thin plate": {"size": (200, 100, 0.5), "element": 10},
    "a wire": {"size": (2000, 2, 2), "element": 4},
    "nu = 0.49": {"nu": 0.49},
    "nu = 0.49999": {"nu": 0.49999},
    "steel on cobwebs": {"supports": [Elastic(on="x0", stiffness=1e-9, swivel=True)]},
    "rubber on rock": {
        "E": 1,
        "nu": 0.49,
        "supports": [Elastic(on="x0", stiffness=1e15, swivel=True)],
    },
}


@pytest.fixture(autouse=True)
def iterate_first(monkeypatch):
    monkeypatch.setattr(statics, "DIRECT_BELOW", 0)


def bend(size=BAR, element=4, supports=(), mesh=None, **properties):
    """The solution, and the greatest error of a stress as a share of the peak."""
    mesh, material = mesh or block_mesh(size, element), replace(STEEL, **properties)
    loads = Moment(on="x1", moment=(0, 1, 0)), Moment(on="x0", moment=(0, -1, 0))
    model = build_model(mesh, [material], Loading(tuple(supports), (Case(name="M", loads=loads),)))
    solution = statics.solve(model, assemble(model))
    exact = np.zeros((len(mesh.nodes), 6))
    exact[:, 0] = (mesh.nodes[:, 2] - size[2] / 2) / (size[1] * size[2] ** 3 / 12)
    found = recover(mesh, material, solution.cases[0].displacement).tensors
    return solution, np.abs(found - exact).max() / exact.max()


@pytest.mark.parametrize("name", HARD)
def test_a_hard_part_is_solved_accurately(name):
    assert bend(**HARD[name])[1] < 1e-3


@pytest.mark.parametrize("name", ["a thin plate", "nu = 0.49999"])
def test_a_stall_falls_back_on_the_direct_solver(name):
    assert bend(**HARD[name])[0].method == "direct"


def test_without_room_for_a_factor_it_iterates_for_longer_and_then_gives_up(monkeypatch):
    monkeypatch.setattr(statics, "FITS_IN_MEMORY", 0)
    solution, error = bend(nu=0.4995)
    assert (solution.method, solution.iterations > statics._ITERATIONS_BEFORE_DIRECT) == (
        "two-level CG",
        True,
    )
    assert error < 1e-3
    with pytest.raises(RunError, match="could not be solved accurately"):
        bend(nu=0.499999)


def test_a_foil_that_rounding_errors_would_spoil_is_an_error():
    with pytest.raises(RunError, match=r"mesh\.size"):
        bend((200, 100, 0.02), 10)


def test_a_few_slivers_cost_few_iterations():
    sound = block_mesh(BAR, 2)
    nodes, inner = sound.nodes.copy(), np.setdiff1d(sound.tets[:, 0], sound.skin.node_indices)
    for corner in inner[::100]:
        # Towards the opposite side of the element that it would flatten first.
        around = sound.tets[(sound.tets[:, :4] == corner).any(axis=1), :4]
        sides = nodes[around[around != corner].reshape(-1, 3)]
        normals = np.cross(sides[:, 1] - sides[:, 0], sides[:, 2] - sides[:, 0])
        normals /= np.linalg.norm(normals, axis=1, keepdims=True)
        heights = np.sum((sides[:, 0] - nodes[corner]) * normals, axis=1)
        nearest = np.abs(heights).argmin()
        nodes[corner] += 0.999 * heights[nearest] * normals[nearest]
    nodes[sound.tets[:, 4:]] = nodes[sound.tets[:, EDGES]].mean(axis=2)
    raw = RawMesh(nodes, sound.tets, sound.skin.triangles[:, :3], sound.skin.patches, {}, 0)
    faces = {name: Selector.model_validate(face) for name, face in block_faces(BAR).items()}

    solution, error = bend(mesh=name_faces(checked(raw), faces))
    assert error < 1e-3
    assert solution.iterations <= 1.3 * bend(mesh=sound)[0].iterations
