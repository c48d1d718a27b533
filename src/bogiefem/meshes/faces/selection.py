"""Finds the faces that selectors describe. A face is a set of whole CAD faces."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError, suggest
from bogiefem.geometry.selectors import Cylinder, Plane, Selector, Triple
from bogiefem.meshes.faces.descriptions import describe
from bogiefem.meshes.faces.divided_faces import with_the_rest
from bogiefem.meshes.faces.planes import in_plane
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.surface import Surface, united

_POSITION_TOLERANCE = 1e-5  # of the part's extent
_DIAMETER_TOLERANCE = 2e-3
_FARTHEST = 0.25  # of the part's extent: a point farther from every face is a mistake
_MOST_CANDIDATES = 6


def name_faces(mesh: Mesh, selectors: Mapping[str, Selector]) -> Mesh:
    """The mesh with these faces added to those that it has."""
    patches = mesh.cad_faces() if selectors else []
    for name, selector in selectors.items():
        if name in mesh.faces and selector.group != name:
            raise InputError(
                f"faces.{name}: the part has a face of that name. "
                "Delete this entry to use it, or choose another name."
            )
        try:
            mesh = mesh.with_faces({**mesh.faces, name: select(mesh, patches, selector)})
        except InputError as error:
            is_open = len(mesh.bodies) > 1 and selector.body is None
            hint = ' To look on one body alone, add body = "NAME".' * is_open
            raise InputError(f"faces.{name}: {error}{hint}") from None
        if selector.group is None and (note := _if_divided(mesh.faces[name], patches)):
            mesh = replace(mesh, notes=(*mesh.notes, f"faces.{name} {note}"))
    return mesh


def select(mesh: Mesh, patches: list[Surface], selector: Selector) -> Surface:
    tolerance, near, reach = (
        _POSITION_TOLERANCE * mesh.extent,
        selector.near,
        _FARTHEST * mesh.extent,
    )
    if selector.group is not None:
        patches = mesh.cad_faces(mesh.face(selector.group))
    if selector.body is not None:
        patches = _on_body(mesh, patches, selector.body)
    if selector.plane is not None:
        patches = _in_plane(patches, selector.plane, tolerance)
    if selector.box is not None:
        patches = _in_box(patches, selector.box, tolerance + mesh.skin.rounding)
    if selector.cylinder is not None:
        near, reach = selector.cylinder.near or near, reach + selector.cylinder.diameter
        patches = _cylinders(patches, selector.cylinder, near)
        if near is None and selector.box is None and len(patches) > 1:
            raise _error(
                f"{len(patches)} cylinders have that diameter. "
                "Choose one with near, or take them all with a box.",
                patches,
            )
    return united(patches) if near is None else _nearest(patches, np.array(near), tolerance, reach)


def _on_body(mesh: Mesh, patches: list[Surface], name: str) -> list[Surface]:
    if name not in mesh.bodies:
        raise InputError(f"there is no body named '{name}'. {suggest(name, mesh.bodies)}")
    if found := [patch for patch in patches if mesh.bodies[name].has(patch.triangles[0]).all()]:
        return found
    raise InputError(f"the group has no face on '{name}'. Name another body, or another group.")


def whole_cylinders(patches: Iterable[Surface]) -> list[Surface]:
    """The cylinders among the patches. The touching halves of a split bore count as one."""
    cylinders: list[list[Surface]] = []
    for patch in patches:
        if fit := patch.cylinder:
            whole = [patch]
            for other in list(cylinders):
                if (
                    other[0].cylinder
                    and fit.is_same_as(other[0].cylinder)
                    and _touches(patch, other)
                ):
                    cylinders.remove(other)
                    whole += other
            cylinders.append(whole)
    return list(map(united, cylinders))


def _if_divided(face: Surface, patches: list[Surface]) -> str | None:
    if (whole := with_the_rest(face, patches)) is face:
        return None
    return (
        f"is only {100 * face.area / whole.area:.3g} % of the face {describe(whole)}, which the "
        "file's groups divide. To take it all, choose it by plane or cylinder alone."
    )


def _in_plane(patches: list[Surface], plane: Plane, tolerance: float) -> list[Surface]:
    point, normal = (np.array(triple, dtype=float) for triple in plane.point_and_normal)
    normal /= np.linalg.norm(normal)
    if found := in_plane(patches, point, normal, tolerance):
        return found
    parallel = {}
    for patch in patches:
        heights = (patch.nodes[patch.node_indices] - point) @ normal
        if np.ptp(heights) <= tolerance + 2 * patch.rounding:
            parallel[patch] = float(heights.mean())
    if not parallel:
        flat = [patch for patch in patches if patch.flat_normal is not None]
        problem = "no face lies in that plane, and no flat face is parallel to it."
        raise _error(problem, flat, lambda patch: abs((patch.centroid - point) @ normal))
    raise _error(
        "no face lies in that plane. "
        f"The nearest parallel face is {min(parallel.values(), key=abs):+.6g} mm from it.",
        parallel,
        lambda patch: abs(parallel[patch]),
    )


def _in_box(patches: list[Surface], box: tuple[Triple, Triple], tolerance: float) -> list[Surface]:
    low, high = np.min(box, axis=0), np.max(box, axis=0)

    def overhang(patch: Surface) -> float:
        return float(np.max([low - patch.bounds[0], patch.bounds[1] - high]))

    if found := [patch for patch in patches if overhang(patch) <= tolerance]:
        return found
    raise _error("no face lies wholly in that box. Enlarge it.", patches, overhang)


def _cylinders(patches: list[Surface], wanted: Cylinder, near: Triple | None) -> list[Surface]:
    diameters = {patch: 2 * fit.radius for patch in patches if (fit := patch.cylinder)}
    misses = {patch: abs(size / wanted.diameter - 1) for patch, size in diameters.items()}
    fitting = [p for p, miss in misses.items() if miss <= _DIAMETER_TOLERANCE + _uncertainty(p)]
    found: list[Surface] = []
    for cylinder in sorted(whole_cylinders(fitting), key=lambda each: -each.area):
        if not any(cylinder.patches[0] in other.patches for other in found):
            found.append(with_the_rest(cylinder, patches))
    if found:
        return found
    sizes = ", ".join(f"{size:g}" for size in sorted({round(d, 2) for d in diameters.values()}))
    hint = f"The diameters are {sizes}." if diameters else "There are no cylinders."
    raise _error(
        f"no cylinder has a diameter of {wanted.diameter:g}. {hint}",
        whole_cylinders(sorted(misses, key=misses.__getitem__)),
        None if near is None else lambda patch: patch.distance_to(np.array(near)),
    )


def _uncertainty(patch: Surface) -> float:
    """Of its diameter, as a share."""
    return fit.radius_error / fit.radius if (fit := patch.cylinder) else 0


def _touches(patch: Surface, others: list[Surface]) -> bool:
    return any(np.isin(patch.node_indices, other.node_indices).any() for other in others)


def _nearest(patches: list[Surface], point: Floats, tolerance: float, reach: float) -> Surface:
    low, high = np.swapaxes([patch.bounds for patch in patches], 0, 1)
    to_boxes = np.linalg.norm(np.clip(point, low, high) - point, axis=1)
    distances: dict[Surface, float] = {}
    as_near = np.inf
    for index in np.argsort(to_boxes):
        if to_boxes[index] <= as_near:
            distances[patches[index]] = patches[index].distance_to(point)
            # Facets stand in for curved faces here, so a near tie is a tie.
            as_near = 1.02 * min(distances.values()) + tolerance
    tied = [patch for patch, distance in distances.items() if distance <= as_near]
    if distances[tied[0]] > reach:
        problem = f"the point is {distances[tied[0]]:.4g} mm from any such face. Move it onto one."
        raise _error(problem, patches, lambda patch: patch.distance_to(point))
    if len(tied) > 1:
        raise _error(f"the point is as near to {len(tied)} faces. Move it onto one.", tied)
    return tied[0]


def _error(
    problem: str, candidates: Iterable[Surface], miss: Callable[[Surface], float] | None = None
) -> InputError:
    nearest = (sorted(candidates, key=miss) if miss else list(candidates))[:_MOST_CANDIDATES]
    listed = f" Nearest: {'; '.join(map(describe, nearest))}." if nearest else ""
    return InputError(f"{problem}{listed} `bogiefem faces` lists them all.")
