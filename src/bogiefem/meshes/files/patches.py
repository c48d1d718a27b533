"""Infers the faces of a mesh that has no geometry, from its creases, flats and groups.

They serve only to choose faces. Sharp corners are looked for between all the triangles.
"""

from dataclasses import replace

import numpy as np

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.meshes.edges import SkinEdges
from bogiefem.meshes.files.flats import level_edges, scatter_of_flats
from bogiefem.meshes.surface import FLAT, Surface
from bogiefem.meshes.topology import regions

_CREASE = np.cos(np.radians(40))  # below a chamfer's angle, and above a coarse bore's
_WIDER = 3  # a flat face has this many times the area of the facets that it runs into


def infer_patches(
    nodes: Floats, triangles: Indices, groups: list[Mask], rounding: float
) -> tuple[Indices, float]:
    """A number for each triangle, and the rounding [mm], raised if the flats show more.

    No patch lies partly in a group.
    """
    count = len(triangles)
    skin = Surface(nodes, triangles, np.arange(count), from_cad=False)
    with np.errstate(invalid="ignore", divide="ignore"):  # a flat element is refused later, by name
        edges = SkinEdges.of(skin)
        pairs, is_smooth = edges.sides, edges.cosines > _CREASE
        if (scatter := scatter_of_flats(skin, edges, is_smooth)) > 2 * rounding:
            rounding = 1.5 * scatter
        is_level = level_edges(replace(skin, rounding=rounding), edges, is_smooth)
    planes = regions(count, pairs[is_level])

    # A faceted cylinder has flat strips too, but they are narrow and have no node inside.
    is_on_rim = np.isin(triangles[:, :3], edges.nodes[~is_level])
    is_face = np.bincount(planes, ~is_on_rim.all(axis=1)) > 0
    areas = np.bincount(planes, skin.triangle_areas)
    own, other = np.r_[planes[pairs], planes[pairs[:, ::-1]]][np.tile(is_smooth & ~is_level, 2)].T
    beside = np.zeros(len(areas))
    np.maximum.at(beside, own, np.where(is_face[other], 0, areas[other]))
    is_wide = (areas > _WIDER * beside) & (np.bincount(planes) > 1)
    # A row of facets may be level only within the rounding. Then the rows beside it are as wide.
    own, other = np.unique(np.c_[own, other], axis=0).T
    all_beside = np.bincount(own, np.where(is_face[other], 0, areas[other]), len(areas))
    crumpled = planes[pairs[is_level & (np.abs(edges.bends) > FLAT), 0]]
    is_wide[crumpled] &= areas[crumpled] > _WIDER / 2 * all_beside[crumpled]
    is_face |= is_wide

    is_joined = is_level | (is_smooth & ~is_face[planes[pairs]].any(axis=1))
    for group in groups:
        is_joined &= group[pairs[:, 0]] == group[pairs[:, 1]]
    return regions(count, pairs[is_joined]) + 1, rounding
