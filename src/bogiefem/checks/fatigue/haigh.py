"""Haigh's diagram of a part's surface."""

import numpy as np

from bogiefem.checks.fatigue.amplitudes import Amplitudes
from bogiefem.checks.fatigue.summary import FatigueSpot
from bogiefem.core.charts import Chart, Series
from bogiefem.forces.formulas.fatigue_strength import equivalent_amplitude

_BANDS = 120  # of mean stress: the diagram shows the highest amplitude in each


def haigh_diagram(fatigue: Amplitudes, spots: tuple[FatigueSpot, ...]) -> Chart:
    duty, level = fatigue.duty, fatigue.level
    strength = level.body.material.yield_strength
    is_judged = np.max([p.regular for p in level.peaks], axis=0)[level.mesh.skin.node_indices] > 0
    means, amplitudes = (
        np.concatenate([getattr(each, key)[is_judged] for each in fatigue.found.values()])
        for key in ("mean", "amplitude")
    )
    reach = max(strength, np.abs(means).max(initial=0))
    order = np.argsort(-amplitudes)
    shown = order[np.unique(np.round(means[order] / reach * _BANDS / 2), return_index=True)[1]]

    def line(limit: float) -> list[tuple[float, float]]:
        ratios = np.array([-1.0, 1, 3])  # of the mean to the amplitude, at the three knees
        knees = limit / equivalent_amplitude(np.ones(3), ratios, duty.sensitivity)
        x = np.unique(np.clip([-reach, *(ratios * knees), reach], -reach, reach))
        return list(zip(x, np.interp(x, ratios * knees, knees), strict=True))

    series = (
        Series.through("Fatigue limit", line(duty.limit)),
        Series.through("Yield", [(-strength, 0), (0, strength), (strength, 0)]),
        Series.through("Allowable", line(duty.allowable), "limit"),
        Series.through(
            "Surface nodes, highest", zip(means[shown], amplitudes[shown], strict=True), "cloud"
        ),
        *(
            Series.through(f"Hot spot, {s.cycle}", [(s.mean_mpa, s.amplitude_mpa)], "points")
            for s in spots
        ),
    )
    return Chart("Haigh diagram", "Mean stress, MPa", "Amplitude, MPa", series)
