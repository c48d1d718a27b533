"""The result of a run. Its attributes are the keys of summary.json, plus the fields."""

import math
from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any, Self

from bogiefem.arrays import Floats, Indices
from bogiefem.forces.sheet import Line, Sheet
from bogiefem.materials import Material
from bogiefem.verdicts import Check, Verdict, worst

FORMAT = 1


@dataclass(frozen=True)
class Resultant:
    force_n: tuple[float, ...]
    moment_nmm: tuple[float, ...]  # about the origin

    @classmethod
    def of(cls, six: Floats) -> Self:
        return cls(tuple(six[:3].tolist()), tuple(six[3:].tolist()))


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


@dataclass(frozen=True)
class MeshResult:
    dofs: int
    elements: int
    nodes: Floats = field(repr=False, compare=False)  # (node, 3) [mm]
    tets: Indices = field(repr=False, compare=False)  # (element, 10), in VTK's order


@dataclass(frozen=True)
class SolverResult:
    method: str
    iterations: int
    free_motions: int  # held by inertia relief


@dataclass(frozen=True)
class Comparison:
    name: str
    case: str
    hand: float
    fe: float
    unit: str
    ratio: float  # FE over hand


@dataclass(frozen=True, kw_only=True)
class Result:
    """A hand calculation alone has no cases, and None where a mesh would be needed."""

    title: str
    mass_kg: float | None = None
    material: Material | None = None
    allowable_mpa: float | None = None
    mesh: MeshResult | None = None
    solver: SolverResult | None = None
    cases: tuple[CaseResult, ...] = ()
    checks: tuple[Check, ...]
    comparisons: tuple[Comparison, ...] = ()
    warnings: tuple[str, ...] = ()
    calculation: Sheet
    timings_s: dict[str, float]
    versions: dict[str, str]
    study: dict[str, Any]

    @property
    def verdict(self) -> Verdict:
        return worst(check.verdict for check in self.checks)

    def summary(self) -> dict[str, Any]:
        """What summary.json holds."""
        return {"format": FORMAT, "title": self.title, "verdict": self.verdict.value, **plain(self)}


def plain(value: Any) -> Any:
    """The value as JSON holds it, without the arrays. JSON has no infinity, so that is null."""
    if isinstance(value, Sheet):
        return plain(value.lines)
    if isinstance(value, Line):
        return plain(value.to_dict())
    if is_dataclass(value):
        return {f.name: plain(getattr(value, f.name)) for f in fields(value) if f.repr}
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
