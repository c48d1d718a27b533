"""A size field: the largest element size that is allowed at each place, for local refinement."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from bogiefem.core.arrays import Floats, Indices

REACH = 1.5  # a point's size holds up to this many times that size from it
GROWTH = 0.5  # beyond that: mm of element size for each mm of distance
_CLASS_STEP = 1.2  # the ratio of neighbouring sizes, once they are rounded


@dataclass(frozen=True, eq=False)
class SizeField:
    """Elements near each point are no larger than its size, and grow steadily from there."""

    points: Floats = field(default_factory=lambda: np.zeros((0, 3)))
    sizes: Floats = field(default_factory=lambda: np.zeros(0))  # [mm]

    def __add__(self, other: "SizeField") -> "SizeField":
        return SizeField(np.r_[self.points, other.points], np.r_[self.sizes, other.sizes])

    def __len__(self) -> int:
        return len(self.sizes)

    def rounded(self) -> "SizeField":
        """As gmsh is given it: a few classes of size, each with one point in a cube of that size.

        The rounding also lets loads that differ a little ask for the very same mesh.
        """
        sizes = _CLASS_STEP ** np.round(np.log(self.sizes) / np.log(_CLASS_STEP))
        cubes = np.floor(self.points / sizes[:, None])
        kept = np.unique(np.c_[sizes, cubes], axis=0, return_index=True)[1]
        return SizeField(self.points[kept], sizes[kept])

    def points_by_size(self) -> dict[float, Floats]:
        return {float(size): self.points[self.sizes == size] for size in np.unique(self.sizes)}

    def sizes_at(self, points: Floats) -> Floats:
        """[mm], or infinity in an empty field. Each distinct size costs a search: round first."""
        sizes = np.full(points.shape[:-1], np.inf)
        for size, tree in self._trees.items():
            beyond = np.maximum(tree.query(points)[0] - REACH * size, 0)
            sizes = np.minimum(sizes, size + GROWTH * beyond)
        return sizes

    @cached_property
    def _trees(self) -> dict[float, Any]:
        if not len(self):  # as in a first mesh, which need not wait for SciPy to load
            return {}
        from scipy.spatial import KDTree

        return {size: KDTree(points) for size, points in self.points_by_size().items()}


@dataclass(frozen=True, eq=False)
class SizePoints:
    """Sizes that are wanted between a mesh's nodes, where these are too far apart to carry them."""

    points: Floats = field(default_factory=lambda: np.zeros((0, 3)))
    sizes: Floats = field(default_factory=lambda: np.zeros(0))  # [mm]
    nodes: Indices = field(default_factory=lambda: np.zeros(0, np.intp))  # one next to each

    def __add__(self, other: "SizePoints") -> "SizePoints":
        both = zip(vars(self).values(), vars(other).values(), strict=True)
        return SizePoints(*map(np.concatenate, both))

    def __len__(self) -> int:
        return len(self.sizes)
