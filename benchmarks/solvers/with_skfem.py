"""scikit-fem as its manual uses it, with SciPy's direct solver."""

import sys

import numpy as np
import skfem
from scipy.sparse.linalg import splu
from skfem.helpers import sym_grad
from skfem.models.elasticity import lame_parameters, linear_elasticity, linear_stress

problem, lame = dict(np.load("problem.npz")), lame_parameters(210_000, 0.3)
mesh = skfem.MeshTet2(problem["nodes"].T.copy(), problem["tets"].T.copy())
basis = skfem.Basis(mesh, skfem.ElementVector(skfem.ElementTetP2()), intorder=2)
unknowns = np.arange(basis.N).reshape(-1, 3)
free = np.delete(unknowns, problem["fixed"], axis=0).ravel()
matrix = linear_elasticity(*lame).assemble(basis)[free][:, free].tocsc()
factor = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})

local = np.c_[np.ones(4), basis.X.T]
to_nodes = np.c_[np.ones(10), skfem.ElementTetP2.doflocs] @ np.linalg.inv(local)
nodes = problem["tets"].ravel()
for loads in problem["forces"][: int(sys.argv[1])]:
    forces, displacement = np.zeros((2, basis.N))
    forces[unknowns[problem["loaded"]]] = loads
    displacement[free] = factor.solve(forces[free])
    tensors = linear_stress(*lame)(sym_grad(basis.interpolate(displacement)))
    six = tensors[[0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]] @ to_nodes.T
    stress = np.array([np.bincount(nodes, part.ravel()) for part in six]) / np.bincount(nodes)
np.savez(sys.argv[2], displacement=displacement.reshape(-1, 3), stress=stress.T)
