"""The charts of a run's meshes."""

import math

from bogiefem.core.charts import Chart, Series
from bogiefem.results.many_cases import ranked_cases
from bogiefem.results.result import Result

_MOST_LINES = 6


def convergence_charts(result: Result) -> list[Chart]:
    """The judged stress and its error, for the cases that matter most."""
    if result.convergence is None or len(result.convergence.history) < 2:
        return []
    steps = result.convergence.history
    names = [case.name for case in ranked_cases(result)[:_MOST_LINES]]
    which = f", in the {len(names)} governing cases" if len(names) < len(result.cases) else ""
    x = tuple(step.dofs / 1000 for step in steps)

    def chart(title: str, unit: str, values: list[dict[str, float]], limit: Series) -> Chart:
        factor = 100 if unit == "%" else 1
        lines = (
            Series(
                name, x, tuple(factor * v.get(name, math.nan) for v in values), "line_and_points"
            )
            for name in names
        )
        return Chart(title + which, "unknowns, in thousands", unit, (*lines, limit))

    def level(label: str, value: float) -> Series:
        return Series(label, (x[0], x[-1]), (value, value), "limit")

    lowest, *others = result.allowables_mpa
    allowable = level("lowest allowable" if others else "allowable", lowest)
    tolerance = level("tolerance", 100 * result.convergence.tolerance)
    return [
        chart("Judged stress", "MPa", [step.stresses_mpa for step in steps], allowable),
        chart("Its estimated error", "%", [step.errors for step in steps], tolerance),
    ]
