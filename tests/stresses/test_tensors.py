"""Invariants of the stress tensor."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from bogiefem.stresses.nodal.tensors import principal


@pytest.mark.parametrize(
    "stresses",
    [
        (90, 20, -50),
        (100, 0, 0),
        (0, 0, -100),
        (70, 0, -70),
        (40, 40, 40),
        (0, 0, 0),
        (1e-200, 0, 0),
    ],
)
def test_the_principal_stresses_do_not_turn_with_the_axes(stresses):
    turns = np.r_[np.eye(3)[None], Rotation.random(50, random_state=0).as_matrix()]
    matrices = turns @ np.diag(stresses) @ turns.swapaxes(1, 2)
    found = principal(matrices[:, [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]])
    np.testing.assert_allclose(found, np.broadcast_to(stresses, found.shape), atol=1e-5)
    assert (np.diff(found) <= 1e-12).all()
