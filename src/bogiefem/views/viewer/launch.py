"""Opens a viewer in a child process, on the screen or for one picture."""

import functools
import io
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from bogiefem.core.errors import InputError
from bogiefem.loadcases.cases import Loading
from bogiefem.results.mesh_result import MeshResult
from bogiefem.runtime.isolation import call_isolated
from bogiefem.views.pictures import OPENGL_CURE

if TYPE_CHECKING:
    from bogiefem.views.drawing.viewport import Viewport
    from bogiefem.views.viewer.window import Window

_WEEKS = 2e6  # s: a window stays open for as long as its user likes
_FORMATS = {".png": "png", ".jpg": "jpeg", ".jpeg": "jpeg", ".webp": "webp"}


def require_outlet(screenshot: Path | None) -> None:
    """Finds out before any slow work that there would be nowhere to show it."""
    if screenshot is None:
        if sys.platform == "linux" and not os.environ.get("DISPLAY"):
            raise InputError("there is no screen (DISPLAY is not set). Use --screenshot FILE.")
    elif screenshot.suffix.lower() not in _FORMATS:
        raise InputError(f"{screenshot} is no picture's name. End it in .png, .jpg or .webp.")


def view_result(folder: Path, case: str | None, field: str, screenshot: Path | None) -> None:
    _launch(functools.partial(_result_window, folder, case, field), screenshot)


def view_study(
    title: str, mesh: MeshResult, loading: Loading, case: str | None, screenshot: Path | None
) -> None:
    _launch(functools.partial(_study_window, title, mesh, loading, case), screenshot)


def _launch(make: Callable[["Viewport"], "Window"], screenshot: Path | None) -> None:
    file_format = _FORMATS[screenshot.suffix.lower()] if screenshot else None
    job = functools.partial(_run, make, file_format)
    time_limit = 600 if screenshot else _WEEKS
    picture = call_isolated(job, name="PyVista", time_limit=time_limit, cure=OPENGL_CURE)
    if screenshot:
        try:
            screenshot.parent.mkdir(parents=True, exist_ok=True)
            screenshot.write_bytes(picture)
        except OSError as error:
            raise InputError(
                f"cannot write {screenshot}: {error.strerror}. Choose another place."
            ) from None


# The rest runs in the child, which alone loads VTK.


def _run(make: Callable[["Viewport"], "Window"], file_format: str | None) -> bytes:
    from bogiefem.views.drawing.viewport import open_viewport
    from bogiefem.views.viewer.window import SIZE

    picture = io.BytesIO()
    with open_viewport(SIZE, on_screen=file_format is None) as viewport:
        window = make(viewport)
        if file_format is None:
            window.interact()
        else:
            viewport.snapshot().save(picture, file_format, quality=90)
    return picture.getvalue()


def _result_window(folder: Path, case: str | None, field: str, viewport: "Viewport") -> "Window":
    from bogiefem.views.viewer.results import ResultWindow
    from bogiefem.views.viewer.stored import StoredResult

    return ResultWindow(viewport, StoredResult(folder), case, field)


def _study_window(
    title: str, mesh: MeshResult, loading: Loading, case: str | None, viewport: "Viewport"
) -> "Window":
    from bogiefem.views.viewer.studies import StudyWindow

    return StudyWindow(viewport, title, mesh, loading, case)
