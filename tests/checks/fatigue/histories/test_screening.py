"""The bounds that spare most signals their count, against counting them all."""

import numpy as np
import pytest
from histories import noise, of_factors
from scipy.spatial.transform import Rotation

from bogiefem.checks.fatigue.histories import counted as module
from bogiefem.checks.fatigue.histories.counted import CountedSignals
from bogiefem.checks.fatigue.histories.rainflow import Classes
from bogiefem.checks.fatigue.histories.signals import Signals, of_parent_metal
from bogiefem.checks.fatigue.histories.spectra import Spectra
from bogiefem.checks.fatigue.miner import MinerSum
from bogiefem.forces.formulas.fatigue_strength import WoehlerCurve, equivalent_amplitude

SAMPLES, PLACES, SENSITIVITY = 500, 30, 0.3


def channels(rng):
    """Fast, slow, skewed, in bursts, a single spike, and one that nearly repeats another."""
    fast, slow = noise(rng, SAMPLES, 0.8), 3 * noise(rng, SAMPLES, 0.01)
    bursts = 2 * noise(rng, SAMPLES, 0.3) * (np.arange(SAMPLES) % 200 < 30)
    spike = 6.0 * (np.arange(SAMPLES) == rng.integers(SAMPLES))
    return [fast, slow, np.exp(noise(rng, SAMPLES) / 2), bursts, spike, fast + 0.05 * slow**2]


def counted_in_full(spectra, tensors, steady, family):
    """For each place, the equivalent amplitudes and counts of every one of its signals."""
    counted = spectra.counted
    own, means = tensors @ counted.mixing, steady + tensors @ counted.history.components.mean
    signals = Signals.of(family(np.arange(PLACES), own, True), own, means, counted)
    amplitudes, counts = np.zeros((2, len(signals), SAMPLES))
    every = zip(*counted.signals(signals.weights), strict=True)
    for row, (signal, others) in enumerate(every):
        cycles = counted.cycles(signal)
        mean = signals.offsets[row] + signals.slopes[row] * cycles.means + cycles.means_of(others)
        found = equivalent_amplitude(signals.gains[row] * cycles.amplitudes, mean, SENSITIVITY)
        amplitudes[row, : len(found)], counts[row, : len(found)] = found, cycles.counts
    return amplitudes, counts * counted.history.repeats


@pytest.mark.parametrize("repeats", [1, 1e5])
@pytest.mark.parametrize("rule", ["elementary", "haibach", "original"])
def test_no_place_that_is_screened_out_is_above_its_target(rule, repeats, monkeypatch):
    monkeypatch.setattr(module, "_MOST_SPREAD", 0)  # so that the first estimates are poor
    rng, curve = np.random.default_rng(len(rule)), WoehlerCurve(5, 1e6, rule)
    counted = CountedSignals(
        of_factors(channels(rng), repeats), curve.enclosing_slopes, Classes.for_curve(curve)
    )
    tensors, steady = rng.normal(0, 10, (PLACES, 6, 6)), rng.normal(0, 30, (PLACES, 6))
    family = of_parent_metal(
        Rotation.random(PLACES, rng=rng).as_matrix()[:, :2], np.zeros(PLACES, bool)
    )
    spectra = Spectra(counted, tensors, steady, family, curve, SENSITIVITY)
    miner = MinerSum(curve, 1, np.zeros((PLACES, 0)), np.zeros(0), [spectra])
    every = counted_in_full(spectra, tensors, steady, family)
    exact = curve.utilisation(*every, 1).reshape(PLACES, -1).max(axis=1)

    while not miner.settle(np.full(PLACES, miner.utilisations.max())):
        pass
    assert miner.utilisations.max() == pytest.approx(exact.max(), rel=0.005)
    assert len(counted) < len(every[0]) / 5, "most signals are never counted"

    # A target just under the truth must not be proven, at any place.
    while not miner.settle(0.98 * exact):
        pass
    assert (miner.utilisations > 0.975 * exact).all()

    for limit in exact.max() * np.array([0.7, 1.1]):
        miner.settle_damage(miner.places, limit)
        least, most = (curve.damage(every[0] / limit * f, every[1]).max() for f in (0.99, 1.01))
        assert least <= miner.damages(miner.places, limit).max() <= most


