"""The entries of checks.fatigue.histories."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, StrictFloat, StrictStr, model_validator

from bogiefem.core import units
from bogiefem.core.spreadsheets.source import TableOptions
from bogiefem.core.tables import Factor, Frequency, Name, Positive, Table, Unit


def amount_of(written: str | float) -> tuple[float, str]:
    """The number and its unit, which may be of any kind."""
    number, unit = units.split(written) if isinstance(written, str) else (written, "")
    return units.convert(number, ""), unit


def _not_zero(written: str | float) -> str | float:
    if not amount_of(written)[0]:
        raise ValueError('give the amount of the channel that the case stands for, such as "5 kN"')
    return written


_Amount = Annotated[StrictStr | StrictFloat, AfterValidator(_not_zero)]


class Noise(Table):
    """What a synthetic history has in one channel."""

    rms: _Amount
    band: tuple[Frequency, Frequency]


class Channel(Table):
    case: Name
    per: _Amount  # of the channel, for which the case stands
    negative: Name | None = None  # the case that stands for minus that amount
    noise: Noise | None = None

    @model_validator(mode="after")
    def _two_cases(self) -> Self:
        if self.negative == self.case:
            raise ValueError("`negative` is the case with the opposite load. Name another one")
        return self


class Synthetic(Table):
    duration: Positive[Annotated[float, Unit("s")]]
    rate: Frequency
    seed: Annotated[int, Field(ge=0)] = 0


class History(TableOptions):
    name: Name
    repeats: Factor  # in the `distance` of the life
    channels: Annotated[dict[Name, Channel], Field(min_length=1, max_length=100)]
    synthetic: Synthetic | None = None  # in place of a file

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if (self.file is None) == (self.synthetic is None):
            raise ValueError("give either the `file` with the channels, or `synthetic`")
        for name, channel in self.channels.items():
            if (channel.noise is None) != (self.synthetic is None):
                raise ValueError(
                    f"channel '{name}': each channel of a synthetic history needs its `noise`, "
                    "and none from a file has any. Correct that"
                )
        return self
