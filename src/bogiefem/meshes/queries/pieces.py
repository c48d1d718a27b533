"""Finds the connected piece of a cut through a mesh that starts at a given element."""

from dataclasses import dataclass

import numpy as np

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.meshes.element import SIDES
from bogiefem.meshes.mesh import Mesh
from bogiefem.runtime.compiled import compiled


@dataclass(frozen=True, eq=False)
class Cut:
    """A plane, or a warped surface that is a plane once the nodes are moved along its normal."""

    nodes: Floats  # the mesh's own, or so moved. NaN where the surface is not known
    point: Floats
    normal: Floats
    rim: Indices | None = None  # (edge, node): the edges through which a warped one was laid

    def heights(self, nodes: Indices) -> Floats:
        return np.asarray((self.nodes[nodes] - self.point) @ self.normal)


def piece(mesh: Mesh, cut: Cut, seed: int) -> tuple[Indices, Mask]:
    """The elements that the piece passes through, and which of their nodes lie ahead of it."""
    topology = mesh.tets, mesh.neighbours, SIDES
    elements = np.sort(_flood_fill_in_plane(cut.nodes, *topology, cut.point, cut.normal, seed))
    is_ahead = cut.heights(mesh.tets[elements]) > 0
    is_cut = is_ahead.any(axis=1) & ~is_ahead.all(axis=1)
    return elements[is_cut], is_ahead[is_cut]


def separates(mesh: Mesh, elements: Indices, is_ahead: Mask) -> bool:
    """Whether the piece cuts the part in two, so that no load can go round it."""
    beside, sides = mesh.neighbours[elements], is_ahead[:, SIDES]
    ahead, behind = (
        beside[each & (beside >= 0)] for each in (sides.all(axis=2), ~sides.any(axis=2))
    )
    is_reached = np.zeros(len(mesh.tets), dtype=bool)
    is_reached[elements] = True
    behind = behind[~is_reached[behind]]
    _flood_fill(mesh.neighbours, is_reached, np.unique(ahead[~is_reached[ahead]]))
    return not is_reached[behind].any()


@compiled
def _flood_fill(neighbours: Indices, is_reached: Mask, seeds: Indices) -> None:
    waiting, count = np.empty(len(neighbours), np.intp), len(seeds)
    waiting[:count], is_reached[seeds] = seeds, True
    while count:
        count -= 1
        for other in neighbours[waiting[count]]:
            if other >= 0 and not is_reached[other]:
                waiting[count], is_reached[other], count = other, True, count + 1


@compiled
def _flood_fill_in_plane(
    nodes: Floats,
    tets: Indices,
    neighbours: Indices,
    sides: Indices,
    point: Floats,
    normal: Floats,
    seed: int,
) -> Indices:
    """The seed, and all that is reached from it across sides that the plane passes through."""
    found, is_found = np.empty(len(tets), np.intp), np.zeros(len(tets), np.bool_)
    done, count, found[0], is_found[seed] = 0, 1, seed, True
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
