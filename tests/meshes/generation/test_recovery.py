from dataclasses import replace

import numpy as np
import pytest
from helpers import block_study, mesh_of, study

from bogiefem import InputError, RunError
from bogiefem.meshes.faults import METHODS, MeshingError
from bogiefem.meshes.generation import generate
from bogiefem.pipeline.plan import make_plan


def test_another_method_is_tried_with_finer_elements_at_the_fault(monkeypatch):
    attempts, call = [], generate.call_cached

    def failing_twice(job, **options):
        attempts.append(job.args[-1])
        if len(attempts) == 1:
            raise RunError("gmsh crashed")
        if len(attempts) == 2:
            raise MeshingError("tangled", [((0, 0, 0), 1.0)])
        return call(job, **options)

    monkeypatch.setattr(generate, "call_cached", failing_twice)
    mesh = mesh_of(block_study((20, 10, 10), size=8))
    assert attempts == list(METHODS[:3])
    assert mesh.volume == pytest.approx(2000)
    assert mesh.node_sizes[mesh.nodes.sum(axis=1).argmin()] < 2
    assert METHODS[2].name in mesh.notes[0]

    # A finer mesh of the part starts where that one ended.
    block = block_study((20, 10, 10), size=5)
    generate.generate(make_plan(block).part.blueprint, block.mesh, {}, remedy=mesh.remedy)
    assert attempts[3:] == [METHODS[2]]


def with_volume_off(monkeypatch, share):
    call = generate.call_cached

    def misjudged(job, **options):
        raw = call(job, **options)
        return replace(raw, volume=raw.volume * (1 + share))

    monkeypatch.setattr(generate, "call_cached", misjudged)
    return mesh_of(study("tube", {"inner": 5, "outer": 10, "length": 10}, size=8))


def test_meshes_that_agree_overrule_the_volume_of_the_solid(monkeypatch):
    mesh = with_volume_off(monkeypatch, -0.013)
    assert mesh.volume == pytest.approx(np.pi * 75 * 10, rel=1e-3)
    assert "Two different meshes agree on 235" in mesh.notes[0]


@pytest.mark.slow
def test_they_do_not_if_a_tenth_of_the_part_is_missing(monkeypatch):
    with pytest.raises(RunError, match="but the solid 259"):
        with_volume_off(monkeypatch, 0.1)


@pytest.mark.parametrize(("wall", "size"), [(0.5, 12), (0.5, 30), (0.2, 15)])
def test_a_wall_thinner_than_the_sag_of_its_facets_is_meshed(wall, size):
    mesh = mesh_of(study("tube", {"inner": 50 - wall, "outer": 50, "length": 30}, size=size))
    assert mesh.volume == pytest.approx(np.pi * (100 - wall) * wall * 30, rel=5e-3)


def test_a_drills_tip_does_not_take_most_of_the_mesh():
    def unknowns(*tip):
        holes = [["Cylinder", 20, 20, 20, 0, 0, 20, 3], *tip]
        shape = {"solids": [["Box", 0, 0, 0, 40, 40, 40]], "holes": holes}
        return mesh_of(study("union", shape, size=10)).nodes.size

    assert unknowns(["Cone", 20, 20, 20, 0, 0, -1.8, 3, 0]) < 1.5 * unknowns()


@pytest.mark.slow
def test_a_face_that_no_method_can_mesh_is_named(tmp_path):
    (tmp_path / "bow.py").write_text(
        "from gmsh import model\n"
        "def bow_tie():\n"
        "    corners = [(0, 0), (30, 10), (30, -10), (0, 4)]\n"
        "    points = [model.occ.addPoint(x, y, 0) for x, y in corners]\n"
        "    lines = [model.occ.addLine(points[i - 1], points[i]) for i in range(4)]\n"
        "    face = model.occ.addPlaneSurface([model.occ.addCurveLoop(lines)])\n"
        "    model.occ.extrude([(2, face)], 0, 0, 5)\n"
    )
    with pytest.raises(RunError, match=r"the edges of the face at \[.*, [05]\] \(plane, .* cross"):
        mesh_of(study("bow_tie", file=tmp_path / "bow.py", size=5))


def test_too_fine_a_mesh_is_refused_before_it_is_made():
    with pytest.raises(InputError, match=r"0.01 mm would give over .* Raise mesh.size"):
        mesh_of(block_study((1000, 100, 100), size=0.01))
