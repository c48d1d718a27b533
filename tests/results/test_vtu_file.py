"""Two other readers must get back what was written."""

import meshio
import numpy as np
import pytest
import pyvista
from helpers import block_study, mesh_of

from bogiefem.results.mesh_result import MeshResult
from bogiefem.results.vtu_file import vtu_files, write_vtu


def by_vtk(path):
    grid = pyvista.read(path)
    return grid.points, grid.cells_dict[pyvista.CellType.QUADRATIC_TETRA], grid.point_data


def by_meshio(path):
    grid = meshio.read(path)
    return grid.points, grid.cells_dict["tetra10"], grid.point_data


@pytest.mark.parametrize("read", [by_vtk, by_meshio])
def test_the_mesh_and_the_fields_come_back(tmp_path, read):
    mesh = MeshResult.of(mesh_of(block_study((20, 10, 10), size=3)), {})
    values = np.random.default_rng(0).standard_normal((len(mesh.nodes), 6))
    fields = [{"scalar": values[:, 0], 'a "<tensor>"': values}, {"vector": values[:, ::2]}]
    for arrays, pieces in zip(fields, vtu_files(mesh, fields), strict=True):
        write_vtu(tmp_path / "case.vtu", pieces)
        nodes, tets, found = read(tmp_path / "case.vtu")
        assert np.array_equal(nodes, mesh.nodes)
        assert np.array_equal(tets, mesh.tets)
        assert list(found) == list(arrays)
        for name, array in arrays.items():
            assert np.array_equal(found[name], array.astype(np.float32))
