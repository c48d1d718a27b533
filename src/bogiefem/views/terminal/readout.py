"""What the terminal shows of a result's meshes, hot spots, contacts and probes."""

import math
from collections.abc import Iterator, Sequence

from bogiefem.core.formatting import format_number
from bogiefem.results.result import Result, Step
from bogiefem.stresses.case_result import CaseResult

Rows = list[dict[str, str]]


def tables(result: Result) -> Iterator[tuple[str, Rows]]:
    """Each with its title. All but the first are of the case with the highest peak."""
    if result.convergence and len(result.convergence.history) > 1:
        yield "Meshes", [_mesh(step) for step in result.convergence.history]
    case = max(result.cases, key=lambda case: case.peak_von_mises_mpa)
    for title, rows in {
        "Hot spots": _hot_spots,
        "Connections": _connections,
        "Contacts": _contacts,
        "Supports that lift": _lifting,
        "Points": _points,
        "Sections": _sections,
        "Lines": _lines,
    }.items():
        yield f"{title} in {case.name}", list(rows(case))


def place(point: Sequence[float]) -> str:
    return ", ".join(str(round(coordinate)) for coordinate in point)


def _figures(values: dict[str, float]) -> dict[str, str]:
    """Rounding noise is shown as nought."""
    return {k: "" if math.isnan(v) else format_number(round(v, 6), 4) for k, v in values.items()}


def _mesh(step: Step) -> dict[str, str]:
    case = max(step.stresses_mpa, key=lambda name: step.stresses_mpa[name])
    stress = _figures({"Stress, MPa": step.stresses_mpa[case]})
    return {"Unknowns": str(step.dofs), **stress, "Error": f"±{step.errors[case]:.1%}", "In": case}


def _hot_spots(case: CaseResult) -> Iterator[dict[str, str]]:
    for spot in case.hot_spots:
        yield _figures({"Stress, MPa": spot.von_mises_mpa}) | {
            "Error": "singular" if spot.singular else f"±{spot.error:.1%}",
            "At, mm": place(spot.at_mm),
            "Where": spot.where,
        }


def _contacts(case: CaseResult) -> Iterator[dict[str, str]]:
    holds = any(fit.holding_force_n for fit in case.contacts)
    for fit in case.contacts:
        values = {
            "Interference, µm": 1000 * fit.interference_mm,
            "Mean, MPa": fit.mean_pressure_mpa,
            "Greatest, MPa": fit.max_pressure_mpa,
        }
        if holds:
            values["Holds, kN"] = (fit.holding_force_n or math.nan) / 1e3
            values["or, kN·m"] = (fit.holding_torque_nmm or math.nan) / 1e6
        yield {"Name": fit.name, **_figures(values), "Open": f"{fit.open_share:.0%}"}


def _connections(case: CaseResult) -> Iterator[dict[str, str]]:
    for each in case.connections:
        moment = [component / 1000 for component in each.moment_nmm]
        yield {"Name": each.name} | {
            heading: ", ".join(format_number(round(value, 1), 4) for value in vector)
            for heading, vector in (("Force, N", each.force_n), ("Moment, N·m", moment))
        }


def _lifting(case: CaseResult) -> Iterator[dict[str, str]]:
    for each in case.lifting:
        pressure = _figures({"Greatest, MPa": each.max_pressure_mpa})
        yield {"Face": each.name, **pressure, "Open": f"{each.open_share:.0%}"}


def _points(case: CaseResult) -> Iterator[dict[str, str]]:
    for point in case.points:
        values = {"Deflection, mm": point.deflection_mm, "Stress, MPa": point.von_mises_mpa}
        yield {"Name": point.name, **_figures(values), "Error": f"±{point.error:.1%}"}


def _sections(case: CaseResult) -> Iterator[dict[str, str]]:
    for section in case.sections:
        values = {
            "Normal, N": section.normal_force_n,
            "Shear, N": section.shear_force_n,
            "Bending, N·mm": section.bending_moment_nmm,
            "Torque, N·mm": section.torque_nmm,
        }
        yield {"Name": section.name} | _figures({k: round(v, 1) for k, v in values.items()})


def _lines(case: CaseResult) -> Iterator[dict[str, str]]:
    for line in case.lines:
        values = {
            "Membrane, MPa": line.membrane_mpa,
            "Bending, MPa": line.bending_mpa,
            "Both, MPa": line.membrane_plus_bending_mpa,
        }
        yield {"Name": line.name} | _figures(values)
