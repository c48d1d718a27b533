"""Counting, against ASTM's example and two libraries."""

from collections import Counter

import numpy as np
import pytest
import rainflow as peer
from histories import ASTM, noise
from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder

from bogiefem.checks.fatigue.histories.rainflow import Classes, rainflow
from bogiefem.checks.fatigue.histories.spikes import lone_spike
from bogiefem.forces.formulas.fatigue_strength import WoehlerCurve, equivalent_amplitude


def tally(signal, *, is_closed):
    cycles, found = rainflow(np.array(signal, np.float32), is_closed=is_closed), Counter()
    for amplitude, mean, count in zip(cycles.amplitudes, cycles.means, cycles.counts, strict=True):
        found[2 * amplitude, mean] += count
    return found


def peer_tally(signal):
    found = Counter()
    for size, mean, count, _, _ in peer.extract_cycles(np.array(signal, float)):
        found[size, mean] += count
    return found


@pytest.mark.parametrize(
    ("is_closed", "expected"),
    [(False, {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}), (True, {3: 1, 4: 1, 7: 1, 9: 1})],
)
def test_the_example_of_astm_e1049(is_closed, expected):
    found = Counter()
    for (size, _), count in tally(ASTM, is_closed=is_closed).items():
        found[size] += count
    assert found == expected


@pytest.mark.parametrize("seed", range(20))
def test_signals_with_ties_and_flat_stretches_against_the_rainflow_package(seed):
    signal = np.round(3 * noise(np.random.default_rng(seed), 300, 0.5))
    assert tally(signal, is_closed=False) == peer_tally(signal)
    # A closed history has the cycles that one more run through it adds.
    assert tally(signal, is_closed=True) == peer_tally([*signal] * 3) - peer_tally([*signal] * 2)


def test_the_whole_cycles_are_those_of_pylife():
    signal = noise(np.random.default_rng(1), 5000).astype(np.float32)
    loops = FourPointDetector(LoopValueRecorder()).process(signal.astype(float)).recorder
    cycles = rainflow(signal, is_closed=False)
    expected = np.abs(np.subtract(loops.values_from, loops.values_to)) / 2
    assert np.sort(cycles.amplitudes[cycles.counts == 1]) == pytest.approx(np.sort(expected))


@pytest.mark.parametrize("rule", ["elementary", "haibach", "original"])
@pytest.mark.parametrize(("slope", "slow"), [(3, 0), (5, 0), (5, 10), (12, 3)])
def test_classes_change_a_utilisation_by_under_half_a_per_cent(slope, slow, rule):
    rng, curve = np.random.default_rng(slope), WoehlerCurve(slope, 1e6, rule)
    signal = noise(rng, 100_000, 0.5) + slow * noise(rng, 100_000, 0.001)
    cycles = rainflow(signal.astype(np.float32), is_closed=True)
    exact, found = (
        curve.utilisation(equivalent_amplitude(a, m, 0.3)[None], 1e4 * counts, 1)
        for a, m, counts in (
            (cycles.amplitudes, cycles.means, cycles.counts),
            cycles.classified(Classes.for_curve(curve), 0 * cycles.means)[:3],
        )
    )
    assert found == pytest.approx(exact, rel=0.005)


@pytest.mark.parametrize("cutoff", [0.02, 0.2, 0.99])
def test_a_lone_spike_is_found_and_noise_has_none(cutoff):
    signal = noise(np.random.default_rng(2), 200_000, cutoff).astype(np.float32)
    assert lone_spike(signal) is None
    signal[1234] = -15
    assert lone_spike(signal) == 1234


def test_a_step_is_no_spike():
    assert lone_spike(np.repeat([0, 50, 0], 100).astype(np.float32)) is None
