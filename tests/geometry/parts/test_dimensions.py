"""Any one dimension changed by ±20 % either meshes or is refused by name before gmsh runs."""

import functools
import random
from dataclasses import replace

import pytest
from helpers import example, mesh_of

from bogiefem import InputError
from bogiefem.loadcases.building import build_model
from bogiefem.pipeline.plan import make_plan
from bogiefem.stresses.singular.detection import find_singular_edges

_STATIONS = "wheel large_bearing_offset small_bearing_offset arm pin_offset spring_offset"
_COUPLING = ["link_spacing", "link_length", "link_angle", "joint.diameter", "pin.diameter"]
_SHAPING_FORCES = {
    "axle-beam": [f"stations.{key}" for key in _STATIONS.split()]
    + [f"{size}_bearing.{key}" for size in ("large", "small") for key in ("bore", "width")],
    "link": ["link_length", "joint.diameter"],
    "pallet": _COUPLING,
}


def changes():
    """Every change. A seeded few of each part run in `make test`, the rest in `make verify`."""
    draw = random.Random(2023)
    for name, from_forces in _SHAPING_FORCES.items():
        keys = [f"part.{key}" for key, value in example(name).part if isinstance(value, float)]
        keys += [f"forces.{key}" for key in from_forces]
        every = [(name, key, factor) for key in keys for factor in (0.8, 1.2)]
        quick = draw.sample(every, 5)
        for change in every:
            yield pytest.param(*change, marks=() if change in quick else pytest.mark.slow)


@pytest.mark.parametrize(("name", "key", "factor"), list(changes()))
def test_meshes_or_is_refused_by_name(name, key, factor):
    value = factor * functools.reduce(getattr, key.split("."), example(name))
    refusal = None
    try:
        study = example(name, {key: value, "mesh.per_circle": 8})
    except InputError as error:
        refusal = str(error)
    if refusal:
        assert key.removeprefix("forces.") in refusal
        return
    part = make_plan(study).part
    model = build_model(
        mesh_of(study), [*part.materials.values()], replace(part.loading, contacts=(), cases=())
    )
    assert not len(find_singular_edges(model.bodies[0])), "a corner has lost its fillet"


@pytest.mark.parametrize(
    ("name", "key", "value"),
    [
        ("axle-beam", "part.bore", 128),
        ("axle-beam", "part.large_fillet", 20),
        ("axle-beam", "part.rib_thickness", 70),
        ("axle-beam", "part.tip_depth", 200),
        ("axle-beam", "part.pin_diameter", 110),
        ("link", "part.flange_width", 40),
        ("link", "part.web_fillet", 5),
        ("link", "part.blend_radius", 500),
        ("link", "part.eye_wall", -1),
        ("pallet", "part.lug_radius", 8),
        ("pallet", "part.blend_radius", 900),
        ("pallet", "part.web_thickness", 30),
    ],
)
def test_an_impossible_dimension_is_named(name, key, value):
    with pytest.raises(InputError, match=key):
        example(name, {key: value})
