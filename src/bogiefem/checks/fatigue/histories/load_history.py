"""A history as the factors on its cases, at each of its samples."""

import functools
import weakref
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from bogiefem.checks.fatigue.histories.spikes import lone_spike
from bogiefem.checks.fatigue.histories.synthetic import generate
from bogiefem.checks.fatigue.histories.table import History, amount_of
from bogiefem.core.arrays import Floats, Indices, Singles
from bogiefem.core.errors import InputError, naming
from bogiefem.core.formatting import some_of
from bogiefem.core.recordings.files import read_recording
from bogiefem.core.recordings.recording import Recording

_DEPENDENT = 1e-11  # of a case's variance: about what single precision leaves
_AT_ONCE = 2**16  # samples


@dataclass(frozen=True, eq=False)
class Components:
    """Uncorrelated signals with a variance of 1: factors = mean + mixing · signals."""

    mean: Floats
    mixing: Floats  # (case, component)
    signals: Singles  # (component, sample)


@dataclass(frozen=True, eq=False)
class LoadHistory:
    table: History
    cases: tuple[
        str, ...
    ]  # of each row of the factors. A channel with a case for each sign has two
    factors: Singles  # (case, sample)
    step: float | None  # [s]
    repeats: float  # over the required life
    warnings: tuple[str, ...]
    channels: tuple[str, ...]  # of each row

    @property
    def name(self) -> str:
        return self.table.name

    @property
    def is_closed(self) -> bool:
        """Whether its end runs into its start again, which closes the cycles that are left open."""
        return self.repeats > 1

    @functools.cached_property
    def extremes(self) -> Indices:
        """The samples at which a case has its least or its greatest factor."""
        return np.unique([self.factors.argmin(axis=1), self.factors.argmax(axis=1)])

    @functools.cached_property
    def components(self) -> Components:
        """By Gram and Schmidt, so that each stays as near to one channel as it can."""
        mean = self.factors.mean(axis=1, dtype=float)
        centred = (self.factors[:, block] - mean[:, None] for block in self.blocks)
        covariance = sum(each @ each.T for each in centred)
        rest, columns = np.array(covariance) / self.factors.shape[1], []
        for row, variance in enumerate(rest.diagonal().copy()):
            if rest[row, row] > _DEPENDENT * variance and np.ptp(self.factors[row]):
                columns.append((row, rest[row] / rest[row, row] ** 0.5))
                rest -= np.outer(columns[-1][1], columns[-1][1])
        rows, mixing = [row for row, _ in columns], np.array([each for _, each in columns]).T
        signals = np.empty((len(rows), self.factors.shape[1]), np.float32)
        unmixing = np.linalg.inv(mixing[rows])
        for block in self.blocks:
            signals[:, block] = unmixing @ (self.factors[rows, block] - mean[rows, None])
        return Components(mean, mixing, signals)

    @property
    def blocks(self) -> list[slice]:
        """Of samples, for work that would take too much memory all at once."""
        return [slice(n, n + _AT_ONCE) for n in range(0, self.factors.shape[1], _AT_ONCE)]

    def channel(self, name: str) -> Singles:
        """Over its `per`."""
        first, *negative = (
            row for row, own in zip(self.factors, self.channels, strict=True) if own == name
        )
        return np.asarray(first - sum(negative))

    def greatest(self, measures: Callable[[Singles], Floats]) -> Indices:
        """The sample of each one's greatest. They go from (case, sample) to (measure, sample)."""
        highest, found = np.array(-np.inf), np.array(0)
        for block in self.blocks:
            values = measures(self.factors[:, block])
            found = np.where(
                values.max(axis=1) > highest, block.start + values.argmax(axis=1), found
            )
            highest = np.maximum(highest, values.max(axis=1))
        return found

    def instant(self, sample: int) -> str:
        return f"{sample * self.step:.7g} s" if self.step else f"sample {sample + 1}"

    def combination(self, sample: int, steady: str | None = None) -> dict[str, float]:
        """As a case's `combine` would give the loads of that sample."""
        found = {steady: 1.0} if steady else {}
        for case, factor in zip(self.cases, self.factors[:, sample].tolist(), strict=True):
            found[case] = found.get(case, 0) + factor
        return {case: factor for case, factor in found.items() if factor}


# A run plans more than once, and several kinds of check need the same history.
_IN_USE = weakref.WeakValueDictionary[tuple[object, ...], LoadHistory]()


def load_history(table: History, repeats: float) -> LoadHistory:
    """`repeats` are those over the required life."""
    state = table.file and table.file.is_file() and table.file.stat()
    key = table.model_dump_json(), repeats, state and (state.st_mtime_ns, state.st_size)
    if (known := _IN_USE.get(key)) is None:
        with naming(f"history '{table.name}'" + (f", {table.file.name}" if table.file else "")):
            known = _IN_USE[key] = _load(table, repeats)
    return known


def _load(table: History, repeats: float) -> LoadHistory:
    if table.file:
        units = {name: amount_of(channel.per)[1] for name, channel in table.channels.items()}
        recording = read_recording(table.file, table, units)
    else:
        assert table.synthetic is not None
        recording = generate(table.synthetic, table.channels)
    if not any(len(each) and np.ptp(each) for each in recording.values.values()):
        raise InputError("its channels never change, so it has no cycles. Check the file.")
    warnings = tuple(f"The history '{table.name}'{text}" for text in _warnings(table, recording))
    rows = []
    for name, channel in table.channels.items():
        factors = recording.values[name]
        factors /= amount_of(channel.per)[0]
        if channel.negative:
            rows.append((name, channel.case, np.maximum(factors, 0)))
            rows.append((name, channel.negative, np.maximum(-factors, 0)))
        else:
            rows.append((name, channel.case, factors))
    channels, cases, every = zip(*rows, strict=True)
    return LoadHistory(table, cases, np.array(every), recording.step, repeats, warnings, channels)


def _warnings(table: History, recording: Recording) -> Iterator[str]:
    if table.synthetic:
        yield " is synthetic: it is random noise, so the life says nothing of any real service."
    yield from (f": {note}" for note in recording.notes)
    if unused := recording.unused:
        yield (
            f" has channels that load nothing: {some_of(unused, 8)}. "
            "Give them cases, or list them under `ignore`."
        )
    if not recording.step:
        yield (
            " has no times, so it is not checked for gaps, nor for vibration near a natural "
            "frequency. Add a column such as 'time [s]'."
        )
    for name, values in recording.values.items():
        if not np.ptp(values):
            yield f" has a channel that never changes: {name}."
        elif (sample := lone_spike(values)) is not None:
            amount = f"{values[sample]:.4g} {amount_of(table.channels[name].per)[1]}".strip()
            yield (
                f" has a lone spike of {amount} in '{name}', at {recording.place(sample)}. "
                "It is counted. Remove it if it is a fault of the measurement."
            )
