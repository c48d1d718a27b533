"""The plots of a sweep: each figure against the first thing that is varied."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from bogiefem.core.charts import Chart, Series
from bogiefem.pipeline.batch.outcome import Figures
from bogiefem.pipeline.variants.ranges import NAME, Variant, keys_of, number_and_unit

_MOST_LINES = 10
_MOST_CHECKS = 6
_Reading = Callable[[Figures], float | None]


def charts_of(
    variants: Sequence[Variant], results: Sequence[Figures | None], symbols: Sequence[str]
) -> dict[str, Chart]:
    """By the names of their files. What no variant has, such as a mass, gets no chart."""
    finished = [figures for figures in results if figures]
    if not finished:
        return {}
    layout = _Layout(variants, results)
    checks = [check for figures in finished for check in figures.checks]
    allowables = {check.limit for check in checks if check.kind == "stress"}
    charts = {
        "mass": layout.chart("Mass", "kg", lambda f: f.mass_kg),
        "stress": layout.chart(
            "Peak von Mises stress",
            "MPa",
            lambda f: f.peak_mpa,
            allowables.pop() if len(allowables) == 1 else None,
        ),
        "deflection": layout.chart("Deflection", "mm", lambda f: f.deflection_mm),
        "utilisation": layout.chart(
            "Utilisation of the deciding check",
            "%",
            lambda f: 100 * f.governing.utilisation if f.governing else None,
            100,
        ),
    }
    if len(layout.groups) == 1:
        by_use = sorted(checks, key=lambda check: -check.utilisation)
        charts["checks"] = layout.by_check(list(dict.fromkeys(check.name for check in by_use)))
    for number, symbol in enumerate(symbols, 1):
        unit = finished[0].values.get(symbol, (0, ""))[1]
        charts[f"value_{number}"] = layout.chart(symbol, unit, _value_of(symbol))
    return {f"{name}.png": chart for name, chart in charts.items() if chart}


def _value_of(symbol: str) -> _Reading:
    return lambda figures: figures.values.get(symbol, (None,))[0]


def _use_of(name: str) -> _Reading:
    return lambda figures: max(
        (100 * check.utilisation for check in figures.checks if check.name == name), default=None
    )


class _Layout:
    """Where each variant lies along x, and which variants make up a line."""

    def __init__(self, variants: Sequence[Variant], results: Sequence[Figures | None]) -> None:
        first, *others = keys_of(variants)
        if NAME in (first, *others) and all(NAME in variant for variant in variants):
            names = {variant[NAME] for variant in variants}
            first, others = (NAME, []) if len(names) == len(variants) else (first, others)
        places, self.empty = _axis(first, [variant.get(first, "") for variant in variants])
        self.groups: dict[str, list[tuple[float, Figures | None]]] = defaultdict(list)
        for variant, x, figures in zip(variants, places, results, strict=True):
            label = ", ".join(f"{k.split('.')[-1]} = {variant[k]}" for k in others if k in variant)
            self.groups[label].append((x, figures))

    def chart(
        self, title: str, unit: str, read: _Reading, limit: float | None = None
    ) -> Chart | None:
        lines = [self._line(label or "variants", label, read) for label in self.groups]
        if len(lines) > _MOST_LINES:
            x, y = (sum((getattr(line, axis) for line in lines), ()) for axis in "xy")
            lines = [Series("variants", x, y, "points")]
        return self._with_limit(title, unit, lines, limit)

    def by_check(self, names: list[str]) -> Chart | None:
        (group,) = self.groups
        lines = [self._line(name, group, _use_of(name)) for name in names[:_MOST_CHECKS]]
        return self._with_limit("The most used checks", "%", lines, 100) if names[1:] else None

    def _line(self, label: str, group: str, read: _Reading) -> Series:
        """A variant without a result leaves a gap."""
        points = sorted(self.groups[group], key=lambda point: point[0])
        values = (read(figures) if figures else None for _, figures in points)
        y = tuple(math.nan if value is None else value for value in values)
        style: Any = "points" if self.empty.x_names else "line_and_points"
        return Series(label, tuple(x for x, _ in points), y, style)

    def _with_limit(
        self, title: str, unit: str, lines: list[Series], limit: float | None
    ) -> Chart | None:
        points = (point for line in lines for point in zip(line.x, line.y, strict=True))
        places = [x for x, y in points if math.isfinite(y)]
        if not places:
            return None
        if limit is not None:
            lines.append(Series("limit", (min(places), max(places)), (limit, limit), "limit"))
        return replace(self.empty, title=title, y_label=unit, series=tuple(lines))


def _axis(key: str, values: list[Any]) -> tuple[list[float], Chart]:
    numbers = [number for number in map(number_and_unit, values) if number]
    if key != NAME and len(numbers) == len(values) and len({unit for _, unit in numbers}) == 1:
        label = ", ".join(filter(None, (key, numbers[0][1])))
        return [number for number, _ in numbers], Chart("", label, "", ())
    names = tuple(dict.fromkeys(map(str, values)))
    return [names.index(str(value)) for value in values], Chart("", key, "", (), names)
