import own_files
import pytest
from mesh_files import areas, read, read_text

from bogiefem import InputError

# The tetrahedron is in two groups of volume, and a group of each dimension is named "a".
MSH = """$MeshFormat\n2.2 0 8\n$EndMeshFormat
$PhysicalNames\n3\n2 1 "a"\n2 2 "b c"\n3 1 "a"\n$EndPhysicalNames
$Nodes\n4\n1 0 0 0\n2 3 0 0\n3 0 2 0\n9 0 0 1\n$EndNodes
$Elements\n5\n1 2 2 1 1 1 2 3\n2 2 2 2 1 1 2 9\n3 2 1 5 2 3 9\n4 4 2 1 1 1 2 3 9\n5 4 2 2 1 1 2 3 9
$EndElements
"""


def test_each_element_names_its_own_group(tmp_path):
    mesh = read_text(tmp_path, "a.msh", f"$Comments\nmine\n$EndComments\n{MSH}")
    assert areas(mesh) == {"a": 3, "b c": 1.5, "5": 3.5}
    assert len(mesh.notes) == 3
    assert "2 materials or groups of volume" in mesh.notes[1]
    assert mesh.notes[2].endswith("$Comments.")


@pytest.mark.parametrize("name", ["parts-4.1", "uv-2.2", "uv-2.2b", "uv-4.1"])
def test_a_mesh_with_partitions_or_parametric_nodes(name):
    mesh = read(own_files.folder() / f"{name}.msh")
    assert mesh.volume == pytest.approx(2000)
    assert areas(mesh) == {"root": 100, "tip": 100}


def test_elements_beyond_the_stated_number_are_not_skipped(tmp_path):
    text = (own_files.folder() / "1-4.1.msh").read_text()
    with pytest.raises(InputError, match="1 lines more than it states"):
        read_text(tmp_path, "a.msh", text.replace("$EndElements", "99 1 2 3 4\n$EndElements"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MSH[:-30], "cut short"),
        (MSH.replace("$Elements\n5", "$Elements\n4"), "5 of 4 elements"),
        (MSH.replace("5 4 2 2", "5 4 3 2"), "element 5 has a wrong number of nodes"),
        (MSH.replace("9 0 0 1", "8 0 0 1"), "node 9 is used but never defined"),
        (MSH.replace("9 0 0 1", "3 0 0 1"), "node 3 is defined twice"),
        (MSH.replace("5 4 2 2", "5 29 2 2"), "gmsh's type 29"),
        (MSH.replace("b c", "a"), "two physical surfaces are named a"),
        (MSH.replace("9 0 0 1", "9 0 0 nan"), "finite"),
        (MSH + MSH, r"\$MeshFormat twice"),
        (MSH + "6 4 2 2 1 1 2 3 9", "in no section"),
    ],
)
def test_what_is_not_understood_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read_text(tmp_path, "a.msh", text)
