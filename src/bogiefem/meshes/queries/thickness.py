"""Measures a part's thickest section, at which a grade's yield strength is read."""

import math

import numpy as np
from scipy.spatial import KDTree

from bogiefem.core.arrays import Floats, Indices
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.queries.rays import ray_exits
from bogiefem.meshes.surface import POINTS_PER_TRIANGLE, Surface

_BALLS, _BALLS_A_FACE, _BALLS_AT_A_TIME = 2500, 3, 100
_MOST_STEPS = 30
_ALLOWANCE = 1.1  # for the largest ball falling between those that are tried
_MESH_ERROR = 0.003  # of a curved wall, which must not round 16 mm up to 17
# Between a ball's two contacts. Below it the ball sits in a corner; at a thickest place two of its
# contacts are at least 109° apart.
_LEAST_SEPARATION = np.radians(100)
_SIDEWAYS = np.exp(2j * np.pi * np.arange(5) / 5)


def thickest_section(mesh: Mesh) -> float:
    """The largest ball that fits into the part, plus a tenth, rounded up [mm].

    A ball is no thicker than a wall that it touches, so plates, tubes and bars come out exact.
    """
    skin = mesh.true_skin
    starts = _starts(skin)
    chords = np.minimum(_wall_under(skin, starts), mesh.extent)
    radii, ends = _largest_balls(skin, starts, chords / 2)
    spans = np.linalg.norm(skin.points[ends] - skin.points[starts], axis=1)
    is_across = (ends == starts) | (spans >= 2 * radii * np.sin(_LEAST_SEPARATION / 2))
    bounds, thickness = np.minimum(chords, _ALLOWANCE * 2 * radii) * is_across, 0.0
    order = np.argsort(-bounds)
    for some in np.array_split(order, len(order) // _BALLS_AT_A_TIME + 1):
        if bounds[some[0]] <= _rounded_up(thickness) * (1 + _MESH_ERROR):
            break
        walls = _wall_under(skin, ends[some]), _wall_beside(skin, starts[some], radii[some])
        thickness = max(thickness, np.minimum.reduce([bounds[some], *walls]).max())
    return _rounded_up(thickness)


def _rounded_up(thickness: float) -> float:
    """To whole mm, or to tenths under 10 mm."""
    steps = 1 if thickness > 10 else 10
    return math.ceil(steps * thickness * (1 - _MESH_ERROR / max(1, thickness / 30))) / steps


def _starts(skin: Surface) -> Indices:
    """Points all over the skin, and on every face: a small boss may be the thickest section."""
    random = np.random.default_rng(0)
    patches = np.repeat(skin.patches, POINTS_PER_TRIANGLE)
    faces = np.unique(patches, return_inverse=True)[1]
    by_face = skin.areas / np.bincount(faces, skin.areas)[faces]
    counts = (_BALLS, min(_BALLS_A_FACE * (faces.max() + 1) + _BALLS // 5, _BALLS))
    drawn = [
        random.choice(len(weights), count, p=weights / weights.sum())
        for weights, count in zip((skin.areas, by_face), counts, strict=True)
    ]
    return np.unique(np.concatenate(drawn))


def _largest_balls(skin: Surface, starts: Indices, radii: Floats) -> tuple[Floats, Indices]:
    """The shrinking-ball algorithm (Ma et al. 2012).

    Shrinks a ball under each start until it holds none of the skin's points. Gives its radius, and
    the other point that it touches.
    """
    tree, radii, ends = KDTree(skin.points), radii.copy(), starts.copy()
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


def _wall_under(skin: Surface, points: Indices) -> Floats:
    return ray_exits(skin, skin.points[points], -skin.normals[points])[0]


def _wall_beside(skin: Surface, starts: Indices, radii: Floats) -> Floats:
    """Through each ball's centre, and square to the nearest face at its side.

    A ball that starts on a sheet's edge can bulge out between the points of its two broad faces.
    """
    normals = skin.normals[starts]
    centres = skin.points[starts] - radii[:, None] * normals
    across = np.linalg.svd(normals[:, None])[2][:, 1:]
    directions = np.c_[_SIDEWAYS.real, _SIDEWAYS.imag] @ across
    distances, beside, _ = ray_exits(
        skin, np.repeat(centres, len(_SIDEWAYS), axis=0), directions.reshape(-1, 3)
    )
    nearest = distances.reshape(len(starts), -1).argmin(axis=1)
    square = beside.reshape(directions.shape)[np.arange(len(starts)), nearest]
    return np.asarray(ray_exits(skin, centres, square)[0] + ray_exits(skin, centres, -square)[0])
