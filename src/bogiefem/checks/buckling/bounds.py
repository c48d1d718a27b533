"""Cheap lower bounds on the buckling factors of a mesh's cases."""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import qr

from bogiefem.core.arrays import Floats
from bogiefem.solver.eigen.problems import Structure, rough_factors
from bogiefem.solver.eigen.softening import Prestress

# These are judgements.
_HIGHEST = 1000.0  # no higher factor is looked for, as second-order growth is negligible there
_NEGLIGIBLE = 1e-4  # a term of a sum is left out if no case has more of it than this
_DEPENDENT = 1e-6  # of a displacement: little, as an axial force moves far less than a bending one
_SAMPLES = 3000  # unknowns on which the cases are compared


def one_by_one(structure: Structure, prestresses: Sequence[Prestress]) -> Floats:
    return rough_factors(structure, prestresses, _HIGHEST)


def by_superposition(structure: Structure, prestresses: Sequence[Prestress]) -> Floats:
    """Dunkerley's bound: 1/λ of a sum of cases is at most the sum of theirs.

    Zeros unless many cases are sums of a few.
    """
    chosen, shares = _independent(prestresses)
    amounts = np.maximum(np.r_[shares, -shares], 0)
    used = np.flatnonzero(amounts.max(axis=1) > _NEGLIGIBLE)
    if 2 * len(used) > len(prestresses):
        return np.zeros(len(prestresses))
    terms = [prestresses[index].times(sign) for sign in (1, -1) for index in chosen]
    inverses = 1 / one_by_one(structure, [terms[index] for index in used])
    return np.asarray(1 / np.maximum(inverses @ amounts[used], 1 / _HIGHEST))


def _independent(prestresses: Sequence[Prestress]) -> tuple[list[int], Floats]:
    """Some of them, and the (chosen, all) shares by which each is a sum of those.

    By QR with column pivoting. The solver's orthonormal basis will not do: the bound needs real
    cases, each with its own pressures and pins.
    """
    rows = np.random.default_rng(0).integers(prestresses[0].displacement.size, size=_SAMPLES)
    samples = np.array([each.displacement.ravel()[rows] for each in prestresses]).T
    # A spin, a pressure or a lever can soften a part that it hardly moves, so they count too.
    faces = sorted({face for each in prestresses for face in each.pressures})
    levers = sorted({face for each in prestresses for face in each.levers})

    def loads_of(each: Prestress) -> Floats:
        pressures = (each.pressures.get(face, np.zeros(4)) for face in faces)
        moments = (each.levers.get(face, np.zeros(9)).ravel() for face in levers)
        return np.concatenate([*each.body_field, *pressures, *moments])

    fields = np.array([*map(loads_of, prestresses)]).T
    sizes = np.abs(fields).max(axis=1, keepdims=True)
    fields *= np.linalg.norm(samples, axis=0).max() / np.where(sizes > 0, sizes, 1)
    samples = np.concatenate([samples, fields])
    lengths = np.linalg.norm(samples, axis=0)
    triangle, order = qr(samples / np.where(lengths > 0, lengths, 1), mode="r", pivoting=True)
    chosen = order[: np.count_nonzero(np.abs(np.diag(triangle)) > _DEPENDENT)]
    return chosen.tolist(), np.linalg.lstsq(samples[:, chosen], samples)[0]
