"""The stress in the surface at the gauges of the toes, extrapolated to the toes.

It comes from the strain of the skin's own triangles, averaged within each smooth face. A nodal
stress would mix in the other plate and the inside of the joint, unless the mesh is very fine.
"""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from bogiefem.core.arrays import Floats, Indices
from bogiefem.materials import Material
from bogiefem.meshes.edges import SHARP_TURN
from bogiefem.meshes.queries.surface_points import SurfacePoints, project
from bogiefem.meshes.surface import NODE_PLACES, Surface
from bogiefem.stresses.nodal.tensors import as_matrices
from bogiefem.stresses.toes.gauges import Gauges, Rule
from bogiefem.stresses.toes.outline import Outline

_REACH = 0.3  # of the scale: how far one mesh's surface may lie from another's


class Readings:
    """Stresses have four components: across the toe, along it, shear, and normal to the surface."""

    def __init__(self, gauges: Gauges, outline: Outline, materials: Sequence[Material]) -> None:
        skin, count = outline.mesh.skin, len(gauges.rules)
        flanks, places = np.nonzero(gauges.weights)
        points, normals = gauges.points[flanks, places], gauges.normals[flanks, places]
        at = _on_skin(skin, points, normals, _REACH * gauges.scales[flanks])
        self.triangles = np.zeros(count, dtype=np.intp)  # under each flank's first point
        self.triangles[flanks[places == 0]] = at.triangles[places == 0]

        # One more point shows what a mesh that is too coarse has round the gauges.
        (read,) = np.nonzero(gauges.is_read)
        nodes = skin.nodes[skin.triangles[self.triangles[read]]] - gauges.flanks.origins[read, None]
        farthest = np.einsum("fna,fa->fn", nodes, gauges.flanks.aways[read]).argmax(axis=1)
        self._at = at = SurfacePoints(
            skin, np.r_[at.triangles, self.triangles[read]], np.r_[at.local, NODE_PLACES[farthest]]
        )
        weights = np.r_[gauges.weights[flanks, places], np.ones(len(read))]
        entries = weights, (np.r_[flanks, count + read], np.arange(len(weights)))
        self._extrapolation = csr_array(entries, shape=(2 * count, len(weights)))
        flanks, places = np.r_[flanks, read], np.r_[places, 0 * read]

        self._normals = at.normals
        alongs = np.cross(gauges.normals[flanks, places], gauges.aways[flanks, places])
        acrosses = np.cross(alongs, self._normals)
        acrosses /= np.linalg.norm(acrosses, axis=1, keepdims=True)
        self._axes = np.stack([acrosses, np.cross(self._normals, acrosses)], axis=1)
        self._averaging, used = _averaging(outline, at)
        self._nodes = skin.triangles[used // 6]
        self._gradients = skin.gradients_at_nodes(used // 6, used % 6)
        constants = np.array([(material.E, material.nu) for material in materials])
        self._moduli, self._poissons = constants[outline.bodies[at.triangles]].T
        self._is_loaded = outline.is_loaded[at.triangles]
        self._is_uniaxial = gauges.rules[flanks] == Rule.FREE_END

    def stresses(self, displacement: Floats, tensors: Floats) -> Floats:
        """(2, flank, component) [MPa]: at the toe, and at the far end of the element there.

        The nodal `tensors` give the normal stress on a face that is loaded.
        """
        slopes = displacement[self._nodes].swapaxes(1, 2) @ self._gradients
        slopes = (self._averaging @ slopes.reshape(-1, 9)).reshape(-1, 3, 3)
        strain = self._axes @ slopes @ self._axes.swapaxes(1, 2)
        across, along, nu = strain[:, 0, 0], strain[:, 1, 1], self._poissons
        shear = (1 - nu) / 2 * (strain[:, 0, 1] + strain[:, 1, 0])
        found = np.c_[across + nu * along, along + nu * across, shear, 0 * shear]
        found *= (self._moduli / (1 - nu**2))[:, None]
        if (loaded := self._is_loaded).any():
            at, normals = as_matrices(self._at.shapes[loaded] @ tensors), self._normals[loaded]
            share = nu[loaded] / (1 - nu[loaded])
            pressed = np.einsum("pa,pab,pb->p", normals, at, normals)
            found[loaded] += np.c_[share * pressed, share * pressed, 0 * share, pressed]
        found[self._is_uniaxial] = (self._moduli * along)[self._is_uniaxial, None] * [0, 1, 0, 0]
        return np.asarray(self._extrapolation @ found).reshape(2, -1, 4)


def _on_skin(skin: Surface, points: Floats, normals: Floats, reach: Floats) -> SurfacePoints:
    found, gaps = project(points, -normals, skin, reach)
    (lost,) = np.nonzero(np.isnan(gaps))
    if len(lost):  # just past a curved rim, which this mesh follows more closely than the first
        weight = np.median(reach) / _REACH
        tree = KDTree(np.c_[skin.centres, weight * skin.centre_normals])
        found.triangles[lost] = tree.query(np.c_[points[lost], weight * normals[lost]])[1]
        found.local[lost] = 1 / 3
    return found


def _averaging(outline: Outline, at: SurfacePoints) -> tuple[csr_array, Indices]:
    """From the values that triangles have at their nodes to the points, and which those are.

    Each is numbered as six times its triangle, plus the node's place in that.
    """
    skin = outline.mesh.skin
    own = (6 * at.triangles[:, None] + np.arange(6)).ravel()
    nodes, normals = skin.triangles.ravel(), skin.normals_at_nodes.reshape(-1, 3)
    uses = csr_array((np.ones(len(nodes)), nodes, np.arange(len(nodes) + 1)))
    rows, others = (uses[own] @ uses.T).nonzero()
    is_alike = np.sum(normals[own[rows]] * normals[others], axis=1) > np.cos(SHARP_TURN)
    is_alike = (is_alike & ~outline.is_covered[others // 6]) | (own[rows] == others)
    rows, (used, columns) = rows[is_alike], np.unique(others[is_alike], return_inverse=True)
    weights = at.shape_values.ravel()[rows] / np.bincount(rows)[rows]
    shape = len(at.triangles), len(used)
    return csr_array((weights, (rows // 6, columns)), shape=shape), used
