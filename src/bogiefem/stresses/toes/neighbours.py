"""The flanks that belong together: at one station, across one face, and along one side of a toe."""

import numpy as np
from scipy.spatial import KDTree

from bogiefem.core.arrays import Floats, Indices
from bogiefem.stresses.toes.outline import Outline
from bogiefem.stresses.toes.stations import Flanks

NONE = -1

_OTHER_FACE = np.cos(np.radians(5))
_SAME_SIDE = 0.8  # the cosine between two normals
_ABREAST = 0.6  # of the stations' spacing


def other_sides(outline: Outline, flanks: Flanks) -> Indices:
    """Of the same station, or NONE. Across a bond that is the nearest on the other body."""
    others, bodies = np.full(len(flanks), NONE, dtype=np.intp), outline.bodies[flanks.triangles]
    for body in np.unique(bodies):
        (own,), (rest,) = np.nonzero(bodies == body), np.nonzero(bodies != body)
        if len(rest):
            apart, near = KDTree(flanks.origins[rest]).query(flanks.origins[own])
            is_other = apart <= _ABREAST * flanks.spacings[rest[near]]
            is_other &= np.sum(flanks.normals[own] * flanks.normals[rest[near]], 1) < _OTHER_FACE
            others[own[is_other]] = rest[near[is_other]]
    (firsts,) = np.nonzero((np.diff(flanks.distances) == 0) & (np.diff(flanks.runs) == 0))
    others[firsts], others[firsts + 1] = firsts + 1, firsts
    return others


def across_face(
    outline: Outline, flanks: Flanks, own: Indices, reach: Floats
) -> tuple[Indices, Indices]:
    """Pairs of a place in `own`, and a flank that looks back from its face's far side."""
    places, second = pairs_within(flanks.origins[own], flanks.origins, reach)
    first = own[places]
    chords, faces = flanks.origins[second] - flanks.origins[first], outline.mesh.skin.patches
    aside = np.abs(np.sum(chords * np.cross(flanks.normals, flanks.aways)[first], axis=1))
    is_pair = aside <= _ABREAST * np.maximum(flanks.spacings[first], flanks.spacings[second])
    is_pair &= faces[flanks.triangles[first]] == faces[flanks.triangles[second]]
    is_pair &= flanks.runs[first] != flanks.runs[second]
    is_pair &= np.sum(chords * flanks.aways[first], axis=1) > aside
    is_pair &= np.sum(chords * flanks.aways[second], axis=1) < -aside
    return places[is_pair], second[is_pair]


def beside(flanks: Flanks, own: Indices, among: Indices, reach: Floats) -> Indices:
    """Those of `own` that are within the `reach` of one `among` others on their side of a toe."""
    first, second = pairs_within(flanks.origins[among], flanks.origins[own], reach)
    first, second = among[first], own[second]
    is_pair = np.sum(flanks.normals[first] * flanks.normals[second], axis=1) > _SAME_SIDE
    return np.unique(second[is_pair & (flanks.runs[first] == flanks.runs[second])])


def pairs_within(centres: Floats, points: Floats, reach: Floats) -> tuple[Indices, Indices]:
    """Each centre's place, with that of every point within its reach."""
    near = KDTree(points).query_ball_point(centres, reach)
    places = np.arange(len(centres)).repeat([*map(len, near)])
    return places, np.concatenate([places[:0], *near]).astype(np.intp)
