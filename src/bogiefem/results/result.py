"""The result of a run. Its attributes are the keys of summary.json, plus the fields."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, fields, is_dataclass
from typing import TYPE_CHECKING, Any, Self

from bogiefem.checks.buckling.summary import BucklingResult
from bogiefem.checks.fatigue.summary import FatigueResult
from bogiefem.checks.vibration.summary import NaturalMode
from bogiefem.core.arrays import Floats, Indices
from bogiefem.core.verdicts import Check, Verdict, worst
from bogiefem.forces.sheet import Line, Sheet
from bogiefem.materials import Material
from bogiefem.results.further import Layer
from bogiefem.stresses.case_result import CaseResult
from bogiefem.stresses.exclusions import Exclusion

if TYPE_CHECKING:
    import pyvista

    from bogiefem.core.tables import Table
    from bogiefem.loadcases.cases import Loading
    from bogiefem.meshes.mesh import Mesh

FORMAT = 1


@dataclass(frozen=True)
class MeshResult:
    dofs: int
    elements: int
    nodes: Floats = field(repr=False, compare=False)  # (node, 3) [mm]
    tets: Indices = field(repr=False, compare=False)  # (element, 10), in VTK's order
    faces: dict[str, Indices] = field(repr=False, compare=False)  # (triangle, 6) each
    # The bushes and pins in contact with the part, by name. They are not judged.
    inserts: dict[str, MeshResult] = field(default_factory=dict, repr=False, compare=False)

    @classmethod
    def of(cls, mesh: Mesh, inserts: dict[str, Mesh] | None = None) -> Self:
        faces = {name: face.triangles for name, face in mesh.faces.items()}
        others: dict[str, MeshResult] = {name: cls.of(m) for name, m in (inserts or {}).items()}
        return cls(mesh.nodes.size, len(mesh.tets), mesh.nodes, mesh.tets, faces, others)


@dataclass(frozen=True)
class Estimate:
    value: float
    unit: str
    error: float  # relative


@dataclass(frozen=True)
class Step:
    """One mesh of a run. For each case, the stress that is judged and its relative error."""

    dofs: int
    stresses_mpa: dict[str, float]
    errors: dict[str, float]
    further: dict[str, Estimate] = field(default_factory=dict)  # fatigue, frequencies and buckling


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
    convergence: Convergence | None = None
    cases: tuple[CaseResult, ...] = ()
    fatigue: FatigueResult | None = None
    modes: tuple[NaturalMode, ...] = ()
    buckling: tuple[BucklingResult, ...] = ()
    layers: tuple[Layer, ...] = ()
    checks: tuple[Check, ...]
    comparisons: tuple[Comparison, ...] = ()
    exclusions: tuple[Exclusion, ...] = ()
    warnings: tuple[str, ...] = ()
    calculation: Sheet
    timings_s: dict[str, float]
    versions: dict[str, str]
    study: dict[str, Any]
    loading: Loading | None = field(default=None, repr=False, compare=False)
    inputs: Table | None = field(default=None, repr=False, compare=False)  # the study, with units

    @property
    def verdict(self) -> Verdict:
        return worst(check.verdict for check in self.checks)

    def free_name(self, wanted: str) -> str:
        """For a new layer: a name that no case and no other layer has."""
        taken = {case.name for case in self.cases} | {layer.name for layer in self.layers}
        return self.free_name(f"{wanted}_field") if wanted in taken else wanted

    def grid(self, case: str | None = None) -> pyvista.UnstructuredGrid:
        """The named case or layer as a PyVista grid. Without a name, the cases' envelope."""
        from bogiefem.results.vtu import grid_of

        return grid_of(self, case)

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
