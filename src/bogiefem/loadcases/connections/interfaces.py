"""How a contact pressure acts on a bore and on its bush or pin, whose meshes need not match.

The pressure is linear between the bore's corner nodes. Both bodies take it at the bore's
integration points, so that action and reaction are exactly equal.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array, csr_array

from bogiefem.core.arrays import Floats, Indices, unknowns_of
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.queries.locate import locate
from bogiefem.meshes.surface import Surface


@dataclass(frozen=True, eq=False)
class Interface:
    """A row holds the nodal forces of 1 N of contact force, spread round one corner node."""

    bore: Surface
    corners: Indices
    areas: Floats  # that each corner stands for [mm²]
    averaging: csr_array  # takes a mean of the pressure round each corner
    patterns: tuple[csr_array, csr_array]  # on the body with the bore, and on the other

    def pressures(self, forces: Floats) -> Floats:
        """Round each corner [MPa], from their contact forces. The mean evens out the facets."""
        return np.asarray(self.averaging @ (forces / self.areas))

    def nodal_pressure(self, forces: Floats) -> Floats:
        """The same at all the nodes of the bore's body."""
        pressure = np.zeros(len(self.bore.nodes))
        pressure[self.corners] = self.pressures(forces)
        at_corners = pressure[self.bore.triangles[:, :3]]
        pressure[self.bore.triangles[:, 3:]] = (at_corners + np.roll(at_corners, -1, axis=1)) / 2
        return pressure


def join(mesh: Mesh, face: str, insert: Mesh) -> Interface:
    bore = mesh.face(face)
    corners, shares = bore.linear_shapes
    areas = shares.T @ bore.areas
    spread = (shares * bore.areas[:, None] / areas).T.tocsr()
    outwards, located = mesh.cylinder(face).radial(bore.points), locate(insert, bore.points)
    return Interface(
        bore,
        corners,
        areas,
        spread @ shares,
        (
            spread @ _point_forces(*bore.shapes, outwards, mesh),
            spread @ _point_forces(located.nodes, located.weights, -outwards, insert),
        ),
    )


def _point_forces(nodes: Indices, weights: Floats, directions: Floats, mesh: Mesh) -> csr_array:
    """A row of nodal forces for a unit force at each point."""
    values = weights[..., None] * directions[:, None]
    rows = np.broadcast_to(np.arange(len(nodes))[:, None, None], values.shape)
    places = rows.ravel(), unknowns_of(nodes)
    return coo_array((values.ravel(), places), shape=(len(nodes), mesh.nodes.size)).tocsr()
