"""Stress softening, the B of K − λ·B: minus a case's geometric and load stiffness."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from scipy.sparse import csr_array

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.cases import Case, Loading
from bogiefem.loadcases.loads import Bearing, Force, Pressure
from bogiefem.loadcases.supports import Pinned
from bogiefem.meshes.mesh import Mesh
from bogiefem.solver.eigen import matrices
from bogiefem.solver.eigen.lanczos import Operator
from bogiefem.solver.eigen.rigid_inserts import lever_moments

_PUSHES = 0.1  # the least cosine between a force and its arm, towards the face


@dataclass(frozen=True, eq=False)
class Prestress:
    """What the softening depends on. It is linear in the displacement and the loads."""

    displacement: Floats
    pressures: Mapping[str, Floats]  # by face, as linear fields
    bores: frozenset[str]  # the faces whose forces come from a pin
    body_field: Floats  # zero unless it spins the part or pulls on masses
    springs: Mapping[str, Floats] = field(default_factory=dict)  # as `couples` gives them
    levers: Mapping[str, Floats] = field(default_factory=dict)  # by face, as `lever_moments`

    @classmethod
    def of(cls, mesh: Mesh, loading: Loading, case: Case, displacement: Floats) -> "Prestress":
        named = [contact.on for contact in loading.contacts]
        named += [a.on for a in (*loading.supports, *case.loads) if isinstance(a, Pinned | Bearing)]
        bores = {_patches(mesh, on): on for on in named if on in mesh.faces}
        pressures: dict[str, Floats] = {}
        for load in case.loads:
            if not isinstance(load, Pressure) or load.on not in mesh.faces:
                continue
            if _patches(mesh, load.on) not in bores:  # or the pin has it already
                pressures[load.on] = pressures.get(load.on, 0) + load.field
        body_field = case.body_field * bool(case.spins or loading.masses)
        return cls(
            displacement,
            pressures,
            frozenset(bores.values()),
            body_field,
            levers=_levers(mesh, loading, case),
        )

    @property
    def has_load_stiffness(self) -> bool:
        """Whether the loads change as the part moves, and so may soften it without compression."""
        return bool(self.pressures or self.springs or self.levers or np.any(self.body_field))

    def times(self, factor: float) -> "Prestress":
        pressures, springs, levers = (
            {name: factor * value for name, value in each.items()}
            for each in (self.pressures, self.springs, self.levers)
        )
        return Prestress(
            factor * self.displacement,
            pressures,
            self.bores,
            factor * self.body_field,
            springs,
            levers,
        )


@dataclass(frozen=True, eq=False)
class Softening:
    dead: Operator  # if the pressures kept their directions
    following: csr_array  # what they add by turning with their faces

    def __call__(self, motions: Floats) -> Floats:
        forces = self.dead(motions)
        return forces + self.following @ motions if self.following.nnz else forces

    @property
    def symmetric(self) -> "Softening":
        return Softening(self.dead, csr_array(self.following - self.skew))

    @property
    def skew(self) -> csr_array:
        """The part whose work depends on the path, as at a free rim of a face under pressure."""
        return csr_array((self.following - self.following.T) / 2)


def following(mesh: Mesh, pressures: Mapping[str, Floats]) -> csr_array:
    terms = (-matrices.pressure_stiffness(mesh.face(on), p) for on, p in pressures.items())
    return sum(terms, csr_array((mesh.nodes.size,) * 2))


def _levers(mesh: Mesh, loading: Loading, case: Case) -> dict[str, Floats]:
    """Of the forces that push on the end of an arm. Any other `at` only gives a line of action."""
    levers, faces = dict[str, Floats](), mesh.faces.keys() - {mass.name for mass in loading.masses}
    for load in case.loads:
        if isinstance(load, Force) and load.at is not None and load.on in faces:
            face, at, force = mesh.face(load.on), np.array([load.at]), np.array([load.force])
            arm = at - face.centroid
            if -np.vdot(arm, force) > _PUSHES * np.linalg.norm(arm) * np.linalg.norm(force):
                levers[load.on] = levers.get(load.on, 0) + lever_moments(face, at, force)
    return levers


def _patches(mesh: Mesh, face: str) -> frozenset[int]:
    """The same for two names of one face."""
    return frozenset(mesh.face(face).patches.tolist())