@pytest.mark.parametrize("rule", ["elementary", "haibach", "original"])
def test_the_same_for_the_sum_of_two_histories_and_a_cycle(rule):
    rng, curve = np.random.default_rng(0), WoehlerCurve(5, 1e6, rule)
    family = of_parent_metal(
        Rotation.random(PLACES, rng=rng).as_matrix()[:, :2], np.zeros(PLACES, bool)
    )
    plain, steady, spectra, every = rng.uniform(0, 200, (PLACES, 1)), np.zeros(6), [], []
    for repeats in (1e4, 1e6):
        history = of_factors(rng.permutation(channels(rng))[:3], repeats)
        counted = CountedSignals(history, curve.enclosing_slopes, Classes.for_curve(curve))
        tensors = rng.normal(0, 10, (PLACES, 6, 3))
        spectra.append(Spectra(counted, tensors, steady, family, curve, SENSITIVITY))
        every.append(counted_in_full(spectra[-1], tensors, steady, family))
    miner = MinerSum(curve, 1, plain, np.array([1e6]), spectra)
    while not miner.settle(np.full(PLACES, miner.utilisations.max())):
        pass

    def greatest_damage(limit):
        worst = (curve.damage(a / limit, n).reshape(PLACES, -1).max(axis=1) for a, n in every)
        return np.max(sum(worst) + curve.damage(plain / limit, 1e6))

    peak = miner.utilisations.max()
    assert greatest_damage(1.01 * peak) <= 1 <= greatest_damage(0.99 * peak)


def test_on_a_loaded_face_each_channel_is_seen_however_many_are_greater():
    """Five channels act in turn. The last, a shear across the face, has the smallest swing."""
    swings = np.kron(np.eye(5), np.tile([0, 1, 0, -1], 5))
    curve = WoehlerCurve(5, 1e6, "elementary")
    counted = CountedSignals(of_factors(swings, 2e5), curve.enclosing_slopes, Classes())
    tensors = np.eye(6)[None, :, [0, 1, 3, 5, 4]] * [70, 70, 40, 40, 35]
    steady = np.array([0, 0, 0, 0, 60.0, 0])  # which harms the last alone
    family = of_parent_metal(np.eye(3)[None, :2], np.ones(1, bool))
    spectra = Spectra(counted, tensors, steady, family, curve, 0.5)
    miner = MinerSum(curve, 1, np.zeros((1, 0)), np.zeros(0), [spectra])
    while not miner.settle(np.zeros(1)):
        pass
    assert miner.utilisations[0] > 0.99 * (35 * 3**0.5 + 0.5 * 60)


@pytest.mark.parametrize("repeats", [1, 2])
def test_each_bound_holds_for_any_signal(repeats):
    rng = np.random.default_rng(repeats)
    counted = CountedSignals(of_factors(channels(rng), repeats), (5, 3), Classes(means=1))
    counted.count(rng.normal(size=(20, 6)))
    near = counted.directions[rng.integers(len(counted), size=200)]
    weights = 7 * (near + rng.normal(size=near.shape) * 10 ** rng.uniform(-3, 0, (200, 1)))
    nearest = counted.nearest(weights)
    stand_ins = counted.multiples(weights, nearest)[:, None] * counted.directions[nearest]
    bounds = (
        counted.most_variations(weights, nearest),
        counted.most_differences(weights, nearest)[0],
    )
    for signal, other, most, shift in zip(
        *(counted.signals(each)[0] for each in (weights, stand_ins)), *bounds, strict=True
    ):
        own, known = counted.cycles(signal), counted.cycles(other)
        variations = [(own.counts @ own.amplitudes**m) ** (1 / m) for m in (5, 3)]
        assert (variations <= 1.001 * most).all()
        assert np.abs(signal - other).max() <= 1.001 * shift
        for level in np.linspace(1.001 * shift, own.amplitudes.max(), 10):
            above = known.counts @ (known.amplitudes + 1.001 * shift >= level)
            assert own.counts @ (own.amplitudes >= level) <= above or level < shift
