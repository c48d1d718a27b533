"""What a checker should know of a result, beyond its checks."""

from collections.abc import Iterator, Sequence

import numpy as np

from bogiefem.core.formatting import format_number, format_point
from bogiefem.loadcases.cases import Loading
from bogiefem.results.connection_warnings import connection_warnings
from bogiefem.results.model_warnings import model_warnings
from bogiefem.results.result import Convergence
from bogiefem.stresses.case_result import CaseResult
from bogiefem.stresses.exclusions import Exclusion
from bogiefem.stresses.mesh_level import MeshLevel
from bogiefem.stresses.model_level import ModelLevel


def warnings_of(
    level: ModelLevel,
    loading: Loading,
    convergence: Convergence,
    cases: Sequence[CaseResult],
    exclusions: Sequence[Exclusion],
) -> Iterator[str]:
    yield from model_warnings(level, loading)
    if not convergence.converged:
        yield convergence.outcome
    for index, body in enumerate(level.bodies):
        own = (case.bodies[index] if case.bodies else case for case in cases)
        if len(body.estimator.singular) and any(
            c.peak_von_mises_mpa and not c.peak_singular for c in own
        ):
            yield _on_singular_edges(body, level.name_of(body))
    for zone in exclusions:
        yield (
            f"Not judged: {zone.zone}. The stress there reaches "
            f"{format_number(zone.peak_von_mises_mpa, 4)} MPa in the case {zone.case}."
        )
    yield from connection_warnings(level, cases)
    if moved := level.mesh.straightened_nodes:
        yield f"{moved} nodes were moved off the surface to untangle elements."


def _on_singular_edges(level: MeshLevel, body: str | None) -> str:
    singular = level.estimator.singular
    structural = np.nan_to_num([peaks.structural.values for peaks in level.peaks]).max(axis=0)
    edge = int(structural.argmax())
    return (
        f"{repr(body) if body else 'The model'} has edges at which elastic stress has no finite "
        "value. Their structural stress is judged. The highest is "
        f"{format_number(structural[edge], 4)} MPa, at {format_point(singular.middles[edge])}: "
        f"{singular.cause_of(edge)}."
    )
