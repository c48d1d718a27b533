"""Warns of deflections that are too large for linear theory."""

from collections.abc import Iterator

import numpy as np

from bogiefem.core.formatting import some_cases
from bogiefem.stresses.model_level import ModelLevel

_LARGE_DEFLECTION = 0.05  # of the part's extent


def large_deflections(level: ModelLevel) -> Iterator[str]:
    """Beyond its wall's thickness a plate stretches, and beyond some degrees a lever shortens."""
    for body in level.bodies:
        mesh, wall, name = body.mesh, body.mesh.mean_wall, level.name_of(body)
        limit = min(wall, _LARGE_DEFLECTION * mesh.extent)
        # Between its own points, so that a shift on soft springs does not count.
        spans = {
            c.name: float(np.linalg.norm(np.ptp(c.displacement, axis=0)))
            for c in body.solution.cases
        }
        if large := sorted(
            (case for case in spans if spans[case] > limit), key=lambda c: -spans[c]
        ):
            measure = (
                "its mean wall thickness"
                if limit == wall
                else f"{_LARGE_DEFLECTION:.0%} of its size"
            )
            yield (
                f"{repr(name) if name else 'The part'} deflects by {spans[large[0]]:.3g} mm, "
                f"which is more than {measure} and may be too large for linear theory "
                f"({some_cases(large)}). Check E, the loads and their units; if they are right, "
                "confirm the result with a large-deflection analysis."
            )
