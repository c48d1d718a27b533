"""The [checks.fatigue] table."""

import math
from typing import Annotated, Self

from pydantic import AfterValidator, Field, StrictBool, model_validator

from bogiefem.checks.fatigue.histories.table import History
from bogiefem.core.tables import Distance, Factor, Name, Number, SafetyFactor, Stress, Table, Unit
from bogiefem.forces.formulas.fatigue_strength import BelowKnee, WoehlerCurve
from bogiefem.stresses.criteria import Exclude


def _two_or_more(names: tuple[str, ...]) -> tuple[str, ...]:
    if len(set(names)) < 2:
        raise ValueError('name two cases or more. From no load to one case is ["unloaded", CASE]')
    return names


def _in_micrometres(roughness: float) -> float:
    if not 1 <= roughness <= 1000:
        raise ValueError("Rz must be from 1 (polished) to 1000 µm. A bare number is in µm")
    return roughness


_Between = Annotated[tuple[Name, ...], AfterValidator(_two_or_more)]


class Cycle(Table):
    name: Name
    between: _Between | None = None  # by default those of the built-in part's cycle of this name
    count: Factor | None = None  # in the `distance` of the life


class Life(Table):
    distance: Distance  # in which the cycles are counted
    required: Distance | None = None  # by default that distance
    slope: Annotated[Number, Field(ge=2, le=15)]
    knee_cycles: Annotated[Number, Field(ge=1e4)]
    below_knee: BelowKnee = "elementary"
    allowed_damage: Annotated[Factor, Field(le=1)] = 1.0

    @property
    def required_km(self) -> float:
        return self.required or self.distance

    @property
    def curve(self) -> WoehlerCurve:
        return WoehlerCurve(self.slope, self.knee_cycles, self.below_knee)

    def over_required(self, count: float) -> float:
        """From a count in the `distance`."""
        return count * (self.required_km / self.distance)

    def life_km(self, damage: float) -> float:
        """From Miner's sum over the required distance."""
        return self.required_km * self.allowed_damage / damage if damage else math.inf

    def in_words(self, damage: float) -> str:
        life = self.life_km(damage)
        distance = f"{float(f'{life:.3g}'):.12g} km" if math.isfinite(life) else "unlimited"
        return (
            f"Miner's sum is {damage:.3g} in {self.required_km:.12g} km, with "
            f"{self.allowed_damage:g} allowed. The life is {distance}."
        )


class Strength(Table):
    """Of a surface."""

    limit: Stress | None = None  # fully reversed amplitude, for the surface as it is
    mean_stress_sensitivity: Annotated[Number, Field(ge=0, lt=1)] | None = None
    roughness: Annotated[float, Unit("µm"), AfterValidator(_in_micrometres)] = 200.0  # Rz
    forged: StrictBool = False

    @model_validator(mode="after")
    def _stated_or_estimated(self) -> Self:
        if self.limit and (
            self.forged or self.roughness != Strength.model_fields["roughness"].default
        ):
            raise ValueError(
                "a stated limit is that of the finished surface. "
                "Remove it for an estimate, or remove roughness and forged"
            )
        return self


class Fatigue(Strength):
    between: _Between | None = None  # short for one cycle
    cycles: tuple[Cycle, ...] = ()
    histories: tuple[History, ...] | None = None
    steady: Name | None = None  # a case whose stress is added to every other
    safety_factor: SafetyFactor = 1.5
    life: Life | None = None
    exclude: tuple[Exclude, ...] = ()  # besides those of [checks]
    bodies: dict[Name, Strength] | None = None  # of an assembly, that have a strength of their own

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        histories, counts = self.histories or (), [c.count for c in self.cycles]
        names = self.names
        if self.between and self.cycles:
            raise ValueError("give `between` for one cycle or `cycles` for several, not both")
        if len(set(names)) < len(names):
            raise ValueError(
                f"two cycles{' or histories' * bool(histories)} have the same name. Rename one"
            )
        if histories and not self.life:
            raise ValueError(
                "a history needs a distance and an S-N curve. Add, say, "
                "life = { distance = 1e6, slope = 5, knee_cycles = 1e6 }"
            )
        if self.life and (self.between or not (names and all(counts))):
            raise ValueError("a life needs [[checks.fatigue.cycles]], each with its `count`")
        if any(counts) and not self.life:
            raise ValueError("counts need an S-N curve. Add [checks.fatigue.life], or remove them")
        return self

    @property
    def names(self) -> list[str]:
        """Of the cycles, and then of the histories."""
        return [each.name for each in self.cycles] + [each.name for each in self.histories or ()]

    @property
    def counts(self) -> list[float]:
        """Of each cycle, over the required life."""
        assert self.life is not None
        return [self.life.over_required(c.count or 0) for c in self.cycles]
