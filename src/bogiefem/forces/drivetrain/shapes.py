"""What each mode looks like, and which parameters move its frequency."""

from collections.abc import Callable, Mapping, Sequence

from bogiefem.core.charts import Chart, Series
from bogiefem.forces.drivetrain.parts import spoken
from bogiefem.forces.drivetrain.system import Mode, System, group_of
from bogiefem.forces.sheet import Sheet


def record_shapes(sheet: Sheet, system: System, modes: Sequence[Mode]) -> None:
    place = {mass: index for index, mass in enumerate(system.inertias)}
    tour, series, nodes = system.tour(), [], []
    for number, mode in enumerate(modes, 1):
        sheet.section(f"Shape of mode {number}, at {mode.frequency:.2f} Hz")
        for mass, amplitude in mode.shape.items():
            sheet.add(f"Amplitude, {spoken(mass)}", f"φ_{number},{mass}", amplitude)
        nodes += [(float(place[mass]), 0.0) for mass in place if mode.shape[mass] == 0]
        for name, spring in system.springs.items():
            if (share := mode.node(spring)) is not None:
                start, end = spring.ends
                where = f"Node in {spoken(name)}, from {spoken(start)}"
                sheet.add(where, f"x_{number},{name}", 100 * share, "%")
                nodes.append((place[start] + share * (place[end] - place[start]), 0.0))
        line = ((place[mass], mode.shape[mass]) for mass in tour)
        series.append(Series.through(_label(mode), line, "line_and_points"))
    series.append(Series.through("Nodes", nodes, "points"))
    sheet.charts.append(Chart("Mode shapes", "", "Amplitude", tuple(series), _ticks(place)))


def record_sensitivities(
    sheet: Sheet, apart: System, gears: Mapping[str, Sequence[str]], modes: Sequence[Mode]
) -> None:
    """By Rayleigh's quotient, ∂ln f/∂ln p is half of the parameter's share of the mode's energy.

    `apart` still holds each gear as a mass of its own.
    """
    springs = apart.merged(gears).springs

    def kinetic(mode: Mode) -> dict[str, float]:
        return {m: j * mode.shape[group_of(m, gears)] ** 2 for m, j in apart.inertias.items()}

    def elastic(mode: Mode) -> dict[str, float]:
        return {name: s.stiffness * mode.twist(s) ** 2 for name, s in springs.items()}

    _record(sheet, "inertia", "SJ", -0.5, kinetic, modes)
    _record(sheet, "stiffness", "Sk", 0.5, elastic, modes)


def _record(
    sheet: Sheet,
    parameter: str,
    symbol: str,
    total: float,
    energies_of: Callable[[Mode], dict[str, float]],
    modes: Sequence[Mode],
) -> None:
    sheet.section(f"Change of frequency for 1 % more {parameter}")
    series = []
    for number, mode in enumerate(modes, 1):
        energies = energies_of(mode)
        whole = sum(energies.values())
        changes = {name: round(total * part / whole, 6) for name, part in energies.items()}
        for name, change in changes.items():
            sheet.add(f"Mode {number}, {spoken(name)}", f"{symbol}_{number},{name}", change, "%")
        series.append(Series.through(_label(mode), enumerate(changes.values()), "points"))
    title, axis = f"Sensitivity to 1 % more {parameter}", "Change of frequency, %"
    sheet.charts.append(Chart(title, "", axis, tuple(series), _ticks(changes)))


def _label(mode: Mode) -> str:
    return f"{mode.frequency:.1f} Hz"


def _ticks(names: Mapping[str, object]) -> tuple[str, ...]:
    return tuple(name.replace("_", "\n") for name in names)
