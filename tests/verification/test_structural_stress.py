"""The structural stress at sharp notches, against statics."""

import math

import pytest
from helpers import NU, study
from notches import STRUCTURAL, groove, notched, on_ends, strip, turned, vee

import bogiefem


def structural(study):
    return [case.structural_stress_mpa for case in bogiefem.run(study).cases]


def test_circlip_groove(verify):
    """A shaft with a narrow, sharp groove.

    Ø30, with a groove of Ø24 × 1.6. The references are N/A, M/W and √3·T/Wt of the net section.
    One coarse mesh is enough, as the forces come from equilibrium.
    """
    loads = {
        "tension": (on_ends("force", [0, 0, 1e5]), 1e5 / (math.pi * 12**2)),
        "bending": (on_ends("moment", [5e5, 0, 0]), 5e5 / (math.pi * 24**3 / 32)),
        "torsion": (on_ends("moment", [0, 0, 6.5e5]), 3**0.5 * 6.5e5 / (math.pi * 24**3 / 16)),
    }
    cases = [{"name": name, "loads": each} for name, (each, _) in loads.items()]
    outline = notched(15, groove(15, 3, 1.6), length=40)
    result = bogiefem.run(turned(outline, cases=cases, checks=STRUCTURAL, size=6))
    for case, (_, statics) in zip(result.cases, loads.values(), strict=True):
        verify(f"{case.name}, MPa", case.structural_stress_mpa, statics, within=0.02)
    assert [check.verdict for check in result.checks] == ["fail"] * 3


def test_notched_strips(verify):
    """Strips with a sharp notch, in tension.

    They are 20 × 4 mm. The reference is N/A + M/W of the ligament, whose middle a one-sided notch
    moves off the load's line.
    """

    def opposed(notch):
        return [*notched(20, notch), *([20 - x, z] for x, z in reversed(notch))]

    for name, outline, statics in (
        ("opposed 60° V, 7.5 deep", opposed(vee(20, 7.5, 8.66)), 1000 / (5 * 4)),
        ("opposed slits, 5 deep", opposed(vee(20, 5, 0.2)), 1000 / (10 * 4)),
        ("one slot, 8 deep", notched(20, groove(20, 8, 1)), 1000 / (12 * 4) * (1 + 6 * 4 / 12)),
    ):
        pull = on_ends("force", [0, 0, 1000])
        (found,) = structural(strip(outline, 4, loads=pull, size=3, refine=True))
        verify(f"{name}, MPa", found, statics, within=0.02)
        assert found > 0.995 * statics


def test_wall_of_a_disc(verify):
    """A ring groove that no plane section follows.

    A disc of Ø100 × 5 has a sharp groove of 0.4 × 2 mm in its top, at a radius of 40 mm. It is
    held at its rim under an even pressure. Statics alone does not give the moment in such a wall,
    so the reference is a second run on a mesh four times finer.
    """
    top = [[50, 5], [40.2, 5], [40.2, 3], [39.8, 3], [39.8, 5], [0, 5]]
    faces = {"rim": {"cylinder": {"diameter": 100}}}
    rest = {"faces": faces, "supports": [{"on": "rim", "kind": "held", "motions": ["z"]}]}
    loads = [{"on": "bottom", "kind": "pressure", "pressure": 1}]
    coarse, fine = (
        structural(turned([[0, 0], [50, 0], *top], 3, loads=loads, size=size, **rest))[0]
        for size in (2, 0.5)
    )
    verify("structural stress, MPa", coarse, fine, within=0.03)


def test_clamped_tube(verify):
    """A thin tube, clamped and under inner pressure.

    R = 50 and t = 1 mm. At the clamp shell theory gives a bending stress of √(3/(1 − ν²))·p·R/t.
    That is good to about the wall over the radius.
    """
    faces = {"bore": {"cylinder": {"diameter": 99}}}
    tube = turned(
        [[49.5, 0], [50.5, 0], [50.5, 40], [49.5, 40]],
        2,
        faces=faces,
        supports=[{"on": "bottom", "kind": "fixed"}],
        loads=[{"on": "bore", "kind": "pressure", "pressure": 1}],
        size=1,
        refine=True,
    )
    verify("at the clamp, MPa", *structural(tube), math.sqrt(3 / (1 - NU**2)) * 50, within=0.02)


def test_keyway(verify):
    """A bar with an open keyway.

    It is 20 × 20 mm, with a keyway of 12 × 10 mm from end to end, and is pulled through its
    centroid. Its corners run along the load, and the reference is N/A.
    """
    ends = {"top": {"plane": {"z": 60}}, "bottom": {"plane": {"z": 0}}}
    shape = {"size": [20, 20, 60], "boxes": [[4, 10, -1, 12, 11, 62]]}
    bar = study("cut_block", shape, faces=ends, loads=on_ends("force", [0, 0, 28_000]), size=6)
    verify("structural stress, MPa", *structural(bar), 100, within=0.005)


@pytest.mark.parametrize("degrees", [20, 45, 90, 360])
def test_drill_tip(verify, degrees):
    """The tip of a drilled hole.

    A cylinder of Ø60 is pulled outwards with 50 MPa, and has a blind hole of Ø10. Lamé's hoop
    stress, linearised through the wall, is 73.9 MPa at the bore and the mean radial one is 42.9,
    which gives 64.3. The solid end relieves the hole's last part, so that is good to 10 % only.
    """
    outline = [[5, 0], [30, 0], [30, 50], [0, 50], [0, 23], [5, 20]]
    result = bogiefem.run(
        turned(
            outline,
            degrees,
            faces={"outside": {"cylinder": {"diameter": 60}}},
            supports=[{"on": "bottom", "kind": "sliding"}],
            loads=[{"on": "outside", "kind": "pressure", "pressure": -50}],
            checks=STRUCTURAL,
            size=6,
        )
    )
    verify(f"{degrees}° of it, MPa", result.cases[0].structural_stress_mpa, 64.3, within=0.1)
    assert result.verdict == "pass"
