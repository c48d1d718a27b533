"""The boundary conditions that supports become on a mesh."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from bogiefem.core.arrays import Floats, Indices
from bogiefem.loadcases.rigid import ALIGNED

if TYPE_CHECKING:
    from scipy.sparse import csr_array

    from bogiefem.loadcases.interfaces import Interface
    from bogiefem.meshes.mesh import Submesh
    from bogiefem.meshes.surface import Surface


@dataclass(frozen=True, eq=False)
class NodalRestraint:
    """Each row holds one node in one direction."""

    name: str
    nodes: Indices
    directions: Floats  # (row, 3), of length 1
    displacements: Floats  # (row,) [mm]

    def spans(self, node_count: int) -> Floats:
        """At each of the mesh's nodes, the sum of d ⊗ d over its held directions d."""
        spans = np.zeros((node_count, 3, 3))
        np.add.at(spans, self.nodes, self.directions[:, :, None] * self.directions[:, None])
        return spans

    def resists(self, direction: Floats) -> bool:
        return bool(np.abs(self.directions @ direction).max() > ALIGNED)

    def within(self, body: Submesh) -> NodalRestraint:
        own = body.has(self.nodes)
        nodes = self.nodes[own] - body.first_node
        return NodalRestraint(self.name, nodes, self.directions[own], self.displacements[own])


@dataclass(frozen=True, eq=False)
class MeanRestraint:
    """Each row holds a face on average, and reacts with one smooth traction.

    The face stays free to deform, so its edges get no singular stress.
    """

    name: str
    face: Surface
    tractions: Floats  # (row, point, 3)
    compliances: Floats  # (row,): 0 for a rigid row
    only_pushes: bool = False
    is_suspension: bool = False

    def nodal_patterns(self) -> Floats:
        patterns = [self.face.nodal_forces(traction) for traction in self.tractions]
        return np.reshape(patterns, (len(patterns), self.face.nodes.size))

    def resists(self, direction: Floats) -> bool:
        works = (self.tractions @ direction) @ self.face.areas
        sizes = np.linalg.norm(self.tractions, axis=2) @ self.face.areas
        return bool((np.abs(works) > ALIGNED * sizes).any())

    def within(self, body: Submesh) -> MeanRestraint:
        own = body.has(self.face.shapes[0][:, 0])
        return replace(self, face=body.part_of(self.face), tractions=self.tractions[:, own])

    def pushes(self, amplitudes: Floats) -> Floats:
        """The traction that cancels a reaction's pull on a bore, and doubles its push opposite."""
        normals = self.face.normals
        normal_part = np.sum(np.tensordot(amplitudes, self.tractions, axes=1) * normals, axis=1)
        return np.asarray(-np.abs(normal_part)[:, None] * normals)

    def release_pull(self, amplitudes: Floats) -> Floats:
        """The same as nodal forces."""
        return self.face.nodal_forces(self.pushes(amplitudes)).ravel()


@dataclass(frozen=True, eq=False)
class BedRestraint:
    """Each point of a face is pushed back by its own displacement: Winkler's foundation."""

    name: str
    face: Surface
    rates: Floats  # (3, 3), of the whole bed [N/mm]

    def resists(self, direction: Floats) -> bool:
        return bool(np.abs(sprung_directions(self.rates)[1] @ direction).max() > ALIGNED)

    def within(self, body: Submesh) -> BedRestraint:
        face = body.part_of(self.face)
        return BedRestraint(self.name, face, self.rates * face.area / self.face.area)

    def reaction(self, displacement: Floats) -> Floats:
        """To the nodes' displacement against the ground."""
        return -np.asarray(self.face.shape_products @ displacement @ self.rates) / self.face.area


@dataclass(frozen=True, eq=False)
class LiftingRestraint:
    """The ground pushes on a face along its normal, and never pulls."""

    name: str
    face: Surface
    interface: Interface
    flexibility: csr_array  # (corner, corner): of its springs [mm/N]
    is_suspension: bool = False

    def openings(self, shift: Floats) -> Floats:
        """How far each gap opens as the ground moves [mm]."""
        return np.asarray(
            -self.interface.patterns @ np.resize(shift, self.interface.patterns.shape[1])
        )

    def resists(self, direction: Floats) -> bool:
        return bool(np.abs(self.openings(direction)).max() > ALIGNED)

    def within(self, body: Submesh) -> LiftingRestraint:
        interface = replace(self.interface, patterns=self.interface.patterns[:, body.unknowns])
        return replace(self, face=body.part_of(self.face), interface=interface)


def sprung_directions(rates: Floats) -> tuple[Floats, Floats]:
    """The principal rates that are not zero, and their directions in rows."""
    stiffnesses, directions = np.linalg.eigh(rates)
    sprung = stiffnesses > 1e-12 * stiffnesses.max()
    return stiffnesses[sprung], directions.T[sprung]


TwoWayRestraint = NodalRestraint | MeanRestraint | BedRestraint
Restraint = TwoWayRestraint | LiftingRestraint
