"""Writes a part's solid as STEP, and its mesh in gmsh's format. Lengths are mm."""

import functools
import tempfile
from collections.abc import Iterable
from pathlib import Path

import meshio
import numpy as np

from bogiefem.geometry.blueprint import Blueprint, Build
from bogiefem.geometry.kernel import gmsh
from bogiefem.meshes.generation.mesher import build_solid
from bogiefem.meshes.mesh import Mesh
from bogiefem.runtime.isolation import call_isolated

_TIME_LIMIT = 300  # s


def as_step(blueprints: Iterable[Blueprint]) -> bytes:
    job = functools.partial(_step, [blueprint.build for blueprint in blueprints])
    return call_isolated(job, name="gmsh", time_limit=_TIME_LIMIT, cure="Check the geometry.")


def as_msh(mesh: Mesh) -> bytes:
    """Format 2.2, which most programs read. Bodies and named faces are physical groups."""
    faces, names = list(mesh.faces.values()), [*mesh.bodies] if len(mesh.bodies) > 1 else ["solid"]
    bodies = np.concatenate([np.full(len(part.tets), part.body + 1) for part in mesh.integration])
    names = [f"{name} (body)" if name in mesh.faces else name for name in names]
    dimensions = dict.fromkeys(names, 3) | dict.fromkeys(mesh.faces, 2)
    groups = {n.replace('"', "'"): [tag, dimensions[n]] for tag, n in enumerate(dimensions, 1)}
    of_faces = (np.full_like(face.patches, tag) for tag, face in enumerate(faces, len(names) + 1))
    written = meshio.Mesh(
        mesh.nodes,
        [*(("triangle6", face.triangles) for face in faces), ("tetra10", mesh.tets)],
        cell_data={
            "gmsh:physical": [*of_faces, bodies],
            "gmsh:geometrical": [*(face.patches for face in faces), bodies],
        },
        field_data=groups,
    )
    with tempfile.TemporaryDirectory() as folder:
        meshio.gmsh.write(Path(folder, "part.msh"), written, fmt_version="2.2", binary=False)
        return Path(folder, "part.msh").read_bytes()


def _step(builds: list[Build]) -> bytes:
    for build in builds:
        build_solid(build)
    gmsh().model.removePhysicalGroups()  # or only the faces in them might be written
    with tempfile.TemporaryDirectory() as folder:
        gmsh().write(str(Path(folder, "part.step")))
        return Path(folder, "part.step").read_bytes()
