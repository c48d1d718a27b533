"""The forces on each body of a solved model, which must balance, and those in its connections."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.connections.building import AnyJoin
from bogiefem.loadcases.restraints import LiftingRestraint, MeanRestraint
from bogiefem.loadcases.rigid import resultant
from bogiefem.solver.balance import Balance, check_balance
from bogiefem.solver.contact.condensation import ContactSolution
from bogiefem.solver.linear.saddle_point import SaddlePointSolution
from bogiefem.solver.system import LinearSystem, PinCorrections

# The balance need hold only to 1e-15 of E·L·u, but always to 1e-5 of the loads.
_FLOOR_OF_STIFFNESS, _MAX_FLOOR_OF_LOADS = 1e-9, 10


@dataclass(frozen=True, eq=False)
class CaseForces:
    balances: tuple[Balance, ...]  # of each body
    through: Floats  # (connection, 6): on its first body, with the moment about the origin


class Equilibrium:
    def __init__(
        self,
        system: LinearSystem,
        solution: SaddlePointSolution,
        corrections: PinCorrections,
        contact: ContactSolution,
    ) -> None:
        self._system, self._model, self._solution = system, system.model, solution
        self._corrections, self._contact = corrections, contact
        self.relief = system.inertia_relief(solution)
        self._deformed = system.ground.prescribed + solution.deformation
        forces = system.loads + system.imposed_forces + contact.nodal + sum(corrections.values())
        self._on_held = system.stiffness.internal_forces(self._deformed) - forces
        self._on_held += system.restraints.rows.T @ solution.multipliers

    def of_case(self, case: int) -> CaseForces:
        model, reactions = self._model, list(self._reactions(case))
        passed, through = np.zeros_like(model.mesh.nodes), dict[AnyJoin, Floats]()
        for connection, forces in self._connections(case):
            own = model.places[connection.between[0]].nodes
            through[connection] = resultant(model.mesh.nodes[own], forces[own])
            passed += forces
        # A body that only follows the others has no forces of its own to compare with.
        acting = (self._system.loads[:, case], *(forces for _, forces in reactions))
        of_all = sum(np.abs(forces).sum() for forces in acting) if model.connections else 0
        floor, balances = self._floor(case) + of_all, []
        for index, (body, place) in enumerate(zip(model.bodies, model.places, strict=True)):
            balance = check_balance(
                body.cases[case],
                body.mesh.nodes,
                [(on, forces[place.nodes]) for on, forces in reactions if on in body.mesh.faces],
                self.relief[place.unknowns, case].reshape(-1, 3),
                passed[place.nodes],
                floor,
            )
            sprung = (
                (end.name, sign * through[spring])
                for spring in model.springs
                for end, on, sign in zip(spring.ends, spring.between, (1, -1), strict=True)
                if on == index and not end.only_pushes
            )
            balances.append(replace(balance, linear_loads=(*balance.linear_loads, *sprung)))
        in_order = [through[each] for each in model.connections]
        return CaseForces(tuple(balances), np.reshape(in_order, (-1, 6)))

    def _reactions(self, case: int) -> Iterator[tuple[str, Floats]]:
        yield from self._system.restraints.reactions(
            case,
            self._deformed[:, case],
            self._on_held[:, case],
            self._solution.multipliers[:, case],
        )
        for pin, forces in self._corrections.items():
            if isinstance(pin, MeanRestraint):
                yield pin.name, forces[:, case].reshape(-1, 3)
        for each, forces in self._contact.forces.items():
            if isinstance(each, LiftingRestraint):
                yield each.name, (forces[:, case] @ each.interface.patterns).reshape(-1, 3)

    def _connections(self, case: int) -> Iterator[tuple[AnyJoin, Floats]]:
        """Each with its nodal forces on both bodies."""
        model, restraints = self._model, self._system.restraints
        for bond in model.bonds:
            yield bond, bond.nodal_forces(self._deformed[:, case], model.strains(case))
        for spring in model.springs:
            rows, multipliers = restraints.rows_of[spring], self._solution.multipliers[:, case]
            yield spring, restraints.forces_of(rows, multipliers).reshape(-1, 3)
        for contact in model.contacts:
            forces = self._contact.forces[contact][:, case]
            yield contact, (forces @ contact.interface.patterns).reshape(-1, 3)

    def _floor(self, case: int) -> float:
        """Of the forces that rounding errors are held against [N]."""
        system = self._system
        stiffness = max(body.material.E * body.mesh.extent for body in self._model.bodies)
        # A displacement that strains nothing has no forces to compare with but rounding errors.
        rounding = 1e-6 * stiffness * system.imposed_motions[case]
        # On a very soft bed the travel is so long that its last digits are worth a force.
        travel = _FLOOR_OF_STIFFNESS * stiffness * np.abs(self._deformed[:, case]).max()
        most = _MAX_FLOOR_OF_LOADS * np.abs(system.loads[:, case]).sum()
        return float(rounding + min(travel, most))
