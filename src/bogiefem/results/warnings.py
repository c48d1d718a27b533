"""The classic mistakes that solve without complaint, and the passes that cannot be trusted."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.verdicts import Check, Verdict
from bogiefem.loadcases.cases import Loading
from bogiefem.loadcases.model import Body
from bogiefem.loadcases.restraints import NodalRestraint
from bogiefem.results.pulling import pulling_supports
from bogiefem.stresses.mesh_level import MeshLevel

_PLAUSIBLE_EXTENTS = (5, 20_000)  # mm
_LARGE_DEFLECTION = 0.05  # of the part's extent
_MOST_NAMED = 3


def warnings_of(level: MeshLevel, loading: Loading) -> Iterator[str]:
    mesh = level.mesh
    yield from mesh.notes
    if not _PLAUSIBLE_EXTENTS[0] <= mesh.extent <= _PLAUSIBLE_EXTENTS[1]:
        size = " × ".join(f"{side:.3g}" for side in np.ptp(mesh.nodes, axis=0))
        yield (
            f"The part measures {size} mm. If that is a thousand times too "
            f"{'small' if mesh.extent < _PLAUSIBLE_EXTENTS[0] else 'large'}, "
            "correct its unit: part.unit for a mesh, or part.scale for CAD."
        )
    held = _held(level.body)
    swallowed: dict[str, list[str]] = {}
    for case in loading.cases:
        for load in case.loads:
            face = mesh.faces.get(on := getattr(load, "on", ""))
            is_held = face is not None and held[face.node_indices].any(axis=(1, 2)).all()
            if is_held and _is_swallowed(load.on_mesh(mesh, level.body.material).forces, held):
                swallowed.setdefault(on, []).append(case.name)
    for on, cases in swallowed.items():
        yield (
            f"The load on '{on}' lands wholly on a fixed face, and so strains nothing "
            f"({_some(cases)}). Check the faces of the load and of the supports."
        )
    yield from pulling_supports(level, loading)
    yield from _large_deflections(level)


def doubted(checks: Sequence[Check], level: MeshLevel, case: int, unconfirmed: str) -> list[Check]:
    """A case's checks, with no pass left that proves nothing.

    `unconfirmed` is the cure if the mesh could not be refined as far as was needed.
    """
    body = level.body
    is_moved = any(isinstance(r, NodalRestraint) and r.displacements.any() for r in body.restraints)
    if not (level.model.connections or is_moved) and _is_swallowed(
        body.cases[case].forces, _held(body)
    ):
        note = "all the loads go straight into the supports. Put them on other faces."
        return [_inconclusive(check, note) for check in checks]
    return [_unconfirmed(check, unconfirmed) for check in checks] if unconfirmed else list(checks)


def _unconfirmed(check: Check, cure: str) -> Check:
    """No finer mesh can test the estimate, so a pass must leave room for twice the error."""
    if (ceiling := check.value * (1 + 2 * check.error)) > check.limit:
        reach = f"{ceiling:.4g} {check.unit}"
        return _inconclusive(check, f"on a mesh that cannot be refined it may be {reach}. {cure}")
    return check


def _inconclusive(check: Check, note: str) -> Check:
    is_pass = check.verdict is Verdict.PASS
    return replace(check, verdict=Verdict.INCONCLUSIVE, note=note) if is_pass else check


def _held(body: Body) -> Floats:
    """(node, 3, 3): its range is the directions in which the node is held."""
    count = len(body.mesh.nodes)
    spans = (r.spans(count) for r in body.restraints if isinstance(r, NodalRestraint))
    return sum(spans, np.zeros((count, 3, 3)))


def _is_swallowed(forces: Floats, held: Floats) -> bool:
    loaded = np.flatnonzero(forces.any(axis=1))
    if not len(loaded) or not held[loaded].any(axis=(1, 2)).all():
        return False
    taken = held[loaded] @ np.linalg.pinv(held[loaded], rtol=1e-6) @ forces[loaded, :, None]
    return bool(np.abs(forces[loaded] - taken[..., 0]).sum() < 1e-6 * np.abs(forces).sum())


def _large_deflections(level: MeshLevel) -> Iterator[str]:
    """Beyond its wall's thickness a plate stretches, and beyond some degrees a lever shortens."""
    mesh = level.mesh
    wall = mesh.mean_wall
    limit = min(wall, _LARGE_DEFLECTION * mesh.extent)
    # Between the part's own points, so that a shift on soft springs does not count.
    spans = {
        c.name: float(np.linalg.norm(np.ptp(c.displacement, axis=0))) for c in level.solution.cases
    }
    if large := sorted((name for name in spans if spans[name] > limit), key=lambda n: -spans[n]):
        measure = (
            "its mean wall thickness" if limit == wall else f"{_LARGE_DEFLECTION:.0%} of its size"
        )
        yield (
            f"The part deflects by {spans[large[0]]:.3g} mm, which is more than {measure} and may "
            f"be too large for linear theory ({_some(large)}). Check E, the loads and their units; "
            "if they are right, confirm the result with a large-deflection analysis."
        )


def _some(cases: list[str]) -> str:
    names = list(dict.fromkeys(cases))
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return f"case{'s' * (len(names) > 1)} {', '.join(names[:_MOST_NAMED])}{more}"
