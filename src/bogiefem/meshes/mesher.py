"""Builds and meshes a solid with gmsh. Runs in a child process and returns plain arrays."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bogiefem.arrays import Floats, Indices
from bogiefem.errors import InputError
from bogiefem.geometry.kernel import gmsh, occ
from bogiefem.meshes.options import MOST_UNKNOWNS
from bogiefem.meshes.seeds import SeedClasses
from bogiefem.meshes.sizing import set_sizes

_TET10, _TRIANGLE3, _TRIANGLE6 = 11, 2, 9
_MESH_ADAPT = 1  # gmsh's slowest and surest way to mesh a face
_LONGEST_EDGE = 1.7  # of the element size
_WORST_SHAPE = 0.2  # twice the inner radius over the outer, which is 1 at best
# scikit-fem and VTK share one order; gmsh has the last two nodes the other way round.
_FROM_GMSH_ORDER = [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]
# At the least, in a cube and on a square of the surface whose side is the element size.
_UNKNOWNS_PER_CUBE, _UNKNOWNS_PER_SQUARE = 18, 14


@dataclass(frozen=True)
class RawMesh:
    """A mesh as it leaves gmsh: it may have stray nodes and tangled elements."""

    nodes: Floats
    tets: Indices  # (elements, 10)
    triangles: Indices  # (triangles, 3), the corners of the surface mesh
    patches: Indices  # the CAD face of each triangle
    groups: dict[str, Indices]  # the CAD faces of each named physical group
    volume: float  # of the solid itself [mm³]


def build_and_mesh(
    build: Callable[[], None], size: float | None, per_circle: float, seeds: SeedClasses
) -> RawMesh:
    model = gmsh().model
    build()
    occ().synchronize()
    solids = occ().getEntities(3)
    if not solids:
        raise InputError("the part has no solid. Build one with gmsh.model.occ.")
    volume = sum(occ().getMass(*solid) for solid in solids)
    area = sum(occ().getMass(*face) for face in occ().getEntities(2))
    size = size or _default_size(volume, area)
    unknowns = max(_UNKNOWNS_PER_CUBE * volume / size**3, _UNKNOWNS_PER_SQUARE * area / size**2)
    if unknowns > MOST_UNKNOWNS:
        raise InputError(
            f"an element size of {size:g} mm would give over {unknowns:.2g} unknowns, and the "
            f"limit is {MOST_UNKNOWNS:.2g}. Raise mesh.size."
        )
    set_sizes(size, per_circle, seeds)
    _mesh_faces(size)
    # gmsh's own high-order optimiser is left off: on a sliver it can run for many minutes.
    gmsh().option.setNumber("Mesh.OptimizeThreshold", 0.4)
    gmsh().option.setNumber("Mesh.ElementOrder", 2)
    model.mesh.generate(3)
    if list(model.mesh.getElementTypes(3)) != [_TET10]:
        raise InputError("gmsh did not fill the part with tetrahedra alone. Check its geometry.")
    return _extract(volume)


def _mesh_faces(size: float) -> None:
    """On a narrow, curved face gmsh's usual algorithm can leave huge slivers without a word."""
    mesh = gmsh().model.mesh
    mesh.generate(2)
    for _, face in gmsh().model.getEntities(2):
        triangles, _ = mesh.getElementsByType(_TRIANGLE3, face)
        if len(triangles) and (
            mesh.getElementQualities(triangles, "maxEdge").max() > _LONGEST_EDGE * size
            or mesh.getElementQualities(triangles, "gamma").min() < _WORST_SHAPE
        ):
            mesh.clear([(2, face)])
            mesh.setAlgorithm(2, face, _MESH_ADAPT)
    gmsh().option.setNumber("Mesh.MeshOnlyEmpty", 1)
    mesh.generate(2)


def _default_size(volume: float, area: float) -> float:
    """Some ten thousand elements, none larger than a wall is thick, while that is affordable."""
    wanted = min((volume / 2000) ** (1 / 3), 2 * volume / area)
    return float(max(wanted, (area / 5000) ** 0.5))


def _extract(volume: float) -> RawMesh:
    model = gmsh().model
    tags, coordinates, _ = model.mesh.getNodes(returnParametricCoord=False)
    nodes = np.zeros((int(tags.max()) + 1, 3))
    nodes[tags] = coordinates.reshape(-1, 3)
    tets = model.mesh.getElementsByType(_TET10)[1].reshape(-1, 10)[:, _FROM_GMSH_ORDER]
    faces = {
        tag: model.mesh.getElementsByType(_TRIANGLE6, tag)[1].reshape(-1, 6)[:, :3]
        for _, tag in model.getEntities(2)
    }
    groups = {
        name: np.array(model.getEntitiesForPhysicalGroup(*group), dtype=np.intp)
        for group in model.getPhysicalGroups(2)
        if (name := model.getPhysicalName(*group))
    }
    return RawMesh(
        nodes,
        tets.astype(np.intp),
        np.concatenate(list(faces.values())).astype(np.intp),
        np.repeat(list(faces), [len(triangles) for triangles in faces.values()]),
        groups,
        volume,
    )
