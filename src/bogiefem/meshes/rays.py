"""Measures how far straight lines run through the material."""

import numpy as np

from bogiefem.arrays import Floats
from bogiefem.meshes.surface import Surface


def exit_distances(
    skin: Surface, starts: Floats, directions: Floats, least_cosine: float = 0
) -> Floats:
    """How far each ray runs before it first leaves the skin [mm].

    Infinite if it never does, or leaves at a cosine to the skin's normal below `least_cosine`.
    """
    origin = skin.centroid
    corners = skin.nodes[skin.triangles] - origin
    centres = corners.mean(axis=1)
    radii = np.linalg.norm(corners - centres[:, None], axis=2).max(axis=1)
    clearances = np.sum(centres**2, axis=1) - radii**2
    facets, (distances, square) = skin.facets - origin, np.full((2, len(starts)), np.inf)
    for some in np.array_split(np.arange(len(starts)), len(starts) * len(radii) // 2_000_000 + 1):
        start, direction = starts[some] - origin, directions[some]
        # Only a triangle whose enclosing sphere the line passes through can be hit.
        along = direction @ centres.T - np.sum(start * direction, axis=1, keepdims=True)
        apart = clearances - 2 * start @ centres.T + np.sum(start**2, axis=1, keepdims=True)
        rays, triangles = np.nonzero(apart <= along**2)
        hits, cosines = _hits(facets[triangles] - start[rays, None, None], direction[rays])
        for found, kept in (
            (distances, hits),
            (square, np.where(cosines >= least_cosine, hits, np.inf)),
        ):
            np.minimum.at(found, some[rays], kept.min(axis=1, initial=np.inf))
    return np.where(square == distances, distances, np.inf)


def _hits(corners: Floats, directions: Floats) -> tuple[Floats, Floats]:
    """From the origin to (ray, facet, corner, axis) facets, met from behind; and at what cosine."""
    spans = np.cross(np.roll(corners, -1, axis=2), np.roll(corners, -2, axis=2))
    shares = np.einsum("rfca,ra->rfc", spans, directions)
    total = shares.sum(axis=2)
    height = np.sum(spans[:, :, 0] * corners[:, :, 0], axis=2)
    is_hit = (total > 0) & (shares.min(axis=2) >= -1e-9 * total) & (height > 0)
    distances = np.divide(height, total, out=np.full_like(total, np.inf), where=is_hit)
    return distances, total / np.linalg.norm(spans.sum(axis=2), axis=2)
