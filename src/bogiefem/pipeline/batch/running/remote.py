"""Runs tasks on the workers of a Dask scheduler, which need not see our files."""

import functools
import os
import pickle
import tempfile
from collections.abc import Sequence
from concurrent.futures import CancelledError
from dataclasses import replace
from pathlib import Path
from typing import Any

import psutil

from bogiefem.core.errors import BogiefemError, InputError, RunError
from bogiefem.pipeline.batch.outcome import Figures
from bogiefem.pipeline.batch.running.local import Finished, ProcessMonitor
from bogiefem.pipeline.batch.running.progress import Progress
from bogiefem.pipeline.batch.task import Task
from bogiefem.pipeline.study import Study
from bogiefem.runtime import fingerprints
from bogiefem.runtime.child import tell_parent
from bogiefem.runtime.fingerprints import Digests


def run_on_cluster(tasks: Sequence[Task], address: str, progress: Progress) -> Finished:
    """Gives each task as it ends. Dask itself hands a lost worker's tasks to another."""
    with _connect(address) as client:
        from distributed import as_completed

        if not client.nthreads():
            progress.say(f"{address} has no workers yet; waiting for them")
        contents: dict[str, Any] = {}  # a file that many tasks need is sent once
        pending, tools = {}, fingerprints.tools()
        for task in tasks:
            for path in task.inputs.keys() - contents.keys():
                contents[path] = client.submit(bytes, Path(path).read_bytes(), pure=False)
            files = [contents[path] for path in task.inputs]
            pickled = pickle.dumps((task, Path.cwd()))
            pending[client.submit(_on_worker, tools, pickled, files, pure=False)] = task
        for future in as_completed(pending, loop=client.loop):
            task = pending.pop(future)
            try:
                yield task, _received(task, future)
            except BogiefemError as error:
                yield task, error
            future.release()


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask. Type: python -m pip install "dask[distributed]"'
        ) from None
    try:
        return Client(address, set_as_default=False)
    except (ValueError, TypeError) as error:
        raise InputError(f"--scheduler {address}: {error}. Write tcp://HOST:PORT.") from None
    except (OSError, RuntimeError):
        raise RunError(
            f"no Dask scheduler answers at {address}. Start one, or correct the address."
        ) from None


def _received(task: Task, future: Any) -> Figures:
    try:
        answer = future.result()
    except (Exception, CancelledError) as error:  # noqa: BLE001 (a cluster has many ways to fail)
        raise RunError(
            f"the cluster did not finish the run ({type(error).__name__}: {error}). "
            "See the workers' logs, and run again."
        ) from None
    if isinstance(answer, BogiefemError):
        raise answer
    result, reads = pickle.loads(answer)
    for path, digest in task.inputs.items():
        if reads[path] != digest:
            raise RunError(
                f"the worker read another version of {path}. Name it by a relative path, "
                "and leave it unchanged during the run."
            )
    return task.store(replace(result, study=task.study.resolved()), reads)


def _on_worker(tools: dict[str, str], pickled: bytes, files: list[bytes]) -> bytes | BogiefemError:
    for tool, own in fingerprints.tools().items():
        if tools.get(tool) != own:
            return RunError(
                f"the worker has {tool} {own}, and this machine {tools.get(tool)}. "
                "Install the same on both, and restart the worker."
            )
    task, home = pickle.loads(pickled)
    with tempfile.TemporaryDirectory(prefix="bogiefem-") as folder:
        mirror = Path(folder).resolve()
        try:
            work = functools.partial(_in_mirror, task, home, files, mirror)
            return _WorkerProcessMonitor(task.options, lambda stage: None).call(work)
        except BogiefemError as error:
            return type(error)(str(error).replace(str(mirror), ""))


class _WorkerProcessMonitor(ProcessMonitor):
    """Also ends a run that nobody waits for any more."""

    def _watch(self, child: psutil.Process, news: list[str]) -> None:
        from distributed import get_worker

        super()._watch(child, news)
        worker = get_worker()
        state = worker.state.tasks.get(worker.get_current_task())
        if state is None or state.state == "cancelled":
            raise RunError("the batch was interrupted. Run it again.")


def _in_mirror(task: Task, home: Path, files: list[bytes], mirror: Path) -> bytes:
    """Computes the task among copies of its files, which lie as they do at home."""

    def moved(data: Any) -> Any:
        if isinstance(data, dict):
            return {key: moved(item) for key, item in data.items()}
        if isinstance(data, list | tuple):
            return [moved(item) for item in data]
        return mirror / data.relative_to(data.anchor) if isinstance(data, Path) else data

    originals = {str(moved(Path(path))): path for path in task.inputs}
    for copy, content in zip(map(Path, originals), files, strict=True):
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_bytes(content)
    moved(home).mkdir(parents=True, exist_ok=True)
    os.chdir(moved(home))
    study = Study.model_validate(moved(task.study.model_dump(exclude_none=True)))
    inputs = {copy: fingerprints.of_file(copy) for copy in originals}
    result, reads = replace(task, study=study, inputs=inputs).compute(tell_parent)
    at_home: Digests = {originals.get(path, path): digest for path, digest in reads.items()}
    return pickle.dumps((result, at_home))
