"""Measures a part's thickest section, at which a steel's yield strength is read."""

import math

import numpy as np
from scipy.spatial import KDTree

from bogiefem.arrays import Floats, Indices
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.rays import exit_distances
from bogiefem.meshes.surface import Surface

_MOST_BALLS, _MOST_CHORDS = 8000, 400
_MOST_STEPS = 30
_ALLOWANCE = 1.1  # for the largest ball falling between those that are tried


def thickest_section(mesh: Mesh) -> float:
    """The largest ball that fits into the part, plus a tenth, rounded up to whole mm.

    A ball is no thicker than a wall that it touches, so plain plates and bars come out exact.
    """
    skin = mesh.skin
    weights = skin.areas / skin.area
    starts = np.unique(np.random.default_rng(0).choice(len(weights), _MOST_BALLS, p=weights))
    radii, ends = _largest_balls(skin, starts, mesh.extent)
    largest = np.argsort(-radii)[:_MOST_CHORDS]
    walls = [_wall_under(skin, points[largest], radii[largest]) for points in (starts, ends)]
    thickness = np.minimum.reduce([*walls, _ALLOWANCE * 2 * radii[largest]]).max()
    return float(math.ceil(thickness * (1 - 1e-4)))


def _largest_balls(skin: Surface, starts: Indices, extent: float) -> tuple[Floats, Indices]:
    """Shrinks a ball under each start until it is inside. Gives the other point that it touches."""
    tree, radii, ends = KDTree(skin.points), np.full(len(starts), extent / 2), starts.copy()
    active = np.arange(len(starts))
    for _ in range(_MOST_STEPS):
        points, inwards = skin.points[starts[active]], -skin.normals[starts[active]]
        distances, nearest = tree.query(points + radii[active, None] * inwards, eps=0.01)
        is_cut = distances < 0.98 * radii[active]
        active, chords = active[is_cut], (skin.points[nearest] - points)[is_cut]
        if not len(active):
            break
        radii[active] = np.sum(chords**2, axis=1) / (2 * np.sum(chords * inwards[is_cut], axis=1))
        ends[active] = nearest[is_cut]
    return radii, ends


def _wall_under(skin: Surface, points: Indices, radii: Floats) -> Floats:
    # From the ball's centre, as a ray from the curved skin could at once meet its flat stand-in.
    inwards = -skin.normals[points]
    return radii + exit_distances(skin, skin.points[points] + radii[:, None] * inwards, inwards)
