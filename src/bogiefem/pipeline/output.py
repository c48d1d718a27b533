"""The last step of a run: its pictures and report are made, and its folder is written."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from bogiefem.checks.display import Plot
from bogiefem.core.errors import RunError
from bogiefem.results import folder
from bogiefem.results.result import Result
from bogiefem.runtime.isolation import start_ahead, working_ahead
from bogiefem.runtime.threads import both
from bogiefem.views.pictures import Pictures, draw, load_renderer


@contextlib.contextmanager
def ready_to_draw(is_wanted: bool, memory: float = math.inf) -> Iterator[None]:
    """Lets VTK load while the part is meshed. The run may take so much `memory` [bytes]."""
    with working_ahead(memory):
        if is_wanted:
            start_ahead(load_renderer)
        yield


def write_result(result: Result, path: Path, *, report: bool) -> Result:
    """Returns the result as it was written. Without a `report` there are no pictures either."""
    if not report:
        folder.write(result, path, folder.Renderings(folder.field_files(result)))
        return result
    (result, drawn), (fields, charts) = both(
        lambda: _with_pictures(result), lambda: (folder.field_files(result), _charts(result))
    )
    from bogiefem.views.report.page import render

    pictures = {name: each.png for name, each in (drawn.cases | drawn.layers).items()}
    folder.write(result, path, folder.Renderings(fields, render(result, drawn), pictures, charts))
    return result


def _with_pictures(result: Result) -> tuple[Result, Pictures]:
    try:
        return result, draw(result)
    except (RunError, OSError) as error:
        return replace(result, warnings=(*result.warnings, f"No pictures: {error}")), Pictures()


def _charts(result: Result) -> dict[str, bytes]:
    from bogiefem.views import plots  # loads Matplotlib

    wanted = [plot for plot in result.blocks(Plot) if plot.file_stem]
    return {plot.file_stem: plots.draw(plot.chart, "png") for plot in wanted}
