"""NGSolve at order 2 on the same curved elements, on all cores. The last argument is its solver.

Its stresses are averaged at the corner nodes only, which is less work than the others do.
"""

import sys

import netgen.meshing
import ngsolve as ng
import numpy as np
from ngsolve.krylovspace import CGSolver

LAM, MU = 210_000 * 0.3 / 1.3 / 0.4, 210_000 / 2.6
BUBBLE = -1 / 8  # an edge's shape function, at the middle of the edge

problem = dict(np.load("problem.npz"))
nodes, tets = problem["nodes"], problem["tets"]
corners = tets[:, :4].max() + 1  # they are numbered first
straight = netgen.meshing.Mesh(dim=3)
straight.AddPoints(nodes[:corners])
straight.AddElements(3, straight.AddRegion("part", dim=3), tets[:, :4].astype(np.int32))


def hooke(displacement):
    strain = ng.Sym(ng.Grad(displacement))
    return 2 * MU * strain + LAM * ng.Trace(strain) * ng.Id(3)


with ng.TaskManager():
    mesh = ng.Mesh(straight)
    # NGSolve's unknowns are those of the corners, and then one for each of its edges.
    ends = np.array([[vertex.nr for vertex in edge.vertices] for edge in mesh.edges])
    pairs = np.sort(tets[:, [[0, 1], [1, 2], [0, 2], [0, 3], [1, 3], [2, 3]]]) @ [corners, 1]
    keys, first = np.unique(pairs, return_index=True)
    middles = tets[:, 4:].ravel()[first[np.searchsorted(keys, np.sort(ends) @ [corners, 1])]]
    order = np.r_[np.arange(corners), middles]

    space = ng.VectorH1(mesh, order=2)
    curving, solution = ng.GridFunction(space), ng.GridFunction(space)
    bulges = (nodes[middles] - nodes[ends].mean(axis=1)) / BUBBLE
    curving.vec.FV().NumPy().reshape(3, -1)[:, corners:] = bulges.T
    mesh.SetDeformation(curving)
    free = space.FreeDofs()
    for unknown in np.flatnonzero(np.tile(np.isin(order, problem["fixed"]), 3)).tolist():
        free[unknown] = False

    trial, test = space.TnT()
    four_points = ng.dx(intrules={ng.TET: ng.IntegrationRule(ng.TET, 2)})
    energy = ng.InnerProduct(hooke(trial), ng.Grad(test)).Compile()
    form = ng.BilinearForm(energy * four_points, symmetric=True)
    if sys.argv[3] == "bddc":
        preconditioner = ng.Preconditioner(form, "bddc", inverse="sparsecholesky")
        inverse = CGSolver(form.Assemble().mat, preconditioner, tol=1e-7, maxiter=5000)
    else:
        inverse = form.Assemble().mat.Inverse(free, inverse="sparsecholesky")

    stress, work = ng.GridFunction(ng.H1(mesh, order=1, dim=6)), solution.vec.CreateVector()
    tensor = hooke(solution)
    six = ng.CF(tuple(tensor[a, b] for a, b in ((0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (0, 2))))
    for loads in problem["forces"][: int(sys.argv[1])]:
        forces = np.zeros_like(nodes)
        forces[problem["loaded"]] = loads
        np.add.at(forces, ends, forces[middles][:, None] / 2)
        forces[middles] *= BUBBLE
        work.FV().NumPy()[:] = forces[order].T.ravel()
        solution.vec.data = inverse * work
        stress.Set(six.Compile(), bonus_intorder=0)

displacement = np.empty_like(nodes)
displacement[order] = solution.vec.FV().NumPy().reshape(3, -1).T
displacement[middles] = BUBBLE * displacement[middles] + displacement[ends].mean(axis=1)
np.savez(sys.argv[2], displacement=displacement, stress=stress.vec.FV().NumPy().reshape(-1, 6))
