import meshio
import numpy as np
import own_files
import pytest

from bogiefem import InputError
from bogiefem.meshes.files.includes import included_files
from bogiefem.meshes.files.part import MeshFile, blueprint
from bogiefem.meshes.generate import checked, generate
from bogiefem.meshes.options import MeshOptions

NODES = "*Node\n1, 0, 0, 0\n2, 3, 0, 0\n3, 0, 2, 0\n4, 0, 0, 1\n"
TET = f"{NODES}*Element, type=C3D4, elset=all\n1, 1, 2, 3, 4\n"
GRIDS = "GRID,1,,0.,0.,0.\nGRID,2,,.3+1,0.,0.\nGRID,3,,0.,2.,0.\nGRID,4,,0.,0.,1.\n"
BULK = f"SOL 101\nCEND\nBEGIN BULK\n{GRIDS}CTETRA,1,1,1,2,3,4\n"


def read(path, unit="mm"):
    given = blueprint(MeshFile(kind="mesh", file=path, unit=unit), None)
    # Only gmsh itself needs a process of its own.
    return generate(given, MeshOptions(), {}) if "4.1" in path.name else checked(given.read())


def read_text(folder, name, text):
    (folder / name).write_text(text)
    return read(folder / name)


@pytest.mark.parametrize(
    "name",
    "1-2.2.msh 2-2.2.msh 2-2.2b.msh 1-4.1.msh 2-4.1b.msh 1.inp 2.inp 1.bdf 2.bdf".split(),  # noqa: SIM905
)
def test_gmshs_own_files_give_the_bar_with_its_groups(name):
    mesh = read(own_files.folder() / name, "cm")
    assert mesh.volume == pytest.approx(2e6)
    assert mesh.tets.shape[1] == 10
    assert len(mesh.skin.by_patch()) == 6
    root, tip = ("1", "2") if name.endswith("bdf") else ("root", "tip")
    assert mesh.faces[root].centroid == pytest.approx([0, 50, 50])
    assert mesh.faces[tip].centroid == pytest.approx([200, 50, 50])
    assert any("raised to 10 nodes" in note for note in mesh.notes) == name.startswith("1")


def test_a_vtu_file_with_a_set_of_points(tmp_path):
    source = meshio.gmsh.read(own_files.folder() / "2-2.2.msh")
    arrays = {"tip": (source.points[:, 0] == 20).astype(int), "heat": source.points[:, 0]}
    cells = {"tetra10": source.cells_dict["tetra10"]}
    meshio.Mesh(source.points, cells, arrays).write(tmp_path / "bar.vtu")
    mesh = read(tmp_path / "bar.vtu")
    assert (mesh.volume, mesh.faces["tip"].area) == pytest.approx((2000, 100))
    assert "Not used from the file: the array heat" in mesh.notes[-1]


def test_an_instance_is_shifted_and_then_turned_and_the_rest_is_listed(tmp_path):
    deck = (
        f"*Part, name=P\n{TET}*End Part\n*Assembly, name=A\n*Instance, name=P-1, part=P\n"
        "10, 0, 0\n0, 0, 0, 0, 0, 1, 90\n*End Instance\n"
        "*Elset, elset=e, instance=P-1, generate\n1, 1, 1\n"
        + "".join(f"*Surface, type=ELEMENT, name=s{n}\ne, S{n}\n" for n in (1, 2, 3, 4))
        + "*End Assembly\n*Step\n*Static\n*Cload\n1, 1, 5.\n*End Step\n"
    )
    mesh = read_text(tmp_path, "a.inp", deck)
    assert mesh.centroid == pytest.approx([-0.5, 10.75, 0.25])
    assert [face.area for face in mesh.faces.values()] == pytest.approx([3, 1.5, 3.5, 1])
    assert mesh.notes[-1].endswith("Not used from the file: *STEP, *STATIC, *CLOAD.")


def test_bulk_data_lists_its_loads_as_unused(tmp_path):
    mesh = read_text(tmp_path, "a.bdf", BULK + "FORCE,1,4,,1.,0.,0.,1.\nENDDATA\n")
    assert mesh.volume == pytest.approx(1)
    assert "the executive and case control, FORCE" in mesh.notes[-1]


def test_a_mirrored_element_is_turned_round(tmp_path):
    assert read_text(tmp_path, "a.inp", TET.replace("2, 3, 4", "3, 2, 4")).volume == pytest.approx(
        1
    )


def test_included_files_are_read_and_known(tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub/a.inp").write_text("*include, input=sub\\b.inp\n")
    (tmp_path / "sub/b.inp").write_text(TET)
    assert read_text(tmp_path, "top.inp", "*INCLUDE,INPUT=sub/a.inp").volume == pytest.approx(1)
    assert included_files(tmp_path / "top.inp") == set(tmp_path.resolve().glob("sub/*"))


@pytest.mark.parametrize(
    ("name", "element"),
    [("bricks-4.1.msh", "hexahedron"), ("bricks.inp", "C3D"), ("bricks.bdf", "CHEXA")],
)
def test_other_elements_are_refused_by_name(name, element):
    with pytest.raises(InputError, match=f"cannot be used: .*({element})"):
        read(own_files.folder() / name)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.inp", "", "empty"),
        ("a.inp", NODES, "no tetrahedra"),
        ("a.inp", TET[:-4], "cut short"),
        ("a.inp", TET.replace("3, 0, 0", "nan, 0, 0"), "finite"),
        ("a.inp", TET.replace("3, 0, 0", "x, 0, 0"), "line 3"),
        ("a.inp", TET.replace("3, 4\n", "3, 9\n"), "node 9 is used but never defined"),
        ("a.inp", TET.replace("3, 4\n", f"3, {10**30}\n"), "number"),
        ("a.inp", TET + "*Element, type=S3\n2, 1, 2, 3\n", r"S3 \(1\)"),
        ("a.inp", "*Include, input=a.inp\n", "includes itself"),
        ("a.inp", "*Include, input=b.inp\n", "line 1: b.inp: No such file"),
        (
            "a.inp",
            TET + "2, 1, 5, 6, 7\n*Node\n5, -1, 0, 0\n6, 0, -1, 0\n7, 0, 0, -1\n",
            "2 separate bodies",
        ),
        ("a.bdf", BULK, "may be cut short"),
        ("a.bdf", BULK.replace("GRID,2,,", "GRID,2,7,") + "ENDDATA", "coordinate system 7"),
        ("a.bdf", BULK + "CTRIA3,2,5,1,2,3\nPSHELL,5,1,2.\nENDDATA", "CTRIA3"),
        ("a.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0", "cut short"),
        ("a.vtu", "<VTKFile", "damaged"),
    ],
)
def test_a_bad_file_is_refused(tmp_path, name, text, message):
    with pytest.raises(InputError, match=message):
        read_text(tmp_path, name, text)


def test_gmshs_order_of_mid_side_nodes_in_a_vtu_file_is_refused(tmp_path):
    source = meshio.gmsh.read(own_files.folder() / "2-2.2.msh")
    tets = source.cells_dict["tetra10"][:, np.r_[0:8, 9, 8]]
    meshio.Mesh(source.points, {"tetra10": tets}).write(tmp_path / "bar.vtu")
    with pytest.raises(InputError, match="wrong mid-side node"):
        read(tmp_path / "bar.vtu")
