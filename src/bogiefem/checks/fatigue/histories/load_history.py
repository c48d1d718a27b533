"""A history as the factors on its cases, at each of its samples."""

import functools
import itertools
import weakref
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from bogiefem.checks.fatigue.histories.spikes import lone_spike
from bogiefem.checks.fatigue.histories.synthetic import generate
from bogiefem.checks.fatigue.histories.table import History, amount_of
from bogiefem.core.arrays import Floats, Indices, Mask, Singles
from bogiefem.core.errors import InputError, naming
from bogiefem.core.formatting import some_of
from bogiefem.core.recordings.files import read_recording
from bogiefem.core.recordings.recording import Recording, require_room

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
    cases: tuple[str, ...]  # of each row of the factors. A channel with `negative` has two
    factors: Singles  # (case, sample)
    step: float | None  # [s]
    repeats: float  # over the required life
    warnings: tuple[str, ...]
    channels: tuple[str, ...]  # of each row
    # Where each sample lies among those of the file: zero crossings are put in between.
    positions: Floats

    @property
    def name(self) -> str:
        return self.table.name

    @property
    def is_closed(self) -> bool:
        """Whether its end runs into its start again, which closes the cycles that are left open."""
        return _is_closed(self.repeats)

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

    @property
    def is_recorded(self) -> Mask:
        return np.asarray(self.positions % 1 == 0)

    def channel(self, name: str) -> Singles:
        """As it is recorded, over its `per`."""
        first = self.channels.index(name)
        own = self.factors[first : first + self.channels.count(name), self.is_recorded]
        return np.asarray(own[0] - own[1:].sum(axis=0))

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
        position = self.positions[sample]
        return f"{position * self.step:.9g} s" if self.step else f"sample {position + 1:.10g}"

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
        raise InputError(
            "its channels never change, so it has no cycles. Correct it, or remove it."
        )
    warnings = tuple(f"The history '{table.name}'{text}" for text in _warnings(table, recording))
    values = [recording.values[name] / amount_of(c.per)[0] for name, c in table.channels.items()]
    is_split = [bool(channel.negative) for channel in table.channels.values()]
    positions, values = _with_zero_crossings(values, is_split, _is_closed(repeats))
    rows = []
    for (name, channel), factors in zip(table.channels.items(), values, strict=True):
        if channel.negative:
            rows.append((name, channel.case, np.maximum(factors, 0)))
            rows.append((name, channel.negative, np.maximum(-factors, 0)))
        else:
            rows.append((name, channel.case, factors))
    channels, cases, every = zip(*rows, strict=True)
    step, factors = recording.step, np.array(every)
    return LoadHistory(table, cases, factors, step, repeats, warnings, channels, positions)


def _is_closed(repeats: float) -> bool:
    return repeats > 1


def _with_zero_crossings(
    values: list[Singles], is_split: list[bool], is_closed: bool
) -> tuple[Floats, list[Singles]]:
    """A stress may turn where one case takes over from another, also from the end to the start."""
    recorded = np.arange(len(values[0]), dtype=float)
    crossings = []
    for own in itertools.compress(values, is_split):
        following = np.r_[own[1:], own[0 if is_closed else -1]]
        (before,) = np.nonzero(np.sign(own) * np.sign(following) < 0)
        crossings.append(before + own[before] / (own[before] - following[before].astype(float)))
    if not crossings:
        return recorded, values
    positions = np.unique(np.concatenate([recorded, *crossings]))
    require_room(len(positions), len(values))
    ends = np.arange(len(recorded) + 1)
    return positions, [
        np.interp(positions, ends, np.r_[v, v[0]]).astype(np.float32) for v in values
    ]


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
