"""The terminal's tables of fatigue, natural frequencies and buckling."""

from collections.abc import Iterator

from bogiefem.core.formatting import format_number
from bogiefem.results.result import Result
from bogiefem.views.terminal.readout import place

Listing = tuple[str, tuple[str, ...], list[tuple[str, ...]]]  # title, headers and rows


def further_tables(result: Result) -> Iterator[Listing]:
    """A table without rows is not printed."""
    spots = [
        (
            spot.cycle,
            " ↔ ".join(spot.between),
            *map(
                _number,
                (spot.amplitude_mpa, round(spot.mean_mpa, 1), spot.equivalent_amplitude_mpa),
            ),
            f"{place(spot.at_mm)}, {spot.where}",
        )
        for spot in (result.fatigue.hot_spots if result.fatigue else ())
    ]
    headers = "Cycle", "Between", "Amplitude, MPa", "Mean, MPa", "Equivalent, MPa", "At, mm"
    yield "Fatigue hot spots", headers, list(spots)
    yield (
        "Natural frequencies",
        ("Mode", "Value", "Error", "Mass moved in x, y, z"),
        [
            (
                mode.layer,
                f"{format_number(mode.frequency_hz)} Hz",
                f"±{mode.error:.1%}",
                ", ".join(f"{share:.0%}" for share in mode.mass_shares),
            )
            for mode in result.modes
        ],
    )
    yield (
        "Buckling",
        ("Case", "Factor", "Error", "Stress, MPa", "Inelastic factor"),
        [
            (
                found.case,
                ", ".join(map(_number, found.factors)) or f"over {_number(found.searched_to)}",
                f"±{found.errors[0]:.1%}" if found.errors else "",
                _number(found.buckling_stress_mpa),
                _number(found.inelastic_factor),
            )
            for found in result.buckling
        ],
    )


def _number(value: float | None) -> str:
    return "" if value is None else format_number(value, 4)
