"""What a plot shows, as plain data. `views.plots` draws it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Style = Literal["line", "trace", "points", "line_and_points", "cloud", "limit"]


@dataclass(frozen=True)
class Series:
    label: str
    x: tuple[float, ...]
    y: tuple[float, ...]
    style: Style = "line"

    @classmethod
    def through(
        cls, label: str, points: Iterable[tuple[float, float]], style: Style = "line"
    ) -> "Series":
        pairs = [(float(x), float(y)) for x, y in points]
        return cls(label, tuple(x for x, _ in pairs), tuple(y for _, y in pairs), style)


@dataclass(frozen=True)
class Matrix:
    """Counts in the cells of a grid, which are coloured on a logarithmic scale."""

    label: str
    x_edges: tuple[float, ...]
    y_edges: tuple[float, ...]
    counts: tuple[tuple[float, ...], ...]  # a row for each step in y


@dataclass(frozen=True)
class Chart:
    title: str
    x_label: str
    y_label: str
    series: tuple[Series, ...]
    x_names: tuple[str, ...] = ()  # in place of the numbers 0, 1, 2 and so on
    matrix: Matrix | None = None
