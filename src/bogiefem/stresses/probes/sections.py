"""The forces across a plane, and the stresses that beam theory gives for them."""

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.loadcases.probes import SectionProbe
from bogiefem.loadcases.rigid import resultant
from bogiefem.materials import Material
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.queries.cuts import cut
from bogiefem.stresses.nodal.tensors import element_forces
from bogiefem.stresses.probes.readings import SectionReading


class Section:
    """The forces come from the cut elements' nodal forces, and so balance the loads exactly."""

    def __init__(self, probe: SectionProbe, mesh: Mesh) -> None:
        point, normal = np.array(probe.plane.point_and_normal, dtype=float)
        near = None if probe.near is None else np.array(probe.near)
        self._name, self._cut = probe.name, cut(mesh, point, normal, near)
        self._elements = mesh.integration_of(self._cut.elements)
        self._across = np.linalg.svd(self._cut.normal[None])[2][1:]

        points, areas = self._cut.quadrature
        self._area = float(areas.sum())
        self._centroid = areas @ points / self._area
        flat = (points - self._centroid) @ self._across.T
        self._second_moments = flat.T * areas @ flat
        self._offsets = mesh.nodes[self._elements.tets] - self._centroid

    def read(self, material: Material, displacement: Floats) -> SectionReading:
        part, normal = self._elements, self._cut.normal
        nodal = element_forces(material, displacement, part)
        ahead = self._cut.is_ahead[part.tets]
        force, moment = np.split(resultant(self._offsets[ahead], nodal[ahead]), 2)
        slope = np.linalg.solve(self._second_moments, self._across @ np.cross(normal, moment))
        bending = (self._cut.triangles - self._centroid) @ self._across.T @ slope
        return SectionReading(
            name=self._name,
            centroid_mm=tuple(self._centroid.tolist()),
            normal=tuple(normal.tolist()),
            area_mm2=self._area,
            force_n=tuple(force.tolist()),
            moment_nmm=tuple(moment.tolist()),
            normal_force_n=float(force @ normal),
            shear_force_n=float(np.linalg.norm(self._across @ force)),
            bending_moment_nmm=float(np.linalg.norm(self._across @ moment)),
            torque_nmm=float(moment @ normal),
            mean_stress_mpa=float(force @ normal / self._area),
            bending_stress_mpa=float(np.abs(bending).max()),
        )
