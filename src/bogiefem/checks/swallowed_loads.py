"""Finds loads that go straight into the supports, and so strain nothing."""

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.model import Body, Model
from bogiefem.loadcases.restraints import NodalRestraint


def strains_nothing(model: Model, case: int) -> bool:
    part = model.part
    if model.connections or part.is_moved(case):
        return False
    return is_swallowed(part.cases[case].forces, held_directions(part))


def held_directions(body: Body) -> Floats:
    """(node, 3, 3): its range is the directions in which the node is held."""
    count = len(body.mesh.nodes)
    spans = (r.spans(count) for r in body.restraints if isinstance(r, NodalRestraint))
    return sum(spans, np.zeros((count, 3, 3)))


def is_swallowed(forces: Floats, held: Floats) -> bool:
    loaded = np.flatnonzero(forces.any(axis=1))
    if not len(loaded) or not held[loaded].any(axis=(1, 2)).all():
        return False
    taken = held[loaded] @ np.linalg.pinv(held[loaded], rtol=1e-6) @ forces[loaded, :, None]
    return bool(np.abs(forces[loaded] - taken[..., 0]).sum() < 1e-6 * np.abs(forces).sum())
