"""Decides where the next mesh must be finer, and by how much."""

import numpy as np

from bogiefem.core.arrays import Floats, Mask
from bogiefem.meshes.mesh import mean_at_nodes
from bogiefem.stresses.bands import Band
from bogiefem.stresses.mesh_level import MeshLevel
from bogiefem.stresses.probes.placed import relative_error
from bogiefem.stresses.refinement.edges import CLOSER, edge_sizes

_AIM = 0.6  # of the tolerance: a new mesh has noise of its own, and another costs a whole solve
_LATER_AIM = 0.4  # by then the places left are small, and cheap to make sure of
_STEPS = (0.15, 0.7)  # the least and the most that an element size is multiplied by
_LOCKED_STEP = 0.35  # for elements that may hide a thin wall's bending: it falls to an eighth
_STIFFNESS_SHARE = 0.3  # of the tolerance
_EXACT = 0.05  # of the tolerance: an error this small needs no second mesh to confirm it
_MINOR, _DOUBT = 0.8, 3  # a minor value stays below this share with this many times its error


def is_minor(band: Band, limit: float) -> bool:
    """Too far below the limit to refine for, if it is one among many cases."""
    return band.value * (1 + _DOUBT * band.error) < _MINOR * limit


def stress_sizes(level: MeshLevel, case: int, allowable: float, tolerance: float) -> Floats:
    """For each node, the element size that this case's stress asks for [mm], or infinity."""
    peaks, least = level.peaks[case], least_tolerance(level, case)
    narrow = level.stress_band(case).narrowed(tolerance, allowable)
    of_stiffness = _STIFFNESS_SHARE * max(narrow, least / _STIFFNESS_SHARE / 2)
    steps = np.minimum.reduce(
        [
            _for_the_peak(level, case, max(narrow, least), allowable),
            energy_steps(
                level, peaks.stress.energy_errors, peaks.stress.stiffness_error / of_stiffness
            ),
            _for_the_probes(level, case, tolerance),
        ]
    )
    is_locked = peaks.hidden.stresses > peaks.value * (1 + narrow)
    at_edges = worth_a_mesh(level, edge_sizes(level, case, allowable, narrow, _STEPS[0]))
    return np.minimum(sizes_of_steps(level, case, allowable, steps, is_locked), at_edges)


def least_tolerance(level: MeshLevel, case: int) -> float:
    """The error in the stiffness that singular edges cause is there to stay."""
    is_stuck = level.estimator.singular.touched[level.mesh.tets].all(axis=1)
    return float(3 * level.peaks[case].stress.energy_errors[is_stuck].sum())


def sizes_of_steps(
    level: MeshLevel, case: int, allowable: float, steps: Floats, is_locked: Mask
) -> Floats:
    """From the factors on the present sizes, as far as finer elements can help [mm]."""
    marked, steps = np.flatnonzero(np.isfinite(steps)), steps.copy()
    is_stalled = level.is_stalled(case, marked)
    steps[marked] = np.where(is_stalled, np.inf, np.clip(steps[marked], *_STEPS))
    sizes = np.minimum(steps, np.where(is_locked, _LOCKED_STEP, np.inf)) * level.mesh.node_sizes

    # Beyond the sufficient size, elements at a singular edge would only raise its peak.
    closer = CLOSER if level.stress_band(case).straddles(allowable) else 1
    sufficient = level.estimator.zones.sufficient_sizes / closer
    sizes = np.where(level.peaks[case].on_flank, np.maximum(sizes, sufficient), sizes)
    return worth_a_mesh(level, sizes)


def worth_a_mesh(level: MeshLevel, sizes: Floats) -> Floats:
    """Infinity for the sizes that are hardly below the present ones."""
    return np.where(sizes <= 1.05 * _STEPS[1] * level.mesh.node_sizes, sizes, np.inf)


def energy_steps(level: MeshLevel, errors: Floats, excess: float) -> Floats:
    """To divide the sum of the elements' errors by `excess`: Dörfler's (1996) bulk marking."""
    steps = np.full(len(level.mesh.nodes), np.inf)
    if excess <= 1:
        return steps
    order = np.argsort(-errors)
    before = np.cumsum(errors[order]) - errors[order]
    is_marked = np.zeros(len(order))
    is_marked[order[before < min(0.9, 1.15 - _AIM / excess) * errors.sum()]] = 1
    steps[mean_at_nodes(level.mesh.tets, is_marked) > 0.5] = (_AIM / excess) ** (1 / 3)
    return steps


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


def _for_the_probes(level: MeshLevel, case: int, tolerance: float) -> Floats:
    steps = np.full(len(level.mesh.nodes), np.inf)
    for place in level.probes.watched:
        if (error := relative_error(place, level.peaks[case])) > tolerance:
            np.minimum.at(steps, place.nodes, (_AIM * tolerance / error))
    return steps
