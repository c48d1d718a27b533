"""What the supports of a body impose on it in each case, where their ground does not stay still."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import naming
from bogiefem.loadcases.model import Body
from bogiefem.solver.constraints.restraints import Restraints


@dataclass(frozen=True, eq=False)
class GroundMotion:
    """One column a case, or one for them all if no case moves a support."""

    prescribed: Floats  # the displacements of the held nodes [mm]
    shifts: Floats  # what each constraint row gives for its ground's motion
    bed_forces: Floats  # on a body that stays still [N]
    greatest: Floats  # (column,): of all the motions [mm]

    @classmethod
    def of(cls, body: Body, restraints: Restraints) -> Self:
        held = restraints.held
        cases = body.cases if any(case.moves for case in body.cases) else body.cases[:1]
        prescribed, bed_forces = np.zeros((2, len(cases), *body.mesh.nodes.shape))
        shifts, greatest = np.zeros((len(cases), len(restraints.rows))), np.zeros(len(cases))
        for index, case in enumerate(cases):
            with naming(f"case '{case.name}'"):
                prescribed[index] = held.moved(case.moves) if case.moves else held.displacements
            greatest[index] = np.abs(np.vstack([prescribed[index], *case.moves.values()])).max()
            for face, move in case.moves.items():
                ground = np.broadcast_to(move, body.mesh.nodes.shape)
                for restraint, rows in restraints.rows_of.items():
                    if restraint.name == face:
                        shifts[index, rows] = restraints.rows[rows] @ ground.ravel()
                for bed in restraints.beds:
                    if bed.name == face:
                        bed_forces[index] -= bed.reaction(ground)
        shape = len(cases), -1
        return cls(prescribed.reshape(shape).T, shifts.T, bed_forces.reshape(shape).T, greatest)
