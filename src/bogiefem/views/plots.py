"""Draws charts with Matplotlib. A user's text is never read as mathematics."""

import io
import itertools
import textwrap
import warnings
from typing import Any

import matplotlib
import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from bogiefem.core.charts import Chart

# Okabe and Ito's colours, which colour-blind readers can tell apart. Vermilion is kept for limits.
_COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#000000", "#999999")
# An SVG leaves its text to the browser, which has the letters that Matplotlib's font lacks.
_SETTINGS: Any = {
    "text.parse_math": False,
    "font.size": 9,
    "svg.hashsalt": "0",
    "svg.fonttype": "none",
}
_STYLES: dict[str, dict[str, Any]] = {
    "line": {},
    "trace": {"linewidth": 0.6},
    "points": {"linestyle": "none"},
    "line_and_points": {},
    "cloud": {"linestyle": "none", "marker": ".", "color": "#999999"},
    "limit": {"linestyle": "--", "color": "#d55e00"},
}


def draw(chart: Chart, file_format: str = "svg") -> bytes:
    with matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(7.5, 3), dpi=150, layout="constrained")
        axes, lines = figure.subplots(), []
        colours, markers = itertools.cycle(_COLOURS), itertools.cycle("osD^vP")
        for series in chart.series:
            style = {} if "color" in _STYLES[series.style] else {"color": next(colours)}
            if "points" in series.style:
                style["marker"] = next(markers)
            lines += axes.plot(series.x, series.y, markersize=4, **style | _STYLES[series.style])
        axes.set(title=chart.title, xlabel=chart.x_label, ylabel=chart.y_label)
        if chart.x_names:
            axes.set_xticks(range(len(chart.x_names)), chart.x_names)
        axes.grid(color="0.9")
        labels = [textwrap.fill(series.label, 30, max_lines=3) for series in chart.series]
        if any(labels):
            figure.legend(lines, labels, loc="outside right upper", frameon=False)
        if matrix := chart.matrix:
            counts = np.ma.masked_equal(matrix.counts, 0)
            scale = LogNorm(0.5, max(counts.max(), 10))
            cells = axes.pcolormesh(matrix.x_edges, matrix.y_edges, counts, norm=scale, zorder=2)
            figure.colorbar(cells, label=matrix.label, format="%g")
        content = io.BytesIO()
        figure.savefig(content, format=file_format, metadata={"Date": None})
    return content.getvalue()
