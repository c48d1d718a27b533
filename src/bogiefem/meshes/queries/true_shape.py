"""What a face is at some points, where its curved triangles only come close.

A coarse mesh strays from a bore by as much as a fit's interference.
"""

from dataclasses import dataclass

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.meshes.cylinders import CylinderFit
from bogiefem.meshes.queries.surface_points import SurfacePoints
from bogiefem.meshes.surface import Surface

_EXACT = 1e-6  # of the radius: a crown or a taper of a few microns makes no cylinder
_ON_QUADRIC = 1e-9  # as CAD faces are exact, this is rounding
_REFITS, _LEAST_KEPT = 4, 0.8
_SLIPS = 0.01  # a motion that opens a gap by less than this share of its size is a slip
_MOST_TURN = 0.05  # rad, by which a facet's normal may be off


@dataclass(frozen=True, eq=False)
class TrueShape:
    normals: Floats
    bulges: Floats  # how far the triangles stand out of the face [mm]
    curvatures: Floats  # (point, 3, 3), positive where it is hollow [1/mm]


def true_shape(points: SurfacePoints) -> TrueShape:
    """Planes and quadrics are known exactly. Any other face is as its triangles are."""
    face, at, normals = points.face, points.positions, points.normals
    bulges, curvatures, is_known = np.zeros(len(at)), face.curvatures[points.triangles], True
    # The facets of a mesh file's bore would each pass for a flat face.
    is_one = not face.from_cad and face.cylinder
    for patch in [face] if is_one else face.by_patch().values():
        own = np.isin(points.patches, patch.patches[: None if is_one else 1])
        if (normal := patch.flat_normal) is not None:
            normals[own], curvatures[own] = normal, 0
        elif fit := exact_cylinder(patch):
            outwards, radial = -1 if patch.is_hollow_cylinder else 1, fit.radial(at[own])
            normals[own], around = outwards * radial, np.cross(fit.axis, radial)
            bulges[own] = outwards * (np.sum(fit.off_axis(at[own]) * radial, axis=1) - fit.radius)
            curvatures[own] = -outwards / fit.radius * around[:, :, None] * around[:, None]
        elif face.from_cad and (shape := _on_quadric(patch, at[own], normals[own])):
            normals[own], bulges[own] = shape.normals, shape.bulges
            curvatures[own] = shape.curvatures
        else:
            is_known = False
    return TrueShape(normals if is_known else _free_to_slip(at, normals), bulges, curvatures)


def exact_cylinder(face: Surface) -> CylinderFit | None:
    if (fit := face.cylinder) is None or not face.from_cad:
        return fit
    radii = np.linalg.norm(fit.off_axis(face.nodes[face.triangles[:, :3].ravel()]), axis=1)
    return fit if np.ptp(radii) <= _EXACT * fit.radius else None


def _on_quadric(face: Surface, points: Floats, normals: Floats) -> TrueShape | None:
    """If one quadric alone passes through its nodes, as on a cone or a sphere."""
    nodes, (rows, columns) = face.nodes[face.node_indices], np.triu_indices(4)
    is_corner = np.isin(face.node_indices, face.triangles[:, :3])
    centre, size = nodes.mean(axis=0), np.ptp(nodes, axis=0).max()
    known, wanted = (np.c_[(each - centre) / size, np.ones(len(each))] for each in (nodes, points))
    terms = known[:, rows] * known[:, columns]
    for _ in range(_REFITS):
        _, misfits, fits = np.linalg.svd(terms, full_matrices=False)
        if count := np.count_nonzero(misfits < _ON_QUADRIC * misfits[0]):
            break
        # Untangling moves a few mid-side nodes off the face. The corners stay on it.
        misses = np.abs(terms @ fits[-1])
        is_kept = is_corner | (misses < misses.max() / 3)
        terms, is_corner = terms[is_kept], is_corner[is_kept]
    if count != 1 or len(terms) < max(2 * len(rows), _LEAST_KEPT * len(nodes)):
        return None
    form = np.zeros((4, 4))
    form[rows, columns] = fits[-1]
    form += form.T
    form *= np.sign(np.sum(wanted @ form[:, :3] * normals))
    gradients = wanted @ form[:, :3]
    slopes = np.maximum(np.linalg.norm(gradients, axis=1), 1e-300)
    exact = gradients / slopes[:, None]
    across = np.eye(3) - exact[:, :, None] * exact[:, None]
    return TrueShape(
        exact,
        size * np.sum(wanted @ form * wanted, axis=1) / (2 * slopes),
        -across @ form[:3, :3] @ across / (size * slopes)[:, None, None],
    )


def _free_to_slip(points: Floats, normals: Floats) -> Floats:
    """A turned face must turn in its seat, without its facets catching."""
    offsets = points - points.mean(axis=0)
    offsets /= np.sqrt(np.mean(np.sum(offsets**2, axis=1)))
    openings = np.c_[normals, np.cross(offsets, normals)]
    squares, motions = np.linalg.eigh(openings.T @ openings / len(points))
    count = np.count_nonzero(squares < _SLIPS**2)
    if count == 1:
        slips = motions[:3, 0] + np.cross(motions[3:, 0], offsets)
        slips /= np.maximum(np.linalg.norm(slips, axis=1, keepdims=True), 1e-300)
        turned = normals - slips * np.sum(slips * normals, axis=1, keepdims=True)
    elif count == 3:
        across = np.eye(3) - normals[:, :, None] * normals[:, None]
        turned = (
            offsets - np.linalg.lstsq(across.sum(0), np.einsum("pab,pb->a", across, offsets))[0]
        )
        turned *= np.sign(np.sum(turned * normals))
    else:
        return normals
    turned /= np.maximum(np.linalg.norm(turned, axis=1, keepdims=True), 1e-300)
    return turned if np.linalg.norm(turned - normals, axis=1).max() < _MOST_TURN else normals
