"""Chooses the directions from which to look at a part."""

from typing import Any

import numpy as np
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkCommonDataModel import vtkStaticCellLocator

from bogiefem.core.arrays import Floats
from bogiefem.views.drawing.facets import Facets, slanted_views
from bogiefem.views.drawing.shapes import surface_of


class Views:
    """Views of points on the undeformed part."""

    def __init__(self, facets: Facets) -> None:
        self._facets, self.slanted = facets, slanted_views(facets.points)
        surface = surface_of(facets)
        self.extent = float(surface.length)
        self._locator: Any = vtkStaticCellLocator()
        self._locator.SetDataSet(surface)
        self._locator.BuildLocator()

    def overview(self, point: Floats) -> Floats:
        """The slanted view that best shows the point."""
        normal = self._normal_at(point)
        return max(self.slanted, key=lambda view: self._merit(point, normal, view, 0.3))

    def close_up(self, point: Floats) -> tuple[Floats, bool]:
        """A view that faces the point, and whether the part must be cut open to show it."""
        normal, overview = self._normal_at(point), self.overview(point)
        views = [view + k * normal for k in (0.8, 0, 3) for view in (overview, *self.slanted)]
        views = [view / np.linalg.norm(view) for view in views]
        merits = [self._merit(point, normal, view, 0.3, 0.55) for view in views]
        is_seen, _ = best = max(merits)
        return (views[merits.index(best)], False) if is_seen else (views[0], True)

    def _normal_at(self, point: Floats) -> Floats:
        """Zero inside the part."""
        points, reach = self._facets.points, 1e-5 * self.extent
        near = np.flatnonzero(np.abs(points[:, 0] - point[0]) < reach)
        total = self._facets.normals[near[np.abs(points[near] - point).max(1) < reach]].sum(axis=0)
        return np.asarray(total / (np.linalg.norm(total) or 1))

    def _merit(
        self, point: Floats, normal: Floats, view: Floats, *cosines: float
    ) -> tuple[bool, int]:
        """Whether nothing hides the point, and how many of the cosines its facing exceeds."""
        start = point + normal * 2e-4 * self.extent
        unused = reference(0.0), [0.0] * 3, [0.0] * 3, reference(0)
        is_hidden = self._locator.IntersectWithLine(start, start + view * self.extent, 0, *unused)
        return not is_hidden, int(np.digitize(view @ normal, cosines))
