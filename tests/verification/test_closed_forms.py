"""Whole runs through the public interface, against closed forms and published answers."""

import math

import numpy as np
import pytest
from helpers import DENSITY, NU, E, block_study, node_at, study

import bogiefem

SYMMETRY = [{"on": face, "kind": "sliding"} for face in ("x0", "y0", "z0")]


@pytest.mark.parametrize("size", [10, 2.2], ids=["direct", "iterative"])
def test_patch(size, monkeypatch):
    """A uniform stress, here with six different components, must come out exact."""
    monkeypatch.setattr("bogiefem.solver.statics.DIRECT_BELOW", 15_000)
    sides, tensor = (30, 20, 10), np.array([[50, 10, -30], [10, -20, 25], [-30, 25, 40.0]])
    loads = [
        {
            "on": f"{name}{end}",
            "kind": "force",
            "force": list((2 * end - 1) * tensor[axis] * math.prod(sides) / sides[axis]),
        }
        for axis, name in enumerate("xyz")
        for end in (0, 1)
    ]
    result = bogiefem.run(block_study(sides, loads=loads, size=size))
    (case,) = result.cases
    assert result.solver.method == ("direct" if size == 10 else "two-level CG")
    assert np.abs(case.stress - [50, -20, 40, 10, 25, -30]).max() < 1e-3
    high, middle, low = np.linalg.eigvalsh(tensor)[::-1]
    assert np.abs(case.principal - [high, middle, low]).max() < 1e-3
    expected = math.hypot(high - middle, middle - low, low - high) / math.sqrt(2)
    assert case.peak_von_mises_mpa == pytest.approx(expected, rel=1e-5)
    assert case.peak_error < 1e-4


def test_cantilever():
    """Timoshenko's beam. The clamp stops the root from contracting, which stiffens it by 0.3 %."""
    length, width, height, force = 200, 10, 10, 100
    result = bogiefem.run(
        block_study(
            (length, width, height),
            supports=[{"on": "x0", "kind": "fixed"}],
            loads=[{"on": "x1", "kind": "force", "force": [0, 0, -force]}],
            size=4,
        )
    )
    (case,), second_moment = result.cases, width * height**3 / 12
    shear = force * length / (5 / 6 * E / (2 * (1 + NU)) * width * height)
    tip = -case.displacement[node_at(result, (length, 0, 0)), 2]
    assert tip == pytest.approx(force * length**3 / (3 * E * second_moment) + shear, rel=0.01)

    x, _, z = result.mesh.nodes.T
    away_from_the_ends = (x > 2 * height) & (x < length - 2 * height)
    bending = force * (length - x) * (z - height / 2) / second_moment
    assert np.abs(case.stress[:, 0] - bending)[away_from_the_ends].max() < 0.01 * bending.max()


def test_thick_cylinder():
    """Lamé's open-ended cylinder, a quarter of it."""
    inner, outer, pressure = 20, 40, 100
    faces = {f"{axis}0": {"plane": {axis: 0}} for axis in "xyz"}
    result = bogiefem.run(
        study(
            "tube",
            {"inner": inner, "outer": outer, "length": 5, "degrees": 90},
            faces=faces | {"bore": {"cylinder": {"diameter": 2 * inner}}},
            supports=SYMMETRY,
            loads=[{"on": "bore", "kind": "pressure", "pressure": pressure}],
            size=1.5,
        )
    )
    (case,), (x, y, _) = result.cases, result.mesh.nodes.T
    radius, mean = np.hypot(x, y), pressure * inner**2 / (outer**2 - inner**2)
    hoop, radial = mean * (1 + outer**2 / radius**2), mean * (1 - outer**2 / radius**2)
    np.testing.assert_allclose(case.principal[:, 0], hoop, rtol=0.01)
    np.testing.assert_allclose(case.principal[:, 2], radial, atol=0.01 * hoop.max())
    outwards = np.hypot(*case.displacement[:, :2].T)
    np.testing.assert_allclose(outwards, radius * (hoop - NU * radial) / E, rtol=1e-3)
    peak = np.sqrt(hoop**2 - hoop * radial + radial**2).max()
    assert abs(case.peak_von_mises_mpa / peak - 1) < min(0.01, case.peak_error)
    assert not case.peak_singular


def test_tube_in_torsion():
    """A moment spreads linearly, which is the exact shear of a round shaft."""
    inner, outer, torque = 15, 25, 1e6
    result = bogiefem.run(
        study(
            "tube",
            {"inner": inner, "outer": outer, "length": 40},
            faces={"bottom": {"plane": {"z": 0}}, "top": {"plane": {"z": 40}}},
            loads=[
                {"on": "top", "kind": "moment", "moment": [0, 0, torque]},
                {"on": "bottom", "kind": "moment", "moment": [0, 0, -torque]},
            ],
            size=6,
        )
    )
    shear = torque * outer / (math.pi / 2 * (outer**4 - inner**4))
    assert result.cases[0].peak_von_mises_mpa == pytest.approx(math.sqrt(3) * shear, rel=0.01)


