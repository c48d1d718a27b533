"""Concave faces that are too narrow for their elements, which hide the stress that they raise."""

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.meshes.edges import SkinEdges
from bogiefem.meshes.surface import Surface

# A shallow groove has Kt = 1 + 2·√(depth/radius), which is 1 + θ/√2 if its face turns by θ.
_RISE_PER_TURN = 2**-0.5
_MOST_TURN = np.pi
_ELEMENTS_ACROSS = 3  # with this many, the scatter between the elements shows the error


def hidden_rise(skin: Surface, edges: SkinEdges) -> Floats:
    """At each node, the share by which the stress may be higher than such elements can show."""
    rise = np.zeros(len(skin.nodes))
    if not skin.from_cad:
        return rise
    curvatures, along = skin.concavity
    borders, sizes = edges[edges.is_between_faces], skin.sizes

    # The width in the direction of the curvature: twice the area over the borders that cross it.
    count = skin.patches.max() + 1
    runs = np.einsum("esa,ea->es", along[borders.sides], borders.chords)
    lengths = np.bincount(skin.patches[borders.sides].ravel(), np.abs(runs).ravel(), count)
    areas = np.bincount(skin.patches, skin.triangle_areas, count)
    widths = (2 * areas / np.maximum(lengths, 1e-9 * np.sqrt(skin.area)))[skin.patches]

    unresolved = np.clip((_ELEMENTS_ACROSS * sizes / widths - 1) / (_ELEMENTS_ACROSS - 1), 0, 1)
    rises = _RISE_PER_TURN * np.minimum(curvatures * widths, _MOST_TURN) * unresolved
    np.maximum.at(rise, skin.triangles, rises[:, None])
    return rise
