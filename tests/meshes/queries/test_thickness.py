import pytest
from helpers import lever_mesh, mesh_of, study

from bogiefem.meshes.queries.thickness import thickest_section


def pipe(radius, wall, length):
    return [["Cylinder", 0, 0, 0, 0, 0, length, r] for r in (radius, radius - wall)]


def box_section(side, wall, length):
    inside = side - 2 * wall
    return [["Box", 0, 0, 0, side, side, length], ["Box", wall, wall, -1, inside, inside, 2e4]]


def hollow(outside, inside):
    return {"solids": [outside], "holes": [inside]}


def measured(shape, size=None):
    return thickest_section(mesh_of(study("union", shape, size=size)))


@pytest.mark.parametrize(
    ("shape", "size", "wall"),
    [
        ({"solids": [["Box", 0, 0, 0, 100, 10, 10]]}, 5, 10),
        ({"solids": [["Box", 0, 0, 0, 2000, 1000, 0.8]]}, 150, 0.8),
        ({"solids": [["Box", 0, 0, 0, 3000, 60, 16]]}, 200, 16),
        ({"solids": [["Cylinder", 0, 0, 0, 0, 0, 200, 20]]}, 20, 40),
        (hollow(*pipe(20, 2, 200)), 10, 2),
        (hollow(*pipe(250, 16, 600)), 100, 16),
        (hollow(*box_section(100, 4, 3000)), 100, 4),
        (hollow(["Sphere", 0, 0, 0, 100], ["Sphere", 0, 0, 0, 95]), 30, 5),
        ({"solids": [["Box", 0, 0, 0, 900, 200, 12], ["Box", 0, 96, 0, 900, 8, 200]]}, 50, 12),
    ],
    ids=["bar", "sheet", "strip", "round", "tube", "pipe", "box", "sphere", "welded T"],
)
def test_a_wall_is_measured_exactly_however_slender(shape, size, wall):
    assert measured(shape, size) == wall


def test_a_small_boss_on_a_wide_sheet_is_its_thickest_section():
    boss = ["Cylinder", 300, 300, 0, 0, 0, 30, 10]
    assert 20 <= measured({"solids": [["Box", 0, 0, 0, 1500, 1500, 3], boss]}, 150) <= 22


def test_a_casting_is_as_thick_as_its_hub():
    hub, rim = ["Cylinder", 0, 0, -40, 0, 0, 80, 60], ["Torus", 0, 0, 0, 200, 15]
    web, bore = ["Cylinder", 0, 0, -5, 0, 0, 10, 200], ["Cylinder", 0, 0, -50, 0, 0, 100, 15]
    assert 45 <= measured({"solids": [hub, web, rim], "holes": [bore]}, 40) <= 50


def test_a_bar_with_bores_is_never_too_thin():
    assert 10 <= thickest_section(lever_mesh()) <= 11
