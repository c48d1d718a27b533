"""One mesh level of all the bodies that are judged."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from bogiefem.core.arrays import Floats
from bogiefem.geometry.assembly.table import PART
from bogiefem.loadcases.model import Body, Model
from bogiefem.materials import Material
from bogiefem.meshes.joined import JoinedMesh
from bogiefem.solver.statics import Solution
from bogiefem.stresses.bands import Band
from bogiefem.stresses.criteria import StressCriteria
from bogiefem.stresses.exclusions import ExcludedZones
from bogiefem.stresses.mesh_level import LevelRecord, MeshLevel
from bogiefem.stresses.narrow_contacts import narrow_contacts
from bogiefem.stresses.nodal.recovery import NodalStress, joined_stress, recover_all
from bogiefem.stresses.probes.placed import Probes
from bogiefem.stresses.toes.toe_level import FlankBands, ToeLevel, ToeRecord
from bogiefem.stresses.toes.toes import Toes
from bogiefem.stresses.toes.welded_edges import WeldedEdges, static_bands

_Array = TypeVar("_Array", bound=NDArray[Any])

_ROUNDING = 1e-7  # of the stress that a displacement would give over the body's extent
_SOLVER_NOISE = 1e-4  # of the other bodies' stress, and of its own yield strength
_IDLE = 0.02  # a judgement on time


@dataclass(frozen=True, eq=False)
class ModelRecord:
    bodies: list[LevelRecord]
    toes: ToeRecord | None


class ModelLevel:
    """Each of `bodies` has its own peaks. All else is given on their joined `mesh`."""

    def __init__(
        self,
        model: Model,
        solution: Solution,
        probes: Sequence[Probes],
        criteria: StressCriteria,
        earlier: Sequence[ModelRecord],
        toes: Toes | None = None,
    ) -> None:
        self.model, self.part, self.mesh = model, model.part, model.part.mesh
        self.solution, self.criteria, self.earlier = solution, criteria, earlier
        by_case = self._of_bodies([case.mechanical for case in solution.cases])
        by_case = [self._without_noise(case, each) for case, each in enumerate(by_case)]
        by_case = list(map(_with_inherited_errors, by_case))
        narrow = [
            narrow_contacts(model, each, case) if model.contacts else None
            for case, each in enumerate(solution.cases)
        ]
        self.toes, at_toes = None, tuple[FlankBands, ...]()
        if toes:
            moved, stresses = [c.mechanical for c in solution.cases], [*map(joined_stress, by_case)]
            last = earlier[-1].toes if earlier else None
            self.toes = ToeLevel(toes, self.part, moved, stresses, last)
            at_toes = tuple(static_bands(self.toes, case) for case in range(len(moved)))
        self.bodies = [
            MeshLevel(
                self._pressed(index),
                solution.of_body(model, index),
                [of_case[index] for of_case in by_case],
                criteria,
                [record.bodies[index] for record in earlier],
                earlier[-1].bodies[index].growing if earlier else (),
                probes=probes[index],
                narrow=[each and each[place.nodes] for each in narrow],
                welded=WeldedEdges.of(self.toes, at_toes, place) if self.toes else None,
            )
            for index, place in enumerate(self.part.places)
        ]
        ExcludedZones.require_sense(self.excluded)

    @property
    def is_assembly(self) -> bool:
        return isinstance(self.mesh, JoinedMesh)

    @property
    def excluded(self) -> list[ExcludedZones]:
        return [level.estimator.excluded for level in self.bodies]

    @cached_property
    def stresses(self) -> list[NodalStress]:
        """Of each case."""
        of_bodies = ([peaks.stress for peaks in level.peaks] for level in self.bodies)
        return list(map(joined_stress, zip(*of_bodies, strict=True)))

    @property
    def strength(self) -> float:
        """The least yield strength [MPa]."""
        return min(material.yield_strength for material in self.part.materials)

    @property
    def softest(self) -> Material:
        return min(self.part.materials, key=lambda material: material.E)

    def stress_band(self, case: int) -> Band:
        """Of the most used body, scaled as if it had the least yield strength."""
        ends = [
            np.array([*vars(level.stress_band(case)).values()])
            * (self.strength / level.body.material.yield_strength)
            for level in self.bodies
        ]
        return Band(*np.max(ends, axis=0).tolist())

    def is_idle(self, level: MeshLevel, case: int) -> bool:
        """Whether a body is so much less used than another that its peak is not worth a mesh."""
        used = min(self.stress_band(case).floor / self.strength, 1)
        used = max(used, _SOLVER_NOISE * self.is_assembly)
        return level.stress_band(case).ceiling < _IDLE * used * level.body.material.yield_strength

    def body(self, name: str | None) -> MeshLevel:
        """A part that is no assembly needs no name."""
        return next(level for level in self.bodies if level.body.name == (name or PART))

    def nodes_of(self, level: MeshLevel) -> slice:
        return self.part.places[self.bodies.index(level)].nodes

    def name_of(self, level: MeshLevel) -> str | None:
        """As a check has it."""
        return None if level.body.name == PART else level.body.name

    def joined(self, of_body: Callable[[MeshLevel], _Array]) -> _Array:
        """An array for each node, element or triangle, from each body's own."""
        first, *others = map(of_body, self.bodies)
        return np.concatenate([first, *others]) if others else first  # type: ignore[return-value]

    def recover(self, fields: Iterable[Floats]) -> list[NodalStress]:
        """The stresses of any displacements."""
        return list(map(joined_stress, self._of_bodies(list(fields))))

    def record(self) -> ModelRecord:
        return ModelRecord(
            [each.record() for each in self.bodies], self.toes.record() if self.toes else None
        )

    def _of_bodies(self, fields: Sequence[Floats]) -> list[Sequence[NodalStress]]:
        """For each field, each body's stress."""
        by_body = (
            recover_all(body.mesh, body.material, [field[place.nodes] for field in fields])
            for body, place in zip(self.part.bodies, self.part.places, strict=True)
        )
        return list(zip(*by_body, strict=True))

    def _without_noise(self, case: int, stresses: Sequence[NodalStress]) -> list[NodalStress]:
        """A body that merely follows has no stress, and no mesh can find it better."""
        highest, kept = max(each.von_mises.max() for each in stresses), []
        motions = self.part.split(self.solution.cases[case].whole_displacement)
        for (body, moved), stress in zip(motions, stresses, strict=True):
            material, noise = body.material, 0.0
            if self.model.is_moved(case) or self.model.connections:
                noise = _ROUNDING * material.E * np.abs(moved).max() / body.mesh.extent
            noise = max(noise, _SOLVER_NOISE * min(highest, material.yield_strength))
            is_noise = stress.von_mises.max() < noise and not body.cases[case].forces.any()
            kept.append(
                NodalStress(*(0 * v for v in vars(stress).values())) if is_noise else stress
            )
        return kept

    def _pressed(self, index: int) -> Body:
        """The body, with its contacts' forces as loads, and without the rims that stay open."""
        body, own = self.part.bodies[index], self.part.places[index]
        patterns = {each: i.patterns[:, own.unknowns] for each, i in self.model.interfaces.items()}
        if not (patterns := {each: rows for each, rows in patterns.items() if rows.nnz}):
            return body
        cases, is_ever_pressed = [], np.zeros(len(body.mesh.nodes), dtype=bool)
        for case, solved in zip(body.cases, self.solution.cases, strict=True):
            forces = {each: solved.contact_forces[each] for each in patterns}
            pushes = np.reshape(sum(forces[each] @ patterns[each] for each in forces), (-1, 3))
            is_pressed = (
                sum(each.interface.nodal_pressure(f)[own.nodes] for each, f in forces.items()) > 0
            )
            cases.append(
                replace(case, forces=case.forces + pushes, is_pressed=np.asarray(is_pressed))
            )
            is_ever_pressed |= is_pressed
        joints = (each if each.is_bond else each.where(is_ever_pressed) for each in body.joints)
        return replace(body, cases=tuple(cases), joints=tuple(joints))


def _with_inherited_errors(stresses: Sequence[NodalStress]) -> Sequence[NodalStress]:
    """Where a neighbour's mesh is too stiff, it takes some of a body's load."""
    if len(stresses) == 1:
        return stresses
    energy = max(sum(each.energy for each in stresses), 1e-300)
    error = sum(each.stiffness_error * each.energy for each in stresses) / energy
    return [replace(s, inherited_error=max(error - s.stiffness_error, 0)) for s in stresses]
