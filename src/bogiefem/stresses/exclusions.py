"""The zones that a study leaves unjudged."""

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from bogiefem.core.arrays import Floats, Mask
from bogiefem.core.errors import InputError, naming
from bogiefem.core.formatting import format_point
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.queries.locate import locate
from bogiefem.stresses.criteria import Exclude
from bogiefem.stresses.nodal.neighbours import half_edges
from bogiefem.stresses.singular.edges import SingularEdges


@dataclass(frozen=True)
class Exclusion:
    """A zone whose stress the study leaves unjudged."""

    zone: str
    reason: str
    volume_share: float
    peak_von_mises_mpa: float  # the highest in it, in any case
    case: str


class ExcludedZones:
    def __init__(self, zones: Sequence[Exclude], singular: SingularEdges) -> None:
        self._zones, self._mesh = zones, singular.mesh
        self._depths = []  # of each node in each zone [mm], negative outside it
        self._misses: dict[int, InputError] = {}
        for index, zone in enumerate(zones):
            try:
                with naming(f"checks.exclude.{index}"):
                    self._depths.append(_depth_in(zone, singular, self._mesh.nodes))
            except InputError as miss:  # it may be meant for another body
                self._depths.append(np.full(len(self._mesh.nodes), -np.inf))
                self._misses[index] = miss
        depth = np.max([np.full(len(self._mesh.nodes), -np.inf), *self._depths], axis=0)
        self.nodes: Mask = depth > 0

        tets = self._mesh.tets[self.nodes[self._mesh.tets].any(axis=1)]
        links = half_edges(tets)
        links = np.r_[links, links[:, ::-1]]
        self._outer, self._inner = links[~self.nodes[links[:, 0]] & self.nodes[links[:, 1]]].T
        self._shares = depth[self._outer] / (depth[self._outer] - depth[self._inner])

    def judged(self, values: Floats) -> Floats:
        """Zero in the zones. A node next to one also stands for the value on its very border."""
        outer, inner = values[self._outer], values[self._inner]
        judged = np.where(self.nodes, 0, values)
        np.maximum.at(judged, self._outer, outer + self._shares * (inner - outer))
        return judged

    @staticmethod
    def require_sense(of_bodies: Sequence["ExcludedZones"]) -> None:
        """Each zone must meet some body, and all together must leave something."""
        for index, miss in of_bodies[0]._misses.items():
            if all(index in each._misses for each in of_bodies):
                raise miss
        if all(each.nodes.all() for each in of_bodies):
            raise InputError("checks.exclude leaves nothing to judge. Make the zones smaller.")

    @staticmethod
    def listed(
        of_bodies: Sequence["ExcludedZones"], von_mises: Mapping[str, Floats]
    ) -> tuple[Exclusion, ...]:
        """Each case's stress is given on the joined mesh of those bodies."""
        listed, whole = [], sum(each._mesh.volume for each in of_bodies)
        for index, zone in enumerate(of_bodies[0]._zones):
            is_in = np.concatenate([each._depths[index] > 0 for each in of_bodies])
            peaks = {case: values[is_in].max(initial=0) for case, values in von_mises.items()}
            worst = max(peaks, key=lambda case: peaks[case])
            volume = sum(
                part.volumes[each._depths[index][part.tets] @ part.values.T > 0].sum()
                for each in of_bodies
                if index not in each._misses
                for part in each._mesh.integration
            )
            share = float(volume / whole)
            listed.append(
                Exclusion(_describe(zone), zone.reason, share, float(peaks[worst]), worst)
            )
        return tuple(listed)


def in_zones(zones: Sequence[Exclude], singular: SingularEdges, points: Floats) -> Mask:
    """Those of the zones that miss this body are meant for another."""
    is_in = np.zeros(len(points), dtype=bool)
    for zone in zones:
        with contextlib.suppress(InputError):
            is_in |= _depth_in(zone, singular, points) > 0
    return is_in


def _depth_in(zone: Exclude, singular: SingularEdges, points: Floats) -> Floats:
    mesh, nodes = singular.mesh, singular.mesh.nodes
    if zone.box is not None:
        low, high = np.min(zone.box, axis=0), np.max(zone.box, axis=0)
        if np.any((low > nodes.max(axis=0)) | (high < nodes.min(axis=0))):
            raise InputError("the box misses the part. Move it.")
        # A box that is drawn on a face of the part takes that face in.
        beyond = np.maximum(low - points, points - high)
        tolerance = 1e-6 * mesh.extent
        is_flush = (beyond <= tolerance).all(axis=0) & (beyond.max(axis=0) > -tolerance)
        return np.asarray(tolerance - np.where(is_flush, -mesh.extent, beyond).max(axis=1))
    assert zone.within is not None
    return np.asarray(zone.within - KDTree(_core(zone, mesh, singular)).query(points)[0])


def _core(zone: Exclude, mesh: Mesh, singular: SingularEdges) -> Floats:
    """The points from which a zone's distance is measured."""
    if zone.on is not None:
        return np.concatenate(
            [mesh.nodes[mesh.face(zone.on).node_indices], mesh.face(zone.on).points]
        )
    point = np.array([zone.near or zone.edge], dtype=float)
    if zone.near is not None:
        if locate(mesh, point).misses[0] > (zone.within or 0):
            raise InputError(f"the zone round {format_point(point[0])} misses the part. Move it.")
        return point
    if len(singular):
        (distance,), (edge,) = singular.nearest(point)
        if distance <= max(zone.within or 0, singular.edges.lengths[edge]):
            chain = singular.edges.nodes[singular.chains == singular.chains[edge]]
            return np.asarray(mesh.nodes[np.unique(chain)])
    raise InputError(
        f"no sharp inside corner or support's rim runs by {format_point(point[0])}. "
        "Move the point, or give it as `near`."
    )


def _describe(zone: Exclude) -> str:
    if zone.box is not None:
        return "the box from {} to {}".format(*map(format_point, np.array(zone.box)))
    if zone.on is not None:
        return f"within {zone.within:g} mm of the face '{zone.on}'"
    edge = "the singular edge through " if zone.edge else ""
    return f"within {zone.within:g} mm of {edge}{format_point(np.array(zone.near or zone.edge))}"
