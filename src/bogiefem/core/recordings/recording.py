"""What is read of a file of channels, and the rules that hold for every format."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from bogiefem.core import units
from bogiefem.core.arrays import Indices, Singles
from bogiefem.core.errors import InputError, suggest
from bogiefem.core.unit_names import respelt

MOST_SAMPLES = 40_000_000  # of one channel: eleven hours at 1 kHz
MOST_VALUES = 200_000_000  # of all that are used, which then take 1.6 GB
NO_VALUE = 1e15  # loggers mark a sample that they lack with a number such as 9.9e37
ON_GAPS = "Fill the gap, or split the history there."


@dataclass(frozen=True, eq=False)
class Recording:
    values: dict[str, Singles]  # by the name that was asked for, and in its unit
    step: float | None  # between two samples [s], if the file says
    unused: list[str]  # the names of its other channels
    notes: Sequence[str] = ()
    rows: Indices | None = None  # of each sample in a table, from 0

    def place(self, sample: int) -> str:
        return f"sample {sample + 1}" if self.rows is None else f"row {self.rows[sample] + 1}"


def require_room(samples: int, channels: int) -> None:
    if samples > (most := min(MOST_SAMPLES, MOST_VALUES // channels)):
        raise InputError(
            f"it has over {most} samples, which is the limit for {channels} "
            f"channel{'s' * (channels > 1)}. Split it into several histories."
        )


def index_of(name: str, aliases: Sequence[Sequence[str]]) -> int:
    """Of the one channel that has this among its names. Letter case counts only if it must."""
    for spelt in (str, str.casefold):
        found = [n for n, names in enumerate(aliases) if spelt(name) in map(spelt, names)]
        if len(found) > 1:
            raise InputError(f"{len(found)} channels are named '{name}'. Rename all but one.")
        if found:
            return found[0]
    raise InputError(f"there is no channel '{name}'. {suggest(name, (n[0] for n in aliases))}")


def indices_of(wanted: Mapping[str, str], aliases: Sequence[Sequence[str]]) -> dict[str, int]:
    return {name: index_of(name, aliases) for name in wanted}


@functools.lru_cache(maxsize=1000)  # a table may ask for every cell
def unit_factor(written: str, wanted: str) -> float:
    """From a channel's unit to the wanted one. A g is gravity's. Raises ValueError."""
    written, wanted = respelt(written), respelt(wanted)
    if written == wanted:
        return 1.0
    if not written:
        raise ValueError(f"it has no unit, and `per` is in {wanted}. Give the channel its unit")
    if not wanted and written != "%":
        raise ValueError(f"it is in {written}, and `per` has no unit. Give `per` its unit")
    try:
        if "g" in (written, wanted):
            return units.convert(f"1 {written}", "m/s²") / units.convert(f"1 {wanted}", "m/s²")
        return units.convert(f"1 {written}", wanted)
    except ValueError:
        raise ValueError(
            f"it is in {written}, which cannot be converted to the {wanted} of `per`. Correct one"
        ) from None
