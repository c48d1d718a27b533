"""Lists a part's faces, each with a selector that has been tried."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError
from bogiefem.geometry.selectors import Selector
from bogiefem.meshes.faces.descriptions import kind_of_face, size_of
from bogiefem.meshes.faces.selection import select, whole_cylinders
from bogiefem.meshes.joined import JoinedMesh
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.surface import Surface

_KINDS = ("plane", "bore", "cylinder", "fillet", "round", "curved")


@dataclass(frozen=True, eq=False)
class ListedFace:
    surface: Surface
    kind: str
    size: str
    selector: dict[str, Any] | None  # None if nothing tells it from its neighbours
    names: tuple[str, ...]  # of the named faces that it is in
    body: str | None = None  # of an assembly


def list_faces(mesh: Mesh) -> list[ListedFace]:
    """Body by body, then by their kind, and the largest first."""
    every, is_assembly = mesh.cad_faces(), isinstance(mesh, JoinedMesh)
    return [
        face
        for name, body in mesh.bodies.items()
        for face in _listed(
            mesh,
            [p for p in every if body.has(p.triangles[0]).all()],
            name if is_assembly else None,
        )
    ]


def _listed(mesh: Mesh, patches: list[Surface], body: str | None) -> list[ListedFace]:
    listed, on_body = [], {"body": body} if body else {}
    for face in whole_cylinders(patches) + [patch for patch in patches if not patch.cylinder]:
        tried = (on_body | each for each in _selectors(face, mesh.extent))
        selector = next((each for each in tried if _finds(each, face, mesh, patches)), None)
        names = tuple(n for n, named in mesh.faces.items() if face.patches[0] in named.patches)
        listed.append(ListedFace(face, kind_of_face(face), size_of(face), selector, names, body))

    def order(face: ListedFace) -> tuple[float, ...]:
        place = face.surface.centroid.round(2)
        return _KINDS.index(face.kind), -float(f"{face.surface.area:.3g}"), *place

    return sorted(listed, key=order)


def _finds(selector: dict[str, Any], face: Surface, mesh: Mesh, patches: list[Surface]) -> bool:
    try:
        found = select(mesh, patches, Selector.model_validate(selector))
    except (InputError, ValueError):  # rounding can make a diameter zero
        return False
    return len(found.triangles) == len(face.triangles) and set(found.patches) == set(face.patches)


def _selectors(face: Surface, extent: float) -> Iterator[dict[str, Any]]:
    """The plainest first."""
    normal, cylinder, inner = face.flat_normal, face.cylinder, _well_inside(face)
    coarsest = 4 - int(np.ceil(np.log10(extent)))
    for decimals in range(coarsest, coarsest + 5):
        near = _rounded(inner, decimals)
        if normal is not None and np.abs(normal).max() > 1 - 1e-9:
            axis = int(np.abs(normal).argmax())
            plane = {"xyz"[axis]: _rounded(face.centroid, decimals + 2)[axis]}
            yield {"plane": plane}
            yield {"plane": plane, "near": near}
        elif cylinder:
            diameter = float(f"{2 * cylinder.radius:.5g}")
            size = {"diameter": int(diameter) if diameter.is_integer() else diameter}
            yield {"cylinder": size}
            if face.is_closed_ring:
                yield {"cylinder": size | {"near": _rounded(cylinder.centre, decimals)}}
            yield {"cylinder": size | {"near": near}}
        yield {"near": near}


def _well_inside(face: Surface) -> Floats:
    """A point of the face, far from its rim, that does not depend on the mesh if it can help it."""
    middles, uses = np.unique(face.triangles[:, 3:], return_counts=True)
    is_rim = np.isin(face.triangles[:, 3:], middles[uses == 1])
    rim = np.r_[face.triangles[:, :3][is_rim], face.triangles[:, 3:][is_rim]]
    if not len(rim):
        return np.asarray(face.points[0])
    tree = KDTree(face.nodes[rim])
    depths = tree.query(face.points)[0]
    is_over = face.distance_to(face.centroid) < 1e-6 * depths.max()
    if is_over and tree.query(face.centroid)[0] > 0.5 * depths.max():
        return face.centroid
    return np.asarray(face.points[depths.argmax()])


def _rounded(point: Floats, decimals: int) -> list[float]:
    return [int(value) if value.is_integer() else value for value in point.round(decimals).tolist()]
