"""Keeps meshes between runs, so that a change of loads or limits does not mesh again."""

import contextlib
import functools
import hashlib
import io
import os
import pickle
import re
from collections.abc import Callable, Collection, Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar, cast

import platformdirs

from bogiefem.core.errors import RunError
from bogiefem.meshes.generation.file_tracing import with_reads
from bogiefem.runtime import fingerprints
from bogiefem.runtime.atomic_writes import write_whole
from bogiefem.runtime.fingerprints import Digests
from bogiefem.runtime.isolation import Step, call_isolated, start_ahead

_T = TypeVar("_T")
_FORMAT = 1
_MOST_BYTES = 1e9
_ENTRY = re.compile(r"[0-9a-f]{64}\.mesh")


@dataclass(frozen=True)
class _Session:
    inputs: Digests
    reads: Digests
    reuse: bool


_session: ContextVar[_Session | None] = ContextVar("mesh cache", default=None)


def folder() -> Path:
    return Path(os.environ.get("BOGIEFEM_CACHE") or platformdirs.user_cache_dir("bogiefem"))


@contextlib.contextmanager
def in_use(
    inputs: Digests, *, reuse: bool = True, loads: Collection[str] = ()
) -> Iterator[Digests]:
    """Turns the cache on. Gives the files that the meshes depend on: `inputs`, and any others.

    A mesh outlives a change to those of the inputs that are `loads`, unless its job reads them.
    """
    shaping = {file: digest for file, digest in inputs.items() if file not in loads}
    session = _Session(shaping, dict(inputs), reuse)
    token = _session.set(session)
    try:
        yield session.reads
    finally:
        _session.reset(token)


def call_cached(
    job: Callable[[], _T], *, name: str, time_limit: float, cure: str, prepare: Step | None = None
) -> _T:
    """`call_isolated`, unless the cache is on and has the answer."""
    session = _session.get()
    if session is None:
        return call_isolated(job, name=name, time_limit=time_limit, cure=cure, prepare=prepare)
    path = _path(session, prepare, job)
    entry = _load(path) if session.reuse else None
    if entry is None:
        entry = call_isolated(
            _traced(job),
            name=name,
            time_limit=time_limit,
            cure=cure,
            prepare=prepare and _traced(prepare),
        )
        with contextlib.suppress(OSError, RunError):  # without a cache a run is only slower
            write_whole(path, pickle.dumps((_FORMAT, entry)))
            _drop_the_oldest(path.parent)
    answer, reads = entry
    for file, digest in reads.items():
        if session.reads.setdefault(file, digest) != digest:
            session.reads[file] = "changed during the run"
    return cast(_T, answer)


def start_unless_cached(prepare: Step, job: Step | None = None) -> None:
    """`start_ahead` of a `call_cached`."""
    session = _session.get()
    if session is None:
        start_ahead(prepare, job)
    elif not (job and session.reuse and _path(session, prepare, job).exists()):
        start_ahead(_traced(prepare), job and _traced(job))


def _traced(step: Callable[[], _T]) -> Callable[[], tuple[_T, Digests]]:
    return functools.partial(with_reads, step)


def _path(session: _Session, prepare: Step | None, job: Step) -> Path:
    return folder() / f"{_key((prepare, job, session.inputs, fingerprints.tools()))}.mesh"


class _Canonical(pickle.Pickler):
    """Gives equal jobs equal bytes in every process."""

    def persistent_id(self, value: Any) -> Any:
        return sorted(map(repr, value)) if isinstance(value, set | frozenset) else None


def _key(job: object) -> str:
    content = io.BytesIO()
    pickler = _Canonical(content)
    pickler.fast = True  # or the bytes would depend on which equal values are one object
    pickler.dump(job)
    return hashlib.sha256(content.getvalue()).hexdigest()


def _load(path: Path) -> tuple[Any, Digests] | None:
    """None for an entry that is absent, damaged, outdated or of another version of bogiefem."""
    try:
        number, (answer, reads) = pickle.loads(path.read_bytes())
        path.touch()
        return (answer, reads) if number == _FORMAT and fingerprints.unchanged(reads) else None
    except Exception:  # noqa: BLE001 (unpickling imports and calls what the entry names)
        return None


def _drop_the_oldest(cache: Path) -> None:
    entries = {path: path.stat() for path in cache.iterdir() if _ENTRY.fullmatch(path.name)}
    total = 0
    for path in sorted(entries, key=lambda path: entries[path].st_mtime, reverse=True):
        total += entries[path].st_size
        if total > _MOST_BYTES:
            path.unlink()
