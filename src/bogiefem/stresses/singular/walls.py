"""The ligaments that start at singular edges, and the thickness of the wall that they show."""

from dataclasses import dataclass

import numpy as np

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.meshes.edges import SHARP_TURN, SkinEdges
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.queries.profiles import Ligament, Profile, profiles
from bogiefem.stresses.singular.boundary import Boundary
from bogiefem.stresses.singular.patch_widths import PatchWidths

# Where a wall runs out along its edge, ever shorter lines would only measure the peak at its tip.
_STEEP, _SLIGHT = 0.3, 0.03  # tapers: a steep one is no wall, nor is a slight one's thin end
_THINNEST = 0.25  # of the median along the chain
_ALIKE = 0.9  # of that median: such a line may meet a mirror aslant, as on the axis of a sector
# In a blunter wedge, such as a thread, bending stays below the shear where the load enters:
# 3/(4·tan α) < √3 for half that angle. So its root is judged, but is not resolved as a wall is.
_BLUNT = 2 * np.arctan(np.sqrt(3) / 4)


@dataclass(frozen=True, eq=False)
class Walls:
    """An entry for each edge."""

    lines: list[list[Ligament]]  # across the material
    ligaments: list[list[Ligament]]  # those of them that cross a wall
    thicknesses: Floats  # [mm]

    def among(self, known: Floats) -> "Walls":
        """In the places of the NaN among these thicknesses, which get no lines."""
        places, thicknesses = np.flatnonzero(np.isnan(known)).tolist(), known.copy()
        thicknesses[places] = self.thicknesses
        lines, ligaments = (
            [by_place.get(edge, []) for edge in range(len(known))]
            for by_place in (
                dict(zip(places, each, strict=True)) for each in (self.lines, self.ligaments)
            )
        )
        return Walls(lines, ligaments, thicknesses)


def walls(mesh: Mesh, boundary: Boundary, edges: SkinEdges, chains: Indices, is_rim: Mask) -> Walls:
    """A line that ends on a mirror goes on beyond it. `is_rim` is as for `PatchWidths`."""
    held, mirrors = boundary.is_held[edges.sides], boundary.is_mirror[edges.sides]
    found, widths = [], PatchWidths(mesh, boundary, edges, is_rim)
    for edge, profile in enumerate(profiles(mesh.skin, edges)):
        lines = _ligaments(profile, edges.angles[edge] / 2, held[edge], mirrors[edge])
        found.append([*lines, *widths.lines(edge, profile, lines)])

    def length(line: Ligament) -> float:
        return abs(line.end) * (2 if boundary.is_mirror[line.triangle] else 1)

    def thickness(lines: list[Ligament], default: float) -> float:
        return min((length(line) for line in lines if line.wedge < _BLUNT), default=default)

    mean_wall = mesh.mean_wall
    shortest = np.array([thickness(lines, mean_wall) for lines in found])
    usual = shortest.copy()
    for chain in np.unique(chains):
        own = chains == chain
        weights = edges.lengths[own]
        usual[own] = np.quantile(shortest[own], 0.5, weights=weights, method="inverted_cdf")

    def is_wall(line: Ligament, median: float) -> bool:
        if boundary.is_mirror[line.triangle] and length(line) >= _ALIKE * median:
            return True
        return line.taper <= (_STEEP if length(line) >= _THINNEST * median else _SLIGHT)

    kept = [[line for line in found[i] if is_wall(line, usual[i])] for i in range(len(found))]
    thinnest = np.array([thickness(lines, np.inf) for lines in kept])
    return Walls(found, kept, np.minimum(thinnest, np.maximum(shortest, usual)))


def _ligaments(profile: Profile, half: float, is_held: Mask, is_mirror: Mask) -> list[Ligament]:
    """The two sides lie at plus and minus `half` the edge's angle from the material's middle."""
    along = np.array([half, -half])
    square = np.sign(along) * max(half - np.pi / 2, -half)  # or along the other, at a keen edge
    if is_held.sum() == 1:
        if is_mirror.any():
            return profile.ligaments(*sorted([*along[is_held], *square[~is_held]]))
        square[~is_held] = along[is_held]
    elif square[0] > SHARP_TURN / 2:
        tapered = [*profile.across_taper(square[0], 1), *profile.across_taper(square[1], -1)]
        return [*profile.ligaments(square[1], square[0]), *tapered]
    return [
        line for angle in np.unique(square.round(2)) for line in profile.ligaments(angle, angle)
    ]
