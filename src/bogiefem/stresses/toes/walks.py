"""Walks in equal steps over the surface, away from a toe, for as long as the surface is smooth."""

from dataclasses import dataclass

import numpy as np

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.meshes.queries.locate import locate
from bogiefem.meshes.queries.surface_points import project
from bogiefem.stresses.toes.outline import Outline
from bogiefem.stresses.toes.stations import Flanks

_SMOOTH = np.cos(np.radians(20))  # in one step
_REACH = 0.5  # of a step: how far the surface may lie from its tangent
_PROBE = 0.1  # of a step: the height over the surface at which an obstacle is sought


@dataclass(frozen=True, eq=False)
class Walks:
    """Arrays are (flank, step, axis), and start at the toe. A walk that has ended stands still."""

    points: Floats
    normals: Floats
    aways: Floats
    counts: Indices  # of the steps that it took
    is_blocked: Mask  # it ended at an inside corner, a support or a bond, and not at a free edge


def walk(outline: Outline, flanks: Flanks, steps: Floats, count: int) -> Walks:
    """Takes up to `count` steps, of each flank's own length [mm]."""
    starts = flanks.origins, flanks.normals, flanks.aways
    points, normals, aways = (np.repeat(each[:, None], count + 1, axis=1) for each in starts)
    counts, is_blocked = np.zeros(len(flanks), np.intp), np.zeros(len(flanks), dtype=bool)
    going, bodies = np.arange(len(flanks)), outline.bodies[flanks.triangles]
    triangles = flanks.triangles.copy()
    for step in range(count):
        if not len(going):
            break
        normal, away, length = normals[going, step], aways[going, step], steps[going, None]
        ahead = points[going, step] + length * away
        found, gaps = project(ahead, -normal, outline.mesh.skin, _REACH * length[:, 0])
        turned = found.normals
        is_on = np.isfinite(gaps) & (np.sum(turned * normal, axis=1) > _SMOOTH)
        is_on &= outline.bodies[found.triangles] == bodies[going]
        is_on &= ~outline.have_kink(triangles[going], found.triangles)
        triangles[going] = found.triangles
        is_covered = is_on & outline.is_covered[found.triangles]
        is_blocked[going[is_covered]] = True
        if not is_on.all():
            above = locate(outline.mesh, (ahead + _PROBE * length * normal)[~is_on])
            is_blocked[going[~is_on]] = above.misses < _PROBE / 2 * length[~is_on, 0]
        is_on &= ~is_covered
        away = away - turned * np.sum(away * turned, axis=1, keepdims=True)
        going = going[is_on]
        points[going, step + 1 :] = found.positions[is_on, None]
        normals[going, step + 1 :] = turned[is_on, None]
        aways[going, step + 1 :] = (
            away[is_on, None] / np.linalg.norm(away[is_on], axis=1)[:, None, None]
        )
        counts[going] += 1
    return Walks(points, normals, aways, counts, is_blocked)
