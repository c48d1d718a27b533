"""Reads a VTU file into arrays with VTK's own reader. VTK may crash: only for a child process."""

import re
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkDoubleArray, vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

from bogiefem.core.arrays import Floats, Indices
from bogiefem.core.errors import InputError
from bogiefem.core.input_files import decode, read_bytes
from bogiefem.meshes.files.deck_text import MOST_MEGABYTES
from bogiefem.meshes.files.vtu.layout import points_by_piece

Arrays = dict[str, Floats | None]  # None for one of text or of several components
_to_numpy: Any = vtk_to_numpy


@dataclass(frozen=True)
class Grid:
    points: Floats
    pieces: Indices  # the one that each point is of
    types: Indices
    offsets: Indices  # where each cell starts in `connectivity`, and where the last ends
    connectivity: Indices
    point_arrays: Arrays
    cell_arrays: Arrays
    field_arrays: Arrays


def read_grid(file: Path) -> Grid:
    content = read_bytes(file, MOST_MEGABYTES)
    if not re.search(rb"<AppendedData[^>]*raw", content):  # VTK reads text only as UTF-8
        content = re.sub(r"^<\?xml[^>]*>", "", decode(content)[0].strip()).encode()
    counts, grid = points_by_piece(content), _through_vtk(content)
    if not grid.GetNumberOfCells() or not grid.GetNumberOfPoints():
        raise InputError("the file has no tetrahedra. Mesh the part's volume, and export that.")
    cells = grid.GetCells()
    offsets, connectivity = (
        _to_numpy(array).astype(np.intp)
        for array in (cells.GetOffsetsArray(), cells.GetConnectivityArray())
    )
    if np.diff(offsets).min() < 0 or offsets[-1] != len(connectivity):
        raise InputError("the file is damaged (its cells' offsets are wrong). Export it again.")
    if connectivity.min(initial=0) < 0 or connectivity.max(initial=0) >= sum(counts):
        raise InputError("an element has a node that is not defined. Export the whole mesh.")
    return Grid(
        _to_numpy(grid.GetPoints().GetData()).astype(float),
        np.repeat(np.arange(len(counts)), counts),
        np.fromiter(map(grid.GetCellType, range(grid.GetNumberOfCells())), np.intp),
        offsets,
        connectivity,
        *map(_arrays, (grid.GetPointData(), grid.GetCellData(), grid.GetFieldData())),
    )


def _through_vtk(content: bytes) -> Any:
    """VTK prints its errors, and goes on with what it has."""
    usual, messages = vtkOutputWindow.GetInstance(), vtkStringOutputWindow()
    reader = vtkXMLUnstructuredGridReader()
    vtkOutputWindow.SetInstance(messages)
    try:
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder, "part.vtu")
            copy.write_bytes(content)
            reader.SetFileName(str(copy))
            reader.Update()
    finally:
        vtkOutputWindow.SetInstance(usual)
    if (text := messages.GetOutput()) or reader.GetErrorCode():
        first = re.search(r"\): (.+)", str(text))
        reason = f" ({first[1].strip(' .')})" if first else ""
        raise InputError(f"the file is damaged or cut short{reason}. Export it again.")
    return reader.GetOutput()


def _arrays(data: Any) -> Arrays:
    found: Arrays = {}
    for array in map(data.GetAbstractArray, range(data.GetNumberOfArrays())):
        found[array.GetName()] = None
        if array.IsNumeric() and array.GetNumberOfComponents() == 1:
            values = vtkDoubleArray()  # which also unpacks an array of bits
            values.DeepCopy(array)
            found[array.GetName()] = _to_numpy(values).copy()
    return found
