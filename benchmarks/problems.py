"""Writes the problem that every solver gets: a mesh, a clamped face and independent loads.

problem.npz has `nodes`, `tets` (in VTK's order), the `fixed` nodes, the `loaded` ones and their
`forces` (case, node, 3). The material is steel, with E = 210 000 MPa and nu = 0.3.
A solver's script is told how many of the cases to solve, and the file for its answer.
"""

import functools
from pathlib import Path

import numpy as np

from bogiefem import load_study
from bogiefem.geometry.kernel import gmsh
from bogiefem.meshes.faces.selection import name_faces
from bogiefem.meshes.generation.generate import generate
from bogiefem.meshes.generation.mesher import build_solid, extract
from bogiefem.meshes.generation.validation import checked
from bogiefem.meshes.raw_mesh import RawMesh
from bogiefem.pipeline import examples
from bogiefem.pipeline.plan import require_part
from bogiefem.runtime.isolation import call_isolated

_BEAM = "axle-beam", ("left_pin_bore", "right_pin_bore"), "left_small_seat"
# The example, its clamped faces, its loaded face, and its [mesh] or one size for all elements.
PROBLEMS = {
    "beam-50k": (*_BEAM, 40),
    "link": ("link", ("rear_bore",), "front_bore", {"per_circle": 11}),
    "spring": ("coil-spring", ("bottom",), "top", {"per_circle": 16}),
    "beam-200k": (*_BEAM, 17.6),
    "beam-240k": (*_BEAM, {"per_circle": 6}),
    "beam-1M": (*_BEAM, {"size": 12, "per_circle": 15}),
}


def _even_mesh(build: functools.partial, size: float) -> RawMesh:
    """A study resolves every fillet, and so cannot give the beam under 240 000 unknowns."""
    build_solid(build)
    gmsh().option.setNumber("Mesh.MeshSizeMax", size)
    gmsh().option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
    gmsh().option.setNumber("Mesh.OptimizeThreshold", 0.4)
    gmsh().model.mesh.generate(3)
    return extract(0)


def write(name: str, folder: Path) -> None:
    example, clamped, loaded, sizes = PROBLEMS[name]
    study = load_study(examples.path_of(example))
    solid = require_part(study).blueprint
    if isinstance(sizes, dict):
        mesh = generate(solid, study.mesh.model_copy(update=sizes), {})
    else:
        job = functools.partial(_even_mesh, solid.build, sizes)
        raw = call_isolated(job, name="gmsh", time_limit=600, cure="")
        mesh = name_faces(checked(raw), {face: solid.faces[face] for face in (*clamped, loaded)})
    face = mesh.face(loaded)
    offsets = face.points - face.points.mean(axis=0)
    first, second, _ = (offsets @ np.linalg.svd(offsets, full_matrices=False)[2].T).T
    spreads = np.ones_like(first), first, second, first * second
    forces = [
        face.nodal_forces(np.outer(spread / np.abs(spread).max(), axis))[face.node_indices]
        for spread in spreads
        for axis in np.eye(3)[::-1]
    ]
    np.savez(
        folder / "problem.npz",
        nodes=mesh.nodes,
        tets=mesh.tets,
        fixed=np.unique(np.concatenate([mesh.face(face).node_indices for face in clamped])),
        loaded=face.node_indices,
        forces=forces,
    )
