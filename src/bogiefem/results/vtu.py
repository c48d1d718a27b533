"""A case's fields as a VTU file, for ParaView, and as a PyVista grid."""

from __future__ import annotations

from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from bogiefem.core.arrays import Floats, Indices
from bogiefem.core.errors import InputError, suggest
from bogiefem.results.fields import Arrays, envelope

if TYPE_CHECKING:
    import pyvista

    from bogiefem.results.result import MeshResult, Result
    from bogiefem.stresses.case_result import CaseResult

_NAMES = ("displacement", "stress", "von_mises", "principal", "utilisation", "contact_pressure")


def point_arrays(case: CaseResult) -> dict[str, Floats]:
    return {name: array for name in _NAMES if (array := getattr(case, name)) is not None}


def write_vtu(path: Path, mesh: MeshResult, point_data: Arrays) -> None:
    import meshio

    # Single precision is finer than any mesh's error. Compression is off to save time.
    arrays = {name: array.astype("float32") for name, array in point_data.items()}
    grid = meshio.Mesh(mesh.nodes, [("tetra10", mesh.tets.astype("int32"))], point_data=arrays)
    meshio.vtu.write(path, grid, compression=None)


def grid_of(result: Result, case: str | None = None) -> pyvista.UnstructuredGrid:
    """A copy of a case's or a layer's arrays on the mesh. Without a name, of the envelope."""
    if result.mesh is None:
        raise InputError("a hand calculation has no grid. Add a [part] to the study.")
    cases = {each.name: point_arrays(each) for each in result.cases}
    named = cases | {layer.name: layer.arrays for layer in result.layers}
    require_case(case, named)
    arrays = envelope(cases.values()) if case is None else named[case]
    grid = as_grid(result.mesh.nodes, result.mesh.tets, arrays).copy()
    grid.set_active_scalars("von_mises" if "von_mises" in arrays else next(iter(arrays)))
    for vectors in arrays.keys() & {"displacement", "mode_shape"}:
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
