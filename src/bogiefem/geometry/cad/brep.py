"""Solids in OpenCASCADE's own format, which carries them from one process to another."""

import tempfile
from pathlib import Path

from bogiefem.geometry.cad import topology
from bogiefem.geometry.kernel import gmsh, occ


def of(solids: list[int]) -> bytes:
    """Of these in gmsh's model."""
    model = gmsh().model
    occ().synchronize()
    model.setVisibility(model.getEntities(), 0)
    model.setVisibility([(3, solid) for solid in solids], 1, recursive=True)
    gmsh().option.setNumber("Geometry.OCCExportOnlyVisible", 1)
    with tempfile.TemporaryDirectory() as folder:
        gmsh().write(str(file := Path(folder, "solids.brep")))
        gmsh().option.setNumber("Geometry.OCCExportOnlyVisible", 0)
        model.setVisibility(model.getEntities(), 1)
        return file.read_bytes()


def load(stored: bytes) -> tuple[list[int], list[int]]:
    """Adds them to gmsh's model. Returns the solids, and their faces in an order that is fixed."""
    known = set(topology.tags(2))
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "solids.brep")).write_bytes(stored)
        solids = [tag for _, tag in occ().importShapes(str(file))]
    occ().synchronize()
    return solids, sorted(set(topology.tags(2)) - known)
