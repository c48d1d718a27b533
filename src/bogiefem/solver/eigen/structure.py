"""The part as the eigenproblems see it: its flexibility, its inertia and its softening."""

from dataclasses import replace

import numpy as np

from bogiefem.arrays import Floats
from bogiefem.loadcases.model import Model
from bogiefem.loadcases.restraints import NodalRestraint
from bogiefem.solver.body import TOLERANCE, Body
from bogiefem.solver.bordered import StalledError
from bogiefem.solver.eigen import fillers, matrices
from bogiefem.solver.eigen.lanczos import Operator
from bogiefem.solver.eigen.softening import Prestress, Softening, following
from bogiefem.solver.supported import Supported

_MOST_ENTRIES = 900_000_000  # of a factor: with so many solves, any that fits in memory pays
_ROUGH_TOLERANCE = 3e-3
_PATIENCE = 60  # iterations of a rough solve; beyond that a factor is the cheaper


class Structure:
    """The part alone, on supports that hold it both ways and move it nowhere."""

    def __init__(self, model: Model, *, free: bool = False, rough: bool = False) -> None:
        """For a few `rough` solves it tries iteration, before it factorises."""
        still = tuple(
            replace(r, displacements=0 * r.displacements) if isinstance(r, NodalRestraint) else r
            for r in (() if free else model.restraints)
        )
        self.model, self.is_rough = model, rough
        self._alone = replace(model, restraints=still, cases=model.cases[:1], inserts=())
        self._supported = Supported(self._alone)
        self.restraints = self._supported.restraints
        self.free_motions: Floats = self.restraints.free
        self._body: Body | None = None

    def factorise(self) -> None:
        """From the next solve on."""
        if self.is_rough:
            self.is_rough, self._body = False, None

    def respond(self, loads: Floats) -> Floats:
        """K⁻¹, on columns."""
        if self._body is None:
            limits = (0, _PATIENCE) if self.is_rough else (_MOST_ENTRIES,)
            self._body = Body(self._alone, self._supported, *limits)
        try:
            answer = self._body.respond(loads, _ROUGH_TOLERANCE if self.is_rough else TOLERANCE)
        except StalledError:
            if not self.is_rough:
                raise
            self.factorise()
            return self.respond(loads)
        return self._body.displacements(answer)

    def inertia(self) -> Operator:
        mass = matrices.mass_matrix(self.model.mesh, self.model.material)
        carried = [fillers.carried_mass(insert) for insert in self.model.inserts]
        return lambda u: matrices.along_each_axis(mass, u) + sum(each(u) for each in carried)

    def softening(self, prestress: Prestress) -> Softening:
        mesh, displacement = self.model.mesh, prestress.displacement
        stress = matrices.stress_stiffness(mesh, self.model.material, displacement)
        forces = self._supported.forces(displacement.reshape(-1, 1)).reshape(-1, 3)
        forces += sum(bed.reaction(displacement) for bed in self.restraints.beds)
        pins = [fillers.pin_stiffness(mesh, on, forces) for on in sorted(prestress.bores)]
        return Softening(
            lambda u: -matrices.along_each_axis(stress, u) - sum(pin(u) for pin in pins),
            following(mesh, prestress.pressures),
        )

    def is_conservative(self, softening: Softening) -> bool:
        """Whether the skew part cancels between the faces, or acts on held directions alone."""
        if not softening.following.nnz:
            return True
        free_part = self.restraints.held.free_part
        probe = free_part(np.random.default_rng(0).standard_normal((self.model.mesh.nodes.size, 1)))
        skew, whole = free_part(softening.skew @ probe), softening.following @ probe
        return bool(np.abs(skew).max() <= 1e-6 * np.abs(whole).max())
