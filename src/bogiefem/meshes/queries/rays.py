"""Ray casting on the curved skin: how far straight lines run through the material."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from bogiefem.core.arrays import Floats, Indices
from bogiefem.meshes.surface import Surface

_NEWTON_STEPS = 4
_MARGIN = 1e-3  # of a triangle, so that no ray slips between two of them
_PAIRS_AT_A_TIME = 2_000_000


class Exits(NamedTuple):
    """Where rays first leave the skin."""

    distances: Floats  # [mm], or infinity
    normals: Floats
    triangles: Indices


def ray_exits(
    skin: Surface, starts: Floats, directions: Floats, reach: Floats | float = np.inf
) -> Exits:
    """A ray is followed no further than its `reach` [mm]. Short ones are much quicker."""
    origin, reaches = skin.centroid, np.broadcast_to(reach, len(starts))
    nodes = skin.nodes[skin.triangles] - origin
    centres = nodes.mean(axis=1)
    radii = 1.05 * np.linalg.norm(nodes - centres[:, None], axis=2).max(axis=1)
    clearances = np.sum(centres**2, axis=1) - radii**2
    exits = Exits(np.full(len(starts), np.inf), directions.copy(), np.zeros(len(starts), np.intp))
    if not len(starts):
        return exits
    chunks = min(len(starts) * len(radii) // _PAIRS_AT_A_TIME + 1, len(starts))
    for some in np.array_split(KDTree(starts).indices, chunks):  # each of rays that start close by
        start, direction, most = starts[some] - origin, directions[some], reaches[some, None]
        outside = np.maximum((start - most).min(0) - centres, centres - (start + most).max(0))
        near = np.flatnonzero(np.maximum.reduce([*outside.T]) < radii)
        # Only a triangle whose enclosing sphere the ray passes through can be hit.
        along = direction @ centres[near].T - np.sum(start * direction, axis=1, keepdims=True)
        apart = clearances[near] - 2 * start @ centres[near].T + np.sum(start**2, axis=1)[:, None]
        rays, places = np.nonzero(
            (apart <= along**2) & (along > -radii[near]) & (along < most + radii[near])
        )
        hits, outwards = _hits(nodes[near[places]] - start[rays, None], direction[rays])
        hits[hits > most[rays, 0]] = np.inf
        np.minimum.at(exits.distances, some[rays], hits)
        is_first = np.isfinite(hits) & (hits == exits.distances[some[rays]])
        exits.normals[some[rays[is_first]]] = outwards[is_first]
        exits.triangles[some[rays[is_first]]] = near[places[is_first]]
    return exits


def _hits(nodes: Floats, directions: Floats) -> tuple[Floats, Floats]:
    """From the origin to (ray, 6, 3) triangles that are met from behind, and their normals."""
    distances, normals, _, misses = crossings(nodes, directions)
    return np.where((misses < _MARGIN) & (distances > 0), distances, np.inf), normals


def crossings(nodes: Floats, directions: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Where lines through the origin cross (line, 6, 3) triangles from behind.

    That is the signed distance, the normal, the two local coordinates, and how far outside the
    triangle those are. It is taken as curved: a thin wall can be thinner than its facets are off.
    """
    first, second, third, a, b, c = np.moveaxis(nodes, 1, 0)
    by_u, by_v = 4 * a - 3 * first - second, 4 * c - 3 * first - third
    by_uu, by_vv = 4 * (first + second - 2 * a), 4 * (first + third - 2 * c)
    by_uv = 4 * (first + b - a - c)
    u, v = np.full((2, len(nodes), 1), 1 / 3)
    for _ in range(_NEWTON_STEPS):
        along_u, along_v = by_u + u * by_uu + v * by_uv, by_v + u * by_uv + v * by_vv
        point = first + (u * (by_u + along_u) + v * (by_v + along_v)) / 2
        normals = np.cross(along_u, along_v)
        facing = np.sum(normals * directions, axis=1, keepdims=True)
        sideways = np.cross(point, directions) / np.where(facing > 0, facing, np.inf)
        step_u = np.sum(sideways * along_v, axis=1, keepdims=True)
        step_v = -np.sum(sideways * along_u, axis=1, keepdims=True)
        u, v = np.clip(u + step_u, -1, 2), np.clip(v + step_v, -1, 2)
    distances = np.sum(point * directions, axis=1)
    is_found = (facing > 0) & (np.abs(step_u) + np.abs(step_v) < _MARGIN)
    misses = np.where(is_found, -np.minimum.reduce([u, v, 1 - u - v]), np.inf)
    lengths = np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), np.finfo(float).tiny)
    return distances, normals / lengths, np.c_[u, v], misses[:, 0]
