"""The prolongation from linear to quadratic elements: how all nodes follow the corner nodes."""

import numpy as np
from scipy.sparse import coo_array, csr_array

from bogiefem.core.arrays import Mask
from bogiefem.meshes.mesh import Mesh

_STRAIGHT = 1e-3  # a node's bulge, over its edge's length
_MAX_LEVER = 2  # the sum of the changes to a node's weights; only a sliver needs more


def prolongation_matrix(mesh: Mesh, is_held: Mask) -> csr_array:
    """(node, corner). They give any linear motion exactly.

    The mean of its edge's ends would not turn a node on a curved edge rigidly, which makes a coil
    spring take three times the iterations. Such a node follows all the corners of one element.
    """
    ends, nodes = mesh.edge_ends, mesh.nodes
    bulges = nodes - (nodes[ends[:, 0]] + nodes[ends[:, 1]]) / 2
    lengths = np.linalg.norm(nodes[ends[:, 0]] - nodes[ends[:, 1]], axis=1)
    is_curved = (np.linalg.norm(bulges, axis=1) > _STRAIGHT * lengths) & ~is_held

    elements, edges = np.nonzero(is_curved[mesh.tets[:, 4:]])
    middles, corners = mesh.tets[elements, 4 + edges], mesh.tets[elements, :4]
    sides = nodes[corners[:, 1:]] - nodes[corners[:, :1]]
    slopes = np.cross(sides[:, [1, 2, 0]], sides[:, [2, 0, 1]])
    volumes = np.sum(sides[:, 0] * slopes[:, 0], axis=1, keepdims=True)
    changes = np.einsum("eca,ea->ec", slopes, bulges[middles]) / np.where(volumes, volumes, 1e-30)
    changes = np.c_[-changes.sum(axis=1), changes]
    levers = np.abs(changes).sum(axis=1)
    order = np.argsort(levers)
    best = order[np.unique(middles[order], return_index=True)[1]]
    best = best[levers[best] < _MAX_LEVER]

    weights = np.r_[np.full(ends.size, 0.5), changes[best].ravel()]
    rows = np.r_[np.repeat(np.arange(len(ends)), 2), np.repeat(middles[best], 4)]
    columns = np.searchsorted(mesh.corners, np.r_[ends.ravel(), corners[best].ravel()])
    places = rows.astype(np.int32), columns.astype(np.int32)
    return coo_array((weights, places)).tocsr()
