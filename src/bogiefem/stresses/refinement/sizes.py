"""Decides where the next mesh must be finer, and by how much.

A *step* is the factor on a node's element size, or infinity where the size may stay. The constants
are judgements unless they say otherwise. None enters an error band, so a poor value costs time or
leaves a check inconclusive. The exception is _CONFIRMED_BELOW.
"""

import numpy as np

from bogiefem.core.arrays import Floats, Mask
from bogiefem.meshes.mesh import Mesh, mean_at_nodes
from bogiefem.stresses.bands import Band
from bogiefem.stresses.mesh_level import MeshLevel
from bogiefem.stresses.probes.placed import relative_error
from bogiefem.stresses.refinement.edges import edge_sizes, finest_at_edges

# The error that the next mesh is sized for, as a share of the tolerance.
_AIM = 0.6  # a new mesh has noise of its own, and another costs a whole solve
_LATER_AIM = 0.4  # from the third mesh on, when few places are left: it saved the axle beam one
# Of the tolerance: a first mesh with less error is trusted alone. More risks a wrong pass.
_CONFIRMED_BELOW = 0.05
_STEADY_PEAK = 0.25  # of the tolerance: a peak that a refinement changed by less has not moved
_STIFFNESS_SHARE = 0.3  # of the tolerance: what the error in energy may take up
_SINGULAR_ENERGY_MARGIN = 3  # the least tolerance, over the error in energy at singular edges

_STEP_RANGE = (0.15, 0.7)  # the least and the most that an element size is multiplied by
_STEP_SLACK = 1.05  # a size up to this factor above the mildest step is still asked for
_LOCKED_STEP = 0.35  # for elements that may hide a thin wall's bending: it falls to an eighth
# Dörfler marking takes the worst elements, until they hold a share of the error: its bulk.
_EXTRA_BULK = 0.15  # beyond the share that must go, as refined elements keep some error
_MOST_BULK = 0.9
_LEAST_BULK = 0.05  # elements that hold less are not worth another mesh
_ENERGY_ORDER = 3  # their error is taken to fall as the size to this power; 4 for a smooth field

_NARROW_SHARE = 0.3  # of the peak: a contact that may have more is resolved
_ERROR_MARGIN = 3  # a value is surely below a limit if it is so with this many times its error
_MINOR_SHARE = 0.8  # of the limit: a value that is surely below this is minor


def is_minor(band: Band, limit: float) -> bool:
    """Too far below the limit to refine for, if it is one among many cases."""
    return band.value * (1 + _ERROR_MARGIN * band.error) < _MINOR_SHARE * limit


def stress_sizes(level: MeshLevel, case: int, allowable: float, tolerance: float) -> Floats:
    """For each node, the element size that this case's stress asks for [mm], or infinity."""
    peaks, errors = level.peaks[case], level.peaks[case].stress.energy_errors
    least = least_tolerance(level.mesh, level.estimator.singular.touched, errors)
    narrowed = level.stress_band(case).narrowed(tolerance, allowable)
    inherited = (
        _SINGULAR_ENERGY_MARGIN * peaks.stress.inherited_error
    )  # no mesh of its own mends it
    # The error in energy gets its share, but no less than half of the least tolerance.
    of_stiffness = _STIFFNESS_SHARE * max(narrowed, least / _STIFFNESS_SHARE / 2)
    steps = np.minimum.reduce(
        [
            _for_the_peak(level, case, max(narrowed, least, inherited), allowable),
            energy_steps(level.mesh, errors, errors.sum() / of_stiffness),
            _for_the_probes(level, case, tolerance),
        ]
    )
    is_locked = peaks.hidden.stresses > peaks.value * (1 + narrowed)
    sizes = sizes_of_steps(level.mesh, without_stalled(level, case, steps), is_locked)
    finest = finest_at_edges(level, is_open=level.stress_band(case).straddles(allowable))
    sizes = np.where(peaks.on_flank, np.maximum(sizes, finest), sizes)
    at_edges = edge_sizes(level, case, allowable, narrowed, _STEP_RANGE[0])
    return without_marginal_sizes(
        level.mesh, np.minimum(np.minimum(sizes, at_edges), _for_narrow_contacts(level, case))
    )


def least_tolerance(
    mesh: Mesh, touched: Mask, errors: Floats, finest: Floats | None = None
) -> float:
    """The finest that can be met, as the error in energy at singular edges does not go away.

    It falls with the size of the elements that those have `touched`, down to the `finest` [mm].
    """
    is_at_edge = touched[mesh.tets].all(axis=1)
    errors = errors[is_at_edge]
    if finest is not None:
        errors = errors * np.minimum(finest / mesh.node_sizes, 1)[mesh.tets[is_at_edge]].max(1)
    return float(_SINGULAR_ENERGY_MARGIN * errors.sum())


def without_stalled(level: MeshLevel, case: int, steps: Floats) -> Floats:
    """Infinity where finer elements have done nothing for the error of the stress."""
    marked, steps = np.flatnonzero(np.isfinite(steps)), steps.copy()
    steps[marked[level.is_stalled(case, marked)]] = np.inf
    return steps


