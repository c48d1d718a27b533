"""Free vibration, linear buckling, and the deflection by second-order theory."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse.linalg import LinearOperator, gmres
from threadpoolctl import threadpool_limits

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.core.errors import RunError
from bogiefem.solver.eigen.davidson import block_davidson
from bogiefem.solver.eigen.lanczos import Basis, Eigenpairs, Operator, block_lanczos
from bogiefem.solver.eigen.softening import Prestress, Softening
from bogiefem.solver.eigen.structure import Structure

__all__ = [
    "Modes",
    "Structure",
    "buckling",
    "first_increments",
    "reduced_softenings",
    "rough_factors",
    "rough_frequency",
    "second_order",
    "vibration",
]

SPARE_MODES = 4  # beyond those asked for: on a finer mesh one of them may be the lowest
_AMPLE = 100  # a factor that need not be known any better
_AT_ONCE = 8  # cases, each with its matrix in memory
_REDUCING_STEPS = 4
_SKEW_MATTERS = 0.1  # of a mode's softening
_SECOND_ORDER_TOLERANCE, _MAX_SOLVES = 3e-3, 60


@dataclass(frozen=True, eq=False)
class Modes:
    """The lowest first."""

    values: Floats  # ω² [1/s²], or factors on the load
    shapes: Floats  # (mode, node, 3); the greatest motion of each is 1
    errors: Floats  # relative, of the iteration alone
    rest: float  # on this mesh no other mode is lower
    # None for conservative loads. Otherwise whether in the lowest mode the pressures follow.
    follows: bool | None = None


def vibration(structure: Structure, inertia: Operator, count: int) -> Modes:
    """Without the rigid motions, which have no frequency."""
    rigid = structure.free_motions
    momenta = inertia(rigid) if rigid.size else rigid
    shares = np.linalg.solve(rigid.T @ momenta, momenta.T)

    def flexibility(loads: Floats) -> Floats:
        # Deflation by the consistent mass: that of inertia relief is lumped, and lacks the inserts.
        motions = structure.solve(loads - shares.T @ (rigid.T @ loads))
        return np.asarray(motions - rigid @ (shares @ motions))

    with threadpool_limits(1):
        return _modes(block_lanczos(flexibility, inertia, len(rigid), count, spare=SPARE_MODES))


def buckling(
    structure: Structure, softening: Softening, count: int, highest: float, enough: float
) -> Modes:
    """Only those with a factor below the highest. None below `enough` is left out unsaid.

    A pressure that is not conservative may stand for a follower or for a dead load, as on the end
    of a strut. Where that matters to a mode, both are solved for, and the lower governs.
    """

    def search(b_matrix: Operator, *, is_symmetric: bool) -> Eigenpairs:
        size = structure.mesh.nodes.size
        return block_lanczos(
            structure.solve,
            b_matrix,
            size,
            count,
            1 / highest,
            spare=SPARE_MODES,
            enough=1 / enough,
            is_symmetric=is_symmetric,
        )

    with threadpool_limits(1):
        if structure.is_conservative(softening):
            return _modes(search(softening, is_symmetric=True))
        follower = search(softening, is_symmetric=False)
        dead = search(softening.dead, is_symmetric=True)
        # A follower that pulls has spurious modes, as its eigenvalues are so ill-conditioned.
        is_compressed = np.sum(follower.vectors * softening.dead(follower.vectors), axis=0) > 0
        kept = np.r_[
            is_compressed | ~_skew_matters(structure, softening, follower),
            dead_kept := _skew_matters(structure, softening, dead),
        ]
    values = np.r_[follower.values, dead.values]
    order: Indices = np.flatnonzero(kept)[np.argsort(-values[kept])]
    rest = max(follower.rest, dead.rest if dead_kept.any() else 0)
    both = Eigenpairs(
        values[order],
        np.c_[follower.vectors, dead.vectors][:, order],
        np.r_[follower.errors, dead.errors][order],
        min([rest, *values[order[:1]]]),
    )
    return _modes(both, follows=not len(order) or bool(order[0] < len(follower.values)))


def rough_factors(structure: Structure, prestresses: Sequence[Prestress], highest: float) -> Floats:
    """For each, about its lowest factor or somewhat less, but no more than the highest.

    No follower's factor is below that of its symmetric part, so that and the dead load bound it.
    """
    size, inverses = structure.mesh.nodes.size, np.zeros(len(prestresses))
    for first in range(0, len(prestresses), _AT_ONCE):
        owners, b_matrices = list[int](), list[Operator]()
        for index, prestress in enumerate(prestresses[first : first + _AT_ONCE], first):
            softening = structure.softening(prestress)
            ways: list[Operator] = [softening.symmetric]
            ways += [] if structure.is_conservative(softening) else [softening.dead]
            owners, b_matrices = owners + [index] * len(ways), b_matrices + ways
        with threadpool_limits(1):
            found = block_davidson(structure.solve, b_matrices, size, 1 / highest, 1 / _AMPLE)
        np.maximum.at(inverses, owners, found)
    return 1 / inverses


def reduced_softenings(structure: Structure, prestresses: Sequence[Prestress]) -> Floats:
    """(case, motion, motion): each B on a few soft motions that they share, on which K is 1."""
    b_matrices = [structure.softening(each).symmetric for each in prestresses]
    basis, reduced = Basis(structure.solve), [np.zeros((0, 0)) for _ in prestresses]
    motions = np.random.default_rng(0).standard_normal((structure.mesh.nodes.size, len(reduced)))
    with threadpool_limits(1):
        for _ in range(_REDUCING_STEPS):
            loads = np.hstack([b(motions[:, [n]]) for n, b in enumerate(b_matrices)])
            basis.solve_orthogonal(loads / (np.linalg.norm(loads, axis=0) + 1e-300))
            if not (block := basis.extend()).size:
                break
            reduced = [basis.project(r, b(block)) for r, b in zip(reduced, b_matrices, strict=True)]
            motions = basis.response
    return np.array([np.triu(each) + np.triu(each, 1).T for each in reduced])


def rough_frequency(structure: Structure) -> float:
    """About the lowest natural one, or up to an eighth less [Hz]."""
    size = structure.mesh.nodes.size
    with threadpool_limits(1):
        (inverse,) = block_davidson(structure.solve, [structure.inertia()], size, 0, 0)
    return float(inverse**-0.5 / (2 * np.pi))


def second_order(structure: Structure, softening: Operator, displacement: Floats) -> Floats:
    """What equilibrium in the deflected shape adds: Δu = (K − B)⁻¹·B·u."""

    def amplified(motion: Floats) -> Floats:
        return structure.solve(softening(motion.reshape(-1, 1))).ravel()

    size = displacement.size
    with threadpool_limits(1):
        added, failed = gmres(
            LinearOperator((size, size), lambda u: u - amplified(u), dtype=float),
            amplified(displacement),
            rtol=_SECOND_ORDER_TOLERANCE,
            restart=_MAX_SOLVES,
            maxiter=2,
        )
    if failed and structure.is_rough:
        structure.factorise()
        return second_order(structure, softening, displacement)
    if failed:
        raise RunError("the second-order deflection did not settle.")
    return structure.without_travel(added, of_connections=False)


def first_increments(structure: Structure, prestresses: Sequence[Prestress]) -> Iterator[Floats]:
    """For each, K⁻¹·B·u with the pressures dead: the first term of what second order adds."""
    for first in range(0, len(prestresses), _AT_ONCE):
        batch = prestresses[first : first + _AT_ONCE]
        loads = [structure.softening(p).dead(p.displacement.reshape(-1, 1)) for p in batch]
        with threadpool_limits(1):
            added = structure.solve(np.concatenate(loads, axis=1))
        yield from added.T.reshape(len(batch), -1, 3)


def _skew_matters(structure: Structure, softening: Softening, pairs: Eigenpairs) -> Mask:
    """For each mode, by the energy of what the skew part's forces move."""
    if not len(pairs.values):
        return np.zeros(0, dtype=bool)
    forces = softening.skew @ pairs.vectors
    energies = np.sum(forces * structure.solve(forces), axis=0)
    return np.asarray(energies > (_SKEW_MATTERS * pairs.values) ** 2)


def _modes(pairs: Eigenpairs, follows: bool | None = None) -> Modes:
    shapes = pairs.vectors.T.reshape(len(pairs.values), len(pairs.vectors) // 3, 3)
    sizes = np.linalg.norm(shapes, axis=2).max(axis=1)
    return Modes(
        1 / pairs.values, shapes / sizes[:, None, None], pairs.errors, 1 / pairs.rest, follows
    )
