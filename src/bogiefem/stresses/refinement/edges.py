"""Decides which singular edges the next mesh must resolve. A part may have metres of them."""

import numpy as np

from bogiefem.core.arrays import Floats, Mask
from bogiefem.stresses.mesh_level import MeshLevel
from bogiefem.stresses.singular.edges import SingularEdges
from bogiefem.stresses.structural.edge_stresses import MOST_OVER_NODAL

CLOSER = 4  # the most by which an edge is meshed finer than its sufficient size
_MARGIN = 2  # on a structural stress with its error, for the coarse mesh that it comes from
_FOR_THE_RECORD = 600  # elements along edges that decide no verdict: some 100 000 unknowns
_UNRESOLVED = 2  # times the sufficient size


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
    deciding = _may_decide(level, case, allowable)
    chosen = deciding | _may_be_reported(level, case, but=deciding)
    if level.earlier:  # gmsh misses a size a little, and a ligament differs from mesh to mesh
        chosen &= lengths > _UNRESOLVED * singular.sufficient_sizes
    wanted = np.where(chosen, np.maximum(singular.sufficient_sizes, least_step * lengths), np.inf)
    if band.straddles(allowable) and band.error > tolerance:
        moved = peaks.structural.values * (1 + level.stress_change(case))
        is_open = np.fmax(peaks.structural.ceilings, moved) > allowable
        halved = np.maximum(lengths / 2, singular.sufficient_sizes / CLOSER)
        wanted = np.where(is_open, np.minimum(wanted, halved), wanted)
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
    is_short = np.abs(ends) < 2 * singular.thicknesses[edges]
    edges, ends, frames = edges[is_short], ends[is_short, None], singular.edges.frames
    runs, tree = ends.real * frames[edges, 0] + ends.imag * frames[edges, 1], mesh.node_tree
    for share, closer in ((0.25, CLOSER / 2), (0.5, 1), (0.75, CLOSER / 2), (1, CLOSER)):
        nodes = tree.query(singular.middles[edges] + share * runs)[1]
        finest = singular.sufficient_sizes[edges] / closer
        np.minimum.at(sizes, nodes, np.maximum(mesh.node_sizes[nodes] / 2, finest))
    return sizes


def _may_decide(level: MeshLevel, case: int, allowable: float) -> Mask:
    """The edges at which finer elements could change the verdict."""
    singular, peaks = level.estimator.singular, level.peaks[case]
    stress, reach = level.estimator.at_edges(peaks)
    if level.stress_band(case).floor > (1 if level.earlier else _MARGIN) * allowable:
        return np.zeros(len(singular), dtype=bool)
    bounds, ceilings = MOST_OVER_NODAL * reach * singular.growth, peaks.structural.ceilings
    # A ligament's error was calibrated on elements that are shorter than it is.
    is_trusted = np.isfinite(ceilings) & (singular.edges.lengths <= singular.thicknesses)
    highest = np.where(is_trusted, _MARGIN * ceilings, np.fmax(bounds, _MARGIN * ceilings))
    deciding = (highest >= allowable) & (np.fmax(bounds, ceilings) >= peaks.value)
    if level.criteria.singular != "structural":
        stress, reach = stress * singular.utmost_growth, reach * singular.utmost_growth
        deciding |= (reach > allowable) & (stress.max() <= allowable)
    return np.asarray(deciding | peaks.structural.is_unsound)


def _may_be_reported(level: MeshLevel, case: int, but: Mask) -> Mask:
    """The highest of those that could have the case's stress, as far as that is cheap.

    After the first mesh, only those that have it.
    """
    singular, peaks = level.estimator.singular, level.peaks[case]
    reach = level.estimator.at_edges(peaks)[1] * singular.growth
    ceilings, counts = peaks.structural.ceilings, singular.edges.lengths / singular.sufficient_sizes
    is_candidate = (np.fmax(reach, ceilings) >= peaks.value) & ~but
    if level.earlier:
        is_candidate &= (counts > _UNRESOLVED) & ~(ceilings < peaks.value)
    order = np.argsort(-np.where(np.isnan(ceilings), reach, ceilings))
    spent = np.cumsum((counts * is_candidate)[order])
    is_candidate[order[spent > _FOR_THE_RECORD / 4 ** len(level.earlier)]] = False
    return np.asarray(is_candidate)
