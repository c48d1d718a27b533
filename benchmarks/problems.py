"""Writes the problem that every solver gets: a mesh, a clamped face and independent loads.

problem.npz has `nodes`, `tets` (in VTK's order), the `fixed` nodes, the `loaded` ones and their
`forces` (case, node, 3). The material is steel, with E = 210 000 MPa and nu = 0.3.
"""

import functools
from dataclasses import replace
from pathlib import Path

import numpy as np

from bogiefem import load_study
from bogiefem.geometry.kernel import gmsh
from bogiefem.meshes.generate import generate
from bogiefem.pipeline import examples
from bogiefem.pipeline.plan import require_part

_BEAM = "axle-beam", ("left_pin_bore", "right_pin_bore"), "left_small_seat"
# The example, its clamped faces, its loaded face, its [mesh], and the least element size.
PROBLEMS = {
    "beam-50k": (*_BEAM, {"size": 36}, 26),
    "link": ("link", ("rear_bore",), "front_bore", {"per_circle": 11}, 0),
    "spring": ("coil-spring", ("bottom",), "top", {}, 0),
    "beam-200k": (*_BEAM, {"size": 20}, 7),
    "beam-1M": (*_BEAM, {"size": 13, "per_circle": 15}, 0),
}


def _no_finer_than(least: float, build: functools.partial) -> None:
    """A study has no such key: it would leave the fillets unresolved."""
    build()
    gmsh().option.setNumber("Mesh.MeshSizeMin", least)


def write(name: str, folder: Path) -> None:
    example, clamped, loaded, sizes, least = PROBLEMS[name]
    study = load_study(examples.path_of(example), {f"mesh.{k}": v for k, v in sizes.items()})
    solid = require_part(study).blueprint
    solid = replace(solid, build=functools.partial(_no_finer_than, least, solid.build))
    mesh = generate(solid, study.mesh, {})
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
