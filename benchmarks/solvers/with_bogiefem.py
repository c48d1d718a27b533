"""The stages of a run from the mesh on, with its checks of the mesh and its error estimate."""

from bogiefem.runtime.startup import tune_process

tune_process()  # as the command line does
# ruff: noqa: E402

import sys

import numpy as np

from bogiefem.loadcases.model import Body, Model, NodalCase
from bogiefem.loadcases.restraints import NodalRestraint
from bogiefem.loadcases.rigid import resultant
from bogiefem.materials import Material
from bogiefem.meshes.generation.validation import checked
from bogiefem.meshes.raw_mesh import RawMesh
from bogiefem.solver.statics import solve
from bogiefem.solver.supported import assemble
from bogiefem.stresses.nodal.recovery import recover_all

problem, steel = dict(np.load("problem.npz")), Material(210_000, 0.3, 7850, 355, "")
none = np.zeros((0, 3), dtype=np.intp)
mesh = checked(RawMesh(problem["nodes"], problem["tets"], none, none[:, 0], {}, 0))
renumbered = np.empty(len(mesh.nodes), dtype=np.intp)
renumbered[np.lexsort(problem["nodes"].T)] = np.lexsort(mesh.nodes.T)

fixed = renumbered[problem["fixed"]]
held = np.repeat(fixed, 3), np.tile(np.eye(3), (len(fixed), 1)), np.zeros(3 * len(fixed))
cases = []
for loads in problem["forces"][: int(sys.argv[1])]:
    forces = np.zeros_like(mesh.nodes)
    forces[renumbered[problem["loaded"]]] = loads
    cases.append(NodalCase("case", forces, resultant(mesh.nodes, forces)[None]))
clamp = (NodalRestraint("clamp", *held),)
model = Model(mesh, (Body("part", mesh, steel, clamp, tuple(cases)),), clamp)
displacements = [case.displacement for case in solve(model, assemble(model)).cases]
stress = recover_all(mesh, steel, displacements)[-1].tensors
np.savez(sys.argv[2], displacement=displacements[-1][renumbered], stress=stress[renumbered])
