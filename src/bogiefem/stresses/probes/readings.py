"""What the probes read. The attributes are keys of summary.json."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class PointReading:
    name: str
    at_mm: tuple[float, ...]
    von_mises_mpa: float
    error: float
    stress_mpa: tuple[float, ...]  # xx, yy, zz, xy, yz, xz
    displacement_mm: tuple[float, ...]
    deflection_mm: float


@dataclass(frozen=True)
class SectionReading:
    """What the material on the side that the normal points to exerts on the other side."""

    name: str
    centroid_mm: tuple[float, ...]
    normal: tuple[float, ...]
    area_mm2: float
    force_n: tuple[float, ...]
    moment_nmm: tuple[float, ...]  # about the centroid
    normal_force_n: float  # positive in tension
    shear_force_n: float
    bending_moment_nmm: float
    torque_nmm: float
    mean_stress_mpa: float  # the normal force over the area
    bending_stress_mpa: float  # the greatest that beam theory gives for the bending moment

    @property
    def mean_shear_mpa(self) -> float:
        return self.shear_force_n / self.area_mm2


@dataclass(frozen=True)
class LineReading:
    """The stress along a line, as a constant and a linear part."""

    name: str
    start_mm: tuple[float, ...]
    end_mm: tuple[float, ...]
    membrane_mpa: float  # this and the next two are von Mises stresses
    bending_mpa: float
    membrane_plus_bending_mpa: float  # at the worse end
    membrane_stress_mpa: tuple[float, ...]  # xx, yy, zz, xy, yz, xz
    bending_stress_mpa: tuple[float, ...]  # at the start; at the end it has the other sign
