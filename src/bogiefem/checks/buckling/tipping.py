"""Whether a case's loads drive a rigid motion that nothing holds: it has no buckling factor."""

from collections.abc import Callable, Iterable
from functools import cached_property

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.connections.building import AnyJoin
from bogiefem.solver.constraints.free_motion import unresisted
from bogiefem.solver.eigen.lanczos import Operator
from bogiefem.solver.eigen.rigid_inserts import turning_stiffness
from bogiefem.solver.eigen.structure import Structure
from bogiefem.stresses.model_level import ModelLevel

# A judgement: less than this share of all the stress in a body drives no rigid motion. Too high a
# value would pass a part that tips over.
_TIPPING = 1e-3
_ROUNDING = 1e-6  # of that in all the bodies
_FRICTION_HOLDS = 2  # radii: a load so near a pin's axis does not turn it in its bore


class Tipping:
    def __init__(
        self, level: ModelLevel, structure: Structure, softening: Callable[[], Operator], case: int
    ) -> None:
        """The case's `softening` is asked for only if a motion is free."""
        self._level, self._structure, self._softening = level, structure, softening
        self._case, self._part = case, level.part
        extents = np.array([body.mesh.extent for body in self._part.bodies])
        amplitudes = structure.restraints.free_amplitudes.reshape(len(extents), 6, -1)
        self._motions = amplitudes / extents[:, None, None]  # whose turns are in radians

    @property
    def tips(self) -> bool:
        return self._driven(self._turning_alike(())) > 0

    @property
    def folds(self) -> bool:
        """Whether some bodies would turn against the others, as at a hinge.

        Friction keeps a press fit from that.
        """
        pressed = (each for each in self._part.contacts if each.gaps[:, self._case].max() < 0)
        hinged, whole = self._turning_alike(pressed), self._turning_alike(self._part.connections)
        return hinged.shape[1] > whole.shape[1] and self._driven(hinged) > self._driven(whole)

    @property
    def rocks_on(self) -> list[str]:
        """The contacts and supports that it would tip over on, being closed along one line only."""
        free = self._structure.free_motions
        driven = self._driven(np.eye(free.shape[1])) if self._part.interfaces else 0
        return [
            each.name
            for each, interface in self._level.model.interfaces.items()
            if driven and interface.face.flat_normal is not None
            if driven > self._driven(unresisted(interface.patterns[:, : len(free)] @ free))
        ]

    def _turning_alike(self, connections: Iterable[AnyJoin]) -> Floats:
        """The free motions in which the two bodies of each have one turn, as columns."""
        turns = self._motions[:, 3:] * self._level.mesh.extent
        apart = [turns[each.between[0]] - turns[each.between[1]] for each in connections]
        return unresisted(np.concatenate([turns[0, :0], *apart]))

    def _driven(self, motions: Floats) -> int:
        """How many of them are."""
        if not motions.size:
            return 0
        return int(np.count_nonzero(np.linalg.eigvalsh(motions.T @ self._drives @ motions) > 0))

    @cached_property
    def _drives(self) -> Floats:
        """The softening in the free motions, less what is negligible."""
        level, rigid = self._level, self._structure.free_motions
        drives = rigid.T @ self._softening()(rigid) + self._of_contacts()
        stresses = level.mesh.nodal_volumes * level.stresses[self._case].von_mises
        for place, motions in zip(self._part.places, self._motions, strict=True):
            negligible = _TIPPING * stresses[place.nodes].sum() + _ROUNDING * stresses.sum()
            drives -= negligible * motions.T @ motions
        return np.asarray(drives + drives.T) / 2

    def _of_contacts(self) -> Floats:
        """A contact's force stays where it is as the faces slide: in a bore, on the axis."""
        nodes, drives = self._level.mesh.nodes, np.zeros((self._motions.shape[2],) * 2)
        for contact in self._part.contacts:
            pushes = self._level.solution.cases[self._case].contact_forces[contact]
            forces, centre = (pushes @ contact.interface.patterns).reshape(-1, 3), contact.centre
            if cylinder := contact.interface.face.cylinder:
                centre = centre - cylinder.off_axis(centre[None])[0]
                first, second = (cylinder.axis @ self._motions[b, 3:] for b in contact.between)
                held = _FRICTION_HOLDS * cylinder.radius * pushes.sum()
                drives -= held * np.outer(first - second, first - second)
            for body in contact.between:
                own, motions = self._part.places[body].nodes, self._motions[body]
                stiffness = turning_stiffness((nodes[own] - centre).T @ forces[own])
                drives += motions.T @ stiffness @ motions
        return drives
