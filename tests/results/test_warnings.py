import own_files
import pytest
from helpers import block_study

import bogiefem

ROOT = [{"on": "x0", "kind": "fixed"}]


def pull(on, force):
    return {"on": on, "kind": "force", "force": force}


def test_a_load_on_a_fixed_face_is_named_and_proves_nothing():
    cases = [
        {"name": "lost", "loads": [pull("x0", [1000, 0, 0])]},
        {"name": "sound", "loads": [pull("x1", [1000, 0, 0])]},
    ]
    checks = {"singular": "structural"}
    result = bogiefem.run(
        block_study((20, 10, 10), size=8, supports=ROOT, cases=cases, checks=checks)
    )
    assert [check.verdict for check in result.checks] == ["inconclusive", "pass"]
    warnings = " ".join(result.warnings)
    assert "on 'x0' lands wholly on a fixed face, and so strains nothing (case lost)" in warnings
    assert "thousand times" not in warnings
    assert "linear theory" not in warnings


def test_a_part_in_metres_among_millimetres():
    """The tip sags by F·L³ / 3·E·I = 0.19 mm, which is twice the bar's length."""
    study = block_study(
        (0.1, 0.01, 0.01), size=0.01, supports=ROOT, loads=[pull("x1", [0, 0, 0.1])]
    )
    result = bogiefem.run(study)
    assert result.cases[0].max_deflection_mm == pytest.approx(0.19, rel=0.03)
    warnings = " ".join(result.warnings)
    assert "0.1 × 0.01 × 0.01 mm. If that is a thousand times too small" in warnings
    assert "too large for linear theory" in warnings


def test_a_mesh_that_cannot_be_refined_must_leave_room_for_twice_its_error(tmp_path):
    (tmp_path / "a.toml").write_text(own_files.PULLED)
    part = {"kind": "mesh", "file": own_files.folder() / "2.inp", "unit": "mm"}
    settings = {"part": part, "checks.singular": "structural", "checks.max_deflection": 1}
    settings |= {"supports.0.kind": "fixed", "cases.0.loads.0.force": [0, 0, 100]}

    def deflection(**more):
        return bogiefem.run(bogiefem.load_study(tmp_path / "a.toml", settings | more)).checks[1]

    loose = deflection()
    assert loose.verdict == "pass"
    tight = deflection(**{"checks.max_deflection": loose.value * (1 + 1.5 * loose.error)})
    assert (tight.verdict, "cannot be refined" in tight.note) == ("inconclusive", True)
