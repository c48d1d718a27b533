"""Places where the next mesh must be finer."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from bogiefem.core.arrays import Floats

REACH = 1.5  # sizes from a seed, within which elements have its size
GROWTH = 0.5  # beyond that: mm of element size for each mm of distance
_CLASS_STEP = 1.2

PointsBySize = dict[float, Floats]


@dataclass(frozen=True, eq=False)
class SizeField:
    """Elements near each point are no larger than its size, and grow steadily from there."""

    points: Floats = field(default_factory=lambda: np.zeros((0, 3)))
    sizes: Floats = field(default_factory=lambda: np.zeros(0))  # [mm]

    def __add__(self, other: "SizeField") -> "SizeField":
        return SizeField(np.r_[self.points, other.points], np.r_[self.sizes, other.sizes])

    def __len__(self) -> int:
        return len(self.sizes)

    def by_size(self) -> PointsBySize:
        """The points in classes of size, thinned to one in each cube of that size.

        The rounding also lets loads that differ a little ask for the very same mesh.
        """
        rounded = _CLASS_STEP ** np.round(np.log(self.sizes) / np.log(_CLASS_STEP))
        classes = {}
        for size in np.unique(rounded):
            points = self.points[rounded == size]
            first = np.unique(np.floor(points / size), axis=0, return_index=True)[1]
            classes[float(size)] = points[first]
        return classes


def size_function(size_field: PointsBySize) -> Callable[[Floats], Floats]:
    """The element size that the seeds ask for at any points [mm], or infinity."""
    if not size_field:  # as in a first mesh, which need not wait for SciPy to load
        return lambda points: np.full(points.shape[:-1], np.inf)
    from scipy.spatial import KDTree

    trees = {size: KDTree(points) for size, points in size_field.items()}

    def sizes_at(points: Floats) -> Floats:
        sizes = np.full(points.shape[:-1], np.inf)
        for size, tree in trees.items():
            beyond = np.maximum(tree.query(points)[0] - REACH * size, 0)
            sizes = np.minimum(sizes, size + GROWTH * beyond)
        return sizes

    return sizes_at
