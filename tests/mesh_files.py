"""Small meshes for the readers' tests, and ways to read them."""

import itertools

import numpy as np

from bogiefem.meshes.files.part import MeshFile, blueprint
from bogiefem.meshes.generation.generate import generate
from bogiefem.meshes.generation.validation import checked
from bogiefem.meshes.options import MeshOptions

# A tetrahedron of 1 mm³. Its sides S1 to S4 have 3, 1.5, 3.5 and 1 mm².
NODES = "*Node\n1, 0, 0, 0\n2, 3, 0, 0\n3, 0, 2, 0\n4, 0, 0, 1\n"
TET = f"{NODES}*Element, type=C3D4, elset=all\n1, 1, 2, 3, 4\n"
CENTROID = (0.75, 0.5, 0.25)


def read(path, unit="mm"):
    given = blueprint(MeshFile(kind="mesh", file=path, unit=unit), None)
    # Only gmsh itself needs a process of its own.
    return generate(given, MeshOptions(), {}) if "4.1" in path.name else checked(given.read())


def read_text(folder, name, text):
    (folder / name).write_text(text)
    return read(folder / name)


def areas(mesh):
    return {name: round(face.area, 6) for name, face in mesh.faces.items()}


def block(*counts):
    """The points and the tetrahedra of a block of unit cubes."""
    shape = np.add(counts, 1)
    points, tets = np.indices(shape).reshape(3, -1).T, []
    for order in itertools.permutations(np.eye(3, dtype=int)):
        path = np.cumsum([[0, 0, 0], *order], axis=0)
        path = path if np.linalg.det(order) > 0 else path[[0, 2, 1, 3]]
        corners = np.indices(counts).reshape(3, -1).T[:, None] + path
        tets.append(np.ravel_multi_index(tuple(corners.T), shape).T)
    return points.astype(float), np.stack(tets, axis=1).reshape(-1, 4)
