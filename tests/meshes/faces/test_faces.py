import math

import pytest
from helpers import lever_mesh, mesh_of, study

from bogiefem import InputError
from bogiefem.geometry.selectors import Selector
from bogiefem.meshes.faces.selection import name_faces

BORE = math.pi * 20 * 10


def select(selector, mesh=None):
    return name_faces(mesh or lever_mesh(), {"it": Selector(**selector)}).face("it")


@pytest.mark.parametrize(
    ("selector", "area", "centroid"),
    [
        ({"plane": {"x": "0.2 m"}}, 400, (200, 5, 0)),
        ({"plane": {"point": [7, 7, -20], "normal": [0, 0, 3]}}, 2000, (100, 5, -20)),
        ({"cylinder": {"diameter": 20, "near": [180, 0, 0]}}, BORE, (180, 5, 0)),
        (
            {"cylinder": {"diameter": 20}, "box": [[0, 0, -20], [200, 10, 20]]},
            2 * BORE,
            (100, 5, 0),
        ),
        ({"near": [101.3, 4.7, 20]}, 2000, (100, 5, 20)),
        ({"near": [20, 5, 9]}, BORE, (20, 5, 0)),
        ({"box": [[40, 11, 11], [5, -1, -11]]}, BORE, (20, 5, 0)),
    ],
)
def test_selects(selector, area, centroid):
    face = select(selector)
    assert face.area == pytest.approx(area, rel=1e-4)
    assert face.centroid == pytest.approx(centroid, abs=1e-3)


@pytest.mark.parametrize(
    ("selector", "message"),
    [
        ({"plane": {"x": 199}}, r"nearest parallel face is \+1 mm"),
        ({"cylinder": {"diameter": 16}}, "The diameters are 20"),
        ({"cylinder": {"diameter": 20}}, r"2 cylinders .*\[20, 5, 0\]"),
        ({"cylinder": {"diameter": 20, "near": [100, 5, 0]}}, "as near to 2 faces"),
        ({"near": [200, 5, 20]}, "as near to 2 faces"),
        ({"box": [[50, 0, 0], [60, 10, 10]]}, "wholly in that box"),
        ({"group": "ends"}, "Did you mean 'end'"),
    ],
)
def test_refuses(selector, message):
    with pytest.raises(InputError, match=f"faces.it: .*{message}"):
        select(selector)


def test_both_halves_of_a_split_bore_are_one_face():
    face = select({"cylinder": {"diameter": 20}}, mesh_of(study("split_bore", size=6)))
    assert len(face.by_patch()) == 2
    assert face.area == pytest.approx(BORE, rel=1e-3)


def test_a_script_names_faces_by_physical_groups():
    assert mesh_of(study("block_with_group", size=5)).face("TOP").centroid == pytest.approx(
        (5, 5, 10)
    )


def test_a_cone_is_no_cylinder():
    with pytest.raises(InputError, match="There are no cylinders"):
        select({"cylinder": {"diameter": 15}}, mesh_of(study("cone", size=6)))


def test_a_name_that_the_mesh_has_already_is_refused_with_both_cures():
    with pytest.raises(InputError, match=r"faces\.end: .* Delete this entry .* another name"):
        name_faces(lever_mesh(), {"end": Selector(plane={"x": 0})})
