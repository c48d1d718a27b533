"""A post 20 mm wide with a lip that runs out at 15° on its loaded top."""

import pytest
from notches import STRUCTURAL, strip

import bogiefem

OUTLINE = [[0, 0], [20, 0], [20, 19.6], [21.5, 20], [0, 20]]
AREA = 21.5 * 10


def run(load, outline=OUTLINE, **mesh):
    supports = [{"on": "bottom", "kind": "held"}]
    loads = [{"on": "top"} | load]
    tables = {"loads": loads, "supports": supports, "checks": STRUCTURAL, "size": 4} | mesh
    return bogiefem.run(strip(outline, 10, **tables))


def stress_check(load):
    return run(load).checks[0]


def test_a_long_lip_counts_up_to_its_root_and_is_left_coarse_once_it_is_sure_to_yield():
    """Its tip has 10° and 970 MPa. Its root is 1.3 mm thick, 5 mm away, and has 440 MPa."""
    outline = [[0, 0], [20, 0], [20, 18.7], [23, 19.65], [25, 20], [0, 20]]
    result = run({"kind": "force", "force": [0, 0, -10 * 25 * 10]}, outline, refine=True)
    assert "feather edge of 'top'" in result.checks[0].note
    assert result.verdict == "inconclusive"
    assert result.mesh.nodes.size < 100_000  # its tip would take all of the budget


def test_a_force_that_overloads_nothing_but_the_lip_is_no_failure_and_no_pass():
    # Levy's wedge has 42 times the pressure on it, so 10 MPa give 420.
    check = stress_check({"kind": "force", "force": [0, 0, -10 * AREA]})
    assert check.verdict == "inconclusive"
    assert "feather edge of 'top'" in check.note


@pytest.mark.parametrize(
    "load", [{"kind": "pressure", "pressure": 10}, {"kind": "force", "force": [0, 0, -250 * AREA]}]
)
def test_a_pressure_does_fail_there_and_so_does_a_force_that_the_post_cannot_bear(load):
    assert stress_check(load).verdict == "fail"
