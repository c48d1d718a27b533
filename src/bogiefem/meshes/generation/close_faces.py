"""Finds where a thin wall or a narrow gap is curved enough for its flat facets to cross."""

import numpy as np

from bogiefem.core.arrays import Floats, Indices
from bogiefem.geometry.selectors import Triple
from bogiefem.meshes.queries.rays import ray_exits
from bogiefem.meshes.surface import Surface

_MOST_SAG = 0.25  # of the distance to the next face
_LEAST_STEP = 0.2  # of an element's size: where two faces meet in a cusp, no size would do
_MOST_RAYS = 6000
_FLIPPED = [0, 2, 1, 5, 4, 3]


def crowded_places(nodes: Floats, triangles: Indices) -> list[tuple[Triple, float]]:
    """Each with the element size that it needs [mm]. The 6-node triangles may face either way."""
    corners, middles = nodes[triangles[:, :3]], nodes[triangles[:, 3:]]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), np.finfo(float).tiny)
    sags = np.abs(np.einsum("tna,ta->tn", middles - corners, normals)).max(axis=1)
    both_ways = np.r_[triangles, triangles[:, _FLIPPED]]
    skin = Surface(nodes, both_ways, np.zeros(len(both_ways), dtype=np.intp))

    curved = np.flatnonzero(sags > 1e-3 * skin.sizes[: len(sags)])
    curved = np.random.default_rng(0).permutation(curved)[:_MOST_RAYS]
    centres, sags, normals = skin.centres[curved], sags[curved], normals[curved]
    # A little off its own triangle, which a ray would otherwise meet at once.
    gaps = np.minimum.reduce(
        [ray_exits(skin, centres + 0.01 * sags[:, None] * n, n)[0] for n in (normals, -normals)]
    )
    steps = np.sqrt(_MOST_SAG * gaps / sags)
    sizes = np.maximum(steps, _LEAST_STEP) * skin.sizes[curved]
    return list(zip(centres[steps < 1].tolist(), sizes[steps < 1].tolist(), strict=True))
