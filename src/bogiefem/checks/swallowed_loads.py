"""Finds loads that go straight into the supports, and so strain nothing."""

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.model import Model
from bogiefem.loadcases.restraints import NodalRestraint


def strains_nothing(model: Model, case: int) -> bool:
    if (
        model.inserts
        or model.is_moved(case)
        or any(c.gaps[:, case].min() < 0 for c in model.contacts)
    ):
        return False
    return is_swallowed(model.forces(case), held_directions(model))


def held_directions(model: Model) -> Floats:
    """(node, 3, 3): its range is the directions in which the node is held."""
    count = len(model.mesh.nodes)
    spans = (r.spans(count) for r in model.restraints if isinstance(r, NodalRestraint))
    return sum(spans, np.zeros((count, 3, 3)))


def is_swallowed(forces: Floats, held: Floats) -> bool:
    loaded = np.flatnonzero(forces.any(axis=1))
    if not len(loaded) or not held[loaded].any(axis=(1, 2)).all():
        return False
    taken = held[loaded] @ np.linalg.pinv(held[loaded], rtol=1e-6) @ forces[loaded, :, None]
    return bool(np.abs(forces[loaded] - taken[..., 0]).sum() < 1e-6 * np.abs(forces).sum())
