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
from bogiefem.stresses.toes.walls import PARALLEL, exits_under

_SPACING = 0.5  # of the thinner wall
_THIN_QUANTILE = 0.25  # of the depths along a run
_WEDGE = 0.5  # of the mean wall: the least depth that counts under a wedge, such as a bead
_TURN = np.radians(10)  # of a curved toe, from one station to the next
_INSET = 0.04  # of the spacing: the first and last stations lie just within their faces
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
    lengths: Floats  # of the toe that it stands for
    edges: Indices  # of the outline
    triangles: Indices  # of the skin

    @classmethod
    def along(cls, outline: Outline, runs: Sequence[Run]) -> Self:
        skin, edges = outline.mesh.skin, outline.edges
        sides = edges.sides.ravel()
        normals = skin.centre_normals[sides]
        depths, beyond, _ = exits_under(outline, skin.centres[sides], -normals)
        is_wall = -np.sum(normals * beyond, axis=1) > PARALLEL
        depths = np.where(is_wall, depths, np.maximum(depths, _WEDGE * outline.mesh.mean_wall))
        depths = np.where(outline.is_covered[sides], outline.mesh.extent, depths)
        depths = depths.reshape(-1, 2).min(axis=1)
        least = edges.lengths.sum() / _MOST_STATIONS
        parts = []
        for number, run in enumerate(runs):
            wall = np.quantile(depths[run.edges], _THIN_QUANTILE, method="lower")
            count = 2 * max(round(run.length / max(_SPACING * wall, least) / 2), 1)
            count = max(count, 2 * round(min(run.turn / _TURN, run.length / least) / 2))
            spacing = run.length / count
            distances, lengths = _stations(run, count)
            places, shares = run.places(distances)
            parts.append(
                (
                    run.positions(places, shares),
                    run.directions(places, shares),
                    np.full(len(places), number),
                    distances,
                    np.full(len(places), spacing),
                    lengths,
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
        numbers, distances, spacings, lengths = rest
        every = cls(origins, normals, aways, numbers, distances, spacings, lengths, own, triangles)
        return every[~outline.is_covered[triangles]]

    def __len__(self) -> int:
        return len(self.runs)

    def __getitem__(self, chosen: Mask | Indices) -> Self:
        return type(self)(*(getattr(self, field.name)[chosen] for field in fields(self)))


def _stations(run: Run, count: int) -> tuple[Floats, Floats]:
    """Their distances and lengths, for an even count of gaps: peaks lie at the middle or an end."""
    spacing = run.length / count
    distances, lengths = spacing * np.arange(count + 1.0), np.full(count + 1, spacing)
    if run.is_closed:
        return distances[:-1], lengths[:-1]
    lengths[[0, -1]] /= 2
    return np.clip(distances, _INSET * spacing, run.length - _INSET * spacing), lengths
