"""Decides where the next mesh must be finer, and by how much."""

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.meshes.mesh import mean_at_nodes
from bogiefem.stresses.mesh_level import MeshLevel
from bogiefem.stresses.probes.placed import relative_error
from bogiefem.stresses.refinement.edges import CLOSER, edge_sizes

_AIM = 0.6  # of the tolerance: a new mesh has noise of its own, and another costs a whole solve
_LATER_AIM = 0.4  # by then the places left are small, and cheap to make sure of
_STEPS = (0.15, 0.7)  # the least and the most that an element size is multiplied by
_LOCKED_STEP = 0.35  # for elements that may hide a thin wall's bending: it falls to an eighth
_STIFFNESS_SHARE = 0.3  # of the tolerance
_EXACT = 0.05  # of the tolerance: an error this small needs no second mesh to confirm it
_FEW_CASES = 12
_MINOR, _DOUBT = 0.8, 3  # a minor case stays below this share with this many times its error


def minor_cases(level: MeshLevel, allowable: float) -> set[int]:
    """Among many cases, those that are too far below the worst and the limits to refine for.

    Some one of hundreds always asks for another mesh. But each has had its say in the second.
    """
    if len(level.peaks) <= _FEW_CASES or not level.earlier:
        return set()
    bands = [level.stress_band(case) for case in range(len(level.peaks))]
    deciding = min(allowable, max(band.floor for band in bands))
    return {
        case
        for case, band in enumerate(bands)
        if all(
            each.value * (1 + _DOUBT * each.error) < _MINOR * limit
            for each, limit in [(band, deciding), *level.deflection_bands(case).values()]
        )
    }


def wanted_sizes(level: MeshLevel, case: int, allowable: float, tolerance: float) -> Floats:
    """For each node, the element size that this case asks for [mm], or infinity."""
    peaks, band = level.peaks[case], level.stress_band(case)
    narrow = band.narrowed(tolerance, allowable)
    # The error in the stiffness that singular edges cause is there to stay.
    is_stuck = level.estimator.singular.touched[level.mesh.tets].all(axis=1)
    least = 3 * peaks.stress.energy_errors[is_stuck].sum()
    steps = np.minimum.reduce(
        [
            _for_the_peak(level, case, max(narrow, least), allowable),
            _for_the_stiffness(
                level, case, max(narrow, least / _STIFFNESS_SHARE / 2), max(tolerance, 2 * least)
            ),
            _for_the_probes(level, case, tolerance),
        ]
    )
    marked = np.flatnonzero(np.isfinite(steps))
    steps[marked] = np.where(
        level.is_stalled(case, marked), np.inf, np.clip(steps[marked], *_STEPS)
    )
    sizes = np.minimum(steps, _for_locked_walls(level, case, narrow)) * level.mesh.node_sizes

    # Beyond the sufficient size, elements at a singular edge would only raise its peak.
    sufficient = level.estimator.zones.sufficient_sizes / (
        CLOSER if band.straddles(allowable) else 1
    )
    sizes = np.where(peaks.on_flank, np.maximum(sizes, sufficient), sizes)
    sizes = np.minimum(sizes, edge_sizes(level, case, allowable, narrow, _STEPS[0]))
    return np.where(sizes <= 1.05 * _STEPS[1] * level.mesh.node_sizes, sizes, np.inf)


def _for_the_peak(level: MeshLevel, case: int, tolerance: float, allowable: float) -> Floats:
    """Every place that may be the peak, until it is known to the tolerance or known to be lower."""
    peaks, steps = level.peaks[case], np.full(len(level.mesh.nodes), np.inf)
    stresses, errors, peak = peaks.regular, peaks.regular_errors, peaks.value
    if peaks.is_singular[peaks.node]:
        # The scatter round a singular peak never ends, so it is pursued only for the verdict.
        doubt = np.where(peaks.on_flank, 1, _DOUBT) * errors
        is_near = level.estimator.zones.in_zone | peaks.on_flank
        is_settled = (stresses + doubt < allowable) | (peaks.floor > allowable)
        errors = np.where(is_near & is_settled, 0, errors)
    if level.has_steady_scatter(case, tolerance / 4):
        # So it is on the rim of a face with a shear load, which the free face beside it lacks.
        is_settled = (stresses + _DOUBT * errors < allowable) | (peaks.floor > allowable)
        errors = np.where(level.may_be_singular & is_settled, 0, errors)
    excess = np.where(peaks.on_flank, 0, stresses + errors).max() - peak
    is_unconfirmed = not level.earlier and excess > _EXACT * tolerance * peak
    is_moving = level.stress_change(case) > tolerance and not peaks.is_structural
    is_rough = (stresses + errors).max() - peak > tolerance * peak
    if not (is_rough or is_unconfirmed or is_moving):
        return steps
    # Half of what a place lacks to the peak is left for its stress to rise by.
    allowed = (_LATER_AIM if level.earlier else _AIM) * tolerance * peak + (peak - stresses) / 2
    marked = (errors > allowed) & (stresses + errors > peak)
    if is_unconfirmed or is_moving:
        marked |= (stresses + errors >= peak) & (errors > 0)
    local = np.maximum(errors - peaks.stress.stiffness_error * stresses, 1e-9 * peak)
    room = np.maximum(allowed - peaks.stress.stiffness_error * stresses, allowed / 2)
    steps[marked] = (room / local)[marked]
    return steps


def _for_the_stiffness(level: MeshLevel, case: int, for_stress: float, tolerance: float) -> Floats:
    """The elements that hold most of the energy's error, which is what a deflection has."""
    stress, steps = level.peaks[case].stress, np.full(len(level.mesh.nodes), np.inf)
    excesses = [stress.stiffness_error / (_STIFFNESS_SHARE * for_stress)] + [
        band.error / band.narrowed(tolerance, limit)
        for band, limit in level.deflection_bands(case).values()
    ]
    if max(excesses) <= 1:
        return steps
    order = np.argsort(-stress.energy_errors)
    before = np.cumsum(stress.energy_errors[order]) - stress.energy_errors[order]
    is_marked = np.zeros(len(order))
    is_marked[order[before < min(0.9, 1.15 - _AIM / max(excesses)) * stress.stiffness_error]] = 1
    steps[mean_at_nodes(level.mesh.tets, is_marked) > 0.5] = (_AIM / max(excesses)) ** (1 / 3)
    return steps


def _for_locked_walls(level: MeshLevel, case: int, tolerance: float) -> Floats:
    peaks = level.peaks[case]
    is_locked = peaks.hidden.stresses > peaks.value * (1 + tolerance)
    for band, limit in level.deflection_bands(case).values():
        is_locked |= peaks.hidden.deflections > band.narrowed(tolerance, limit) * band.value / 2
    return np.where(is_locked, _LOCKED_STEP, np.inf)


def _for_the_probes(level: MeshLevel, case: int, tolerance: float) -> Floats:
    steps = np.full(len(level.mesh.nodes), np.inf)
    for place in level.probes.watched:
        if (error := relative_error(place, level.peaks[case])) > tolerance:
            np.minimum.at(steps, place.nodes, (_AIM * tolerance / error))
    return steps