def sizes_of_steps(mesh: Mesh, steps: Floats, is_locked: Mask) -> Floats:
    """From the factors on the present sizes [mm]."""
    steps = np.where(np.isfinite(steps), np.clip(steps, *_STEP_RANGE), np.inf)
    return np.minimum(steps, np.where(is_locked, _LOCKED_STEP, np.inf)) * mesh.node_sizes


def if_worth_a_mesh(mesh: Mesh, sizes: Floats, errors: Floats) -> Floats:
    """The sizes, or none if their elements hold little of these errors in energy.

    At a singular edge gmsh leaves a few elements too large on every mesh.
    """
    sizes = without_marginal_sizes(mesh, sizes)
    refined = errors[np.isfinite(sizes)[mesh.tets].any(axis=1)].sum()
    return sizes if refined >= _LEAST_BULK * errors.sum() else np.full_like(sizes, np.inf)


def without_marginal_sizes(mesh: Mesh, sizes: Floats) -> Floats:
    """Infinity for the sizes that are hardly below the present ones."""
    return np.where(sizes <= _STEP_SLACK * _STEP_RANGE[1] * mesh.node_sizes, sizes, np.inf)


def energy_steps(mesh: Mesh, errors: Floats, excess: float) -> Floats:
    """To divide the sum of the elements' errors by `excess`: Dörfler marking (1996)."""
    steps = np.full(len(mesh.nodes), np.inf)
    if excess <= 1:
        return steps
    order = np.argsort(-errors)
    before = np.cumsum(errors[order]) - errors[order]
    is_marked = np.zeros(len(order))
    bulk = min(_MOST_BULK, 1 + _EXTRA_BULK - _AIM / excess)
    is_marked[order[before < bulk * errors.sum()]] = 1
    # A node is refined if most of its elements are marked.
    steps[mean_at_nodes(mesh.tets, is_marked) > 0.5] = (_AIM / excess) ** (1 / _ENERGY_ORDER)
    return steps


def _for_the_peak(level: MeshLevel, case: int, tolerance: float, allowable: float) -> Floats:
    """Every place that may be the peak, until it is known to the tolerance or known to be lower."""
    peaks, steps = level.peaks[case], np.full(len(level.mesh.nodes), np.inf)
    stresses, errors, peak = peaks.regular, peaks.regular_errors, peaks.value
    fails = max(peaks.floor, level.stress_band(case).floor) > allowable
    if peaks.is_singular[peaks.node]:
        # The scatter round a singular peak never ends, so it is pursued only for the verdict.
        margins = np.where(peaks.on_flank, 1, _ERROR_MARGIN) * errors
        is_near = level.estimator.zones.in_scatter | peaks.on_flank
        is_settled = (stresses + margins < allowable) | fails
        errors = np.where(is_near & is_settled, 0, errors)
    if level.has_steady_scatter(case, _STEADY_PEAK * tolerance):
        # Nor does the scatter end where a shear load ends beside a free face.
        is_settled = (stresses + _ERROR_MARGIN * errors < allowable) | fails
        errors = np.where(level.may_be_singular & is_settled, 0, errors)
    excess = np.where(peaks.on_flank, 0, stresses + errors).max() - peak
    is_unconfirmed = not level.earlier and excess > _CONFIRMED_BELOW * tolerance * peak
    is_moving = level.stress_change(case) > tolerance and not peaks.is_structural
    is_inexact = (stresses + errors).max() - peak > tolerance * peak
    if not (is_inexact or is_unconfirmed or is_moving):
        return steps
    # A lower place may use half its distance from the peak as error, and may rise by the rest.
    allowed = (_LATER_AIM if level.earlier else _AIM) * tolerance * peak + (peak - stresses) / 2
    marked = (errors > allowed) & (stresses + errors > peak)
    if is_unconfirmed or is_moving:
        marked |= (stresses + errors >= peak) & (errors > 0)
    local = np.maximum(errors - peaks.stress.stiffness_error * stresses, 1e-9 * peak)
    room = np.maximum(allowed - peaks.stress.stiffness_error * stresses, allowed / 2)
    steps[marked] = (room / local)[marked]
    return steps


def _for_narrow_contacts(level: MeshLevel, case: int) -> Floats:
    """Sizes [mm], and no steps."""
    narrow, present = level.narrow[case], level.mesh.node_sizes
    if narrow is None:
        return np.full(len(present), np.inf)
    matters = level.in_narrow_contacts(case) > _NARROW_SHARE * level.peaks[case].value
    return np.where(matters, np.maximum(narrow.sizes, _STEP_RANGE[0] * present), np.inf)


def _for_the_probes(level: MeshLevel, case: int, tolerance: float) -> Floats:
    steps = np.full(len(level.mesh.nodes), np.inf)
    for place in level.probes.watched:
        if (error := relative_error(place, level.peaks[case])) > tolerance:
            np.minimum.at(steps, place.nodes, (_AIM * tolerance / error))
    return steps
