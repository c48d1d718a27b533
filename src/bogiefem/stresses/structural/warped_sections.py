"""How a section on a warped cut differs from its projection. The tolerances are judgements."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from bogiefem.core.arrays import Complexes, Floats, Indices, Mask
from bogiefem.meshes.queries.pieces import Cut
from bogiefem.meshes.queries.slices import Slice
from bogiefem.meshes.surface import POINTS_PER_TRIANGLE, Surface

# A cut that strays from its footprint gives false highs. So its outline must keep to these.
_MOST_MISFIT = 0.15  # between the rim's length and that of the outline along it
_LEAST_ON_RIM = 0.4  # of its length, apart from planes of symmetry
_MOST_ASTRAY = 0.1  # of its length may lie neither there nor on a bore or a side
# The cosines with the cut's normal, below which a face is such a side, and a prism's flank.
_SIDE, _ALONG_AXIS = 0.3, 0.1
_ON_FLANK = 0.15  # of the root's height: a point so near the flanks lies on them


@dataclass(frozen=True, eq=False)
class Warp:
    height: float  # over the cut's plane, at which the moments are taken [mm]
    unevenness: float  # as for `CrossSection`
    is_prism: bool
    is_on_rim: Mask  # each segment of the outline. Elsewhere the cut may graze a face

    @classmethod
    def of(
        cls, skin: Surface, is_mirror: Mask, cut: Cut, rim: Indices, outline: Slice
    ) -> Self | None:
        """None if the outline does not follow the cut's `rim`."""
        nodes = skin.triangles[outline.triangles]
        is_on_rim = np.asarray(np.isin(nodes, rim[:, 2]).any(axis=1))
        lengths = np.abs(outline.ends - outline.starts)
        shares, halves = lengths / lengths.sum(), cut.nodes[rim[:, :2]] - cut.nodes[rim[:, 2:]]
        tilts = np.abs(skin.normals[POINTS_PER_TRIANGLE * outline.triangles] @ cut.normal)
        if (
            abs(lengths @ is_on_rim / np.linalg.norm(halves, axis=2).sum() - 1) > _MOST_MISFIT
            or shares @ is_on_rim < _LEAST_ON_RIM * shares @ ~is_mirror[outline.triangles]
            or shares @ (~is_on_rim & (tilts > _SIDE)) > _MOST_ASTRAY
        ):
            return None
        nearest = nodes[np.arange(len(nodes)), np.abs(cut.heights(nodes)).argmin(axis=1)]
        heights = (skin.nodes[nearest] - cut.nodes[nearest]) @ cut.normal
        is_prism = bool(shares @ (tilts > _ALONG_AXIS) < _MOST_ASTRAY)
        # A prism's last whole section clears its root, if its flanks reach so high.
        above = skin.nodes[nearest[heights.argmin()]] + np.ptp(heights) * cut.normal
        flanks = skin.part(skin.patches[outline.triangles])
        is_whole = is_prism and flanks.distance_to(above) <= _ON_FLANK * np.ptp(heights)
        height = heights.max() if is_whole else shares @ heights
        return cls(float(height), _unevenness(outline.starts, heights, shares), is_prism, is_on_rim)


def _unevenness(places: Complexes, heights: Floats, shares: Floats) -> float:
    """The root mean square of the heights over the plane that fits them best."""
    weights = np.sqrt(shares)
    terms = np.c_[np.ones(len(places)), places.real, places.imag] * weights[:, None]
    plane = np.linalg.lstsq(terms, heights * weights)[0]
    return float(np.linalg.norm(terms @ plane - heights * weights))
