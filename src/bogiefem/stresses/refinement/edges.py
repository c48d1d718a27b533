"""Decides which singular edges the next mesh must resolve. A part may have metres of them.

The constants are judgements. They trade time against wide bands, except that too low a
_COARSE_MESH_MARGIN leaves an edge coarse that could fail.
"""

import numpy as np

from bogiefem.core.arrays import Floats, Mask
from bogiefem.stresses.mesh_level import MeshLevel
from bogiefem.stresses.singular.edges import SingularEdges
from bogiefem.stresses.structural.edge_stresses import MOST_OVER_NODAL

_MOST_OVERREFINEMENT = 4  # how many times finer than its sufficient size an edge may get
_COARSE_MESH_MARGIN = 2  # on a structural stress with its error, for the mesh that it comes from
_OPEN_STEP = 0.5  # what each mesh multiplies the sizes by, while an edge leaves the verdict open
# Elements along edges that are reported but decide no verdict: some 100 000 unknowns. Each further
# mesh gets so many times fewer.
_REPORTED_ELEMENTS, _REPORTED_DECAY = 600, 4
_LONGEST_LIGAMENT = 2  # thicknesses: a longer one is not refined along its length
# Places along a ligament, as shares of its length, and the most overrefinement at each.
_ALONG_LIGAMENT = (
    (0.25, _MOST_OVERREFINEMENT / 2),
    (0.5, 1),
    (0.75, _MOST_OVERREFINEMENT / 2),
    (1, _MOST_OVERREFINEMENT),
)


def finest_at_edges(level: MeshLevel, *, is_open: bool) -> Floats:
    """For each node, the least size of its nearest singular edge [mm].

    Beyond the sufficient size the gain is slow, and only pursued while a verdict `is_open`.
    """
    return level.estimator.zones.sufficient_sizes / (_MOST_OVERREFINEMENT if is_open else 1)


def edge_sizes(
    level: MeshLevel, case: int, allowable: float, tolerance: float, least_step: float
) -> Floats:
    """For each node [mm], or infinity.

    An edge gets its sufficient size, and finer ones while its error leaves the verdict open.
    """
    singular, peaks = level.estimator.singular, level.peaks[case]
    sizes = np.full(len(level.mesh.nodes), np.inf)
    if not (len(singular) and peaks.judged.any()):
        return sizes
    lengths, band = singular.edges.lengths, level.stress_band(case)
    # The toes of welds are refined for their hot-spot stress, and in fatigue for nothing else.
    is_toe = singular.is_read_toe if level.is_static else level.estimator.welded.among(singular)
    deciding = _may_decide(level, case, allowable) & ~is_toe
    chosen = deciding | _may_be_reported(level, case, apart_from=deciding | is_toe)
    if level.earlier:
        chosen &= ~singular.is_resolved
    wanted = np.where(chosen, np.maximum(singular.sufficient_sizes, least_step * lengths), np.inf)
    if band.straddles(allowable) and band.error > tolerance:
        moved = peaks.structural.values * (1 + level.stress_change(case))
        is_open = (np.fmax(peaks.structural.ceilings, moved) > allowable) & ~is_toe
        finer = np.maximum(_OPEN_STEP * lengths, singular.sufficient_sizes / _MOST_OVERREFINEMENT)
        wanted = np.where(is_open, np.minimum(wanted, finer), wanted)
        sizes = _along_ligaments(singular, is_open)
    np.minimum.at(sizes, singular.edges.nodes, wanted[:, None])
    return sizes


def _along_ligaments(singular: SingularEdges, is_open: Mask) -> Floats:
    """A structural stress also has the errors of its line's middle and far end."""
    mesh, sizes = singular.mesh, np.full(len(singular.mesh.nodes), np.inf)
    lines = [(e, line.end) for e in np.flatnonzero(is_open) for line in singular.walls.ligaments[e]]
    if not lines:
        return sizes
    edges, ends = map(np.array, zip(*lines, strict=True))
    is_short = np.abs(ends) < _LONGEST_LIGAMENT * singular.thicknesses[edges]
    edges, ends = edges[is_short], ends[is_short]
    runs, tree = singular.edges.in_space(edges, ends), mesh.node_tree
    for share, overrefinement in _ALONG_LIGAMENT:
        nodes = tree.query(singular.middles[edges] + share * runs)[1]
        finest = singular.sufficient_sizes[edges] / overrefinement
        np.minimum.at(sizes, nodes, np.maximum(_OPEN_STEP * mesh.node_sizes[nodes], finest))
    return sizes


def _may_decide(level: MeshLevel, case: int, allowable: float) -> Mask:
    """The edges at which finer elements could change the verdict."""
    singular, peaks = level.estimator.singular, level.peaks[case]
    stress, with_error = level.estimator.at_edges(peaks)
    if level.stress_band(case).floor > (1 if level.earlier else _COARSE_MESH_MARGIN) * allowable:
        return np.zeros(len(singular), dtype=bool)
    bounds = MOST_OVER_NODAL * with_error * singular.growth_bound
    ceilings = peaks.structural.ceilings
    # A ligament's error was calibrated on elements that are shorter than it is.
    is_trusted = np.isfinite(ceilings) & (singular.edges.lengths <= singular.thicknesses)
    with_margin = _COARSE_MESH_MARGIN * ceilings
    highest = np.where(is_trusted, with_margin, np.fmax(bounds, with_margin))
    deciding = (highest >= allowable) & (np.fmax(bounds, ceilings) >= peaks.value)
    if level.criteria.singular != "structural":
        growth = singular.sharpest_growth
        deciding |= (with_error * growth > allowable) & ((stress * growth).max() <= allowable)
    return np.asarray(deciding | peaks.structural.is_missing)


def _may_be_reported(level: MeshLevel, case: int, apart_from: Mask) -> Mask:
    """The edges that could have the case's stress, highest first, within _REPORTED_ELEMENTS.

    After the first mesh, only those that are unresolved and not known to be lower.
    """
    singular, peaks = level.estimator.singular, level.peaks[case]
    with_error = level.estimator.at_edges(peaks)[1] * singular.growth_bound
    ceilings, counts = peaks.structural.ceilings, singular.edges.lengths / singular.sufficient_sizes
    is_candidate = (np.fmax(with_error, ceilings) >= peaks.value) & ~apart_from
    if level.earlier:
        is_candidate &= ~singular.is_resolved & ~(ceilings < peaks.value)
    order = np.argsort(-np.where(np.isnan(ceilings), with_error, ceilings))
    spent = np.cumsum((counts * is_candidate)[order])
    is_candidate[order[spent > _REPORTED_ELEMENTS / _REPORTED_DECAY ** len(level.earlier)]] = False
    return np.asarray(is_candidate)
