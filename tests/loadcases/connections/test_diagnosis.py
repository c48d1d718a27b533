"""Faults of an assembly are named before anything is solved."""

import pytest
from assemblies import assembly, force, joint, plane, two_bars

import bogiefem

PULL = [force("tip", 100)]
BARS = {"inner": ["Box", 0, 0, 0, 50, 10, 10], "outer": ["Box", 50, 0, 0, 50, 10, 10]}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"gap": 5, "connections": []}, "'outer' is loose"),
        ({"connections": []}, "'inner' and 'outer' touch .* no connection"),
        ({"gap": -2, "connections": []}, "'inner' and 'outer' overlap by 200 mm³"),
        ({"gap": 5}, "joint.*meet"),
        ({"gap": 5, "kind": "contact"}, "joint.*5 mm apart"),
        ({"connections": [joint("bonded", ("root", "tip"))]}, "joint.*meet"),
        ({"connections": [joint("bonded", ("root", "a"))]}, "joint.*inner"),
        ({"connections": [joint("bonded"), joint("contact", name="again")]}, "the same faces"),
    ],
)
def test_refused(keys, message):
    stages = []
    with pytest.raises(bogiefem.InputError, match=message):
        bogiefem.run(two_bars(loads=PULL, **keys), progress=stages.append)
    assert not any("solving" in stage for stage in stages)


def test_a_second_place_of_touching_gets_a_warning():
    angle = [["Box", 0, 0, 0, 30, 10, 30], ["Box", 10, -1, 10, 30, 12, 30]]
    study = assembly(
        {"angle": angle, "block": ["Box", 10, 0, 10, 20, 10, 15]},
        faces={"a": plane("angle", z=10), "b": plane("block", z=10), "root": plane(z=0)},
        connections=[joint("bonded")],
        supports=[{"on": "root", "kind": "held"}],
        size=10,
    )
    assert any("also touch on 150 mm²" in each for each in bogiefem.run(study).warnings)


@pytest.mark.parametrize("check", [{"vibration": {}}, {"buckling": {}}])
def test_contact_rules_out_modes_and_buckling(check):
    with pytest.raises(bogiefem.InputError, match="contact"):
        bogiefem.run(two_bars("contact", loads=[force("tip", -100)], checks=check))
