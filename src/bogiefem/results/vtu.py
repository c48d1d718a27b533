"""A case's fields by their names in VTK, and as a PyVista grid."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING

import numpy as np

from bogiefem.checks.display import Layer
from bogiefem.core.arrays import Floats, Indices
from bogiefem.core.errors import InputError, suggest
from bogiefem.results.fields import SHAPES, Arrays, envelope
from bogiefem.results.mesh_result import MeshResult
from bogiefem.stresses.case_result import CaseResult

if TYPE_CHECKING:
    import pyvista

_NAMES = ("displacement", "stress", "von_mises", "principal", "utilisation", "contact_pressure")


def point_arrays(case: CaseResult) -> dict[str, Floats]:
    return {name: array for name in _NAMES if (array := getattr(case, name)) is not None}


def grid_of(
    mesh: MeshResult | None, solved: Iterable[CaseResult], layers: Iterable[Layer], case: str | None
) -> pyvista.UnstructuredGrid:
    """A copy of a case's or a layer's arrays on the mesh. Without a name, of the envelope."""
    if mesh is None:
        raise InputError("a hand calculation has no grid. Add a [part] to the study.")
    cases = {each.name: point_arrays(each) for each in solved}
    named = cases | {layer.name: layer.arrays for layer in layers}
    require_case(case, named)
    arrays = envelope(cases.values()) if case is None else named[case]
    grid = as_grid(mesh.nodes, mesh.tets, {**arrays, **mesh.body_numbers}).copy()
    grid.set_active_scalars("von_mises" if "von_mises" in arrays else next(iter(arrays)))
    for vectors in arrays.keys() & {"displacement", *SHAPES}:
        grid.set_active_vectors(vectors)
    return grid


def require_case(case: str | None, names: Collection[str]) -> None:
    if case is not None and case not in names:
        raise InputError(f"there is no case named '{case}'. {suggest(case, names)}")


def as_grid(nodes: Floats, tets: Indices, arrays: Arrays) -> pyvista.UnstructuredGrid:
    import pyvista

    grid = pyvista.UnstructuredGrid({pyvista.CellType.QUADRATIC_TETRA: tets}, nodes)
    for name, array in arrays.items():
        grid.point_data[name] = np.ascontiguousarray(array)
    return grid
