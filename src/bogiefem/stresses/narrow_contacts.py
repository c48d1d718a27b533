"""The stress that curved faces may have where their contact is narrower than their elements.

The mesh spreads the force over whole elements, and may show so little stress that nothing asks for
finer ones. So Hertz's theory bounds it, from the force at each corner and the gap's curvature.
"""

from dataclasses import dataclass

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.connections.pressing import ContactConnection
from bogiefem.loadcases.model import Model
from bogiefem.solver.statics import CaseSolution

# Elements over the half-width of a contact. These are judgements, and fewer risk a wrong pass.
_RESOLVED, _WANTED = 2, 3.5
# Von Mises stress peaks at up to 0.65 of Hertz's pressure. The rest is for a force that two
# corners share.
_STRESS_OVER_PRESSURE = 1


@dataclass(frozen=True, eq=False)
class NarrowContacts:
    """At each node."""

    stresses: Floats  # the most that the mesh may hide [MPa]
    sizes: Floats  # that would show it [mm], or infinity

    def __getitem__(self, nodes: slice) -> "NarrowContacts":
        return NarrowContacts(self.stresses[nodes], self.sizes[nodes])


def narrow_contacts(model: Model, solution: CaseSolution, case: int) -> NarrowContacts | None:
    """None if every contact is resolved."""
    stresses, sizes = np.zeros(len(model.mesh.nodes)), np.full(len(model.mesh.nodes), np.inf)
    for contact in model.contacts:
        pressures, widths = hidden_pressures(model, contact, solution, case)
        weights = contact.interface.to_nodes @ (pressures > 0)
        if (met := weights > 0).any():
            at_nodes = (
                (contact.interface.to_nodes @ v)[met] / weights[met] for v in (pressures, widths)
            )
            stresses[met] = np.maximum(stresses[met], _STRESS_OVER_PRESSURE * next(at_nodes))
            sizes[met] = np.minimum(sizes[met], next(at_nodes) / _WANTED)
    return NarrowContacts(stresses, sizes) if stresses.any() else None


def hidden_pressures(
    model: Model, contact: ContactConnection, solution: CaseSolution, case: int
) -> tuple[Floats, Floats]:
    """At each corner, Hertz's pressure [MPa] and half-width [mm]. Zero where it is resolved."""
    forces, interface = solution.contact_forces[contact], contact.interface
    materials = (model.bodies[body].material for body in contact.between)
    modulus = 1 / sum((1 - each.nu**2) / each.E for each in materials)
    (most, least), sizes = contact.curvatures[:, case].T, np.sqrt(interface.areas)
    on_line = np.sqrt(forces / sizes * modulus * most / np.pi)
    on_point = np.cbrt(6 * forces * modulus**2 * most * least) / np.pi
    zones, peaks = interface.zones(forces > 0), np.zeros(len(forces))
    np.maximum.at(peaks, zones, np.maximum.reduce([on_line, on_point, interface.pressures(forces)]))
    widths = 2 * peaks[zones] / np.maximum(modulus * most, 1e-30)
    is_narrow = (forces > 0) & (widths < _RESOLVED * sizes)
    return np.where(is_narrow, peaks[zones], 0), np.where(is_narrow, widths, 0)
