"""One VTU file a case, for ParaView or PyVista."""

from pathlib import Path

import meshio

from bogiefem.results.result import CaseResult, MeshResult

_POINT_ARRAYS = ("displacement", "stress", "von_mises", "principal", "utilisation")


def write_vtu(path: Path, mesh: MeshResult, case: CaseResult) -> None:
    # Single precision is finer than any mesh's error. Compression is off to save time.
    arrays = {name: getattr(case, name).astype("float32") for name in _POINT_ARRAYS}
    grid = meshio.Mesh(mesh.nodes, [("tetra10", mesh.tets.astype("int32"))], point_data=arrays)
    meshio.vtu.write(path, grid, compression=None)
