"""Reads the nodes, elements and physical groups of a .msh file."""

import re
import tempfile
from collections import defaultdict
from pathlib import Path

import numpy as np

from bogiefem.core.arrays import Indices
from bogiefem.core.errors import InputError
from bogiefem.geometry.kernel import gmsh
from bogiefem.meshes.files.contents import MARKERS, Contents, Numbering, from_blocks, joined
from bogiefem.meshes.files.msh import version2
from bogiefem.meshes.files.msh.sections import MshFile, read_sections
from bogiefem.meshes.raw_mesh import GMSH_ORDER

_Groups = dict[tuple[int, int], list[Indices]]  # the elements' nodes, by dimension and number


def read(file: Path) -> Contents:
    try:
        source = read_sections(file)
        contents, groups = _version_2(source) if source.version < 3 else _version_4(source)
    except ValueError as error:
        raise InputError(f"the file is damaged or cut short ({error}). Export it again.") from None
    for dimension, tag in sorted({*groups, *source.names}):
        name = source.names.get((dimension, tag)) or str(tag)
        if dimension == 2 and name in contents.surfaces:
            raise InputError(f"two physical surfaces are named {name}. Rename one, or join them.")
        if dimension == 2:
            contents.surfaces[name] = joined(groups.get((2, tag), []), 3)
        elif dimension < 2:
            contents.unused[f"the group {name}"] = 1
    contents.regions = sum(dimension == 3 for dimension, _ in groups)
    contents.unused += source.unused
    return contents


def _block(kind: int, cells: Indices) -> tuple[str, Indices]:
    name = version2.TYPES[kind][0] if kind in version2.TYPES else f"gmsh's type {kind}"
    return name, cells[:, GMSH_ORDER] if name == "tetra10" else cells


def _version_2(source: MshFile) -> tuple[Contents, _Groups]:
    section = source.sections.get("Nodes")
    if section is None:
        section = version2.without_parameters(source.sections["ParametricNodes"], source.byte_order)
    numbers, points = version2.nodes_of(section, source.byte_order)
    node_at, groups = Numbering("node", numbers), _Groups()
    by_type: dict[int, list[Indices]] = defaultdict(list)
    for (kind, tag), cells in version2.elements_of(
        source.sections["Elements"], source.byte_order
    ).items():
        by_type[kind].append(node_at(cells))
        if tag:
            dimension = MARKERS.get(version2.TYPES[kind][0], 4) - 1
            groups.setdefault((dimension, tag), []).append(by_type[kind][-1])
    blocks = []
    for kind, parts in by_type.items():
        cells = np.concatenate(parts)
        if len(parts) > 1:  # an element is repeated for each group that it is in
            cells = cells[np.sort(np.unique(cells, axis=0, return_index=True)[1])]
        blocks.append(_block(kind, cells))
    return from_blocks(points, blocks), groups


def _version_4(source: MshFile) -> tuple[Contents, _Groups]:
    """meshio fails on one in which only some of the elements are in groups."""
    model = gmsh().model
    if not source.byte_order:  # gmsh would skip the elements beyond the stated number
        header, *lines = source.sections["Elements"].splitlines() or [b""]
        if (surplus := len(lines) - sum(map(int, header.split()[:2]))) > 0:
            raise ValueError(f"$Elements has {surplus} lines more than it states")
    _load(source)
    tags, coordinates, _ = model.mesh.getNodes(returnParametricCoord=False)
    node_at = Numbering("node", tags)
    Numbering("element", np.concatenate([[], *model.mesh.getElements()[1]]))

    def blocks(*entity: int) -> list[tuple[str, Indices]]:
        found = zip(*model.mesh.getElements(*entity), strict=True)
        return [_block(kind, node_at(nodes).reshape(len(ids), -1)) for kind, ids, nodes in found]

    contents, groups = from_blocks(coordinates.reshape(-1, 3), blocks()), _Groups()
    for dimension, tag in model.getPhysicalGroups():
        faces = model.getEntitiesForPhysicalGroup(2, tag) if dimension == 2 else ()
        groups[dimension, tag] = [cells for face in faces for _, cells in blocks(2, face)]
    return contents, groups


def _load(source: MshFile) -> None:
    """From a copy, as gmsh would also run a script of options that lay beside the file."""
    gmsh().clear()
    gmsh().logger.start()
    try:
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder, "part.msh")
            copy.write_bytes(source.mesh_only())
            gmsh().merge(str(copy))
        complaints = [text for text in gmsh().logger.get() if re.match("Warning|Error", text)]
    except Exception as error:  # noqa: BLE001 (gmsh raises nothing narrower)
        complaints = [str(error)]
    finally:
        gmsh().logger.stop()
    if complaints:
        raise ValueError(re.sub(r"'[^']*part.msh'", "it", complaints[0]))