def test_bar_hanging_by_its_weight():
    """The stress is linear, so exact, with the hanger's pull spread evenly by a spring."""
    result = bogiefem.run(
        block_study(
            (10, 10, 100),
            supports=[{"on": "z1", "kind": "elastic", "stiffness": 1000, "swivel": True}],
            loads=[{"kind": "acceleration", "acceleration": [0, 0, -9.81]}],
            size=5,
        )
    )
    expected = DENSITY * 1e-9 * 9.81 * result.mesh.nodes[:, 2]
    np.testing.assert_allclose(result.cases[0].stress[:, 2], expected, atol=1e-5 * expected.max())
    assert result.mass_kg == pytest.approx(DENSITY * 1e-5)


def test_beam_on_an_elastic_foundation():
    """Hetényi's semi-infinite beam with a force at its end. It ignores shear, here under 1 %."""
    length, side, rate, force = 2000, 10, 10, 500
    result = bogiefem.run(
        block_study(
            (length, side, side),
            supports=[{"on": "z0", "kind": "elastic", "stiffness": rate * length}],
            loads=[{"on": "x0", "kind": "force", "force": [0, 0, -force]}],
            size=10,
        )
    )
    (case,), decay = result.cases, (rate / (4 * E * side**4 / 12)) ** 0.25
    moment = force / decay * math.exp(-math.pi / 4) * math.sin(math.pi / 4)
    assert case.max_deflection_mm == pytest.approx(2 * force * decay / rate, rel=0.01)
    assert case.peak_von_mises_mpa == pytest.approx(moment / (side**3 / 6), rel=0.02)
    assert case.reactions["z0"].force_n == pytest.approx((0, 0, force), abs=1e-3)


def test_a_slanted_plane_of_symmetry():
    cosine, sine = math.cos(math.radians(30)), math.sin(math.radians(30))
    along = [cosine, sine, 0]
    result = bogiefem.run(
        study(
            "tilted_block",
            {"size": [50, 10, 10], "degrees": 30},
            faces={
                "root": {"plane": {"point": [0, 0, 0], "normal": along}},
                "tip": {"plane": {"point": [50 * cosine, 50 * sine, 0], "normal": along}},
            },
            supports=[{"on": "root", "kind": "sliding"}],
            loads=[{"on": "tip", "kind": "pressure", "pressure": -80}],
            size=5,
        )
    )
    np.testing.assert_allclose(result.cases[0].von_mises, 80, rtol=1e-6)


@pytest.mark.parametrize("per_circle", [10, 40])
def test_plate_with_a_hole_is_within_its_estimated_error(per_circle):
    """The fit to Howland's solution, on gross stress. The fit itself is good to about 1 %."""
    width, diameter = 100, 30
    faces = {f"{axis}0": {"plane": {axis: 0}} for axis in "xyz"}
    result = bogiefem.run(
        study(
            "plate_with_hole",
            {"width": width, "diameter": diameter, "thickness": 2},
            faces=faces | {"end": {"plane": {"x": 2 * width}}},
            supports=SYMMETRY,
            loads=[{"on": "end", "kind": "pressure", "pressure": -10}],
            size=12,
            per_circle=per_circle,
        )
    )
    (case,), rest = result.cases, 1 - diameter / width
    expected = 10 * (0.284 + 2 / rest - 0.600 * rest + 1.32 * rest**2)
    assert abs(expected / case.peak_von_mises_mpa - 1) < case.peak_error + 0.01
    assert case.peak_at_mm[:2] == pytest.approx((0, diameter / 2), abs=2)


@pytest.mark.parametrize("per_circle", [6, 10, 16, 30])
def test_a_fillets_true_peak_is_within_the_estimated_error(per_circle):
    """CalculiX 2.20 gives 2.19 MPa with axisymmetric CAX6 elements of 0.04 mm in the fillet."""
    planes = {"x0": {"x": 0}, "y0": {"y": 0}, "z0": {"z": -50}, "end": {"z": 80}}
    result = bogiefem.run(
        study(
            "shouldered_shaft",
            {"large": 50, "small": 40, "fillet": 2},
            faces={name: {"plane": plane} for name, plane in planes.items()},
            supports=SYMMETRY,
            loads=[{"on": "end", "kind": "pressure", "pressure": -1}],
            size=8,
            per_circle=per_circle,
        )
    )
    (case,) = result.cases
    assert abs(2.19 / case.peak_von_mises_mpa - 1) < case.peak_error
    assert not case.peak_singular
