"""The active coils of one spring of a suspension, unloaded. Its axis is z."""

from typing import Literal

import numpy as np

from bogiefem.core.tables import Table
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.suspension.coil import Coil
from bogiefem.forces.suspension.model import Suspension
from bogiefem.geometry.blueprint import Blueprint
from bogiefem.geometry.mapped import Mapped
from bogiefem.geometry.modelling.helix import Helix, Rod
from bogiefem.geometry.selectors import Selector

_STRETCH = 1.5  # of the elements along the wire; more costs more refinement than it saves
_ELEMENTS_ACROSS = 3


class CoilSpring(Table):
    """The dimensions are those under [forces], as given there or as designed."""

    kind: Literal["coil_spring"]
    spring: Literal["outer", "inner"]


def helix_of(coil: Coil) -> Helix:
    return Helix(
        *map(float, (coil.wire_diameter, coil.mean_diameter / 2, coil.pitch, coil.active_coils))
    )


def blueprint(part: CoilSpring, suspension: Suspension) -> Blueprint:
    helix = helix_of(suspension.calculate(Sheet()).spring(part.spring).coil)
    (bottom, top), _ = helix.frames(np.array([0, helix.turns]))
    return Mapped(
        helix.build,
        {"bottom": Selector(near=bottom.tolist()), "top": Selector(near=top.tolist())},
        mesh_size=helix.wire_diameter / _ELEMENTS_ACROSS,
        thickness=helix.wire_diameter,
        reference=Rod(helix, _STRETCH),
    )
