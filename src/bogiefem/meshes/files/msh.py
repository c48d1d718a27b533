"""gmsh's own files."""

import re
import tempfile
from pathlib import Path

import meshio
import numpy as np

from bogiefem.errors import InputError
from bogiefem.geometry.kernel import gmsh
from bogiefem.input_files import decode, read_bytes
from bogiefem.meshes.files import vtu
from bogiefem.meshes.files.contents import Contents, Numbering, joined
from bogiefem.meshes.files.includes import MOST_MEGABYTES
from bogiefem.meshes.mesher import GMSH_ORDER

_HEADER = re.compile(rb"\$MeshFormat\s+(\d)[.\d]*\s+([01])\s")


def read(file: Path) -> Contents:
    content = read_bytes(file, MOST_MEGABYTES)
    header = _HEADER.match(content)
    if header is None or header[2] == b"0":  # not binary
        lines = filter(None, map(str.strip, decode(content)[0].split("\n")))
        content = "\n".join([*lines, ""]).encode()
        header = _HEADER.match(content)
    if header is None:
        raise InputError("this is no mesh of gmsh's. Save it in gmsh's format 2.2 or 4.1.")
    if b"$EndElements" not in content:
        raise InputError("the file is cut short, or has no elements. Export it again.")
    # A copy, as gmsh would also run a script of options that lay beside the file.
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "part.msh")
        copy.write_bytes(content)
        return _version_2(copy) if header[1] == b"2" else _version_4(copy)


def _version_2(file: Path) -> Contents:
    """Here each element names its own group, which gmsh would widen to the element's whole face."""
    mesh = vtu.through_meshio(meshio.gmsh.read, file)
    contents = vtu.contents_of(mesh)
    if tags := mesh.cell_data.get("gmsh:physical"):
        names = {tag: name for name, (tag, dimension) in mesh.field_data.items() if dimension == 2}
        for tag, triangles in vtu.triangles_by_value(mesh, tags).items():
            if tag:
                contents.surfaces[names.get(tag, str(tag))] = triangles
        in_solid = [t for t, block in zip(tags, mesh.cells, strict=True) if block.dim == 3]
        contents.regions = len(np.unique(np.concatenate([[], *in_solid])))
        contents.unused.update(f"the group {n}" for n, (_, d) in mesh.field_data.items() if d < 2)
    return contents


def _version_4(file: Path) -> Contents:
    """meshio fails on one in which only some of the elements are in groups."""
    model = gmsh().model
    vtu.through_meshio(lambda path: gmsh().merge(str(path)), file)
    tags, coordinates, _ = model.mesh.getNodes(returnParametricCoord=False)
    place_of = Numbering("node", tags)

    def blocks(*entity: int) -> list[tuple[str, np.ndarray]]:
        found = []
        for kind, elements, nodes in zip(*model.mesh.getElements(*entity), strict=True):
            name = meshio.gmsh.gmsh_to_meshio_type.get(kind, f"gmsh's type {kind}")
            cells = place_of(nodes).reshape(len(elements), -1)
            found.append((name, cells[:, GMSH_ORDER] if name == "tetra10" else cells))
        return found

    contents = vtu.from_blocks(coordinates.reshape(-1, 3), blocks())
    for dimension, tag in model.getPhysicalGroups():
        name = model.getPhysicalName(dimension, tag) or str(tag)
        if dimension == 2:
            faces = model.getEntitiesForPhysicalGroup(2, tag)
            contents.surfaces[name] = joined((c for f in faces for _, c in blocks(2, f)), 3)
        elif dimension < 2:
            contents.unused[f"the group {name}"] = 1
    contents.regions = len(model.getPhysicalGroups(3))
    return contents
