"""Builds and meshes a solid with gmsh. Runs in a child process and returns plain arrays."""

import numpy as np

from bogiefem.core.errors import InputError, TooLargeError
from bogiefem.geometry.assembly.faces import named_groups
from bogiefem.geometry.assembly.imprints import whole_faces
from bogiefem.geometry.blueprint import Build
from bogiefem.geometry.kernel import gmsh, occ
from bogiefem.meshes.faults import MESH_ADAPT, Method
from bogiefem.meshes.generation.diagnosis import (
    TRIANGLE6,
    fault,
    fault_in_solid,
    require_few_tangled,
)
from bogiefem.meshes.generation.element_sizes import set_sizes
from bogiefem.meshes.generation.second_order import TET4, quadratic_mesh
from bogiefem.meshes.generation.size_floors import size_floors
from bogiefem.meshes.generation.watchdog import watched
from bogiefem.meshes.options import MOST_UNKNOWNS
from bogiefem.meshes.raw_mesh import RawMesh
from bogiefem.meshes.size_field import SizeField

_TRIANGLE3 = 2
_LONGEST_EDGE = 1.7  # of the element size
_WORST_SHAPE = 0.2  # twice the inner radius over the outer, which is 1 at best
# At the least, in a cube and on a square of the surface whose side is the element size.
_UNKNOWNS_PER_CUBE, _UNKNOWNS_PER_SQUARE = 18, 14
_UNKNOWNS_PER_TRIANGLE = 6
_STOP_MESHING = 1  # of General.AbortOnError

_notes: list[str] = []  # on the solid in gmsh's model, which is global too


def build_solid(build: Build) -> None:
    gmsh()  # a script expects it to be running
    _notes[:] = build() or []
    occ().synchronize()
    if not occ().getEntities(3):
        raise InputError("the part has no solid. Build one with gmsh.model.occ.")


def mesh_solid(
    size: float | None, per_circle: float, size_field: SizeField, share: float, method: Method
) -> RawMesh:
    """The one that has been built."""
    volume = sum(occ().getMass(*solid) for solid in occ().getEntities(3))
    area = sum(occ().getMass(*face) for face in occ().getEntities(2))
    if not volume > 0:
        raise InputError("the solid is inside out, or has no volume. Repair its geometry.")
    size = size or _default_size(volume, area, share)
    unknowns = max(_UNKNOWNS_PER_CUBE * volume / size**3, _UNKNOWNS_PER_SQUARE * area / size**2)
    if unknowns > MOST_UNKNOWNS:
        raise InputError(
            f"an element size of {size:g} mm would give over {unknowns:.2g} unknowns, and the "
            f"limit is {MOST_UNKNOWNS:.2g}. Raise mesh.size."
        )
    per_circle *= method.more_per_circle
    try:
        with size_floors(size, per_circle, method.least_size * size, size_field):
            set_sizes(size, per_circle, size_field)
            with watched():
                _mesh_faces(size, method)
        _mesh_volume(size, method)
    except Exception as error:
        if type(error) is not Exception:  # which is all that gmsh raises
            raise
        raise fault(str(error), size) from None
    if any(not len(gmsh().model.mesh.getElementTypes(*s)) for s in occ().getEntities(3)):
        raise fault("it made no elements", size)
    if list(gmsh().model.mesh.getElementTypes(3)) != [TET4]:
        raise InputError("gmsh did not fill the part with tetrahedra alone. Check its geometry.")
    raw = extract(volume)
    require_few_tangled(raw, method.most_tangled)
    return raw


def _mesh_faces(size: float, method: Method) -> None:
    """On a narrow, curved face gmsh's usual algorithm can leave huge slivers without a word."""
    mesh = gmsh().model.mesh
    gmsh().option.setNumber("Mesh.Algorithm", method.for_faces)
    mesh.generate(2)
    if _UNKNOWNS_PER_TRIANGLE * gmsh().option.getNumber("Mesh.NbTriangles") > MOST_UNKNOWNS:
        raise TooLargeError(
            f"the part's surface alone would have over {MOST_UNKNOWNS:.2g} unknowns, which is the "
            "limit. Reduce mesh.per_circle, or remove small details such as threads in CAD."
        )
    for _, face in gmsh().model.getEntities(2):
        triangles, _ = mesh.getElementsByType(_TRIANGLE3, face)
        if len(triangles) and (
            mesh.getElementQualities(triangles, "maxEdge").max() > _LONGEST_EDGE * size
            or mesh.getElementQualities(triangles, "gamma").min() < _WORST_SHAPE
        ):
            mesh.clear([(2, face)])
            mesh.setAlgorithm(2, face, MESH_ADAPT)  # the slowest and surest
    gmsh().option.setNumber("Mesh.MeshOnlyEmpty", 1)
    mesh.generate(2)


def _mesh_volume(size: float, method: Method) -> None:
    # gmsh's own high-order optimiser is left off: on a sliver it can run for many minutes.
    gmsh().option.setNumber("Mesh.OptimizeThreshold", 0.4)
    gmsh().option.setNumber("Mesh.AngleToleranceFacetOverlap", method.overlap_angle)
    gmsh().option.setNumber("Mesh.ElementOrder", 1)
    gmsh().option.setNumber("Mesh.Algorithm3D", method.for_solid)
    # An exception would leave gmsh locked, and unable to curve the surface for the diagnosis.
    gmsh().option.setNumber("General.AbortOnError", _STOP_MESHING)
    gmsh().logger.start()
    gmsh().model.mesh.generate(3)
    errors = [line for line in gmsh().logger.get() if line.startswith("Error")]
    gmsh().logger.stop()
    if errors:
        raise fault_in_solid(errors[0].partition(":")[2].strip(), size)


def _default_size(volume: float, area: float, share: float) -> float:
    """That share of ten thousand elements, none larger than a wall is thick if affordable."""
    wanted = min((volume / 2000 / share) ** (1 / 3), 2 * volume / area)
    return float(max(wanted, (area / 5000) ** 0.5))


def extract(volume: float) -> RawMesh:
    """Of gmsh's linear mesh, which this uses up."""
    model, (nodes, tets) = gmsh().model, quadratic_mesh()
    faces = {
        tag: model.mesh.getElementsByType(TRIANGLE6, tag)[1].reshape(-1, 6)[:, :3]
        for _, tag in model.getEntities(2)
    }
    groups = {name: np.array(own, dtype=np.intp) for name, own in named_groups(2).items()}
    return RawMesh(
        nodes,
        tets,
        np.concatenate(list(faces.values())).astype(np.intp),
        np.repeat(list(faces), [len(triangles) for triangles in faces.values()]),
        groups,
        volume,
        tuple(_notes),
        whole_faces=whole_faces(),
    )
