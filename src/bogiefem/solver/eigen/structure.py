"""The part as the eigenproblems see it: its flexibility, its inertia and its softening."""

import functools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np
from scipy.sparse import block_diag, csr_array, vstack

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.connections.bonds import Coupling
from bogiefem.loadcases.masses import Mass
from bogiefem.loadcases.model import Model
from bogiefem.loadcases.restraints import NodalRestraint, Restraint
from bogiefem.meshes.mesh import Submesh
from bogiefem.meshes.surface import Surface
from bogiefem.solver.constraints.travel import Travel
from bogiefem.solver.eigen import matrices, rigid_inserts
from bogiefem.solver.eigen.lanczos import Operator
from bogiefem.solver.eigen.rigid_inserts import RigidInsert
from bogiefem.solver.eigen.softening import Prestress, Softening, following
from bogiefem.solver.linear.saddle_point import StalledError
from bogiefem.solver.supported import SupportedStiffness
from bogiefem.solver.system import FITS_IN_MEMORY, TOLERANCE, LinearSystem

_ROUGH_TOLERANCE = 3e-3
_MAX_ROUGH_ITERATIONS = 60  # beyond that a factor is the cheaper


class Structure:
    """The part alone, on supports that hold it both ways and move it nowhere."""

    def __init__(
        self,
        model: Model,
        restraints: Sequence[Restraint] | None = None,
        closed: Sequence[Coupling] = (),
        *,
        rough: bool = False,
    ) -> None:
        """Any `restraints` take the place of its own. Its contacts hold it as far as `closed` says.

        For a few `rough` solves it tries iteration, before it factorises.
        """
        self.model, self.mesh, self.is_rough = model.part, model.part.mesh, rough
        homogeneous = tuple(
            replace(r, displacements=0 * r.displacements) if isinstance(r, NodalRestraint) else r
            for r in (model.part.restraints if restraints is None else restraints)
        )
        at_rest = (
            replace(body, cases=(replace(body.cases[0], moves={}, strain=0),))
            for body in self.model.bodies
        )
        self._alone = replace(self.model, bodies=tuple(at_rest), restraints=homogeneous)
        self._supported, self._inserts = SupportedStiffness(self._alone, closed), model.inserts
        self.restraints = self._supported.restraints
        self._solver: LinearSystem | None = None
        self._mean_motion = functools.cache(rigid_inserts.mean_motion)

    @functools.cached_property
    def free_motions(self) -> Floats:
        return np.asarray(self.restraints.free.toarray())

    def without_travel(self, motion: Floats, *, of_connections: bool) -> Floats:
        """(node, 3), less the travel of the suspension and perhaps of the other springs."""
        travel = Travel(self._alone, self.restraints, with_connections=of_connections)
        return travel.taken_from(motion.reshape(-1, 1)).reshape(-1, 3)

    def factorise(self) -> None:
        """From the next solve on."""
        if self.is_rough:
            self.is_rough, self._solver = False, None

    def solve(self, loads: Floats, rough_tolerance: float = _ROUGH_TOLERANCE) -> Floats:
        """K⁻¹, on columns."""
        if self._solver is None:
            # With so many solves, any factor that fits in memory pays.
            limits = (0, _MAX_ROUGH_ITERATIONS) if self.is_rough else (FITS_IN_MEMORY,)
            self._solver = LinearSystem(self._alone, self._supported, *limits)
        try:
            solution = self._solver.solve(loads, rough_tolerance if self.is_rough else TOLERANCE)
        except StalledError:
            if not self.is_rough:
                raise
            self.factorise()
            return self.solve(loads)
        return self._solver.displacements(solution)

    def inertia(self) -> Operator:
        own = Submesh(self.mesh)
        carried = [
            rigid_inserts.carried_mass(own.part_of(contact.interface.face), body)
            for contact, body in self._inserts
        ]
        carried += self._of_masses(rigid_inserts.mass_inertia)
        return rigid_inserts.with_inserts(self._mass_matrix, carried)

    def softening(self, prestress: Prestress) -> Softening:
        # It is minus the stiffness that the stress adds, which is linear in the displacement.
        mesh, displacement = self.mesh, -prestress.displacement
        stress = _of_bodies(
            matrices.stress_stiffness(body.mesh, body.material, own)
            for body, own in self.model.split(displacement)
        )
        centres = [(on, mesh.cylinder(on).centre) for on in sorted(prestress.bores)]
        centres += [(end.name, each.centre) for each in self.model.springs for end in each.ends]
        forces = self._forces_in_bodies(displacement) if centres else displacement
        pins = [
            RigidInsert(
                self._mean_motion(mesh.face(on)),
                rigid_inserts.pin_stiffness(mesh.face(on), centre, forces),
            )
            for on, centre in centres
        ]
        field = prestress.body_field
        masses = self._of_masses(functools.partial(rigid_inserts.mass_softening, field=field))
        levers = [
            RigidInsert(self._mean_motion(mesh.face(on)), -rigid_inserts.turning_stiffness(moments))
            for on, moments in prestress.levers.items()
        ]
        inserts = pins + masses + levers + self._of_springs(prestress)
        dead = rigid_inserts.with_inserts(stress, inserts)
        if field[:, :3].any():
            dead = _with_spin(dead, self._mass_matrix, field[:, :3])
        return Softening(dead, following(mesh, prestress.pressures))

    def is_conservative(self, softening: Softening) -> bool:
        """Whether the skew part cancels between the faces, or acts on held directions alone."""
        if not softening.following.nnz:
            return True
        free_part = self.restraints.held.free_part
        probe = free_part(np.random.default_rng(0).standard_normal((self.mesh.nodes.size, 1)))
        skew, whole = free_part(softening.skew @ probe), softening.following @ probe
        return bool(np.abs(skew).max() <= 1e-6 * np.abs(whole).max())

    @functools.cached_property
    def _mass_matrix(self) -> csr_array:
        return _of_bodies(matrices.mass_matrix(b.mesh, b.material) for b in self.model.bodies)

    def _forces_in_bodies(self, displacement: Floats) -> Floats:
        """That hold each body in its strained shape: K·u, without the beds and the couplings."""
        forces = self._supported.internal_forces(displacement.reshape(-1, 1)).ravel()
        forces -= sum(each.matrix @ displacement.ravel() for each in self.restraints.couplings)
        beds = sum(bed.reaction(displacement) for bed in self.restraints.beds)
        return np.asarray(forces.reshape(-1, 3) + beds)

    def _of_springs(self, prestress: Prestress) -> list[RigidInsert]:
        return [
            RigidInsert(
                vstack([self._mean_motion(face) for face in faces], format="csr"),
                rigid_inserts.spring_softening(faces, each.centre, prestress.springs[each.name]),
            )
            for each in self.model.springs
            for faces in [[self.mesh.face(end.name) for end in each.ends]]
        ]

    def _of_masses(self, matrix_of: Callable[[Mass, Surface], Floats]) -> list[RigidInsert]:
        faces = ((mass, self.mesh.face(mass.name)) for mass in self.model.masses)
        return [RigidInsert(self._mean_motion(face), matrix_of(mass, face)) for mass, face in faces]


def _of_bodies(blocks: Iterable[csr_array]) -> csr_array:
    first, *others = blocks
    return csr_array(block_diag([first, *others], format="csr")) if others else first


def _with_spin(softening: Operator, masses: csr_array, slopes: Floats) -> Operator:
    """Spin softening: what moves away from the axis is pulled harder. `slopes` are in N/(kg·mm)."""

    def product(motions: Floats) -> Floats:
        momenta = matrices.along_each_axis(masses, motions).reshape(masses.shape[0], 3, -1)
        return softening(motions) + 1000 * (slopes @ momenta).reshape(motions.shape)

    return product
