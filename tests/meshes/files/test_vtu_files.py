import meshio
import numpy as np
import own_files
import pytest
from mesh_files import areas, block, read, read_text
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkBitArray, vtkPoints, vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkUnstructuredGrid
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter

from bogiefem import InputError

POINTS, TETS = block(3, 2, 1)
ENDS = {"root": POINTS[:, 0] == 0, "side": POINTS[:, 1] == 0, "top": POINTS[:, 2] == 1}


def grid_of(cells, on_points=(), on_cells=(), points=POINTS):
    grid, places = vtkUnstructuredGrid(), vtkPoints()
    places.SetData(numpy_to_vtk(points, deep=True))
    grid.SetPoints(places)
    for kind, nodes in cells:
        grid.InsertNextCell(kind, len(nodes), list(nodes))
    for data, arrays in ((grid.GetPointData(), on_points), (grid.GetCellData(), on_cells)):
        for name, values in dict(arrays).items():
            array = numpy_to_vtk(values, deep=True) if isinstance(values, np.ndarray) else values
            array.SetName(name)
            data.AddArray(array)
    return grid


def tetra(cells=TETS):
    return [(10, cell) for cell in cells]


def written(path, grid, mode="Ascii", compressor="None"):
    writer = vtkXMLUnstructuredGridWriter()
    writer.SetFileName(str(path))
    writer.SetInputData(grid)
    writer.SetEncodeAppendedData(False)
    getattr(writer, f"SetDataModeTo{mode}")()
    getattr(writer, f"SetCompressorTypeTo{compressor}")()
    writer.Write()
    return path


def in_pieces(folder, *grids):
    texts = [written(folder / "a.vtu", grid).read_text() for grid in grids]
    more = "".join(text[text.index("<Piece") : text.index("</Unstr")] for text in texts[1:])
    return read_text(folder, "a.vtu", texts[0].replace("</Unstr", more + "</Unstr"))


def piece(cells, ghosts=0):
    used, own = np.unique(cells, return_inverse=True)
    flags = {"vtkGhostType": (np.arange(len(cells)) >= len(cells) - ghosts).astype("u1")}
    return grid_of(tetra(own.reshape(-1, 4)), {"top": ENDS["top"][used] * 1}, flags, POINTS[used])


@pytest.mark.parametrize("compressor", ["None", "ZLib", "LZ4", "LZMA"])
@pytest.mark.parametrize("mode", ["Ascii", "Binary", "Appended"])
def test_every_encoding_keeps_each_array_under_its_name(tmp_path, mode, compressor):
    grid = grid_of(tetra(), {name: values.astype("i4") for name, values in ENDS.items()})
    mesh = read(written(tmp_path / "a.vtu", grid, mode, compressor))
    assert areas(mesh) == {"root": 2, "side": 3, "top": 6}


def test_sets_of_any_type_are_faces_and_other_arrays_are_listed(tmp_path):
    bits, text = vtkBitArray(), vtkStringArray()
    for is_in in ENDS["side"]:
        bits.InsertNextValue(int(is_in))
        text.InsertNextValue("a")
    arrays = {"root": ENDS["root"] * 1.0, "side": bits, "text": text, "heat": POINTS[:, 0] / 2}
    labels = {"id": np.r_[np.zeros(len(TETS)), 7.0]}
    mesh = read(written(tmp_path / "a.vtu", grid_of([*tetra(), (5, [0, 1, 3])], arrays, labels)))
    assert areas(mesh) == {"root": 2, "side": 3, "id_7": 0.5}
    assert mesh.notes[-1].endswith("the array text, the array heat.")


@pytest.mark.parametrize("ghosts", [0, 12])
def test_pieces_are_joined_without_their_ghost_cells(tmp_path, ghosts):
    mesh = in_pieces(tmp_path, piece(TETS[: 12 + ghosts], ghosts), piece(TETS[12:]))
    assert (len(mesh.tets), mesh.volume, mesh.face("top").area) == pytest.approx((36, 6, 6))
    assert "pieces were joined" in mesh.notes[-1]


@pytest.mark.parametrize(
    ("grids", "message"),
    [
        ([piece(TETS[:24], 12)], "ghost cells"),
        ([piece(TETS[:12]), grid_of(tetra(TETS[12:]))], "different arrays"),
        ([grid_of(tetra(), (), {"vtkGhostType": np.full(36, 32, "u1")})], "hides 36 cells"),
        ([grid_of([*tetra(), (11, range(8))])], "cannot be used: voxel"),
        ([grid_of([*tetra(), (10, [0, 1, 2, 99])])], "not defined"),
    ],
)
def test_a_grid_that_is_not_all_there_is_refused(tmp_path, grids, message):
    with pytest.raises(InputError, match=message):
        in_pieces(tmp_path, *grids)


@pytest.mark.parametrize(
    ("mode", "damage"),
    [
        ("Ascii", lambda text: text[:-30]),
        ("Ascii", lambda text: text.replace(b'Cells="36"', b'Cells="30"')),
        ("Binary", lambda text: text.replace(b'Cells="36"', b'Cells="40"')),
        ("Appended", lambda text: text[:-200]),
        ("Appended", lambda text: text[:-200] + text[-30:]),
    ],
)
def test_a_damaged_file_is_refused(tmp_path, mode, damage):
    path = written(tmp_path / "a.vtu", grid_of(tetra()), mode, "ZLib")
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(InputError, match="damaged or cut short"):
        read(path)


def test_ten_node_cells_must_have_vtks_order(tmp_path):
    source = meshio.gmsh.read(own_files.folder() / "2-2.2.msh")
    tets, path = source.cells_dict["tetra10"], tmp_path / "bar.vtu"
    meshio.Mesh(source.points, {"tetra10": tets}, {"tip": source.points[:, 0] // 20}).write(path)
    assert areas(read(path)) == {"tip": 100}
    meshio.Mesh(source.points, {"tetra10": tets[:, np.r_[0:8, 9, 8]]}).write(path)
    with pytest.raises(InputError, match="wrong mid-side node"):
        read(path)
