"""Finds the tips of hollow cones, such as a drill leaves: corners that no edge shows."""

import numpy as np

from bogiefem.core.arrays import Indices, Mask
from bogiefem.meshes.surface import Surface

_LEAST_RISE = np.sin(np.radians(5))


def cone_tips(skin: Surface, is_mirror: Mask) -> Indices:
    """The nodes from which the skin rises in every direction. `is_mirror` marks symmetry planes."""
    corners, normals = skin.triangles[:, :3], skin.normals_at_nodes[:, :3]
    means, spans = np.zeros_like(skin.nodes), np.zeros((corners.max() + 1, 3, 3))
    np.add.at(means, corners[~is_mirror], normals[~is_mirror])
    across = normals[is_mirror]
    np.add.at(spans, corners[is_mirror], across[..., None] * across[..., None, :])
    # With their mirror images, the normals have no part square to a mirror.
    on = np.unique(corners[is_mirror])
    means[on] -= (spans[on] @ np.linalg.pinv(spans[on], rtol=1e-6) @ means[on, :, None])[..., 0]

    corners, nodes = corners[~is_mirror], skin.nodes[skin.triangles[~is_mirror]]
    is_tip = np.zeros(len(means), dtype=bool)
    is_tip[corners] = np.linalg.norm(means[corners], axis=2) > 0.1
    for middles, others in (([3, 4, 5], [1, 2, 0]), ([5, 3, 4], [2, 0, 1])):
        tangents = 4 * nodes[:, middles] - 3 * nodes[:, :3] - nodes[:, others]
        sizes = np.linalg.norm(tangents, axis=2) * np.linalg.norm(means[corners], axis=2)
        is_tip[corners[np.sum(tangents * means[corners], axis=2) <= _LEAST_RISE * sizes]] = False
    return np.flatnonzero(is_tip)
