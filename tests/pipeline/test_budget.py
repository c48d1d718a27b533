"""A run that its time or memory stops still writes what it has."""

import pytest
from helpers import PLANES, SYMMETRY, study

import bogiefem
from bogiefem.pipeline import budget
from bogiefem.pipeline.batch.jobs import BatchOptions, Job
from bogiefem.pipeline.batch.storing.inputs import input_files
from bogiefem.pipeline.batch.task import Task


def plate(pressure, **mesh):
    return study(
        "plate_with_hole",
        {"width": 20, "diameter": 8, "thickness": 2},
        faces=PLANES | {"end": {"plane": {"x": 40}}},
        supports=SYMMETRY,
        loads=[{"on": "end", "kind": "pressure", "pressure": -pressure}],
        size=5,
        **mesh,
    )


@pytest.mark.parametrize(
    ("limit", "cure"), [({"time_limit": 1e-3}, "--timeout"), ({"memory": 1e-3}, "--memory")]
)
def test_the_first_mesh_is_judged_and_written_but_never_reused(tmp_path, limit, cure):
    job, options = Job("a", tmp_path / "a.toml", tmp_path / "a"), BatchOptions(False, **limit)
    pulled = plate(10, refine=True)
    task = Task(job, options, pulled, input_files(pulled), 100)
    result, reads = task.compute(lambda stage: None)
    assert (len(result.convergence.history), result.verdict) == (1, "pass")
    assert any(f"Allow more {cure}" in warning for warning in result.warnings)
    task.store(result, reads)
    assert (tmp_path / "a" / "summary.json").is_file()
    assert task.stored() is None


def test_a_run_that_is_cut_short_passes_only_with_room_for_twice_its_error():
    def check(pressure, **mesh):
        return bogiefem.run(plate(pressure, **mesh)).checks[0]

    unit = check(1, refine=False)
    pressure = unit.limit / unit.value / (1 + 1.5 * unit.error)
    assert check(pressure, refine=False).verdict == "pass"
    cut_short = check(pressure, refine=True, max_unknowns=1000)
    assert (cut_short.verdict, "max_unknowns" in cut_short.note) == ("inconclusive", True)


def test_the_next_mesh_may_grow_with_the_time_that_is_left(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(budget.time, "monotonic", lambda: now[0])
    limited = budget.Budget(seconds=100, _start=0)
    with limited.step(is_first=True):
        now[0] = 10
    assert 2000 < limited.most_unknowns(1000)["Allow more --timeout"] < 4000
    now[0] = 75
    assert limited.most_unknowns(1000)["Allow more --timeout"] < 1000
