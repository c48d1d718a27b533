"""Which sharp corners are refined, and what beside them is still judged."""

import pytest
from helpers import NU, YIELD, study
from notches import STRUCTURAL, on_ends

import bogiefem

RIBS = [["Box", x, 0, 0, 4, 14, 120] for x in (10, 38, 66, 94)]
AREA = 108 * 4 + 4 * 4 * 10


def pulled(share):
    """A ribbed plate in tension, with a metre of sharp inside corners."""
    return bogiefem.run(
        study(
            "union",
            {"solids": [["Box", 0, 0, 0, 108, 4, 120], *RIBS]},
            faces={"top": {"plane": {"z": 120}}, "bottom": {"plane": {"z": 0}}},
            loads=on_ends("force", [0, 0, share * YIELD / 1.5 * AREA]),
            checks=STRUCTURAL,
            size=8,
            refine=True,
        )
    )


@pytest.mark.slow
def test_edges_at_a_tenth_of_the_limit_are_not_all_refined():
    result = pulled(0.1)
    assert result.verdict == "pass"
    assert result.checks[0].utilisation == pytest.approx(0.1, rel=0.02)
    # At an eighth of the wall the corners would have 1920 elements, of over 150 unknowns each.
    assert result.mesh.dofs < 1920 * 150


def test_a_peak_on_a_flat_face_beside_a_ribs_root_is_not_taken_for_the_roots():
    """A pressed bore just under the face: Jeffery's 4·p·r²/(d² − r²), in plane strain."""
    solids = [["Box", 0, 0, 0, 60, 2, 30], ["Box", 10, 0, 30, 20, 2, 20]]
    result = bogiefem.run(
        study(
            "union",
            {"solids": solids, "holes": [["Cylinder", 34, -1, 27.8, 0, 4, 0, 2]]},
            faces={
                "bore": {"cylinder": {"diameter": 4}},
                "front": {"plane": {"y": 0}},
                "back": {"plane": {"y": 2}},
            },
            supports=[{"on": face, "kind": "sliding"} for face in ("front", "back")],
            loads=[{"on": "bore", "kind": "pressure", "pressure": 14}],
            checks=STRUCTURAL | {"guided": True},
            size=4,
            refine=True,
            tolerance=0.05,
        )
    )
    jeffery = 4 * 14 * 2**2 / (2.2**2 - 2**2) * (1 - NU + NU**2) ** 0.5
    assert result.verdict == "fail"
    assert result.checks[0].value == pytest.approx(jeffery, rel=0.07)
