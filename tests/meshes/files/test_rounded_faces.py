"""Selectors on meshes whose coordinates are rounded, far from the origin and askew."""

import numpy as np
import pytest
from mesh_files import block
from scipy.spatial.transform import Rotation

from bogiefem import InputError
from bogiefem.geometry.selectors import Selector
from bogiefem.meshes.faces.selection import name_faces
from bogiefem.meshes.files.contents import Contents
from bogiefem.meshes.files.conversion import to_raw_mesh
from bogiefem.meshes.generation.validation import checked

TURN = Rotation.from_rotvec([0.4, 0.2, 0.7])
ROUNDINGS = {
    "eight characters": np.vectorize(lambda x: float(f"{x:f}"[:8])),
    "six digits": np.vectorize(lambda x: float(f"{x:.6g}")),
    "single precision": lambda points: points.astype("f4").astype(float),
    "scaled afterwards": lambda points: (points / 25.4).round(4) * 25.4,
}
UP = TURN.apply([0, 0, 1]).tolist()


def placed(points):
    return TURN.apply(points) + np.array([-2100.0, 1300, 500])


def mesh_of(points, tets, **node_sets):
    return checked(to_raw_mesh(Contents(points, [tets], node_sets=node_sets), 1))


def select(mesh, **selector):
    return name_faces(mesh, {"it": Selector(**selector)})


def area(mesh, **selector):
    return select(mesh, **selector).face("it").area


@pytest.mark.parametrize("rounding", ROUNDINGS)
def test_a_flat_that_runs_into_a_curve_is_taken_whole(rounding):
    points, tets = block(24, 8, 2)
    points[:, 2] += np.maximum(points[:, 0] - 16, 0) ** 2 / 16
    mesh = mesh_of(ROUNDINGS[rounding](placed(points)), tets)
    point = placed([5, 4, 2]).tolist()
    assert area(mesh, plane={"point": point, "normal": UP}) == pytest.approx(128, rel=2e-3)
    assert area(mesh, near=point) == pytest.approx(128, rel=2e-3)
    assert select(mesh, near=point).face("it").flat_normal == pytest.approx(UP, abs=1e-3)


def test_a_box_allows_for_the_rounding():
    points, tets = block(6, 6, 6)
    exact = points * 1.2345678 + 1000.004
    mesh = mesh_of(exact.round(2), tets)
    assert area(mesh, box=[[1000.004] * 3, exact.max(axis=0).tolist()]) == pytest.approx(
        6 * 7.41**2
    )


def half_tube():
    points, tets = block(1, 16, 4)
    radii, angles = 3 + points[:, 0], points[:, 1] * np.pi / 16
    return np.c_[radii * np.cos(angles), radii * np.sin(angles), points[:, 2]], tets


BORE = 4 * 16 * 6 * np.sin(np.pi / 32)  # of its facets


@pytest.mark.parametrize("rounding", ROUNDINGS)
def test_a_small_bore_is_still_a_cylinder(rounding):
    points, tets = half_tube()
    mesh = mesh_of(ROUNDINGS[rounding](placed(points)), tets)
    assert area(mesh, cylinder={"diameter": 6}) == pytest.approx(BORE, rel=2e-3)


def test_a_group_on_a_bore_is_not_left_out_of_it():
    mesh = mesh_of(*half_tube(), spot=np.array([0, 1, 5, 6]))
    assert area(mesh, cylinder={"diameter": 6}) == pytest.approx(BORE)


def test_part_of_a_flat_that_a_group_divides_is_noted():
    points, tets = block(4, 2, 1)
    mesh = mesh_of(points, tets, end=np.flatnonzero((points[:, 0] <= 1) & (points[:, 2] == 1)))
    assert "faces.it is only 75 % of the face plane" in select(mesh, near=[3, 1, 1]).notes[-1]
    assert select(mesh, plane={"z": 1}).notes == mesh.notes


def test_a_plane_that_is_slightly_askew_takes_all_of_a_face_or_none():
    mesh = mesh_of(*block(40, 2, 1))
    assert area(mesh, plane={"point": [0, 0, 1], "normal": [5e-5, 0, 1]}) == pytest.approx(80)
    with pytest.raises(InputError, match="only partly or nearly in that plane"):
        select(mesh, plane={"point": [0, 0, 1], "normal": [3e-4, 0, 1]})


def test_short_numbers_of_an_exact_mesh_do_not_hide_a_shallow_kink():
    points, tets = block(8, 2, 1)
    points *= 10
    points[:, 2] *= 1 + np.maximum(points[:, 0] - 40, 0) / 200
    assert area(mesh_of(points, tets), plane={"z": 10}) == pytest.approx(800)
