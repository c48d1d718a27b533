"""One PNG a case: von Mises stress on the whole part, and a close-up of its peak."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from bogiefem.arrays import Floats, format_point
from bogiefem.forces.terms import format_number
from bogiefem.isolation import call_isolated
from bogiefem.results.result import CaseResult, MeshResult, Result

_CURE = "Drawing needs OpenGL. On Debian or Ubuntu type: sudo apt-get install libosmesa6"


@dataclass(frozen=True, eq=False)
class _Picture:
    path: Path
    caption: tuple[str, str]
    von_mises: Floats


def draw_cases(result: Result, paths: Sequence[Path]) -> None:
    """Raises RunError where nothing can be drawn: without OpenGL, VTK may crash its process."""
    assert result.mesh is not None
    assert result.allowable_mpa is not None
    pictures = [
        _Picture(path, _caption(result, case), case.von_mises)
        for case, path in zip(result.cases, paths, strict=True)
    ]
    job = functools.partial(_draw_all, result.mesh, result.allowable_mpa, pictures)
    call_isolated(job, name="PyVista", time_limit=120 + 30 * len(pictures), cure=_CURE)


def _caption(result: Result, case: CaseResult) -> tuple[str, str]:
    check = next(c for c in result.checks if c.case == case.name and c.name == "von Mises")
    return (
        f"{result.title}: {case.name}",
        f"Stress check: {check.verdict}.  Peak {format_number(check.value, 4)} MPa at "
        f"{format_point(np.round(case.peak_at_mm))}, allowable {format_number(check.limit, 4)} "
        f"MPa.  Deflection up to {format_number(case.max_deflection_mm, 3)} mm.",
    )


def _draw_all(mesh: MeshResult, allowable: float, pictures: list[_Picture]) -> None:
    from bogiefem.results import scene  # loads VTK, which only the child process may

    skin = scene.skin_of(mesh)
    for picture in pictures:
        pixels = scene.render_stress(skin, picture.von_mises, allowable)
        scene.save_with_caption(pixels, picture.caption, picture.path)
