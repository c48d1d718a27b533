"""What the formats have in common."""

import own_files
import pytest
from mesh_files import NODES, TET, read, read_text

from bogiefem import InputError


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


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (TET.replace("2, 3, 4", "3, 2, 4"), "1 tetrahedra were numbered inside out"),
        (TET + "2, 2, 3, 1, 4\n", "1 tetrahedra repeat others"),
    ],
)
def test_what_is_mended_is_noted(tmp_path, text, note):
    mesh = read_text(tmp_path, "a.inp", text)
    assert mesh.volume == pytest.approx(1)
    assert note in mesh.notes[-1]


@pytest.mark.parametrize(
    ("name", "element"),
    [("bricks-4.1.msh", "hexahedron"), ("bricks.inp", "C3D"), ("bricks.bdf", "CHEXA")],
)
def test_other_elements_are_refused_by_name(name, element):
    with pytest.raises(InputError, match=f"cannot be used: .*({element})"):
        read(own_files.folder() / name)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        (NODES, "no tetrahedra"),
        (TET.replace("3, 4\n", "3, 9\n"), "node 9 is used but never defined"),
        (TET.replace("3, 4\n", f"3, {10**30}\n"), "number"),
        (
            TET + "2, 1, 5, 6, 7\n*Node\n5, -1, 0, 0\n6, 0, -1, 0\n7, 0, 0, -1\n",
            "2 separate bodies",
        ),
    ],
)
def test_a_bad_mesh_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read_text(tmp_path, "a.inp", text)
