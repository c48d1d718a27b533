"""Excitations that rise with the vehicle's speed, against the natural frequencies."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Self

from pydantic import Field, model_validator

from bogiefem.core.charts import Chart, Series
from bogiefem.core.tables import Factor, Key, Length, Speed, Symbol, Table, Unit
from bogiefem.forces.drivetrain.parts import spoken
from bogiefem.forces.formulas.wheels import wheel_speed
from bogiefem.forces.sheet import Sheet
from bogiefem.forces.terms import smallest


class Excitation(Table):
    order: Factor  # cycles a turn
    of: Key | None = None  # the mass whose turns count; by default the wheelset


class Campbell(Table):
    new_wheel_diameter: Annotated[Length, Symbol("Dw_new")]
    worn_wheel_diameter: Annotated[Length, Symbol("Dw_worn")]
    min_speed: Annotated[float, Unit("km/h"), Field(ge=0), Symbol("v_min")] = 0.0
    max_speed: Annotated[Speed, Symbol("v_max")]
    required_distance: Annotated[Factor, Field(lt=1)]
    excitations: Annotated[dict[Key, Excitation], Field(min_length=1)]

    @model_validator(mode="after")
    def _ranges_rise(self) -> Self:
        if self.worn_wheel_diameter > self.new_wheel_diameter:
            raise ValueError("worn_wheel_diameter is above new_wheel_diameter. Swap them")
        if self.min_speed > self.max_speed:
            raise ValueError("min_speed is above max_speed. Swap them")
        return self


def approach(frequency: float, lowest: float, highest: float) -> float:
    """How near a band of excitation comes to a natural frequency: 1 or more is resonance.

    Outside the band it is 1 less their relative distance. Unlike that distance, it goes on to
    tell how deep within the band the frequency lies.
    """
    return smallest(highest / frequency, frequency / lowest) if lowest else highest / frequency


def check_resonances(
    sheet: Sheet, campbell: Campbell, frequencies: Sequence[float], ratios: Mapping[str, float]
) -> None:
    """Judges each excitation over all speeds and wheel diameters, against the nearest mode."""
    sheet.section("Campbell diagram")
    data = sheet.given(campbell)
    slowest = wheel_speed(data.min_speed, data.new_wheel_diameter) / 60
    slowest = sheet.add("Wheelset, slowest", "n_min", slowest, "Hz")
    fastest = wheel_speed(data.max_speed, data.worn_wheel_diameter) / 60
    fastest = sheet.add("Wheelset, fastest", "n_max", fastest, "Hz")
    tops, crossings = {}, []
    for name, excitation in data.excitations.items():
        label = spoken(name)
        order = sheet.add(f"Order, {label}", f"z_{name}", excitation.order)
        if excitation.of:
            order *= ratios[excitation.of]
            if ratios[excitation.of] == 1:
                sheet.warnings.append(
                    f"'{name}' counts the turns of '{excitation.of}', which has no ratio and so "
                    "turns with the wheelset. If it is geared, multiply the order by its ratio."
                )
        low = sheet.add(f"Lowest excitation, {label}", f"fe_min,{name}", order * slowest, "Hz")
        high = sheet.add(f"Highest excitation, {label}", f"fe_max,{name}", order * fastest, "Hz")
        tops[label] = high
        sheet.add(
            f"Approach to resonance, {label}",
            f"a_{name}",
            max(approach(frequency, low, high) for frequency in frequencies),
            at_most=1 - data.required_distance,
        )
        for number, frequency in enumerate(frequencies, 1):
            if frequency <= high:
                speed = data.max_speed * frequency / high
                what = f"Resonance of mode {number} with {label}, on worn wheels"
                crossings.append((sheet.add(what, f"v_{number},{name}", speed, "km/h"), frequency))
            if frequency < low:
                sheet.warnings.append(
                    f"Mode {number} meets '{name}' below min_speed. The vehicle runs through "
                    "that resonance at every start, which is not checked."
                )
    sheet.charts.append(_diagram(data.max_speed, frequencies, tops, crossings))


def _diagram(
    top_speed: float,
    frequencies: Sequence[float],
    tops: Mapping[str, float],
    crossings: Sequence[tuple[float, float]],
) -> Chart:
    # Modes beyond the first that nothing reaches would only squash the picture.
    reached = sum(frequency <= max(tops.values()) for frequency in frequencies)
    series = [
        Series.through(f"Mode {number}, {f:.1f} Hz", [(0, f), (top_speed, f)], "limit")
        for number, f in enumerate(frequencies[: reached + 1], 1)
    ]
    series += [Series.through(name, [(0, 0), (top_speed, top)]) for name, top in tops.items()]
    if crossings:
        series.append(Series.through("Resonances", crossings, "points"))
    return Chart("Campbell diagram, on worn wheels", "Speed, km/h", "Frequency, Hz", tuple(series))
