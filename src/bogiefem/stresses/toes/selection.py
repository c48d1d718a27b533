"""Which of a study's welds each flank of a toe belongs to."""

from collections.abc import Sequence

import numpy as np

from bogiefem.core.arrays import Indices, Mask
from bogiefem.core.errors import InputError, naming
from bogiefem.core.formatting import format_point
from bogiefem.loadcases.welds import Weld
from bogiefem.meshes.queries.edge_runs import Run
from bogiefem.stresses.toes.outline import Outline
from bogiefem.stresses.toes.stations import Flanks

NO_WELD = -1

_ON_EDGE = 0.02  # of an element's edge: by so much its chords and another mesh may miss it
_FARTHEST = 0.02  # of the part's extent, or else its mean wall: a point farther off is a mistake
_ROUNDING = 1e-5  # of the part's extent
_LIST = "`bogiefem faces --edges` lists the sharp inside edges."


def weld_numbers(
    welds: Sequence[Weld], outline: Outline, runs: Sequence[Run], flanks: Flanks
) -> Indices:
    """For each flank, the last of the welds that takes it."""
    numbers = np.full(len(flanks), NO_WELD, dtype=np.intp)
    for number, weld in enumerate(welds):
        with naming(f"weld '{weld.name}'"):
            if not (is_own := _flanks_of(weld, outline, runs, flanks)).any():
                raise InputError(f"it takes no sharp inside edge. {_LIST}")
        numbers[is_own] = number
    return numbers


def require_edges(outline: Outline) -> None:
    if not len(outline.is_corner):
        raise InputError(
            "the part has no sharp inside edge that could be the toe of a weld. Draw each toe "
            "without a radius and with a turn of over 10°, or remove [[welds]]."
        )


def _flanks_of(weld: Weld, outline: Outline, runs: Sequence[Run], flanks: Flanks) -> Mask:
    """The rim of a support or of a flush bond is a toe only if it is named."""
    if weld.near is not None:
        return np.isin(flanks.runs, _nearest(weld.near, outline, runs))
    if weld.between is not None:
        first, second = (_edges_of(name, outline) for name in weld.between)
        if weld.between[0] == weld.between[1]:
            raise InputError("`between` names one face twice. Name the two that meet at the toe.")
        return np.asarray((first & second)[flanks.edges])
    is_corner = outline.is_corner[flanks.edges]
    if weld.box is None:
        return is_corner
    margin = _ROUNDING * outline.mesh.extent
    low, high = np.min(weld.box, axis=0) - margin, np.max(weld.box, axis=0) + margin
    return np.asarray(is_corner & ((low <= flanks.origins) & (flanks.origins <= high)).all(axis=1))


def _nearest(point: Sequence[float], outline: Outline, runs: Sequence[Run]) -> Indices:
    """Each body of a bond has a run of its own along the rim."""
    mesh = outline.mesh
    distances = np.array([run.distance_to(np.array(point)) for run in runs])
    nearest = runs[int(distances.argmin())]
    if distances.min() > max(_FARTHEST * mesh.extent, mesh.mean_wall):
        raise InputError(
            f"no sharp inside edge runs by {format_point(point)}. The nearest is "
            f"{distances.min():.3g} mm away, and has its middle at {format_point(nearest.middle)}. "
            f"{_LIST}"
        )
    (tied,) = np.nonzero(distances <= distances.min() + _ON_EDGE * nearest.lengths.mean())
    bodies = [outline.bodies[outline.edges.sides[runs[each].edges[0], 0]] for each in tied.tolist()]
    if len(set(bodies)) < len(tied):
        raise InputError(
            f"{format_point(point)} is as near to two edges. Move it towards the middle of one."
        )
    return tied


def _edges_of(name: str, outline: Outline) -> Mask:
    """Those that border on a face, or lie in it while they are another body's."""
    mesh, edges = outline.mesh, outline.edges
    face = mesh.face(name)
    own = mesh.places_in_skin(face)
    found = np.asarray(np.isin(edges.sides, own).any(axis=1))
    middles, slack = mesh.nodes[edges.nodes[:, 2]], _ON_EDGE * edges.lengths
    is_near = (np.abs(middles - np.clip(middles, *face.bounds)) <= slack[:, None]).all(axis=1)
    is_near &= ~np.isin(outline.bodies[edges.sides[:, 0]], outline.bodies[own])
    for edge in np.flatnonzero(is_near):
        found[edge] = face.distance_to(middles[edge]) <= 2 * slack[edge]
    return found
