import math

import own_files
import pytest

from bogiefem import InputError
from bogiefem.geometry.cad import CadFile, blueprint
from bogiefem.geometry.selectors import Selector
from bogiefem.meshes.faces.listing import list_faces
from bogiefem.meshes.faces.selection import name_faces
from bogiefem.meshes.generation.generate import generate
from bogiefem.meshes.options import MeshOptions


def mesh_of(name, size=10, **keys):
    part = CadFile(kind="step", file=own_files.folder() / name, **keys)
    return generate(blueprint(part, None), MeshOptions(size=size), {})


@pytest.mark.parametrize(
    ("name", "keys", "unit", "note"),
    [
        ("inch.step", {}, 25.4, ""),
        ("metre.step", {"scale": 0.01}, 10, ""),
        ("inch.iges", {}, 25.4, ""),
        ("bar.brep", {"unit": "cm"}, 10, ""),
        ("skin.step", {}, 1, "6 faces were sewn"),
        ("sliver.step", {}, 1, "healed"),
        ("three.step", {"solid": 3}, 1, "Of the file's 3 solids, only"),
    ],
)
def test_the_bar_arrives_in_millimetres(name, keys, unit, note):
    mesh = mesh_of(name, 10 * unit, **keys)
    assert mesh.volume == pytest.approx(2000 * unit**3, rel=1e-4)
    assert note in " ".join(mesh.notes)


def test_touching_solids_are_bonded():
    mesh = mesh_of("three.step", solid=(1, 2), bond=True)
    assert mesh.volume == pytest.approx(4000)
    assert mesh.skin.area == pytest.approx(1800)
    assert "2 solids are bonded" in mesh.notes[-1]


def test_a_cones_tip_is_not_divided_for_ever():
    assert mesh_of("cone.step", 4).volume == pytest.approx(math.pi * 250 / 3, rel=0.005)


@pytest.mark.parametrize(
    ("name", "keys", "message"),
    [
        ("three.step", {}, r"(?s)there are 3 solids.*3: 20 × 10 × 10 mm, 2000 mm³, at \[60, 5"),
        ("three.step", {"bond": True}, "do not all touch, and make 2 separate bodies"),
        ("open.step", {}, "open.step: the file has 5 faces but no solid.*4 edges are open"),
    ],
)
def test_what_is_not_one_solid_is_refused(name, keys, message):
    with pytest.raises(InputError, match=message):
        mesh_of(name, **keys)


@pytest.mark.parametrize("name", ["bar.step", "bar.iges", "bar.brep"])
@pytest.mark.parametrize(("share", "message"), [(0, "empty"), (0.6, "cut short")])
def test_a_part_of_a_file_is_refused_before_gmsh_sees_it(tmp_path, name, share, message):
    content = (own_files.folder() / name).read_bytes()
    (tmp_path / name).write_bytes(content[: int(share * len(content))])
    with pytest.raises(InputError, match=f"{name}: the file is {message}"):
        blueprint(CadFile(kind="step", file=tmp_path / name), None).build()


def test_split_bores_count_as_one_face_and_every_selector_finds_its_own():
    mesh = mesh_of("bores.step", 5)
    listed = list_faces(mesh)
    assert len(mesh.skin.by_patch()) == 10
    assert [face.kind for face in listed] == ["plane"] * 6 + ["bore"] * 2
    assert listed[-1].selector == {"cylinder": {"diameter": 4, "near": [15, 5, 5]}}
    selectors = {str(i): Selector.model_validate(f.selector) for i, f in enumerate(listed)}
    areas = [face.area for face in name_faces(mesh, selectors).faces.values()]
    holed, bore = 200 - 8 * math.pi, 40 * math.pi
    assert areas == pytest.approx([200, 200, holed, holed, 100, 100, bore, bore], rel=1e-3)

    for selector, message in [
        ({"cylinder": {"diameter": 4}}, r"2 cylinders.*bore Ø4 × 10 at \[15, 5, 5\]"),
        ({"cylinder": {"diameter": 5}}, "The diameters are 4. Nearest: bore"),
        ({"plane": {"x": 21}}, r"-1 mm from it. Nearest: plane 10 × 10 at \[20, 5, 5\]"),
        ({"near": [20000, 5, 5]}, "from any such face"),
    ]:
        with pytest.raises(InputError, match=message):
            name_faces(mesh, {"a": Selector.model_validate(selector)})
