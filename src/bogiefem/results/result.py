"""The result of a run. Its attributes are the keys of summary.json, plus the fields."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from typing import TYPE_CHECKING, Any, TypeVar

from bogiefem.checks.display import Layer, Section
from bogiefem.checks.registry import KINDS
from bogiefem.core.verdicts import Check, Verdict, worst
from bogiefem.forces.sheet import Line, Sheet
from bogiefem.materials import Material
from bogiefem.results.mesh_result import MeshResult
from bogiefem.stresses.bands import Estimate
from bogiefem.stresses.case_result import CaseResult

if TYPE_CHECKING:
    import pyvista

    from bogiefem.core.tables import Table
    from bogiefem.loadcases.cases import Loading
    from bogiefem.stresses.exclusions import Exclusion

_Block = TypeVar("_Block")
FORMAT = 1
_FOUND_NOTHING = {key: value for kind in KINDS for key, value in kind.summary.items()}


@dataclass(frozen=True)
class Step:
    """One mesh of a run. For each case, the stress that is judged and its relative error."""

    dofs: int
    stresses_mpa: dict[str, float]
    errors: dict[str, float]
    further: dict[str, Estimate] = field(default_factory=dict)  # what the kinds of check estimate


@dataclass(frozen=True)
class Convergence:
    tolerance: float
    max_unknowns: int
    converged: bool
    outcome: str  # a sentence on why the refinement ended
    history: tuple[Step, ...]
    was_cut_short: bool = False  # by a budget, or by a mesh that failed


@dataclass(frozen=True)
class SolverResult:
    method: str
    iterations: int
    free_motions: int  # held by inertia relief


@dataclass(frozen=True)
class BodyResult:
    """One body of an assembly. Its nodes follow those of the bodies before it."""

    name: str
    material: Material
    mass_kg: float
    allowable_mpa: float
    dofs: int


@dataclass(frozen=True, kw_only=True)
class Result:
    """A hand calculation alone has no cases, and None where a mesh would be needed."""

    title: str
    mass_kg: float | None = None
    material: Material | None = None  # of an assembly, its first body's
    allowable_mpa: float | None = None  # and the least of its bodies'
    bodies: tuple[BodyResult, ...] = ()
    mesh: MeshResult | None = None
    solver: SolverResult | None = None
    convergence: Convergence | None = None
    cases: tuple[CaseResult, ...] = ()
    layers: tuple[Layer, ...] = ()
    checks: tuple[Check, ...]
    exclusions: tuple[Exclusion, ...] = ()
    warnings: tuple[str, ...] = ()
    calculation: Sheet
    timings_s: dict[str, float]
    versions: dict[str, str]
    study: dict[str, Any]
    loading: Loading | None = field(default=None, repr=False, compare=False)
    inputs: Table | None = field(default=None, repr=False, compare=False)  # the study, with units
    findings: Mapping[str, Any] = field(default_factory=dict, repr=False)  # the kinds' own keys
    sections: tuple[Section, ...] = field(default=(), repr=False, compare=False)  # of the report
    assumptions: tuple[str, ...] = field(default=(), repr=False, compare=False)

    def __getattr__(self, key: str) -> Any:
        if key not in _FOUND_NOTHING:
            raise AttributeError(f"'Result' object has no attribute '{key}'")
        return self.findings.get(key, _FOUND_NOTHING[key])

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *_FOUND_NOTHING]

    @property
    def verdict(self) -> Verdict:
        return worst(check.verdict for check in self.checks)

    @property
    def allowables_mpa(self) -> list[float]:
        """Those that the cases and their bodies have, the lowest first."""
        of_bodies = (body.allowable_mpa for case in self.cases for body in case.bodies)
        return sorted({*(case.allowable_mpa for case in self.cases), *of_bodies})

    @property
    def stress_field(self) -> str:
        """The one to draw. No one scale of stress shows bodies of different strengths."""
        return "utilisation" if len({b.allowable_mpa for b in self.bodies}) > 1 else "von_mises"

    def blocks(self, kind: type[_Block]) -> list[_Block]:
        """Those of one type, in all the sections."""
        return [b for section in self.sections for b in section.blocks if isinstance(b, kind)]

    def grid(self, case: str | None = None) -> pyvista.UnstructuredGrid:
        """The named case or layer as a PyVista grid. Without a name, the cases' envelope."""
        from bogiefem.results.vtu import grid_of

        return grid_of(self.mesh, self.cases, self.layers, case)

    def summary(self) -> dict[str, Any]:
        """What summary.json holds."""
        heading = {"format": FORMAT, "title": self.title, "verdict": self.verdict.value}
        return {**heading, **plain(self), **plain({**_FOUND_NOTHING, **self.findings})}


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
