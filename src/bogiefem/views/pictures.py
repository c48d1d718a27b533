"""The pictures of a result. They are drawn in a child process, which VTK may crash."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from bogiefem.checks.display import Layer, LayerPictures
from bogiefem.checks.registry import field_limits
from bogiefem.core.arrays import Floats
from bogiefem.core.formatting import format_number, format_point
from bogiefem.loadcases.cases import Loading
from bogiefem.results.many_cases import MOST_CASES, ranked_cases
from bogiefem.results.mesh_result import MeshResult
from bogiefem.results.result import Result
from bogiefem.runtime.isolation import call_isolated
from bogiefem.stresses.case_result import BodyCase, CaseResult
from bogiefem.views.drawing.subjects import CasePictures, Limits, Subject

OPENGL_CURE = "Drawing needs OpenGL. On Debian or Ubuntu type: sudo apt-get install libosmesa6"


@dataclass(frozen=True)
class Pictures:
    cases: dict[str, CasePictures] = field(default_factory=dict)
    envelope: CasePictures | None = None
    loading: bytes | None = None  # of the governing case
    layers: dict[str, CasePictures] = field(default_factory=dict)


def pictured_cases(result: Result) -> list[CaseResult]:
    """Those that matter most, in the study's order."""
    names = {case.name for case in ranked_cases(result)[:MOST_CASES]}
    return [case for case in result.cases if case.name in names]


def stress_envelope(result: Result) -> Floats:
    return functools.reduce(
        np.maximum, (getattr(case, result.stress_field) for case in result.cases)
    )


def load_renderer() -> None:
    from bogiefem.views.drawing import renderer

    renderer.warm_up()


def draw(result: Result) -> Pictures:
    """Raises RunError where nothing can be drawn."""
    if result.mesh is None or result.allowable_mpa is None:
        return Pictures()
    cases, limits = pictured_cases(result), field_limits(result.summary())
    subjects = [_subject(result, case) for case in cases]
    if len(cases) > 1:
        peaks = [_shown_peak(case) for case in result.cases]
        is_relative = result.stress_field == "utilisation"
        highest = max(
            peaks, key=lambda p: p.peak_von_mises_mpa / (p.allowable_mpa if is_relative else 1)
        )
        caption, values = (result.title, "Envelope"), stress_envelope(result)
        subjects.append(Subject(caption, highest.peak_at_mm, values, field=result.stress_field))
    first = ranked_cases(result)[0].name
    pictured = {name for block in result.blocks(LayerPictures) for name in block.layers}
    layers = {
        (f"{layer.name} · {result.title}", layer.caption): layer
        for layer in result.layers
        if layer.name in pictured
    }
    job = functools.partial(_draw, result.mesh, subjects, layers, limits, result.loading, first)
    time_limit = 300 + 60 * (len(subjects) + len(layers))
    drawn, of_layers, loading = call_isolated(
        job, name="PyVista", time_limit=time_limit, cure=OPENGL_CURE, prepare=load_renderer
    )
    by_name = {case.name: each for case, each in zip(cases, drawn, strict=False)}
    return Pictures(by_name, drawn[-1], loading, of_layers)


def _shown_peak(case: CaseResult) -> BodyCase | CaseResult:
    """Of an assembly, that of its most used body."""
    return max(case.bodies, key=lambda b: b.peak_von_mises_mpa / b.allowable_mpa, default=case)


def _subject(result: Result, case: CaseResult) -> Subject:
    shown = _shown_peak(case)
    checks = [c for c in result.checks if c.case == case.name and c.body in (None, shown.name)]
    whose = f" of {shown.name}" * bool(case.bodies)
    verdicts = "".join(
        # A singular peak is not what was judged, and may lie above the allowable in a pass.
        f"Stress check{whose}: {check.verdict}"
        + (f" at {format_number(check.value, 4)} MPa.  " if shown.peak_singular else ".  ")
        for check in checks
        if check.kind == "stress"
    )
    peak = "Singular peak" if shown.peak_singular else "Peak"
    figures = (
        f"{verdicts}{peak} {format_number(shown.peak_von_mises_mpa, 4)} MPa at "
        f"{format_point(np.round(shown.peak_at_mm))}, allowable "
        f"{format_number(shown.allowable_mpa, 4)} MPa.  "
        f"Deflection up to {format_number(case.max_deflection_mm, 3)} mm."
    )
    return Subject(
        (f"{case.name} · {result.title}", figures),
        shown.peak_at_mm,
        getattr(case, result.stress_field),
        case.displacement,
        case.contact_pressure,
        shown.allowable_mpa if result.stress_field == "von_mises" else None,
        result.stress_field,
    )


def _draw(
    mesh: MeshResult,
    subjects: Sequence[Subject],
    layers: dict[tuple[str, str], Layer],
    limits: Limits,
    loading: Loading | None,
    loaded_case: str,
) -> tuple[list[CasePictures], dict[str, CasePictures], bytes | None]:
    from bogiefem.views.drawing import renderer  # loads VTK

    drawn = renderer.draw_cases(mesh, subjects, limits)
    of_layers = renderer.draw_layers(mesh, layers, limits) if layers else {}
    if loading is None:
        return drawn, of_layers, None
    case = next(case for case in loading.cases if case.name == loaded_case)
    return drawn, of_layers, renderer.draw_loading(mesh, loading, case)
