"""Compares faces in gmsh's model: OpenCASCADE renumbers them in every operation."""

import contextlib
from collections.abc import Iterator

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.geometry.kernel import gmsh, occ

Shape = list[tuple[int, int]]  # gmsh's (dimension, tag) pairs

_SAME = 1e-6  # of a face's size
_LEAST_WIDTH = 1e-4  # mm: above the margin that OpenCASCADE adds to a box


def common(first: Shape, second: Shape) -> Shape:
    """New entities for what lies in both. The two stay as they are."""
    return list(occ().intersect(occ().copy(first), occ().copy(second))[0])


def common_size(first: Shape, second: Shape) -> float:
    """The area or the volume that they share, or zero where OpenCASCADE cannot tell."""
    with contextlib.suppress(Exception):  # gmsh raises nothing narrower
        shared = common(first, second)
        size = sum(occ().getMass(*each) for each in shared if each[0] == first[0][0])
        occ().remove(shared, recursive=True)
        return float(size)
    return 0.0


def shared_areas(first: list[int], second: list[int]) -> Iterator[tuple[int, int, float]]:
    """The pairs of faces that lie in each other, wholly or in part, with that area [mm²]."""
    boxes = np.array([box_of(2, face) for face in second]).reshape(-1, 2, 3)
    for face in first:
        low, high = box_of(2, face)
        widths = np.minimum(high, boxes[:, 1]) - np.maximum(low, boxes[:, 0])
        may_share = (widths > -_LEAST_WIDTH).all(axis=1) & ((widths > _LEAST_WIDTH).sum(axis=1) > 1)
        for other in np.array(second, dtype=int)[may_share].tolist():
            if (area := common_size([(2, face)], [(2, other)])) > _SAME * occ().getMass(2, face):
                yield face, other, area


def box_of(dimension: int, tag: int) -> Floats:
    """Its lowest and its highest corner."""
    return np.reshape(occ().getBoundingBox(dimension, tag), (2, 3))


def signatures(faces: list[int]) -> dict[int, Floats]:
    """Each face's centroid and the root of its area, which tell it from the others [mm]."""
    return {f: np.r_[occ().getCenterOfMass(2, f), occ().getMass(2, f) ** 0.5] for f in faces}


def same_faces(new: list[int], old: dict[int, Floats]) -> dict[int, int]:
    """For each new face that has the signature of an old one, that one."""
    found, tags, known = {}, list(old), np.array([*old.values()]).reshape(-1, 4)
    for face, signature in signatures(new if old else []).items():
        misses = np.abs(known - signature).max(axis=1)
        if misses.min() <= _SAME * signature[3]:
            found[face] = tags[misses.argmin()]
    return found


def named_groups(dimension: int) -> dict[str, list[int]]:
    """The entities of each physical group that has a name."""
    model = gmsh().model
    return {
        name: model.getEntitiesForPhysicalGroup(*group).tolist()
        for group in model.getPhysicalGroups(dimension)
        if (name := model.getPhysicalName(*group))
    }


def add_groups(groups: dict[str, list[int]], old_faces: dict[int, int]) -> None:
    """Names the new faces as their old ones were named."""
    for name, members in groups.items():
        if faces := [new for new, old in old_faces.items() if old in members]:
            gmsh().model.addPhysicalGroup(2, faces, name=name)
