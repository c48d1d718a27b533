"""VTK's unstructured grids, and what else comes through meshio."""

from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import meshio
import numpy as np

from bogiefem.errors import InputError
from bogiefem.input_files import read_bytes
from bogiefem.meshes.files.contents import Contents, joined, refuse_elements
from bogiefem.meshes.files.includes import MOST_MEGABYTES

_TETS = ("tetra", "tetra10")
_MARKERS = {"vertex": 1, "line": 2, "line3": 2, "triangle": 3, "triangle6": 3}  # their corners
_MOST_GROUPS = 200  # an array with more values numbers the cells, and does not group them


def read(file: Path) -> Contents:
    """Whole numbers on triangles make the groups ARRAY_VALUE; a 0 or 1 on the points, ARRAY."""
    if read_bytes(file, MOST_MEGABYTES).count(b"<Piece ") > 1:
        raise InputError("the grid is in several pieces. Merge them, and save it again.")
    mesh = through_meshio(meshio.vtu.read, file)
    contents = contents_of(mesh)
    for name, blocks in mesh.cell_data.items():
        groups = triangles_by_value(mesh, blocks) if _is_label(blocks[0]) else {}
        if 0 < len(groups) <= _MOST_GROUPS:
            contents.surfaces |= {f"{name}_{value}": group for value, group in groups.items()}
        else:
            contents.unused[f"the array {name}"] = 1
    for name, values in mesh.point_data.items():
        if _is_label(values) and np.isin(values, (0, 1)).all():
            contents.node_sets[name] = np.flatnonzero(values)
        else:
            contents.unused[f"the array {name}"] = 1
    return contents


def through_meshio(reader: Callable[[Path], Any], file: Path) -> Any:
    """`meshio.read` itself would end the process on a bad file."""
    try:
        return reader(file)
    except Exception as error:  # noqa: BLE001 (a damaged file can raise anything in there)
        reason = f" ({error})" if str(error) else ""
        raise InputError(f"the file is damaged or cut short{reason}. Export it again.") from None


def contents_of(mesh: Any) -> Contents:
    return from_blocks(mesh.points, [(block.type, block.data) for block in mesh.cells])


def from_blocks(nodes: Any, blocks: list[tuple[str, Any]]) -> Contents:
    """The blocks' types have meshio's names."""
    contents, others = Contents(np.asarray(nodes, dtype=float), []), Counter[str]()
    for name, cells in blocks:
        if name in _TETS:
            contents.tets.append(cells.astype(np.intp))
        elif name in _MARKERS:
            contents.markers.append((name, cells[:, : _MARKERS[name]].astype(np.intp)))
        else:
            others[name] += len(cells)
    if others:
        refuse_elements(others)
    return contents


def triangles_by_value(mesh: Any, values: list[Any]) -> dict[int, Any]:
    chosen = [i for i, block in enumerate(mesh.cells) if _MARKERS.get(block.type) == 3]
    triangles = joined((mesh.cells[i].data.astype(np.intp) for i in chosen), 3)
    labels = np.concatenate([[], *(values[i].ravel() for i in chosen)])
    order = np.argsort(labels, kind="stable")
    found, starts = np.unique(labels[order], return_index=True)
    return dict(zip(map(int, found), np.split(triangles[order], starts)[1:], strict=True))


def _is_label(values: Any) -> bool:
    return bool(values.dtype.kind in "iu" and values.size == len(values))
