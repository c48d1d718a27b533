import math

import numpy as np
import pytest
from helpers import STEEL, lever_mesh, mesh_of, study

from bogiefem import InputError, RunError
from bogiefem.loadcases import loads
from bogiefem.loadcases.building import build_model
from bogiefem.loadcases.cases import Case, Loading
from bogiefem.loadcases.tractions import cosine_traction

MASS = 7850e-9 * 10 * (200 * 40 - 2 * math.pi * 100)


def nodal_forces(*applied, mesh=None):
    loading = Loading(cases=(Case(name="case", loads=applied),))
    return build_model(mesh or lever_mesh(), [STEEL], loading).bodies[0].cases[0].forces


@pytest.mark.parametrize(
    ("load", "force", "at", "couple"),
    [
        (loads.Force(on="end", force=(1, 2, 3)), (1, 2, 3), (200, 5, 0), 0),
        (loads.Force(on="far", force=(1, 2, 3), at=(250, -40, 9)), (1, 2, 3), (250, -40, 9), 0),
        (loads.Moment(on="near", moment=(700, -800, 900)), (0, 0, 0), (0, 0, 0), (700, -800, 900)),
        (loads.Pressure(on="top", pressure=2), (0, 0, -4000), (100, 5, 20), 0),
        (loads.Bearing(on="far", force=(3, 0, -4)), (3, 0, -4), (180, 5, 0), 0),
        (loads.Acceleration(acceleration=(0, 0, "-1 g")), (0, 0, -9.81 * MASS), (100, 5, 0), 0),
    ],
)
def test_the_resultant_is_what_was_asked(load, force, at, couple):
    forces = nodal_forces(load)
    assert forces.sum(axis=0) == pytest.approx(force, rel=1e-5, abs=1e-9)
    moment = np.cross(lever_mesh().nodes, forces).sum(axis=0)
    assert moment == pytest.approx(np.cross(at, force) + couple, rel=1e-4, abs=1e-3)


def test_a_bearing_load_is_a_half_cosine_that_only_pushes():
    face, force = lever_mesh().face("far"), np.array([1000.0, 0, 0])
    traction = cosine_traction(face, face.cylinder, np.r_[force, np.cross([180, 5, 0], force)])
    pressure = -np.sum(traction * face.normals, axis=1)
    peak = 4 * 1000 / (math.pi * 20 * 10)
    expected = peak * np.maximum((face.points[:, 0] - 180) / 10, 0)
    np.testing.assert_allclose(pressure, expected, atol=3e-3 * peak)


@pytest.mark.parametrize(
    ("load", "message"),
    [
        (loads.Bearing(on="far", force=(1, 1, 0)), "square to its cylinder's axis"),
        (loads.Bearing(on="end", force=(1, 0, 0)), "not one cylinder"),
        (loads.Force(on="fra", force=(1, 0, 0)), r"load 1 \(force\).*Did you mean 'far'"),
        (loads.Force(on="far", force=(0, 0, 0)), "puts no load on the part"),
    ],
)
def test_refuses(load, message):
    with pytest.raises(InputError, match=message):
        nodal_forces(load)


def test_half_a_bore_takes_a_bearing_load_only_towards_itself():
    half = {"inner": 10, "outer": 20, "length": 10, "degrees": 180}
    mesh = mesh_of(study("tube", half, faces={"bore": {"cylinder": {"diameter": 20}}}, size=4))
    forces = nodal_forces(loads.Bearing(on="bore", force=(0, 50, 0)), mesh=mesh)
    assert forces.sum(axis=0) == pytest.approx((0, 50, 0), abs=1e-9)
    for force in ((0, -50, 0), (50, 0, 0)):
        with pytest.raises(InputError, match="too little of the cylinder"):
            nodal_forces(loads.Bearing(on="bore", force=force), mesh=mesh)


def test_a_load_that_misses_its_resultant_stops_the_run(monkeypatch):
    spread = loads.tractions.linear_traction
    monkeypatch.setattr(loads.tractions, "linear_traction", lambda *a: 0.999 * spread(*a))
    with pytest.raises(RunError, match="misses its resultant"):
        nodal_forces(loads.Force(on="end", force=(1, 0, 0)))
