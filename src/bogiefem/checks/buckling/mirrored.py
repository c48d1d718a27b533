"""The lowest buckling mode that planes of symmetry hide: by FE, as a column or as a ring."""

import itertools
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bogiefem.checks.buckling.antisymmetric import hidden_factors
from bogiefem.checks.buckling.case_modes import prestress_of
from bogiefem.checks.buckling.equivalent_beam import SLICES, EquivalentBeam
from bogiefem.core.formatting import format_number
from bogiefem.loadcases.cases import Loading
from bogiefem.loadcases.loads import Pressure
from bogiefem.loadcases.restraints import LiftingRestraint
from bogiefem.loadcases.rigid import ALIGNED
from bogiefem.loadcases.symmetry import Plane, planes_of
from bogiefem.stresses.model_level import ModelLevel
from bogiefem.stresses.nodal.tensors import as_matrices


@dataclass(frozen=True)
class HiddenMode:
    face: str
    factor: float  # the least that the elastic one may be
    stress: float  # force over area [MPa]
    is_unbounded: bool = False  # nothing on a sector tells how it whirls, or how its masses tip

    @property
    def finding(self) -> str:
        if self.is_unbounded:
            return (
                f"the sector that '{self.face}' bounds hides the sideways motion in which a part "
                "whirls as it spins, or tips under its masses."
            )
        return (
            f"if the face '{self.face}' is a plane of symmetry, it hides a mode "
            "whose buckling factor may be as low as "
            f"{format_number(self.factor, 3)}."
        )

    @property
    def cure(self) -> str:
        return f"Model {'a quarter or ' * self.is_unbounded}the whole part"


class HiddenModes:
    def __init__(
        self, level: ModelLevel, loading: Loading, required: float, is_guided: bool
    ) -> None:
        self._level, self._loading, self._required = level, loading, required
        self._planes = [] if is_guided else planes_of(level.mesh, loading.supports)
        planes = [(plane.name, plane.face, plane.normal) for plane in self._planes]
        normals, names = [plane.normal for plane in self._planes], {p.name for p in self._planes}
        # As on the whole part: the planes take a cut face's sideways motions off its restraint.
        supports = [s for s in loading.supports if self._planes and s.on in level.mesh.faces]
        others = (support.on_mesh(level.mesh) for support in supports if support.on not in names)
        props = [each for each in others if not isinstance(each, LiftingRestraint)]
        self._sectors = [
            (one, other)
            for one, other in itertools.combinations(self._planes, 2)
            if one.is_bounding and other.is_bounding
            if ALIGNED < abs(one.normal @ other.normal) < 1 - ALIGNED**2
        ]
        self._beams = [
            beam
            for name, patch, normal in planes
            # Between two opposite faces the part is a slice in plane strain.
            if all(normal @ other > ALIGNED - 1 for other in normals)
            if (beam := EquivalentBeam(level, name, patch, normal, normals, props)).is_slender
        ]

    def lowest(self, case: int) -> HiddenMode | None:
        """The one with the least factor, if the case has any."""
        if self._sectors and prestress_of(self._level, self._loading, case).body_field.any():
            return HiddenMode(self._sectors[0][0].name, 0, 0, is_unbounded=True)
        displacement = self._level.solution.cases[case].mechanical
        mesh, loads = self._level.mesh, self._loading.cases[case].loads
        pressed = (mesh.faces.get(load.on) for load in loads if isinstance(load, Pressure))
        has_thrust = any(face is not None and face.flat_normal is None for face in pressed)
        tensors = self._level.stresses[case].tensors * has_thrust
        modes = [
            HiddenMode(beam.name, *found)
            for beam in self._beams
            if (found := beam.buckling(displacement, tensors))
        ]
        modes += filter(None, (_ring_mode(self._level, case, *pair) for pair in self._sectors))
        if case in self._antisymmetric:
            factor, face = self._antisymmetric[case]
            modes.append(HiddenMode(face, factor, max((m.stress for m in modes), default=0)))
        return min(modes, key=lambda mode: mode.factor, default=None)

    @cached_property
    def _antisymmetric(self) -> dict[int, tuple[float, str]]:
        return hidden_factors(self._level, self._loading, self._planes, self._required)


def _ring_mode(level: ModelLevel, case: int, one: Plane, other: Plane) -> HiddenMode | None:
    """A sector hides the oval of a long tube, which buckles at a hoop stress of E·t²/(4·R²)."""
    face, axis = one.face, np.cross(one.normal, other.normal)
    sine = float(np.linalg.norm(axis))
    tensors = as_matrices(face.at_points(level.stresses[case].tensors))
    hoop = -(tensors @ one.normal @ one.normal)
    distances = np.abs((face.points - other.face.centroid) @ other.normal) / sine
    # Slice by slice, or a thick end would lend the tube its wall.
    along = face.points @ axis / sine
    slices = np.minimum((along - along.min()) / np.ptp(along) * SLICES, SLICES - 1).astype(int)
    areas, forces, radii = (np.bincount(slices, face.areas * x) for x in (1, hoop, distances))
    if not (is_pressed := forces > 0).any():
        return None
    areas, forces, radii = areas[is_pressed], forces[is_pressed], radii[is_pressed]
    walls, stresses = areas * SLICES / np.ptp(along), forces / areas
    factors = level.softest.E * (walls * areas / (2 * radii)) ** 2 / stresses
    return HiddenMode(one.name, float(factors.min()), float(stresses[factors.argmin()]))
