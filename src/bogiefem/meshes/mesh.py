"""The mesh that the later stages work on."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import skfem
from skfem.mapping import MappingIsoparametric

from bogiefem.arrays import Floats, Indices
from bogiefem.errors import InputError, suggest
from bogiefem.meshes.cylinders import CylinderFit
from bogiefem.meshes.element import TET
from bogiefem.meshes.surface import Surface

# Four points, as CalculiX and Abaqus take for this element: exact where its edges are straight.
_INTEGRATION_ORDER = 2
_CHUNK = 10_000


@dataclass(frozen=True, eq=False)
class Integration:
    """The shape functions of a run of elements at their integration points."""

    tets: Indices  # (element, node)
    local_points: Floats  # (point, axis)
    values: Floats  # (point, node)
    gradients: Floats  # (element, point, node, axis) [1/mm]
    volumes: Floats  # (element, point) [mm³]


@dataclass(frozen=True, eq=False)
class Mesh:
    """Curved 10-node tetrahedra, numbered as scikit-fem numbers them: corner nodes first."""

    topology: skfem.MeshTet2
    skin: Surface
    faces: Mapping[str, Surface]
    straightened_nodes: int = 0

    @property
    def nodes(self) -> Floats:
        return self.skin.nodes

    @cached_property
    def tets(self) -> Indices:
        return np.ascontiguousarray(self.topology.dofs.element_dofs.T, dtype=np.intp)

    @property
    def corner_count(self) -> int:
        return int(self.topology.nvertices)

    @property
    def extent(self) -> float:
        """The diagonal of the bounding box [mm]."""
        return float(np.linalg.norm(np.ptp(self.nodes, axis=0)))

    @cached_property
    def nodal_volumes(self) -> Floats:
        """The integral of each node's shape function [mm³]. At corners it is negative."""
        volumes = np.zeros(len(self.nodes))
        for part in self.integration:
            np.add.at(volumes, part.tets, part.volumes @ part.values)
        return volumes

    @property
    def volume(self) -> float:
        return float(self.nodal_volumes.sum())

    @property
    def centroid(self) -> Floats:
        return self.nodal_volumes @ self.nodes / self.volume

    @cached_property
    def integration(self) -> tuple[Integration, ...]:
        return tuple(self._integrate())

    def face(self, name: str) -> Surface:
        if name not in self.faces:
            raise InputError(f"there is no face named '{name}'. {suggest(name, self.faces)}")
        return self.faces[name]

    def cylinder(self, name: str) -> CylinderFit:
        if cylinder := self.face(name).cylinder:
            return cylinder
        raise InputError(f"the face '{name}' is not one cylinder. Name a single bore or seat.")

    def _integrate(self) -> Iterator[Integration]:
        for start in range(0, len(self.tets), _CHUNK):
            elements = np.arange(start, min(start + _CHUNK, len(self.tets)))
            basis = skfem.CellBasis(
                self.topology,
                TET,
                MappingIsoparametric(self.topology, TET),  # a new one, as each hoards its Jacobians
                intorder=_INTEGRATION_ORDER,
                elements=elements,
                dofs=self.topology.dofs,
                disable_doflocs=True,
            )
            fields = [function for (function,) in basis.basis]
            yield Integration(
                self.tets[elements],
                basis.X.T,
                np.array([np.asarray(field)[0] for field in fields]).T,
                np.ascontiguousarray(np.array([f.grad for f in fields]).transpose(2, 3, 0, 1)),
                basis.dx,
            )
