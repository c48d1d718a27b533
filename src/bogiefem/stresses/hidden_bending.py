"""The bending that a thin wall may have between the nodes of elements too wide for it.

Where a few flat elements span a floor or a web they lock, and show little of its bending. The
scatter at the nodes misses that too, as these belong to the stocky elements round the wall. So
plate theory bounds it, from the pressure on the wall and the force that crosses it.
"""

from dataclasses import dataclass

import numpy as np

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.loadcases.model import Body
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.queries.rays import ray_exits
from bogiefem.stresses.nodal.recovery import STOCKY
from bogiefem.stresses.nodal.tensors import as_matrices, hooke, von_mises
from bogiefem.stresses.singular.edges import SingularEdges

# A clamped strip of span L has σ = p/2·(L/t)² under pressure, and σ = 3·τ·L/t if one side is moved.
# L, in elements. Across more of them, the scatter at the nodes shows the locking: the higher of the
# two reached plate theory on 100 floors and bosses that set no constant.
_SPAN = 2
_LEVER = 0.1  # bosses on floors 5 to 80 times as wide as thick needed up to 0.06
# A cylinder carries a pressure of t·κ·σ as a membrane, and a sphere twice that. The rest is margin.
_ARCHING = 2.5


@dataclass(frozen=True, eq=False)
class HiddenBending:
    """At each node, the most that a case may have and the mesh not show."""

    stresses: Floats  # [MPa]
    deflections: Floats  # [mm]


class LockedWalls:
    """The skin's triangles that are over `STOCKY` times as wide as their wall is thick."""

    def __init__(self, body: Body, singular: SingularEdges) -> None:
        mesh, boundary, skin = body.mesh, singular.boundary, body.mesh.skin
        self._skin, self._material = skin, body.material
        is_narrow = _lies_between_edges(singular)
        is_flat = skin.sizes > STOCKY * mesh.element_heights[mesh.skin_elements]
        (flat,) = np.nonzero(is_flat & (is_narrow | boundary.is_loaded) & ~boundary.is_held)
        normals, thicknesses, turns = _walls_under(mesh, flat)
        slenderness = skin.sizes[flat] / thicknesses
        is_thin = slenderness > STOCKY
        self._triangles, self._normals = flat[is_thin], normals[is_thin]
        self._slenderness, self._turns = slenderness[is_thin], turns[is_thin]
        self._is_narrow = is_narrow[self._triangles]
        if is_thin.any():
            self._owners, elements = _flat_elements_at(mesh, self._triangles)
            self._elements = mesh.integration_of(elements)

    def bending(self, forces: Floats, displacement: Floats) -> HiddenBending:
        """In a case with these nodal forces."""
        skin, found = self._skin, HiddenBending(*np.zeros((2, len(forces))))
        if not len(self._triangles):
            return found
        nodes, elements = skin.triangles[self._triangles], self._elements
        tensors = hooke(self._material, displacement[elements.tets], elements.gradients).mean(1)
        normals, spans = self._normals[self._owners], _SPAN * self._slenderness

        # A mid-side node has a third of the pressure on each of its two triangles.
        pushes = np.abs(np.einsum("tna,ta->t", forces[nodes[:, 3:]], self._normals)) / 2
        areas = skin.triangle_areas[self._triangles]
        arching = _ARCHING * self._turns / self._slenderness * self._greatest(von_mises(tensors))
        by_pressure = (pushes / areas - arching) / 2 * spans**2

        # Locked elements pass a force across their wall in shear, or as levers by squeezing it.
        tractions = np.einsum("eab,eb->ea", as_matrices(tensors), normals)
        shears = self._greatest(np.linalg.norm(np.cross(tractions, normals), axis=1))
        squeezes = self._greatest(np.abs(np.sum(tractions * normals, axis=1)))
        by_force = np.maximum(3 * shears * spans, _LEVER * squeezes * spans**2) * self._is_narrow
        np.maximum.at(found.stresses, nodes, np.maximum(by_pressure, by_force)[:, None])
        # The strip deflects by σ·L²/(16·E·t) under pressure, and by σ·L²/(3·E·t) if moved.
        flexibilities = spans * _SPAN * skin.sizes[self._triangles] / self._material.E
        deflections = np.maximum(by_pressure / 16, by_force / 3) * flexibilities
        np.maximum.at(found.deflections, nodes, deflections[:, None])
        return found

    def _greatest(self, values: Floats) -> Floats:
        """Of each triangle's elements."""
        greatest = np.zeros(len(self._triangles))
        np.maximum.at(greatest, self._owners, values)
        return greatest


def _lies_between_edges(singular: SingularEdges) -> Mask:
    """The triangles that touch a singular edge, as all their neighbours do."""
    corners = singular.mesh.skin.triangles[:, :3]
    is_clear = ~np.isin(corners, singular.edges.nodes).any(axis=1)
    return np.asarray(~np.isin(corners, corners[is_clear]).any(axis=1))


def _walls_under(mesh: Mesh, triangles: Indices) -> tuple[Floats, Floats, Floats]:
    """Each triangle's normal, its wall's thickness [mm], and the angle that it turns by [rad]."""
    skin = mesh.skin
    at_nodes, sizes = skin.normals_at_nodes[triangles], skin.sizes[triangles]
    centres, normals = skin.centres[triangles], skin.centre_normals[triangles]
    depths, beyond, _ = ray_exits(skin, centres - 1e-6 * sizes[:, None] * normals, -normals)
    # A wedge has the strength of its thick end.
    tapers = np.linalg.norm(np.cross(normals, beyond), axis=1)
    turns = 2 * np.linalg.norm(at_nodes - normals[:, None], axis=2).max(axis=1)
    return normals, depths + tapers * sizes / 2, turns


def _flat_elements_at(mesh: Mesh, triangles: Indices) -> tuple[Indices, Indices]:
    """Pairs of a place in `triangles` and a flat element that shares an edge with that triangle."""
    is_flat = mesh.element_sizes > STOCKY * mesh.element_heights
    is_flat[mesh.skin_elements[triangles]] = True
    (flat,) = np.nonzero(is_flat)
    shared = mesh.incidence(mesh.skin.triangles[triangles, 3:]) @ mesh.incidence(mesh.tets[flat]).T
    places, elements = shared.nonzero()
    return places, flat[elements]
