import meshio
import numpy as np
import pytest
from helpers import NU, E, mesh_of, study

import bogiefem
from bogiefem.meshes.generation import neck_refinement
from bogiefem.meshes.queries.necks import coarse_necks

LENGTH, WIDTH, HEIGHT, AT = 60, 12, 10, 20
RADIUS, NECK, FORCE = 4.9, 0.2, 0.01
ENDS = {"root": {"plane": {"x": 0}}, "tip": {"plane": {"x": LENGTH}}}
BAR = ["Box", 0, 0, -HEIGHT / 2, LENGTH, WIDTH, HEIGHT]
NOTCHES = [["Cylinder", AT, -1, z * (RADIUS + NECK / 2), 0, WIDTH + 2, 0, RADIUS] for z in (-1, 1)]
# Paros and Weisbord (1965), in plane strain as the hinge is wide [N·mm/rad].
STIFFNESS = 2 * E / (1 - NU**2) * WIDTH * NECK**2.5 / (9 * np.pi * np.sqrt(RADIUS))
DEFLECTION = FORCE * (LENGTH - AT) ** 2 / STIFFNESS


def hinge(limit, **tables):
    return study(
        "union",
        {"solids": [BAR], "holes": NOTCHES},
        faces=ENDS,
        supports=[{"on": "root", "kind": "held"}],
        loads=[{"on": "tip", "kind": "force", "force": [0, 0, FORCE]}],
        checks={"singular": "structural", "max_deflection": limit},
        **tables,
    )


def deflection_check(result):
    (check,) = [check for check in result.checks if "deflection" in check.name]
    return check


def test_a_notch_hinge_has_its_true_stiffness_on_the_first_mesh():
    check = deflection_check(bogiefem.run(hinge(0.95 * DEFLECTION)))
    assert check.value == pytest.approx(DEFLECTION, rel=0.1)
    assert check.verdict != "pass"


def test_a_hinge_that_the_budget_leaves_coarse_passes_nothing(monkeypatch):
    monkeypatch.setattr(neck_refinement, "_MOST_ROUNDS", 0)
    result = bogiefem.run(hinge(1000 * DEFLECTION))
    assert result.verdict == "inconclusive"
    assert "the part hangs on a neck at" in deflection_check(result).note


def test_a_given_mesh_that_bridges_a_hinge_passes_nothing(monkeypatch, tmp_path):
    monkeypatch.setattr(neck_refinement, "_MOST_ROUNDS", 0)
    mesh, file = mesh_of(hinge(1)), tmp_path / "hinge.vtu"
    meshio.write_points_cells(file, mesh.nodes, [("tetra10", mesh.tets)])
    part = {"kind": "mesh", "file": file, "unit": "mm"}
    result = bogiefem.run(hinge(1000 * DEFLECTION, part=part))
    assert result.verdict == "inconclusive"
    assert "give the part's CAD file" in deflection_check(result).note


@pytest.mark.parametrize("slit", [0.4, 2])
def test_the_floor_of_a_slit_is_meshed_as_finely_as_it_is_long(slit):
    holes = [["Box", AT, -1, z, slit, WIDTH + 2, HEIGHT] for z in (NECK / 2, -NECK / 2 - HEIGHT)]
    mesh = mesh_of(study("union", {"solids": [BAR], "holes": holes}))
    on_floor = np.isclose(np.abs(mesh.skin.centres[:, 2]), NECK / 2)
    on_floor &= np.abs(mesh.skin.centre_normals[:, 2]) > 0.99
    assert not mesh.flaw
    assert mesh.skin.sizes[on_floor].max() < 1.6 * slit


@pytest.mark.parametrize(
    "shape",
    [
        {
            "solids": [["Cylinder", 0, 0, 0, 0, 0, 100, 20]],
            "holes": [["Cylinder", 0, 0, 0, 0, 0, 100, 19]],
        },
        {"solids": [["Box", 0, 0, 0, 300, 200, 2], ["Box", 0, 99, 0, 300, 2, 80]]},
        {"solids": [["Box", 0, 0, 0, 300, 200, 2], ["Box", 0, 0, 0, 300, 2, 80]]},
    ],
    ids=["tube", "rib", "angle"],
)
def test_an_even_wall_has_no_neck(shape, monkeypatch):
    monkeypatch.setattr(neck_refinement, "_MOST_ROUNDS", 0)
    assert not coarse_necks(mesh_of(study("union", shape, size=30)))
