"""A real scheduler and two worker processes, on loopback."""

import contextlib
import json
import os
import pickle
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
from projects import builds, has_ended, rows, start, summary, wait_until, write_bar

from bogiefem.pipeline.batch.jobs import BatchOptions, Job
from bogiefem.pipeline.batch.running import remote
from bogiefem.pipeline.batch.task import Task
from bogiefem.runtime import fingerprints

SCHEDULER = """
import asyncio
from distributed import Scheduler

async def serve():
    options = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    async with Scheduler(port=0, **options) as scheduler:
        print(scheduler.address, flush=True)
        await scheduler.finished()

asyncio.run(serve())
"""
WORKER = """
import asyncio, sys
from distributed import Worker

async def serve():
    options = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    async with Worker(sys.argv[1], nthreads=1, local_directory=".", **options) as worker:
        await worker.finished()

asyncio.run(serve())
"""


@pytest.fixture
def cluster(command, tmp_path_factory):
    pytest.importorskip("distributed")
    with contextlib.ExitStack() as stack:

        def launch(*arguments):
            home = tmp_path_factory.mktemp("node")
            own = os.environ | {"TMPDIR": str(home), "BOGIEFEM_CACHE": str(home)}
            line = [sys.executable, "-c", *arguments]
            process = subprocess.Popen(line, cwd=home, env=own, stdout=subprocess.PIPE, text=True)
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        scheduler = launch(SCHEDULER)
        address = scheduler.stdout.readline().strip()
        yield address, {launch(WORKER, address).pid for _ in range(2)}, scheduler


@pytest.mark.slow
def test_a_worker_is_killed_and_the_results_equal_the_local_ones(run, cluster):
    address, workers, _ = cluster
    for width in (4, 6, 8):
        write_bar(f"bar{width}", fault="wait", width=width)
    with start("run", "studies", "-o", "far", "--no-report", "--scheduler", address) as batch:
        try:
            wait_until(builds)
            Path("studies").rename("hidden")  # the workers have only what they were sent
            victim = builds()[0]
            (worker,) = (p for p in psutil.Process(victim).parents() if p.pid in workers)
            worker.kill()
            wait_until(lambda: has_ended(victim))
            Path("builds.log.go").touch()
            assert batch.wait(600) == 1
        finally:
            batch.kill()
    Path("hidden").rename("studies")
    assert len(builds()) == 4

    assert run("studies").status == 1
    assert rows("far") == rows()
    far, near = (summary(f"{folder}/bar4") | {"timings_s": 0} for folder in ("far", "results"))
    assert rounded(far) == rounded(near)
    assert "3 of 3 unchanged" in run("studies", "-o", "far").out


@pytest.mark.slow
def test_the_workers_drop_an_interrupted_batch(cluster):
    write_bar(fault="hang")
    with start("run", "studies", "--scheduler", cluster[0]) as batch:
        try:
            wait_until(builds)
        finally:
            batch.kill()
    wait_until(lambda: has_ended(*builds()), patience=120)


@pytest.mark.slow
def test_a_scheduler_that_is_lost_is_a_failed_run(cluster, monkeypatch):
    address, _, scheduler = cluster
    monkeypatch.setenv("DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT", "10s")
    write_bar(fault="hang")
    with start("run", "studies", "--scheduler", address) as batch:
        try:
            wait_until(builds)
            scheduler.kill()
            assert batch.wait(300) == 4
        finally:
            batch.kill()
    assert "the cluster did not finish" in rows()[0]["decided_by"]


def rounded(data):
    return json.loads(json.dumps(data), parse_float=lambda text: round(float(text), 6))


def test_a_task_travels_with_its_files(command, monkeypatch):
    monkeypatch.setattr(remote, "_WorkerProcessMonitor", remote.ProcessMonitor)
    write_bar()
    task = Task.of(Job("bar", Path("studies/bar.toml"), Path("out")), BatchOptions())
    files = [Path(path).read_bytes() for path in task.inputs]
    parcel = pickle.dumps((task, Path.cwd()))
    Path("studies").rename("hidden")
    result, reads = pickle.loads(remote._on_worker(fingerprints.tools(), parcel, files))
    assert (result.cases[0].peak_von_mises_mpa, reads) == (pytest.approx(100), task.inputs)


def test_a_worker_with_other_tools_refuses():
    refusal = remote._on_worker(fingerprints.tools() | {"gmsh": "1.0"}, b"", [])
    assert "this machine 1.0" in str(refusal)
