"""Our arrays as PyVista's shapes."""

from typing import Any

import numpy as np
import pyvista

from bogiefem.core.arrays import Floats
from bogiefem.views.drawing.facets import Facets


def surface_of(facets: Facets) -> pyvista.PolyData:
    cells: Any = facets.cells
    surface: pyvista.PolyData = pyvista.PolyData.from_regular_faces(facets.points.copy(), cells)
    surface.point_data["Normals"] = facets.normals.astype(np.float32)
    surface.point_data.active_normals_name = "Normals"
    surface.set_active_scalars(None)
    return surface


def lines_of(points: Floats) -> pyvista.PolyData:
    """`points` is (line, point, axis)."""
    count, length, _ = points.shape
    rows = np.c_[np.full(count, length), np.arange(count * length).reshape(count, length)]
    return pyvista.PolyData(points.reshape(-1, 3), lines=rows.ravel())
