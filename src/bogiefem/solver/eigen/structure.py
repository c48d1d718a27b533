"""The part as the eigenproblems see it: its flexibility, its inertia and its softening."""

import functools
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.masses import Mass
from bogiefem.loadcases.model import Model
from bogiefem.loadcases.restraints import NodalRestraint
from bogiefem.meshes.surface import Surface
from bogiefem.solver.body import FITS_IN_MEMORY, TOLERANCE, BodySolver
from bogiefem.solver.eigen import matrices, rigid_inserts
from bogiefem.solver.eigen.lanczos import Operator
from bogiefem.solver.eigen.rigid_inserts import RigidInsert
from bogiefem.solver.eigen.softening import Prestress, Softening, following
from bogiefem.solver.linear.saddle_point import StalledError
from bogiefem.solver.supported import SupportedStiffness

_ROUGH_TOLERANCE = 3e-3
_MAX_ROUGH_ITERATIONS = 60  # beyond that a factor is the cheaper


class Structure:
    """The part alone, on supports that hold it both ways and move it nowhere."""

    def __init__(self, model: Model, *, free: bool = False, rough: bool = False) -> None:
        """For a few `rough` solves it tries iteration, before it factorises."""
        homogeneous = tuple(
            replace(r, displacements=0 * r.displacements) if isinstance(r, NodalRestraint) else r
            for r in (() if free else model.part.restraints)
        )
        self.body, self.is_rough, self._neighbours = model.part, rough, model.neighbours
        at_rest = replace(model.part.cases[0], moves={})
        self._alone = replace(model.part, restraints=homogeneous, cases=(at_rest,))
        self._supported = SupportedStiffness(self._alone)
        self.restraints = self._supported.restraints
        self.free_motions: Floats = self.restraints.free
        self._solver: BodySolver | None = None
        self._mean_motion = functools.cache(rigid_inserts.mean_motion)

    def factorise(self) -> None:
        """From the next solve on."""
        if self.is_rough:
            self.is_rough, self._solver = False, None

    def solve(self, loads: Floats, rough_tolerance: float = _ROUGH_TOLERANCE) -> Floats:
        """K⁻¹, on columns."""
        if self._solver is None:
            # With so many solves, any factor that fits in memory pays.
            limits = (0, _MAX_ROUGH_ITERATIONS) if self.is_rough else (FITS_IN_MEMORY,)
            self._solver = BodySolver(self._alone, self._supported, *limits)
        try:
            solution = self._solver.solve(loads, rough_tolerance if self.is_rough else TOLERANCE)
        except StalledError:
            if not self.is_rough:
                raise
            self.factorise()
            return self.solve(loads)
        return self._solver.displacements(solution)

    def inertia(self) -> Operator:
        carried = [rigid_inserts.carried_mass(contact, body) for contact, body in self._neighbours]
        carried += self._of_masses(rigid_inserts.mass_inertia)
        return rigid_inserts.with_inserts(self._mass_matrix, carried)

    def softening(self, prestress: Prestress) -> Softening:
        # It is minus the stiffness that the stress adds, which is linear in the displacement.
        mesh, displacement = self.body.mesh, -prestress.displacement
        stress = matrices.stress_stiffness(mesh, self.body.material, displacement)
        forces = self._supported.internal_forces(displacement.reshape(-1, 1)).reshape(-1, 3)
        forces += sum(bed.reaction(displacement) for bed in self.restraints.beds)
        pins = [
            RigidInsert(
                self._mean_motion(mesh.face(on)), rigid_inserts.pin_stiffness(mesh, on, forces)
            )
            for on in sorted(prestress.bores)
        ]
        field = prestress.body_field
        masses = self._of_masses(functools.partial(rigid_inserts.mass_softening, field=field))
        dead = rigid_inserts.with_inserts(stress, pins + masses)
        if field[:, :3].any():
            dead = _with_spin(dead, self._mass_matrix, field[:, :3])
        return Softening(dead, following(mesh, prestress.pressures))

    def is_conservative(self, softening: Softening) -> bool:
        """Whether the skew part cancels between the faces, or acts on held directions alone."""
        if not softening.following.nnz:
            return True
        free_part = self.restraints.held.free_part
        probe = free_part(np.random.default_rng(0).standard_normal((self.body.mesh.nodes.size, 1)))
        skew, whole = free_part(softening.skew @ probe), softening.following @ probe
        return bool(np.abs(skew).max() <= 1e-6 * np.abs(whole).max())

    @functools.cached_property
    def _mass_matrix(self) -> csr_array:
        return matrices.mass_matrix(self.body.mesh, self.body.material)

    def _of_masses(self, matrix_of: Callable[[Mass, Surface], Floats]) -> list[RigidInsert]:
        faces = ((mass, self.body.mesh.face(mass.name)) for mass in self.body.masses)
        return [RigidInsert(self._mean_motion(face), matrix_of(mass, face)) for mass, face in faces]


def _with_spin(softening: Operator, masses: csr_array, slopes: Floats) -> Operator:
    """Spin softening: what moves away from the axis is pulled harder. `slopes` are in N/(kg·mm)."""

    def product(motions: Floats) -> Floats:
        momenta = matrices.along_each_axis(masses, motions).reshape(masses.shape[0], 3, -1)
        return softening(motions) + 1000 * (slopes @ momenta).reshape(motions.shape)

    return product
