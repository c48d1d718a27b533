"""What a plot shows, as plain data. `results.plots` draws it."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Series:
    label: str
    x: tuple[float, ...]
    y: tuple[float, ...]
    style: Literal["line", "points", "line_and_points", "limit"] = "line"


@dataclass(frozen=True)
class Chart:
    title: str
    x_label: str
    y_label: str
    series: tuple[Series, ...]
    x_names: tuple[str, ...] = ()  # in place of the numbers 0, 1, 2 and so on
