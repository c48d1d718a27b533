"""The thickness of a part's walls and the width of their elements, from the mesh alone."""

from functools import cached_property

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.meshes.mesh import mean_at_nodes
from bogiefem.stresses.model_level import ModelLevel
from bogiefem.stresses.nodal.recovery import STOCKY

_FLAT = 1  # a triangle's turn times its size, in thicknesses: beyond this, a shell. A judgement


class ThinWalls:
    """The wall under each triangle of the skin. In a solid part it is one element deep."""

    def __init__(self, level: ModelLevel) -> None:
        self.mesh = mesh = level.mesh
        skin, counts = mesh.skin, [len(body.mesh.skin.triangles) for body in level.bodies]
        self._is_mirror = level.joined(lambda body: body.estimator.singular.boundary.is_mirror)
        materials = level.part.materials
        self.plate_moduli: Floats = np.repeat([m.E / (1 - m.nu**2) for m in materials], counts)
        self.densities: Floats = np.repeat([m.mass(1) / 1000 for m in materials], counts)  # t/mm³
        corners = mesh.nodes[skin.triangles[:, :3]]
        self.centres: Floats = corners.mean(axis=1)
        self.sizes, elements = skin.sizes, mesh.skin_elements
        on_skin = mesh.incidence(skin.triangles[:, 3:])
        # The edges that lead away from the triangle have their nodes halfway through the wall.
        self._halfway = (mesh.incidence(mesh.tets[elements, 4:]) - on_skin) / 3
        # Means stay within a CAD face, or a thin web would borrow from its thick flanges.
        keys = skin.patches[:, None].astype(np.int64) * len(mesh.nodes) + skin.triangles[:, :3]
        self._corners = np.unique(keys, return_inverse=True)[1].reshape(-1, 3)
        volumes = mesh.point_volumes[elements].sum(axis=1)
        self.thicknesses = self.smoothed(3 * volumes / skin.triangle_areas)

    @cached_property
    def misalignments(self) -> Floats:
        """How many thicknesses the nodes on a flat wall's two sides are from facing each other."""
        mesh, triangles = self.mesh, self.mesh.skin.triangles[:, :3]
        apexes = mesh.tets[mesh.skin_elements, :4].sum(axis=1) - triangles.sum(axis=1)
        normals = mesh.skin.normals_at_nodes[:, :3]
        runs = mesh.nodes[apexes, None] - mesh.nodes[triangles]
        offsets = np.linalg.norm(np.cross(runs, normals), axis=2).min(axis=1)
        rises = np.ptp(normals, axis=1).max(axis=1) * self.sizes
        is_flat = rises < _FLAT * self.thicknesses
        return np.where(is_flat, self.smoothed(offsets) / self.thicknesses, 0)

    @cached_property
    def widths(self) -> Floats:
        """Of the piece of each CAD face that is thin for its elements [mm], or infinity."""
        skin, edges = self.mesh.skin, self.mesh.skin_edges
        is_thin = self.sizes > STOCKY * self.thicknesses
        labels = np.where(is_thin, skin.patches + 1, 0)
        sides = labels[edges.sides]
        # A wall goes on beyond a plane of symmetry.
        is_rim = (sides[:, 0] != sides[:, 1]) & ~self._is_mirror[edges.sides].any(axis=1)
        rims = np.bincount(
            sides[is_rim].ravel(), np.repeat(edges.lengths[is_rim], 2), labels.max() + 1
        )
        areas = np.bincount(labels, skin.triangle_areas)
        widths = 2 * areas / np.maximum(rims, 1e-9)
        return np.where(is_thin, np.maximum(widths[labels], self.sizes), np.inf)

    def membrane(self, nodal: Floats) -> Floats:
        """A nodal field at the middle of each wall."""
        return np.asarray(self._halfway @ nodal)

    def smoothed(self, values: Floats) -> Floats:
        return np.asarray(mean_at_nodes(self._corners, values)[self._corners].mean(axis=1))

    def least_at_nodes(self, values: Floats) -> Floats:
        """Infinity inside the part."""
        least = np.full(len(self.mesh.nodes), np.inf)
        np.minimum.at(least, self.mesh.skin.triangles, values[:, None])
        return least
