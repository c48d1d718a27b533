"""A kind of check on one mesh: what it is given, what it asks of the next, and its findings."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, TypeVar

import numpy as np

from bogiefem.checks.display import Layer, Mark, Section
from bogiefem.core.arrays import Floats
from bogiefem.core.verdicts import Check
from bogiefem.loadcases.cases import Loading
from bogiefem.loadcases.model import Model
from bogiefem.materials import allowable_stress
from bogiefem.meshes.generation.bodies import SizeFields
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.size_field import SizePoints
from bogiefem.runtime.stages import Stages
from bogiefem.stresses.bands import Estimate
from bogiefem.stresses.case_result import CaseResult
from bogiefem.stresses.criteria import StressCriteria
from bogiefem.stresses.mesh_level import MeshLevel
from bogiefem.stresses.model_level import ModelLevel

_Assessment = TypeVar("_Assessment", bound="Assessment")


@dataclass(frozen=True)
class Remeshing:
    """For a kind that refines meshes of its own. The defaults are for a mesh that must stay."""

    tolerance: float = 0.02
    # From a model, what is asked of it, the fields it was made with, and the most unknowns.
    finer: Callable[[Model, SizeRequest, SizeFields, int], tuple[Model, SizeFields]] | None = None
    cure: str = ""  # if there is no finer mesh
    aside: Callable[[], AbstractContextManager[None]] = nullcontext  # not the run's step's time


@dataclass(frozen=True, eq=False)
class Context:
    """What all the kinds share on one mesh."""

    level: ModelLevel
    loading: Loading
    stage: Stages
    assessments: list[Assessment] = field(default_factory=list)  # so far, in the registry's order
    cache: dict[str, Any] = field(default_factory=dict)  # what one kind leaves for a later one
    is_provisional: bool = False  # known only to a kind that seldom refines: others ask for more
    remeshing: Remeshing = Remeshing()
    solve_other: Callable[[Loading, StressCriteria], ModelLevel] | None = None  # on this mesh

    def safety_factor(self, case: int) -> float:
        return self.loading.cases[case].safety_factor or self.level.criteria.safety_factor

    def allowable(self, case: int, body: MeshLevel | None = None) -> float:
        """The stress [MPa]. Without a body it is the least, which goes with `level.stress_band`."""
        strength = body.body.material.yield_strength if body else self.level.strength
        pulsating = self.level.criteria.pulsating_factor
        return allowable_stress(strength, pulsating, self.safety_factor(case))

    def allowables(self, case: int) -> list[float]:
        """Those of each body."""
        return [self.allowable(case, body) for body in self.level.bodies]

    def assessment(self, kind: type[_Assessment]) -> _Assessment:
        return next(each for each in self.assessments if isinstance(each, kind))

    def estimates(self) -> dict[str, Estimate]:
        return {k: v for each in self.assessments for k, v in each.estimates().items()}


class Priority(IntEnum):
    """Where the budget does not allow every request, those of the first priority are met."""

    VERDICT = 0  # a check's verdict may turn on it
    GOVERNING_VALUE = 1
    OTHER_VALUE = 2


@dataclass(frozen=True, eq=False)
class SizeRequest:
    sizes: Floats  # for each node of the joined mesh [mm], or infinity
    priority: Priority = Priority.VERDICT
    case: int | None = None  # among many cases, it lapses if no kind finds that one significant
    between_nodes: SizePoints = field(default_factory=SizePoints)

    @classmethod
    def at_points(cls, mesh: Mesh, points: SizePoints, priority: Priority) -> SizeRequest:
        return cls(np.full(len(mesh.nodes), np.inf), priority, between_nodes=points)

    def __bool__(self) -> bool:
        return bool(len(self.between_nodes) or np.isfinite(self.sizes).any())

    def __or__(self, other: SizeRequest) -> SizeRequest:
        """What meets both."""
        points = self.between_nodes + other.between_nodes
        return SizeRequest(np.minimum(self.sizes, other.sizes), between_nodes=points)


@dataclass(eq=False)
class Findings:
    """On the last mesh. Each kind adds its own, and may withdraw the passes of earlier ones."""

    cases: Mapping[str, CaseResult]
    cure: str  # a sentence on how to narrow an error band
    is_unconfirmed: bool  # the mesh could not be refined as far as was asked
    checks: list[Check] = field(default_factory=list)
    summary: dict[str, Any] = field(default_factory=dict)
    layers: list[Layer] = field(default_factory=list)
    sections: list[Section] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    # By the name of a check of a life: what a megapascal more in its greatest cycle adds to it.
    gains: dict[str, float] = field(default_factory=dict)

    def add_layer(
        self,
        name: str,
        caption: str,
        peak: Floats,
        arrays: dict[str, Floats],
        marks: Iterable[Mark] = (),
    ) -> str:
        """Returns its name, which is lengthened if a case or another layer has it."""
        while name in self.cases or any(name == layer.name for layer in self.layers):
            name += "_field"
        self.layers.append(Layer(name, caption, tuple(peak.tolist()), arrays, tuple(marks)))
        return name


class Assessment(ABC):
    def estimates(self) -> dict[str, Estimate]:
        """The values that must converge besides the cases' peaks, by name."""
        return {}

    def size_requests(self, tolerance: float) -> Iterable[SizeRequest]:
        """The refinement ends when no kind asks for finer elements."""
        return ()

    def significant_cases(self) -> set[int]:
        """Those that are near enough to a limit, or to the worst, to be refined for."""
        return set()

    def settled_checks(self) -> Iterable[Check]:
        """Those that no later mesh of the run changes. Later kinds may plan by them."""
        return ()

    def record(self) -> Any:
        """What the next mesh's assessment needs of this one. It must not hold on to the mesh."""
        return None

    @abstractmethod
    def conclude(self, findings: Findings) -> None: ...
