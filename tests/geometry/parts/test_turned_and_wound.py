"""The solids of the shaft, the pin and the coil spring, and the dimensions that they refuse."""

import functools
import math

import numpy as np
import pytest
from bars import volume_built_by
from helpers import example, mesh_of

from bogiefem.core.errors import InputError
from bogiefem.geometry.modelling.helix import Helix, Rod
from bogiefem.runtime.isolation import call_isolated

HELIX = Helix(wire_diameter=26.5, radius=44, pitch=39, turns=5.2)
WIRE = math.pi * 26.5**2 / 4 * 5.2 * math.hypot(math.pi * 88, 39)


def shaft(*sections, fillet=0):
    keys = ("length", "diameter", "bore", "end_diameter", "end_bore")
    tables = [dict(zip(keys, section, strict=False)) for section in sections]
    return example("hollow-shaft", {"part.sections": tables, "part.fillet": fillet})


def test_the_rod_maps_onto_the_wire_and_back():
    rod, rng = Rod(HELIX, 1.5), np.random.default_rng(0)
    points = rng.uniform((-9, 0, -9), (9, 5.2 * HELIX.length_of_a_turn / 1.5, 9), (200, 3))
    assert rod.from_part(rod.to_part(points)) == pytest.approx(points, abs=1e-6)


def test_the_springs_own_solid_is_the_helix():
    job = functools.partial(volume_built_by, HELIX.build)
    volume = call_isolated(job, name="gmsh", time_limit=60, cure="")
    assert volume == pytest.approx(WIRE, rel=1e-3)


def test_a_hollow_shaft_with_a_flange_a_seat_and_a_taper():
    mesh = mesh_of(shaft((10, 100, 30), (20, 60, 30), (20, 60, 30), (30, 60, 30, 50, 20), fillet=0))
    cones = [30 * (a**2 + a * b + b**2) / 3 for a, b in ((60, 50), (30, 20))]
    volume = math.pi / 4 * (10 * 100**2 + 40 * 60**2 - 50 * 30**2 + cones[0] - cones[1])
    assert mesh.volume == pytest.approx(volume, rel=1e-3)
    numbered = {f"{side}_{number}" for side in ("outside", "bore") for number in (1, 2, 3, 4)}
    assert set(mesh.faces) == {"start", "end", "shoulder_2", *numbered}
    assert mesh.face("outside_3").centroid == pytest.approx([0, 40, 0], abs=0.01)


def test_only_inside_corners_get_a_fillet():
    mesh = mesh_of(shaft((20, 60), (30, 40), fillet=5))
    spandrel = (
        (1 - math.pi / 4) * 25 * math.tau * (20 + 5 * (10 - 3 * math.pi) / (12 - 3 * math.pi))
    )
    assert mesh.volume - math.pi * (20 * 900 + 30 * 400) == pytest.approx(spandrel, rel=0.05)


@pytest.mark.parametrize(
    ("sections", "fillet", "message"),
    [
        ([(20, 60), (30, 40)], 12, "fillets do not fit"),
        ([(20, 60, 50), (30, 40)], 0, "sections 1 and 2 do not meet"),
        ([(20, 60, 60)], 0, "bore must be less"),
        ([(20, 60, 30, 60, 0)], 0, "end in a point"),
    ],
)
def test_a_shaft_that_cannot_be_turned(sections, fillet, message):
    with pytest.raises(InputError, match=message):
        shaft(*sections, fillet=fillet)


@pytest.mark.parametrize(
    ("name", "overrides", "message"),
    [
        ("pin", {"part.fork_gap": 38}, "longer than the fork's gap"),
        ("coil-spring", {"material.nu": 0.25}, "Set material.nu = 0.2947"),
        ("cardan-tube", {"material.E": 205_000}, "Make them the same"),
        ("hollow-shaft", {"part": {"kind": "shaft", "tube": "closed"}}, "cardan_shaft"),
        ("hollow-shaft", {"forces.torque": 1}, "either torque"),
    ],
)
def test_tables_that_disagree(name, overrides, message):
    with pytest.raises(InputError, match=message):
        example(name, overrides)


def test_a_pin_with_play_in_its_fork():
    mesh = mesh_of(example("pin", {"part.fork_gap": 44, "mesh.size": 5}))
    assert mesh.face("joint").area == pytest.approx(math.pi * 16 * 40, rel=1e-3)
    assert mesh.face("joint").centroid[1] == pytest.approx(32, abs=0.01)
