"""A held face that planes of symmetry cut is held as the whole face would be."""

import pytest
from notches import turned

import bogiefem


@pytest.mark.parametrize("degrees", [30, 90, 180, 360])
@pytest.mark.parametrize("motions", [["x", "y", "z", "rx", "ry", "rz"], ["x", "y", "rz"]])
def test_a_held_bore_swells_as_lame_says(degrees, motions):
    """Ø40 with a bore of Ø20, pulled outwards with 30 MPa: the bore has 2·p·b²/(b² − a²)."""
    hub = turned(
        [[10, 0], [20, 0], [20, 8], [10, 8]],
        degrees,
        faces={"outside": {"cylinder": {"diameter": 40}}, "bore": {"cylinder": {"diameter": 20}}},
        supports=[{"on": "bore", "kind": "held", "motions": motions}],
        loads=[{"on": "outside", "kind": "pressure", "pressure": -30}],
        size=3,
        per_circle=24,
    )
    assert bogiefem.run(hub).cases[0].peak_von_mises_mpa == pytest.approx(80, rel=0.02)
