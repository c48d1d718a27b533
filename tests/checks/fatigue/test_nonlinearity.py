"""Cycles whose stresses do not add up, or do not run straight from case to case."""

import pytest
from assemblies import force
from bars import checks_of
from helpers import LEVER_FACES, block_study, study

import bogiefem

STRENGTH = {"limit": 150, "mean_stress_sensitivity": 0.2}


@pytest.mark.parametrize(("swing", "verdict"), [(600, "pass"), (-600, "inconclusive")])
def test_a_steady_pull_on_a_bore_adds_up_only_with_another_pull(swing, verdict):
    cases = [
        {"name": name, "loads": [{"on": "far", "kind": "bearing", "force": [pull, 0, 0]}]}
        for name, pull in (("preload", 1000), ("swing", swing))
    ]
    lever = study(
        "lever",
        faces=LEVER_FACES,
        supports=[{"on": "near", "kind": "held"}],
        cases=cases,
        checks={"fatigue": STRENGTH | {"between": ["unloaded", "swing"], "steady": "preload"}},
        size=10,
    )
    assert [check.verdict for check in checks_of(bogiefem.run(lever), "fatigue")] == [verdict]


@pytest.mark.parametrize(
    ("between", "verdict"),
    [(["10", "90"], "inconclusive"), (["10", "50", "90"], "pass"), (["10", "unloaded"], "pass")],
)
def test_a_block_that_rocks_needs_the_case_between(between, verdict):
    cases = [{"name": str(x), "loads": [force("z1", z=-500, at=[x, 10, 20])]} for x in (10, 50, 90)]
    block = block_study(
        (100, 20, 20),
        supports=[{"on": "z0", "kind": "elastic", "stiffness": 1e5, "lifts": True}],
        cases=cases,
        checks={"fatigue": STRENGTH | {"between": between}},
        size=10,
    )
    assert [check.verdict for check in checks_of(bogiefem.run(block), "fatigue")] == [verdict]
