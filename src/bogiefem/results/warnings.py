"""What a checker should know of a result, beyond its checks."""

from collections.abc import Iterator, Sequence

import numpy as np

from bogiefem.core.formatting import format_number, format_point
from bogiefem.loadcases.cases import Loading
from bogiefem.results.model_warnings import model_warnings
from bogiefem.results.result import Convergence
from bogiefem.stresses.case_result import CaseResult
from bogiefem.stresses.exclusions import Exclusion
from bogiefem.stresses.mesh_level import MeshLevel


def warnings_of(
    level: MeshLevel,
    loading: Loading,
    convergence: Convergence,
    cases: Sequence[CaseResult],
    exclusions: Sequence[Exclusion],
) -> Iterator[str]:
    yield from model_warnings(level, loading)
    if not convergence.converged:
        yield convergence.outcome
    is_regular = [not case.peak_singular for case in cases if case.peak_von_mises_mpa]
    if len(level.estimator.singular) and any(is_regular):
        yield _on_singular_edges(level)
    for zone in exclusions:
        yield (
            f"Not judged: {zone.zone}. The stress there reaches "
            f"{format_number(zone.peak_von_mises_mpa, 4)} MPa in the case {zone.case}."
        )
    for index, contact in enumerate(level.model.connections):
        is_pressed = contact.interferences > 0
        opened = [
            c for c, on in zip(cases, is_pressed, strict=True) if on and c.contacts[index].lifts_off
        ]
        if opened:
            widest = max(opened, key=lambda case: case.contacts[index].open_share)
            yield (
                f"The press fit '{contact.name}' lifts off in {len(opened)} of {len(cases)} cases, "
                f"on up to {widest.contacts[index].open_share:.0%} of the bore ({widest.name})."
            )
    if level.model.connections:
        yield "The stresses in the bushes and pins themselves are not judged."
    if moved := level.mesh.straightened_nodes:
        yield f"{moved} nodes were moved off the surface to untangle elements."


def _on_singular_edges(level: MeshLevel) -> str:
    singular = level.estimator.singular
    structural = np.nan_to_num([peaks.structural.values for peaks in level.peaks]).max(axis=0)
    edge = int(structural.argmax())
    return (
        "The model has edges at which elastic stress has no finite value. Their structural "
        "stress is judged. The highest is "
        f"{format_number(structural[edge], 4)} MPa, at {format_point(singular.middles[edge])}: "
        f"{singular.cause_of(edge)}."
    )
