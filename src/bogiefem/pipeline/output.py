"""The last step of a run: its pictures and report are made, and its folder is written."""

from dataclasses import replace
from pathlib import Path

from bogiefem.checks.display import Plot
from bogiefem.core.errors import RunError
from bogiefem.results import folder
from bogiefem.results.result import Result
from bogiefem.views.pictures import Pictures, draw


def write_result(result: Result, path: Path, *, report: bool) -> Result:
    """Returns the result as it was written. Without a `report` there are no pictures either."""
    if not report:
        folder.write(result, path, folder.Renderings())
        return result
    from bogiefem.views import plots  # loads Matplotlib
    from bogiefem.views.report.page import render

    try:
        drawn = draw(result)
    except (RunError, OSError) as error:
        drawn, warning = Pictures(), f"No pictures: {error}"
        result = replace(result, warnings=(*result.warnings, warning))
    pictures = {name: each.png for name, each in (drawn.cases | drawn.layers).items()}
    charts = {
        plot.file_stem: plots.draw(plot.chart, "png")
        for plot in result.blocks(Plot)
        if plot.file_stem
    }
    folder.write(result, path, folder.Renderings(render(result, drawn), pictures, charts))
    return result
