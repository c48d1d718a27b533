import pytest

from bogiefem.pipeline.regression.baseline import Entry, Record, Tolerances
from bogiefem.pipeline.regression.compare import compare

STRESS = {"value": 100, "limit": 200, "unit": "MPa", "verdict": "pass", "kind": "stress"}
FAILING = {"value": 300, "verdict": "fail"}
SAFETY = {"value": 3, "limit": 2, "unit": "", "kind": "hand", "limit_is": "minimum"}
WATCHED = {"limit": None, "verdict": None, "kind": "deflection"}


def record(entry, design="a", unknowns=1):
    checks = {} if entry is None else {"check": Entry(**STRESS | entry)}
    return Record(design=design, unknowns=unknowns, versions={}, checks=checks)


@pytest.mark.parametrize(
    ("was", "now", "state", "words"),
    [
        ({}, {"value": 102.9}, "passed", ""),
        ({}, {"value": 50, "limit": 150}, "passed", ""),
        ({}, {"value": 104}, "failed", "rose from 100 MPa to 104 MPa (+4.0%), past 3.0%"),
        ({"tolerance": 0.1}, {"value": 109}, "passed", ""),
        ({"value": 0}, {"value": 1}, "failed", "rose from 0 MPa"),
        ({}, {"limit": 200.1}, "failed", "loosened: it rose from 200 MPa to 200.1 MPa"),
        ({}, {"verdict": "inconclusive"}, "failed", "from pass at 100 MPa to inconclusive"),
        ({"value": 199}, {"value": 201, "verdict": "fail"}, "failed", "to fail at 201 MPa"),
        ({}, None, "failed", "disappeared"),
        ({}, WATCHED, "failed", "limit of 200 MPa has disappeared"),
        (WATCHED, WATCHED | {"value": 103}, "failed", "past 2.0%"),
        (None, {}, "passed", ""),
        (None, FAILING, "failed", "a new check gives fail"),
        (FAILING, FAILING | {"value": 301}, "known", "no worse"),
        (FAILING, FAILING | {"value": 320}, "failed", "from 300 MPa to 320 MPa"),
        (FAILING, FAILING | {"limit": 150}, "failed", "fails by more"),
        (SAFETY, SAFETY | {"value": 4, "limit": 2.5}, "passed", ""),
        (SAFETY, SAFETY | {"value": 2.9}, "failed", "fell from 3 to 2.9"),
        (SAFETY | {"value": None}, SAFETY, "failed", "fell from inf to 3"),
        (SAFETY, SAFETY | {"limit": 1.5}, "failed", "loosened: it fell"),
        ({"kind": "agreement"}, {"kind": "agreement", "value": 190}, "passed", ""),
    ],
)
def test_a_changed_design(was, now, state, words):
    (finding,) = compare(record(was), record(now, design="b"), Tolerances())
    assert (finding.state, words in finding.message) == (state, True)


@pytest.mark.parametrize(
    ("now", "design", "unknowns", "state"),
    [
        ({"value": 112}, "a", 2, "passed"),
        ({"value": 112}, "b", 2, "failed"),
        ({"value": 112}, "a", 1, "failed"),
        ({"value": 125}, "a", 2, "failed"),
        ({"verdict": "inconclusive"}, "a", 2, "known"),
        ({"verdict": "fail"}, "a", 2, "failed"),
    ],
)
def test_the_error_of_a_mesh_excuses_only_another_mesh(now, design, unknowns, state):
    (finding,) = compare(record({"error": 0.15}), record(now, design, unknowns), Tolerances())
    assert finding.state == state
