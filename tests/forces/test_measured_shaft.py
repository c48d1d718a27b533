"""A drivetrain takes a shaft from the result of its FE study."""

import math

import pytest
from helpers import example

import bogiefem
from bogiefem.core.errors import InputError


def drive(summary):
    shaft = {"between": ["hollow_in", "hollow_out"], "result": str(summary)}
    halves = {
        "forces.masses.hollow_in": {"half_of": "hollow_shaft"},
        "forces.masses.hollow_out": {"half_of": "hollow_shaft", "inertia": 2},
    }
    return example("drive-471", {"forces.shafts.hollow_shaft": shaft} | halves)


def test_the_stiffness_and_the_inertia_arrive(tmp_path):
    tube = example("hollow-shaft", {"mesh.refine": False, "mesh.size": 40})
    bogiefem.run(tube, tmp_path, report=False)
    sheet = bogiefem.calculate(drive(tmp_path / "summary.json"))
    half = 7850 * 0.45 * math.pi / 2 * (0.2**4 - 0.195**4) / 2
    assert sheet["k_hollow_shaft"].value == pytest.approx(43.84e6, rel=0.005)
    assert sheet["J_hollow_in"].value == pytest.approx(half, rel=0.005)
    assert sheet["J_hollow_out"].value == pytest.approx(2 + half, rel=0.005)
    assert "which had not converged" in sheet.warnings[0]

    (tmp_path / "OUTDATED.txt").touch()
    with pytest.raises(InputError, match="outdated"):
        drive(tmp_path / "summary.json")


def test_another_file_or_shaft_is_refused(tmp_path):
    (tmp_path / "summary.json").write_text("{}")
    with pytest.raises(InputError, match="not the result of a shaft"):
        drive(tmp_path / "summary.json")
    with pytest.raises(InputError, match="half_of must name a shaft"):
        example("drive-471", {"forces.masses.hollow_in.half_of": "hollow_shaft"})
