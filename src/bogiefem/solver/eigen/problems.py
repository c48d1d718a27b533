"""The two eigenproblems. Each gives its lowest values first, with shapes of (mode, node, 3)."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import bsr_array
from threadpoolctl import threadpool_limits

from bogiefem.arrays import Floats
from bogiefem.loadcases.cases import Case, Loading
from bogiefem.loadcases.loads import Bearing, Pressure
from bogiefem.loadcases.model import Model
from bogiefem.loadcases.restraints import NodalRestraint
from bogiefem.loadcases.supports import Pinned
from bogiefem.solver.assembly import stiffness_matrix
from bogiefem.solver.body import Body
from bogiefem.solver.eigen import fillers, matrices
from bogiefem.solver.eigen.lanczos import Operator, greatest
from bogiefem.solver.supported import Supported

_MOST_ENTRIES = 900_000_000  # of a factor: with so many solves, any that fits in memory pays


@dataclass(frozen=True, eq=False)
class Modes:
    values: Floats  # ω² [1/s²], or factors on the load
    shapes: Floats  # the greatest motion of each is 1


class Structure:
    """The part alone, on supports that hold it both ways and move it nowhere."""

    def __init__(self, model: Model, *, free: bool = False) -> None:
        still = tuple(
            replace(r, displacements=0 * r.displacements) if isinstance(r, NodalRestraint) else r
            for r in (() if free else model.restraints)
        )
        alone = replace(model, restraints=still, inserts=())
        self.model = model
        with threadpool_limits(1):
            self._body = Body(alone, Supported(alone), _MOST_ENTRIES)
        self.free_motions: Floats = self._body.restraints.free

    @cached_property
    def _stiffness(self) -> bsr_array:
        """Without the supports."""
        return stiffness_matrix(self.model.mesh, self.model.material)

    def inertia(self) -> Operator:
        mass = matrices.mass_matrix(self.model.mesh, self.model.material)
        carried = [fillers.carried_mass(insert) for insert in self.model.inserts]
        return lambda u: matrices.along_each_axis(mass, u) + sum(each(u) for each in carried)

    def softening(self, loading: Loading, case: Case, displacement: Floats) -> Operator:
        """The stiffness that the case takes away, for each time that it is applied."""
        mesh = self.model.mesh
        stress = matrices.stress_stiffness(mesh, self.model.material, displacement)
        named = [contact.on for contact in loading.contacts]
        named += [a.on for a in (*loading.supports, *case.loads) if isinstance(a, Pinned | Bearing)]
        by_patches = {_patches(self.model, on): on for on in named if on in mesh.faces}
        forces = (self._stiffness @ displacement.ravel()).reshape(-1, 3)
        terms: list[Operator] = [
            fillers.pin_stiffness(mesh, on, forces) for on in by_patches.values()
        ]
        terms += [
            matrices.pressure_stiffness(mesh.face(load.on), load.pressure).dot
            for load in case.loads
            if isinstance(load, Pressure) and load.on in mesh.faces
            if _patches(self.model, load.on) not in by_patches  # or the pin has it already
        ]
        return lambda u: -matrices.along_each_axis(stress, u) - sum(term(u) for term in terms)

    def vibration(self, inertia: Operator, count: int) -> Modes:
        """Without the rigid motions, which have no frequency."""
        rigid = self.free_motions
        momenta = inertia(rigid) if rigid.size else rigid
        shares = np.linalg.solve(rigid.T @ momenta, momenta.T)

        def flexibility(loads: Floats) -> Floats:
            motions = self._respond(loads - shares.T @ (rigid.T @ loads))
            return np.asarray(motions - rigid @ (shares @ motions))

        return self._modes(flexibility, inertia, count, 0)

    def buckling(self, softening: Operator, count: int, highest: float) -> Modes:
        """Only those with a factor below the highest."""
        return self._modes(self._respond, softening, count, 1 / highest)

    def _respond(self, loads: Floats) -> Floats:
        return self._body.displacements(self._body.respond(loads))

    def _modes(self, flexibility: Operator, weight: Operator, count: int, floor: float) -> Modes:
        nodes = self.model.mesh.nodes
        with threadpool_limits(1):
            inverses, vectors = greatest(flexibility, weight, nodes.size, count, floor)
        shapes = vectors.T.reshape(len(inverses), *nodes.shape)
        sizes = np.linalg.norm(shapes, axis=2).max(axis=1)
        return Modes(1 / inverses, shapes / sizes[:, None, None])


def _patches(model: Model, face: str) -> frozenset[int]:
    """The same for two names of one face."""
    return frozenset(model.mesh.face(face).patches.tolist())
