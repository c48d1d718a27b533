"""Reads the mesh in a VTU file.

meshio's reader can swap arrays, and drops the cells that it does not know.
"""

from pathlib import Path

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkCellTypeUtilities

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.core.errors import InputError
from bogiefem.meshes.files.contents import MARKERS, TETS, Contents, from_blocks, joined
from bogiefem.meshes.files.vtu.grid import Grid, read_grid

# By VTK's type and the number of nodes. Lagrange cells of these orders are the ordinary ones.
_NAMES = {
    (1, 1): "vertex",
    **dict.fromkeys([(3, 2), (68, 2)], "line"),
    **dict.fromkeys([(21, 3), (68, 3)], "line3"),
    **dict.fromkeys([(5, 3), (69, 3)], "triangle"),
    **dict.fromkeys([(22, 6), (69, 6)], "triangle6"),
    **dict.fromkeys([(10, 4), (71, 4)], "tetra"),
    **dict.fromkeys([(24, 10), (71, 10)], "tetra10"),
}
_GHOSTS, _DUPLICATE, _HIDDEN = "vtkGhostType", 1, 8 | 32  # the array, and its bits for cells
_MOST_GROUPS = 200  # an array with more values numbers the cells, and does not group them


def read(file: Path) -> Contents:
    """Whole numbers on triangles make the groups ARRAY_VALUE; a 0 or 1 on the points, ARRAY."""
    grid = read_grid(file)
    kept, node_of = _joined_points(grid)
    blocks = _blocks(grid, node_of)
    contents = from_blocks(grid.points[kept], [(name, cells) for name, _, cells in blocks])
    if shared := len(node_of) - len(kept):
        contents.notes.append(f"The grid's pieces were joined at {shared} points that they share.")

    marks = [(at, cells) for name, at, cells in blocks if MARKERS.get(name) == 3]
    triangles = joined((cells for _, cells in marks), 3)
    on_triangles = joined((at[:, None] for at, _ in marks), 1).ravel()
    on_tets = joined((at[:, None] for name, at, _ in blocks if name in TETS), 1).ravel()
    for name, values in grid.cell_arrays.items():
        if values is not None and name != _GHOSTS and (groups := _groups(values[on_triangles])):
            contents.surfaces |= {f"{name}_{n}": triangles[group] for n, group in groups.items()}
            if len(np.unique(values[on_tets])) > 1:
                contents.unused[f"the array {name} on the tetrahedra"] = 1
        elif name != _GHOSTS:
            contents.unused[f"the array {name}"] = 1
    for name, values in grid.point_arrays.items():
        if values is not None and name != _GHOSTS and np.isin(values, (0, 1)).all():
            contents.node_sets[name] = np.unique(node_of[values == 1])
        elif name != _GHOSTS:
            contents.unused[f"the array {name}"] = 1
    contents.unused.update(f"the array {n}" for n in grid.field_arrays if "_PYVISTA" not in n)
    return contents


def _joined_points(grid: Grid) -> tuple[Indices, Indices]:
    """The points to keep, and each point's place among them. Each piece repeats those it shares."""
    if not grid.pieces.any():
        return np.arange(len(grid.points)), np.arange(len(grid.points))
    _, kept, node_of = np.unique(grid.points, axis=0, return_index=True, return_inverse=True)
    if len(np.unique(node_of.ravel() * (grid.pieces.max() + 1) + grid.pieces)) < len(node_of):
        raise InputError(
            "points coincide within a piece of the grid, so its pieces cannot be joined. "
            "Merge them, and save it again."
        )
    return kept, node_of.ravel()


def _blocks(grid: Grid, node_of: Indices) -> list[tuple[str, Indices, Indices]]:
    """Of each type: its name, its cells' places in the file, and their nodes. Without ghosts."""
    flags, sizes, blocks = grid.cell_arrays.get(_GHOSTS), np.diff(grid.offsets), []
    ghosts = np.zeros_like(sizes) if flags is None else flags.astype(np.intp)
    if hidden := np.count_nonzero(ghosts & _HIDDEN):
        raise InputError(f"{_GHOSTS} hides {hidden} cells. Remove them, or that array.")
    for kind, size in np.unique(np.c_[grid.types, sizes], axis=0).tolist():
        at = np.flatnonzero((grid.types == kind) & (sizes == size))
        cells = node_of[grid.connectivity[grid.offsets[at, None] + np.arange(size)]]
        is_own = ghosts[at] & _DUPLICATE == 0
        if not is_own.all():
            ids = np.unique(np.sort(cells), axis=0, return_inverse=True)[1].ravel()
            if not np.isin(ids, ids[is_own]).all():
                raise InputError(
                    f"the grid has ghost cells ({_GHOSTS}) of a piece that is not in the file. "
                    "Save the whole grid as one file."
                )
        other = vtkCellTypeUtilities.GetClassNameFromTypeId(kind).removeprefix("vtk").lower()
        name = _NAMES.get((kind, size), f"{other} of {size} nodes")
        blocks.append((name, at[is_own], cells[is_own]))
    return blocks


def _groups(values: Floats) -> dict[int, Mask]:
    """Empty unless the values are a few whole numbers, of whatever type."""
    labels = np.unique(values)
    if len(labels) > _MOST_GROUPS or not np.all(np.isfinite(labels) & (labels == labels.round())):
        return {}
    return {int(label): values == label for label in labels}
