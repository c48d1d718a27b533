"""What lies under a flank of a toe: a plate's surface, a plate's edge, or neither."""

from dataclasses import dataclass

import numpy as np

from bogiefem.core.arrays import Floats, Mask
from bogiefem.meshes.queries.rays import Exits, ray_exits
from bogiefem.stresses.toes.outline import Outline

# These are judgements.
PARALLEL = np.cos(np.radians(30))  # the two faces of a wall
_SQUARE = np.cos(np.radians(18))  # a ray, to a side face of a plate
_PLATE = 1.5  # a plate is so many times as wide as it is thick
_SLANT = np.radians(60)  # of the rays that pass a rib or a web on the wall's far side
_THINNER = 0.85  # what a slanted ray must find, of the straight one's depth, to count
_SHALLOW, _SKIN = 0.05, 0.15  # of the depth, and of the distance from the toe
_NEAR = 5  # mean walls: most rays end within this, and short ones are much quicker


@dataclass(frozen=True, eq=False)
class Walls:
    depths: Floats  # to a parallel face, or else straight on [mm]
    widths: Floats  # along the toe [mm]
    is_surface: Mask  # of a plate that is as thick as the depth
    is_edge: Mask  # of a plate that is as thick as the width

    @property
    def is_plate(self) -> Mask:
        return self.is_surface | self.is_edge

    @property
    def thicknesses(self) -> Floats:
        return np.where(self.is_edge, self.widths, self.depths)


def walls_under(
    outline: Outline, points: Floats, normals: Floats, aways: Floats, offsets: Floats
) -> Walls:
    """The points lie so far from their toes [mm]."""
    alongs = np.cross(normals, aways)
    straight, depths = _depths(outline, points, normals, -normals)

    def slanted(aside: Floats) -> Floats:
        return _depths(outline, points, normals, np.sin(_SLANT) * aside - np.cos(_SLANT) * normals)[
            1
        ]

    for found in map(slanted, (aways, alongs, -alongs)):
        depths = np.where(found < _THINNER * depths, found, depths)
    if np.isinf(depths).any():  # the straight ray may have ended in a fillet on the far side
        behind = slanted(-aways)
        depths = np.where(np.isinf(depths) & (_THINNER * straight < behind), behind, depths)
    is_parallel = np.isfinite(depths)
    depths = np.where(is_parallel, depths, np.minimum(straight, outline.mesh.extent))

    def widths_at(below: Floats) -> tuple[Floats, Mask]:
        return _widths(outline, points - below[:, None] * normals, alongs, depths)

    # Deeper down, a flange's edge may have a web beside it, and a sloping edge the plate under it.
    widths, has_sides = widths_at(np.minimum(_SHALLOW * depths, _SKIN * offsets))
    middle, has_deep_sides = widths_at(depths / 2)
    is_edge = has_sides & (_PLATE * widths <= np.maximum(depths, middle))
    is_edge |= has_deep_sides & (_PLATE * middle <= depths)  # a rounded or chamfered one
    widths = np.where(has_sides, np.minimum(widths, middle), middle)
    is_surface = is_parallel & (widths >= _PLATE * depths) & ~is_edge
    return Walls(depths, widths, is_surface, is_edge)


def exits_under(outline: Outline, starts: Floats, directions: Floats) -> Exits:
    """Of rays from the skin or from within."""
    mesh = outline.mesh
    starts = starts + 1e-7 * mesh.extent * directions
    exits = ray_exits(mesh.skin, starts, directions, _NEAR * mesh.mean_wall)
    is_long = np.isinf(exits.distances)
    longer = ray_exits(mesh.skin, starts[is_long], directions[is_long])
    for kept, new in zip(exits, longer, strict=True):
        kept[is_long] = new
    return exits


def _depths(
    outline: Outline, points: Floats, normals: Floats, directions: Floats
) -> tuple[Floats, Floats]:
    """The rays' lengths, and the thicknesses that they cross, or infinity if there is no wall."""
    lengths, beyond, triangles = exits_under(outline, points, directions)
    lengths = lengths * (1 + outline.is_mirror[triangles])
    cosines = -np.sum(normals * beyond, axis=1)
    # Along the mean of the two normals, which is exact for a tube too.
    across = np.sum(directions * (beyond - normals), axis=1) / (1 + np.maximum(cosines, 0))
    is_wall = (cosines > PARALLEL) & (across > 0)
    return lengths, np.where(is_wall, lengths * np.where(is_wall, across, 1), np.inf)


def _widths(
    outline: Outline, points: Floats, alongs: Floats, depths: Floats
) -> tuple[Floats, Mask]:
    """Of the material, and whether it ends squarely both ways. It goes on beyond a mirror.

    What is wide enough for a plate of that depth counts as infinite.
    """
    widths, mirrors = np.zeros(len(points)), np.zeros(len(points), dtype=int)
    has_sides = np.ones(len(points), dtype=bool)
    for directions in (alongs, -alongs):
        lengths, normals, ends = ray_exits(outline.mesh.skin, points, directions, _PLATE * depths)
        widths, mirrors = widths + lengths, mirrors + (outline.is_mirror[ends] & (lengths < np.inf))
        has_sides &= np.sum(normals * directions, axis=1) > _SQUARE
    widths = widths * np.array([1, 2, np.inf])[mirrors]
    return widths, has_sides & np.isfinite(widths)
