"""Evenly spaced stations along the toes, and the flanks that start at each."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.meshes.queries.edge_runs import Run
from bogiefem.meshes.queries.surface_points import SurfacePoints
from bogiefem.meshes.surface import NODE_PLACES
from bogiefem.stresses.toes.outline import Outline
from bogiefem.stresses.toes.walls import exits_under

_SPACING = 0.5  # of the thinner wall
_THIN_QUANTILE = 0.25  # of the depths along a run, since a wedge has some that are next to nothing
_MOST_STATIONS = 40_000


@dataclass(frozen=True, eq=False)
class Flanks:
    """A row for each station and each of its two sides that is not covered."""

    origins: Floats  # on the toe
    normals: Floats
    aways: Floats  # in the surface, square to the toe
    runs: Indices
    distances: Floats  # along the run [mm]
    spacings: Floats
    edges: Indices  # of the outline
    triangles: Indices  # of the skin

    @classmethod
    def along(cls, outline: Outline, runs: Sequence[Run]) -> Self:
        skin, edges = outline.mesh.skin, outline.edges
        sides = edges.sides.ravel()
        depths = exits_under(outline, skin.centres[sides], -skin.centre_normals[sides]).distances
        depths = depths.reshape(-1, 2).min(axis=1)
        least = edges.lengths.sum() / _MOST_STATIONS
        parts = []
        for number, run in enumerate(runs):
            wall = np.quantile(depths[run.edges], _THIN_QUANTILE, method="lower")
            # An odd count has a station at the middle, where the end of a gusset has its peak.
            count = 1 + 2 * max(round(run.length / max(_SPACING * wall, least) / 2), 1)
            spacing = run.length / count
            distances = spacing * (np.arange(count) + 0.5)
            places, shares = run.places(distances)
            parts.append(
                (
                    run.positions(places, shares),
                    run.directions(places, shares),
                    np.full(count, number),
                    distances,
                    np.full(count, spacing),
                    run.edges[places],
                    np.where(run.is_reversed[places], 1 - shares, shares),
                )
            )
        origins, alongs, *rest, own, shares = (
            np.repeat(np.concatenate(column), 2, axis=0) for column in zip(*parts, strict=True)
        )
        side = np.arange(len(own)) % 2
        triangles = edges.sides[own, side]
        ends = (skin.triangles[triangles, None, :3] == edges.nodes[own, :2, None]) @ NODE_PLACES[:3]
        local = ends[:, 0] + shares[:, None] * (ends[:, 1] - ends[:, 0])
        normals = SurfacePoints(skin, triangles, local).normals
        aways = np.cross(normals, alongs)
        aways *= np.sign(np.sum(aways * edges.tangents[own, side], axis=1, keepdims=True))
        aways /= np.linalg.norm(aways, axis=1, keepdims=True)
        numbers, distances, spacings = rest
        every = cls(origins, normals, aways, numbers, distances, spacings, own, triangles)
        return every[~outline.is_covered[triangles]]

    def __len__(self) -> int:
        return len(self.runs)

    def __getitem__(self, chosen: Mask | Indices) -> Self:
        return type(self)(*(getattr(self, field.name)[chosen] for field in fields(self)))
