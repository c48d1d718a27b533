"""What no eigenvalue of the model itself shows: snap-through, and modes across a symmetry plane."""

import math
import re

import pytest
from helpers import NU, E, block_faces, block_study, study
from notches import turned
from scipy.optimize import brentq

import bogiefem


def toggle(share, **checks):
    """20 × 20 mm with a rise of 20 in 500, under a share of its snapping load E·A·(h/L)³/√27."""
    force = share * E * 400 * (20 / 500) ** 3 / 27**0.5
    return bogiefem.run(
        study(
            "swept",
            {"outline": [[0, -10], [500, 10], [500, 30], [0, 10]], "depth": 20},
            faces={"foot": {"plane": {"x": 0}}, "crown": {"plane": {"x": 500}}},
            supports=[
                {"on": "foot", "kind": "held", "motions": ["x", "y", "z", "rx", "rz"]},
                {"on": "crown", "kind": "held", "motions": ["x", "y"]},
            ],
            loads=[{"on": "crown", "kind": "force", "force": [0, 0, -force]}],
            size=20,
            checks=checks,
        )
    )


@pytest.mark.parametrize("checks", [{}, {"buckling": {}}])
def test_a_toggle_that_snaps_gives_no_pass(checks):
    result = toggle(1.1, **checks)
    factor = re.search(r"snap through at ([\d.]+) times", result.checks[0].note)[1]
    assert (result.verdict, float(factor)) == ("inconclusive", pytest.approx(1 / 1.1, rel=0.03))


def test_a_toggle_passes_if_it_is_pulled_or_lightly_loaded_or_guided():
    results = toggle(-1.1), toggle(0.25), toggle(1.1, guided=True)
    assert [result.verdict for result in results] == ["pass"] * 3


def test_a_flattening_toggle_deflects_more():
    """Linear theory gives 0.96 mm, and the cubic w·(1 − w/h)·(1 − w/2h) = 0.96 gives 1.04."""
    assert toggle(0.25, max_deflection=1.02).checks[1].verdict == "inconclusive"


def test_a_tie_bends_more_sharply_where_its_ends_are_moved_sideways():
    """M = T·δ·tanh(u) / (2·(u − tanh u)) with u = (L/2)·√(T/EI), against 6·E·I·δ/L²."""
    tension, offset, u = 12_000, 2, 150 * math.sqrt(12_000 / (E * 10**4 / 12))
    moment = tension * offset * math.tanh(u) / (2 * (u - math.tanh(u)))
    supports = [
        {"on": "x0", "kind": "held"},
        {"on": "x1", "kind": "displacement", "z": offset},
        {"on": "x1", "kind": "held", "motions": ["y", "ry", "rz"]},
    ]
    loads = [{"on": "x1", "kind": "force", "force": [tension, 0, 0]}]
    steel = {"E": E, "nu": 0, "density": 7850, "yield_strength": 1.5 * 268}
    checks = {"singular": "structural", "buckling": {}}
    tie = block_study(
        (300, 10, 10), supports=supports, loads=loads, material=steel, checks=checks, size=4
    )
    first, *_, second = bogiefem.run(tie).checks
    assert first.value < first.limit
    assert second.name == "second-order von Mises"
    assert second.value == pytest.approx(120 + moment / (1000 / 6), rel=0.02)


@pytest.mark.parametrize(("factor", "verdict"), [(2.75, "inconclusive"), (8, "pass")])
def test_half_of_a_strip_in_bending_may_tip_sideways(factor, verdict):
    """The whole, of 300 × 4 × 40 mm between forks, does so at π/L·√(E·I·G·J)."""
    rigidities = E * 40 * 4**3 / 12 * E / (2 + 2 * NU) * 0.312 * 40 * 4**3
    moment = math.pi / 300 * math.sqrt(rigidities) / factor / 2
    half = study(
        "block",
        {"size": [300, 2, 40]},
        faces=block_faces((300, 2, 40)),
        supports=[
            {"on": "y0", "kind": "sliding"},
            {"on": "x0", "kind": "held", "motions": ["x", "z"]},
            {"on": "x1", "kind": "held", "motions": ["z"]},
        ],
        loads=[
            {"on": on, "kind": "moment", "moment": [0, sign * moment, 0]}
            for on, sign in (("x0", 1), ("x1", -1))
        ],
        material={"E": E, "nu": NU, "density": 7850, "yield_strength": 600},
        size=6,
    )
    assert bogiefem.run(half).verdict == verdict


@pytest.mark.parametrize(("factor", "verdict"), [(2.75, "inconclusive"), (8, "pass")])
def test_a_sector_of_a_tube_may_turn_oval(factor, verdict):
    """The whole, with R = 50 and t = 1, does so at p = E·t³/(4·R³), or more if it is long."""
    faces = {"outside": {"cylinder": {"diameter": 101}}}
    loads = [{"on": "outside", "kind": "pressure", "pressure": E / (4 * 50**3) / factor}]
    wall = [[49.5, 0], [50.5, 0], [50.5, 20], [49.5, 20]]
    assert bogiefem.run(turned(wall, 30, faces=faces, loads=loads, size=3)).verdict == verdict


