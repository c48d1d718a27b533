"""Which toes get finer elements: those that leave a verdict open, and those that could govern."""

import numpy as np

from bogiefem.core.arrays import Floats, Indices
from bogiefem.stresses.toes.toe_level import FINE, FINEST, FlankBands, ToeLevel

# These are judgements. None enters an error band, so a poor value costs time or accuracy.
_LIKELY_FAILS = 1.25  # a utilisation above which one spot should settle the verdict
_NEARLY = 0.9  # a ceiling from which the elements are halved, if another mesh is made anyway
_SPOT = 0.8  # scales, to each side of a weld's highest reading
_MOST_SPOTS = 4  # of welds that cannot govern, but whose values are reported
_SMALL_MODEL = 350_000  # unknowns, up to which a model is refined for values that decide nothing
_FIRST_ALLOWANCE = 60_000  # unknowns that any model gets for them, once
_MOST_ROUNDS = 2  # further meshes would only show the scatter between them
_UNKNOWNS_PER_SCALE = 3000  # of a toe's length, at the fine size


def for_verdicts(level: ToeLevel, bands: FlankBands, welds: list[Indices]) -> Floats:
    """The coarseness for each flank, or infinity. `welds` has the flanks of each."""
    wanted, to_decide = np.full(len(bands.values), np.inf), level.to_decide(bands, 1)
    # The next mesh reads a little differently, and must not open what is all but open on this one.
    nearly = np.maximum(level.to_decide(bands, _NEARLY), level.coarseness / 2)
    to_decide = np.where(np.isfinite(to_decide), to_decide, nearly)
    open_welds = [own for own in welds if bands.floors[own].max() <= 1]
    for own in open_welds:
        is_doomed = bands.values[own].max() > _LIKELY_FAILS
        chosen = _round_highest(level, bands, own) if is_doomed else own
        wanted[chosen] = to_decide[chosen]
    is_open = level.is_finer(wanted) & (bands.ceilings > 1)
    return wanted if is_open.any() else np.full_like(wanted, np.inf)


def for_values(
    level: ToeLevel,
    bands: FlankBands,
    welds: list[Indices],
    tolerance: float,
    unknowns: int,
    meshes_before: int,
) -> Floats:
    """The same for the most used welds' highest spots, and then for all else that may be higher."""
    ranked = sorted(welds, key=lambda own: -bands.values[own].max())[: 1 + _MOST_SPOTS]
    candidates, gauges = [np.zeros(0, np.intp)], level.toes.gauges
    is_rough = np.zeros(len(bands.values), dtype=bool)
    for own in ranked:
        best = bands.values[own][bands.likely[own].argmax()]
        is_rough[own] = bands.ceilings[own] > (1 + tolerance) * best
        if is_rough[own].any():
            candidates.append(_round_highest(level, bands, own))
    candidates.append(np.flatnonzero(is_rough)[np.argsort(-bands.values[is_rough])])
    wanted = np.where(level.coarseness > 2 * FINE, FINE, FINEST)
    order = np.array(list(dict.fromkeys(np.concatenate(candidates))), dtype=np.intp)
    order = order[level.is_finer(wanted)[order]]
    costs = _UNKNOWNS_PER_SCALE * FINE / wanted * gauges.flanks.lengths / gauges.scales
    allowance = max(_SMALL_MODEL - unknowns, _FIRST_ALLOWANCE * (meshes_before == 0))
    allowance *= meshes_before < _MOST_ROUNDS
    chosen = np.isin(np.arange(len(wanted)), order[np.cumsum(costs[order]) <= allowance])
    return np.where(chosen, wanted, np.inf)


def _round_highest(level: ToeLevel, bands: FlankBands, own: Indices) -> Indices:
    gauges, highest = level.toes.gauges, own[bands.values[own].argmax()]
    apart = np.linalg.norm(gauges.flanks.origins[own] - gauges.flanks.origins[highest], axis=1)
    return np.asarray(own[(apart <= _SPOT * gauges.scales[highest]) & gauges.is_read[own]])
