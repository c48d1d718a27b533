"""One load case's fields and figures. The attributes are keys of summary.json, or VTU arrays."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Self

from bogiefem.core.arrays import Floats
from bogiefem.stresses.probes.readings import LineReading, PointReading, SectionReading


@dataclass(frozen=True)
class Resultant:
    force_n: tuple[float, ...]
    moment_nmm: tuple[float, ...]  # about the origin

    @classmethod
    def of(cls, six: Floats) -> Self:
        return cls(tuple(six[:3].tolist()), tuple(six[3:].tolist()))


@dataclass(frozen=True)
class HotSpot:
    von_mises_mpa: float
    at_mm: tuple[float, ...]
    faces: tuple[str, ...]  # the named faces that it lies on
    error: float  # estimated, and relative
    singular: bool
    structural_stress_mpa: float | None  # of a singular one
    where: str = ""  # in words
    body: str | None = None  # of an assembly


@dataclass(frozen=True)
class ContactResult:
    name: str
    interference_mm: float  # on the diameter; a clearance is negative
    max_pressure_mpa: float
    min_pressure_mpa: float
    mean_pressure_mpa: float
    open_share: float  # of the area that may touch
    lifts_off: bool
    force_n: tuple[float, ...]  # on the part, or on the body of a connection's first face
    holding_force_n: float | None = None  # at which it would slip, if its friction is given
    holding_torque_nmm: float | None = None


@dataclass(frozen=True)
class ConnectionResult:
    """What the body of its second face exerts on that of its first."""

    name: str
    force_n: tuple[float, ...]
    moment_nmm: tuple[float, ...]  # about `at_mm`
    at_mm: tuple[float, ...]  # its centre


@dataclass(frozen=True)
class LiftingResult:
    """Of a support that pushes and never pulls."""

    name: str  # of its face
    open_share: float  # of that face's area
    max_pressure_mpa: float


@dataclass(frozen=True)
class BodyCase:
    """One body of an assembly in one case."""

    name: str
    peak_von_mises_mpa: float
    peak_at_mm: tuple[float, ...]
    peak_error: float
    peak_singular: bool
    structural_stress_mpa: float | None
    allowable_mpa: float
    max_deflection_mm: float


@dataclass(frozen=True)
class CaseResult:
    name: str
    peak_von_mises_mpa: float
    peak_at_mm: tuple[float, ...]
    peak_error: float
    peak_singular: bool
    max_deflection_mm: float
    applied: Resultant
    reactions: dict[str, Resultant]
    inertia_relief: Resultant
    imbalance: float
    displacement: Floats = field(repr=False, compare=False)  # (node, 3) [mm]
    stress: Floats = field(repr=False, compare=False)  # (node, 6): xx, yy, zz, xy, yz, xz [MPa]
    von_mises: Floats = field(repr=False, compare=False)
    principal: Floats = field(repr=False, compare=False)  # (node, 3), the greatest first
    utilisation: Floats = field(repr=False, compare=False)
    contact_pressure: Floats | None = field(default=None, repr=False, compare=False)  # [MPa]
    structural_stress_mpa: float | None = None  # the highest at any singular place
    hot_spots: tuple[HotSpot, ...] = ()  # the highest first
    points: tuple[PointReading, ...] = ()
    sections: tuple[SectionReading, ...] = ()
    lines: tuple[LineReading, ...] = ()
    contacts: tuple[ContactResult, ...] = ()
    allowable_mpa: float = field(default=math.nan, kw_only=True)  # the least of any body
    bodies: tuple[BodyCase, ...] = field(default=(), kw_only=True)
    connections: tuple[ConnectionResult, ...] = field(default=(), kw_only=True)
    lifting: tuple[LiftingResult, ...] = field(default=(), kw_only=True)
