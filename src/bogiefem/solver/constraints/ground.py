"""What is imposed on a model in each case: the motion of its supports' ground, and expansion."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import naming
from bogiefem.loadcases.model import Model
from bogiefem.solver.assembly import thermal_forces
from bogiefem.solver.constraints.restraints import Restraints


@dataclass(frozen=True, eq=False)
class GroundMotion:
    """One column a case, or one for them all if no case moves a support."""

    prescribed: Floats  # the displacements of the held nodes [mm]
    shifts: Floats  # what each constraint row gives for its ground's motion
    bed_forces: Floats  # on a body that stays still [N]
    greatest: Floats  # (column,): of all the motions [mm]

    @classmethod
    def of(cls, model: Model, restraints: Restraints) -> Self:
        held, nodes = restraints.held, model.mesh.nodes
        cases = [model.moves(case) for case in range(len(model.case_names))]
        cases = cases if any(cases) else cases[:1]
        prescribed, bed_forces = np.zeros((2, len(cases), *nodes.shape))
        shifts, greatest = np.zeros((len(cases), restraints.rows.shape[0])), np.zeros(len(cases))
        for index, moves in enumerate(cases):
            with naming(f"case '{model.case_names[index]}'"):
                prescribed[index] = held.moved(moves) if moves else held.displacements
            greatest[index] = np.abs(np.vstack([prescribed[index], *moves.values()])).max()
            for face, move in moves.items():
                ground = np.broadcast_to(move, nodes.shape)
                for restraint in restraints.mean:
                    if restraint.name == face:
                        rows = restraints.rows_of[restraint]
                        shifts[index, rows] = restraints.rows[rows] @ ground.ravel()
                for bed in restraints.beds:
                    if bed.name == face:
                        bed_forces[index] -= bed.reaction(ground)
        shape = len(cases), -1
        return cls(prescribed.reshape(shape).T, shifts.T, bed_forces.reshape(shape).T, greatest)


def thermal_loads(model: Model) -> tuple[Floats, Floats]:
    """The nodal forces that stand for each case's temperatures [N], and its free expansion [mm].

    Without any temperature, the forces are one column for all the cases.
    """
    strains = np.array([model.strains(case) for case in range(len(model.case_names))]).T
    forces = np.zeros((model.mesh.nodes.size, strains.shape[1] if strains.any() else 1))
    if strains.any():
        for body, place, own in zip(model.bodies, model.places, strains, strict=True):
            forces[place.unknowns] = np.outer(thermal_forces(body.mesh, body.material), own)
        for bond in model.bonds:
            forces += bond.thermal_forces @ strains
    return forces, np.abs(strains).max(axis=0) * model.mesh.extent
