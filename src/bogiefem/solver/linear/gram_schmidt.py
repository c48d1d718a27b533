"""An orthonormal basis of some loads, so that only the linearly independent ones are solved for."""

from collections.abc import Sequence

import numpy as np

from bogiefem.core.arrays import Floats


def orthonormal_basis(vectors: Sequence[Floats], negligible: float, max_count: int) -> Floats:
    """Rows that span each vector but for a `negligible` share of it, unless `max_count` is reached.

    Classical Gram-Schmidt with reorthogonalisation. Unlike LAPACK's QR or SVD it needs no copy of
    all the vectors. Nor would a choice among them do: two that are nearly alike magnify errors.
    """
    basis, count = np.zeros((max_count, vectors[0].size)), 0
    for vector in vectors:
        if count == max_count:
            break
        rest = vector.ravel()
        threshold = negligible * np.linalg.norm(rest)
        for _ in range(2):  # one pass leaves rounding errors that are not orthogonal to the rows
            rest = rest - (basis[:count] @ rest) @ basis[:count]
            if (norm := np.linalg.norm(rest)) <= threshold:
                break
        else:
            basis[count], count = rest / norm, count + 1
    return basis[:count]
