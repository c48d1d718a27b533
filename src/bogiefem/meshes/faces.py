"""Finds the faces that selectors describe. A face is always a set of whole CAD faces."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from bogiefem.arrays import Floats, format_point
from bogiefem.errors import InputError, naming
from bogiefem.geometry.selectors import Cylinder, Plane, Selector, Triple
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.surface import Surface

_POSITION_TOLERANCE = 1e-5  # of the part's extent
_DIAMETER_TOLERANCE = 2e-3

_Patches = dict[int, Surface]


def name_faces(mesh: Mesh, selectors: Mapping[str, Selector]) -> Mesh:
    """The mesh with these faces added to those that it has."""
    patches, tolerance = mesh.skin.by_patch(), _POSITION_TOLERANCE * mesh.extent
    for name, selector in selectors.items():
        if name in mesh.faces:
            raise InputError(f"faces.{name}: the part has a face of that name. Choose another.")
        with naming(f"faces.{name}"):
            chosen = _select(mesh, patches, selector, tolerance)
        mesh = replace(mesh, faces={**mesh.faces, name: mesh.skin.part(list(chosen))})
    return mesh


def _select(mesh: Mesh, patches: _Patches, selector: Selector, tolerance: float) -> _Patches:
    if selector.group is not None:
        patches = mesh.face(selector.group).by_patch()
    if selector.plane is not None:
        patches = _in_plane(patches, selector.plane, tolerance)
    if selector.box is not None:
        patches = _in_box(patches, selector.box, tolerance)
    candidates, near = [{tag: patch} for tag, patch in patches.items()], selector.near
    if selector.cylinder is not None:
        candidates, near = _cylinders(patches, selector.cylinder), selector.cylinder.near or near
        if near is None and selector.box is None and len(candidates) > 1:
            raise InputError(
                f"{len(candidates)} cylinders have that diameter, at {_places(candidates)}. "
                "Choose one with near, or take them all with a box."
            )
    if near is not None:
        return _nearest(candidates, np.array(near), tolerance)
    return {tag: patch for candidate in candidates for tag, patch in candidate.items()}


def _in_plane(patches: _Patches, plane: Plane, tolerance: float) -> _Patches:
    point, normal = (np.array(triple, dtype=float) for triple in plane.point_and_normal)
    normal /= np.linalg.norm(normal)
    heights = {tag: (_points(patch) - point) @ normal for tag, patch in patches.items()}
    found = {tag: patches[tag] for tag, h in heights.items() if np.abs(h).max() <= tolerance}
    if not found:
        parallel = [float(h[0]) for h in heights.values() if np.ptp(h) <= tolerance]
        hint = "No flat face is parallel to it."
        if parallel:
            hint = f"The nearest parallel face is {min(parallel, key=abs):+.6g} mm from it."
        raise InputError(f"no face lies in that plane. {hint}")
    return found


def _in_box(patches: _Patches, box: tuple[Triple, Triple], tolerance: float) -> _Patches:
    low, high = np.min(box, axis=0) - tolerance, np.max(box, axis=0) + tolerance
    found = {
        tag: patch
        for tag, patch in patches.items()
        if np.all((low <= _points(patch)) & (_points(patch) <= high))
    }
    if not found:
        raise InputError("no face lies wholly in that box. Enlarge it.")
    return found


def _cylinders(patches: _Patches, wanted: Cylinder) -> list[_Patches]:
    """The cylinders of the wanted diameter. The touching halves of a split bore count as one."""
    fits = {tag: fit for tag, patch in patches.items() if (fit := patch.cylinder)}
    cylinders: list[_Patches] = []
    for tag, fit in fits.items():
        if abs(2 * fit.radius / wanted.diameter - 1) > _DIAMETER_TOLERANCE:
            continue
        whole = {tag: patches[tag]}
        for other in list(cylinders):
            if fit.is_same_as(fits[next(iter(other))]) and _touches(patches[tag], other):
                cylinders.remove(other)
                whole |= other
        cylinders.append(whole)
    if not cylinders:
        sizes = ", ".join(f"{d:g}" for d in sorted({round(2 * f.radius, 2) for f in fits.values()}))
        hint = f"The diameters are {sizes}." if fits else "There are no cylinders."
        raise InputError(f"no cylinder has a diameter of {wanted.diameter:g}. {hint}")
    return cylinders


def _touches(patch: Surface, others: _Patches) -> bool:
    return any(np.isin(patch.node_indices, other.node_indices).any() for other in others.values())


def _nearest(candidates: list[_Patches], point: Floats, tolerance: float) -> _Patches:
    distances = np.array([min(_distance(p, point) for p in c.values()) for c in candidates])
    # Facets stand in for curved faces here, so a near tie is a tie.
    tied = [candidates[i] for i in np.flatnonzero(distances <= 1.02 * distances.min() + tolerance)]
    if len(tied) > 1:
        raise InputError(
            f"the point is as near to {len(tied)} faces, at {_places(tied)}. Move it onto one."
        )
    return tied[0]


def _distance(patch: Surface, point: Floats) -> float:
    """To the nearest of the four flat facets of any curved triangle."""
    corners = patch.facets.reshape(-1, 3, 3) - point
    edges = np.roll(corners, -1, axis=1) - corners
    shares = np.clip(-np.sum(corners * edges, axis=2) / np.sum(edges**2, axis=2), 0, 1)
    to_edges = np.linalg.norm(corners + shares[..., None] * edges, axis=2).min(axis=1)
    normals = np.cross(edges[:, 0], edges[:, 1])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    is_over = np.all(np.einsum("fij,fj->fi", np.cross(corners, edges), normals) >= 0, axis=1)
    return float(np.where(is_over, np.abs(np.sum(corners[:, 0] * normals, axis=1)), to_edges).min())


def _points(patch: Surface) -> Floats:
    return patch.nodes[patch.node_indices]


def _places(candidates: list[_Patches]) -> str:
    centres = [
        np.average([p.centroid for p in c.values()], axis=0, weights=[p.area for p in c.values()])
        for c in candidates[:8]
    ]
    return ", ".join(map(format_point, centres))
