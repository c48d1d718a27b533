"""Finds the connected piece of a plane section that starts at a given element."""

import numpy as np

from bogiefem.arrays import Floats, Indices, Mask
from bogiefem.compiled import compiled
from bogiefem.meshes.element import SIDES
from bogiefem.meshes.mesh import Mesh


def piece(mesh: Mesh, point: Floats, normal: Floats, seeds: Indices) -> tuple[Indices, Mask]:
    """The elements that the piece passes through, and which of their nodes lie ahead of it."""
    elements = np.sort(_flood(mesh.nodes, mesh.tets, mesh.neighbours, SIDES, point, normal, seeds))
    is_ahead = (mesh.nodes[mesh.tets[elements]] - point) @ normal > 0
    is_cut = is_ahead.any(axis=1) & ~is_ahead.all(axis=1)
    return elements[is_cut], is_ahead[is_cut]


@compiled
def _flood(
    nodes: Floats,
    tets: Indices,
    neighbours: Indices,
    sides: Indices,
    point: Floats,
    normal: Floats,
    seeds: Indices,
) -> Indices:
    """The seeds, and all that is reached from them across sides that the plane passes through."""
    found, is_found = np.empty(len(tets), np.intp), np.zeros(len(tets), np.bool_)
    done, count = 0, len(seeds)
    found[:count], is_found[seeds] = seeds, True
    while done < count:
        element, done = found[done], done + 1
        for side in range(4):
            other, ahead = neighbours[element, side], 0
            if other < 0 or is_found[other]:
                continue
            for node in sides[side]:
                height = 0.0
                for axis in range(3):
                    height += (nodes[tets[element, node], axis] - point[axis]) * normal[axis]
                ahead += height > 0
            if 0 < ahead < sides.shape[1]:
                found[count], is_found[other], count = other, True, count + 1
    return found[:count]
