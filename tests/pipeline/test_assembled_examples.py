"""The shipped assemblies on coarse meshes, against statics, Lamé and a rigid linkage."""

import pytest
from helpers import example

import bogiefem

COARSE = {"mesh.per_circle": 7, "mesh.refine": False}


def ratios(result, name, case):
    return [c.ratio for c in result.comparisons if c.name.startswith(name) and c.case == case]


@pytest.mark.slow
def test_coupling(tmp_path):
    changes = {"forces.shaft_offset": 0, "checks.buckling": {"cases": ["braking"]}}
    result = bogiefem.run(example("coupling", COARSE | changes), tmp_path, report=False)
    assert ratios(result, "Force in", "driving") == pytest.approx([1] * 4, abs=0.005)
    # The links sway along the axis, against the conical rate at both their ends.
    assert result.buckling[0].factors[0] == pytest.approx(2 * 600e3 / 150 / 25_242, rel=0.05)

    (stiffness,) = (c for c in result.comparisons if c.name == "Torsional stiffness")
    assert 0.7 < stiffness.ratio < 1, "by hand the pallet is rigid"
    shaft = {"between": ["hollow_in", "hollow_out"], "result": str(tmp_path / "summary.json")}
    sheet = bogiefem.calculate(example("drive-471", {"forces.shafts.hollow_shaft": shaft}))
    assert sheet["k_hollow_shaft"].value == pytest.approx(stiffness.fe)


def test_wheel_seat():
    result = bogiefem.run(example("wheel-seat", {"mesh.refine": False, "checks.guided": True}))
    assert ratios(result, "Bending in the body", "loaded_max_fit") == pytest.approx([1], abs=0.04)
    cases = {case.name: case for case in result.cases}
    assert cases["loaded_max_fit"].connections[0].force_n[2] == pytest.approx(140_000, rel=1e-3)
    # The wheel is stiffer than its hub alone, and softer than a full disc of Ø920.
    pressure = cases["fit_min_fit"].contacts[0].mean_pressure_mpa
    assert 47.4 < pressure < 210_000 * 0.2 / 200 / 2 * (1 - (200 / 920) ** 2)
    assert cases["at_speed_min_fit"].contacts[0].mean_pressure_mpa < pressure
