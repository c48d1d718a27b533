"""What the histories do at one place: its stress over time, its cycles, and each one's share."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from bogiefem.checks.display import Block, Column, DataTable, Paragraph, Plot
from bogiefem.checks.fatigue.histories.spectra import Spectra
from bogiefem.core.arrays import Floats, Indices, Singles
from bogiefem.core.charts import Chart, Matrix, Series

_CLASSES = 32  # of the rainflow matrix, each way
_MOST_POINTS = 2000  # of a plot


@dataclass(frozen=True)
class DamageShare:
    name: str  # of a cycle or a history
    damage: float
    share: float


@dataclass(frozen=True)
class RainflowClass:
    range_mpa: float  # the mean of its cycles'
    mean_mpa: float
    count: float  # in one run through the history


@dataclass(frozen=True)
class HistoryAtSpot:
    name: str
    is_synthetic: bool
    samples: int
    duration_s: float | None
    repeats: float  # over the required distance
    rainflow: tuple[RainflowClass, ...]  # those that hold any, the greatest range first
    over_time: Chart = field(repr=False, compare=False)
    matrix: Chart = field(repr=False, compare=False)


def shares_of(names: Sequence[str], damages: Floats, whole: float) -> tuple[DamageShare, ...]:
    """Of the `whole` damage."""
    shares = damages / (damages.sum() or 1)
    return tuple(DamageShare(n, whole * s, s) for n, s in zip(names, shares.tolist(), strict=True))


def extreme_instants(spectra: Spectra, place: int) -> tuple[str, str]:
    """Between which the greatest cycle runs."""
    (signal,), _ = spectra.counted.signals(spectra.signals.weights[[place]])
    first, second = sorted((int(signal.argmin()), int(signal.argmax())))
    return spectra.history.instant(first), spectra.history.instant(second)


def at_spot(spectra: Spectra, place: int, stress: str) -> HistoryAtSpot:
    """`stress` says what is counted."""
    history, own = spectra.history, spectra.signals[np.array([place])]
    (signal,), (added,) = spectra.counted.signals(own.weights)
    samples = int(history.is_recorded.sum())
    cycles, name = spectra.counted.cycles(signal), history.name
    title = f"'{name}'{' (synthetic)' * bool(history.table.synthetic)} at the hot spot"

    shown = _outline(signal)
    places = history.positions[shown]
    stresses = own.gains * signal[shown] + own.offsets
    times, across = (places * history.step, "Time, s") if history.step else (places + 1, "Sample")
    line = Series.through("", zip(times, stresses, strict=True), "trace")

    ranges, means = 2 * own.gains * cycles.amplitudes, own.slopes * cycles.means + own.offsets
    means += cycles.means_of(added)
    reach = max(np.ptp(means), ranges.max(initial=0) / 2, 1e-9) / 2
    middle = (means.max() + means.min()) / 2
    x_edges = middle + np.linspace(-1.001, 1.001, _CLASSES + 1) * reach
    y_edges = np.linspace(0, max(1.001 * ranges.max(), 1e-9), _CLASSES + 1)
    counts, range_sums, mean_sums = (
        np.histogram2d(means, ranges, (x_edges, y_edges), weights=cycles.counts * each)[0].T
        for each in (1, ranges, means)
    )
    classes = np.array([range_sums, mean_sums, counts**2])[:, counts > 0] / counts[counts > 0]
    matrix = Matrix("Cycles in one run", tuple(x_edges), tuple(y_edges), tuple(map(tuple, counts)))
    return HistoryAtSpot(
        name,
        bool(history.table.synthetic),
        samples,
        history.step and samples * history.step,
        history.repeats,
        tuple(RainflowClass(*each) for each in classes.T[::-1].tolist()),
        Chart(title, across, f"{stress}, MPa", (line,)),
        Chart(f"Rainflow matrix of {title}", "Mean, MPa", "Range, MPa", (), matrix=matrix),
    )


def history_blocks(
    found: Sequence[HistoryAtSpot], shares: Sequence[DamageShare], whose: str, stem: str
) -> Iterator[Block]:
    """The plots are those of the history that does the most damage."""
    if not found:
        return
    histories = {each.name: each for each in found}
    rows = [
        (
            each.name + " (synthetic)" * bool(own and own.is_synthetic),
            own and own.samples,
            own and own.repeats,
            own and own.rainflow[0].range_mpa,
            float(f"{each.damage:.3g}"),
            each.share,
        )
        for each in shares
        for own in [histories.get(each.name)]
    ]
    worst = histories[max((s for s in shares if s.name in histories), key=lambda s: s.share).name]
    text = (
        f"At the hot spot of {whose}, each history is counted in the direction in which it does "
        f"the most damage. The plots show '{worst.name}', without the safety factor."
    )
    yield Paragraph(text, "Load histories")
    yield DataTable(f"Damage at the hot spot of {whose}", _SHARES, rows)
    yield Plot(worst.over_time, f"{stem}_history")
    yield Plot(worst.matrix, f"{stem}_rainflow")


_SHARES = (
    Column("History or cycle"),
    Column("Samples", "number"),
    Column("Repeats", "number"),
    Column("Greatest range, MPa", "number", 3),
    Column("Damage", "number", 3),
    Column("Share", "share"),
)


def _outline(signal: Singles) -> Indices:
    """The samples with the least and the greatest value of each short stretch."""
    if len(signal) <= _MOST_POINTS:
        return np.arange(len(signal))
    starts = np.linspace(0, len(signal), _MOST_POINTS // 2 + 1).astype(int)
    stretches = ((start, signal[start:end]) for start, end in itertools.pairwise(starts))
    return np.unique([(start + own.argmin(), start + own.argmax()) for start, own in stretches])