def test_a_face_that_is_held_along_its_normal_is_a_plane_of_symmetry_too():
    """Half of a cantilever of 10 × 30 mm, under Euler's load for its hidden bending."""
    supports = [{"on": "y0", "kind": "displacement", "y": 0}, {"on": "x0", "kind": "held"}]
    force = math.pi**2 * E * 30 * 10**3 / 12 / 1200**2 / 2
    loads = [{"on": "x1", "kind": "force", "force": [-force, 0, 0]}]
    (check,) = bogiefem.run(
        block_study((600, 5, 30), supports=supports, loads=loads, size=15)
    ).checks
    assert (check.verdict, "plane of symmetry" in check.note) == ("inconclusive", True)


def test_a_sector_of_a_column_tilts_on_its_bed():
    """Ø20 × 200 on 20 kN/mm: the bed alone holds k·r²/(4·L) = 2500 N, and Euler 100 kN."""
    bed = [{"on": "bottom", "kind": "elastic", "stiffness": 20_000 / 12}]
    loads = [{"on": "top", "kind": "force", "force": [0, 0, -2500 / 12]}]
    column = turned([[0, 0], [10, 0], [10, 200], [0, 200]], 30, supports=bed, loads=loads, size=8)
    (check,) = bogiefem.run(column).checks
    assert float(re.search(r"as low as ([\d.]+)\.", check.note)[1]) == pytest.approx(
        0.976, abs=0.02
    )


def test_an_eighth_of_a_cruciform_may_twist():
    """Its arms of 30 × 1 mm do so at about G·(t/b)² = 90 MPa, and here have 60."""
    ends = {"top": {"plane": {"y": 100}}, "bottom": {"plane": {"y": 0}}}
    diagonal = {"plane": {"point": [0, 0, 0], "normal": [1, 0, -1]}}
    faces = ends | {"middle": {"plane": {"z": 0}}, "diagonal": diagonal}
    eighth = study(
        "swept",
        {"outline": [[0, 0], [30, 0], [30, 0.5], [0.5, 0.5]], "depth": 100},
        faces=faces,
        supports=[{"on": on, "kind": "sliding"} for on in ("middle", "diagonal", "bottom")],
        loads=[{"on": "top", "kind": "pressure", "pressure": 60}],
        checks={"singular": "structural"},
        size=4,
    )
    (check,) = bogiefem.run(eighth).checks
    assert (check.verdict, "hides a mode" in check.note) == ("inconclusive", True)


def hidden_factor(study):
    return float(re.search(r"as low as ([\d.]+)\.", bogiefem.run(study).checks[0].note)[1])


def test_a_sector_of_a_strut_sways_on_its_spring():
    """On a ball joint, a spring of 50 N/mm holds k·L = 10 kN; Euler's load is far higher."""
    supports = [
        {"on": "bottom", "kind": "held", "motions": ["x", "y", "z"]},
        {"on": "top", "kind": "elastic", "stiffness": [50 / 12, 50 / 12, 0], "swivel": True},
    ]
    loads = [{"on": "top", "kind": "force", "force": [0, 0, -10_000 / 12]}]
    strut = turned([[0, 0], [8, 0], [8, 200], [0, 200]], 30, supports=supports, loads=loads, size=8)
    assert 0.7 < hidden_factor(strut) < 1


def test_a_sector_of_an_open_pipe_is_a_column_of_fluid():
    """Ø20/16 between two pins, at Euler's load over the area of its bore."""
    pressure = math.pi**2 * E * (20**4 - 16**4) / 64 / 1000**2 / 8**2
    pins = [{"on": on, "kind": "held", "motions": ["x", "y"]} for on in ("top", "bottom")]
    pipe = turned(
        [[8, 0], [10, 0], [10, 1000], [8, 1000]],
        30,
        faces={"bore": {"near": [7.7, 2, 500]}},
        supports=pins,
        loads=[{"on": "bore", "kind": "pressure", "pressure": pressure / 2}],
        size=6,
    )
    assert hidden_factor(pipe) == pytest.approx(2, rel=0.1)


def test_a_solid_end_lends_a_tube_no_wall():
    outline = [[49.5, 0], [50.5, 0], [50.5, 450], [0, 450], [0, 400], [49.5, 400]]
    tube = turned(
        outline,
        15,
        faces={"outside": {"near": [50.07, 6.59, 200]}},
        loads=[{"on": "outside", "kind": "pressure", "pressure": E / (4 * 50**3) / 2}],
        checks={"singular": "structural"},
        size=8,
    )
    assert hidden_factor(tube) == pytest.approx(2, rel=0.15)


def test_a_force_on_a_long_arm_tips_its_stub():
    """With a rigid arm a on a stub L, the load is EI·k², where k·a·tan(k·L) = 1."""
    k = brentq(lambda k: k * 370 * math.tan(k * 30) - 1, 1e-4, 0.05)
    loads = [{"on": "z1", "kind": "force", "force": [0, 0, -11_500], "at": [5, 5, 400]}]
    tables = {"supports": [{"on": "z0", "kind": "held"}], "loads": loads, "size": 5}
    assert bogiefem.run(block_study((10, 10, 30), **tables)).verdict == "inconclusive"
    (found,) = bogiefem.run(block_study((10, 10, 30), checks={"buckling": {}}, **tables)).buckling
    assert found.factors[0] == pytest.approx(E * 10**4 / 12 * k**2 / 11_500, rel=0.03)
