import functools
import os
import pickle
import uuid

import pytest
from helpers import example

from bogiefem.meshes.generation import cache
from bogiefem.pipeline.plan import make_plan


@pytest.fixture(autouse=True)
def _own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("BOGIEFEM_CACHE", str(tmp_path))


def call(job, reuse=True):
    with cache.in_use({}, reuse=reuse) as reads:
        return cache.call_cached(job, name="job", time_limit=600, cure=""), reads


def test_reuses_unless_told_not_to_or_the_entry_is_damaged(tmp_path):
    first = call(uuid.uuid4)[0]
    assert call(uuid.uuid4)[0] == first != call(uuid.uuid4, reuse=False)[0]
    (entry,) = tmp_path.iterdir()
    entry.write_bytes(entry.read_bytes()[:20])
    assert isinstance(call(uuid.uuid4)[0], uuid.UUID)


@pytest.mark.parametrize(
    "content",
    [
        b"cbogiefem.no_such_module\nRawMesh\n.",
        b"cbogiefem.meshes.generation.mesher\nNoSuchClass\n.",
        pickle.dumps(None),
        pickle.dumps((cache._FORMAT, ("a mesh", ["no digests"]))),
    ],
    ids=["moved module", "renamed class", "other layout", "other digests"],
)
def test_an_entry_of_another_version_is_replaced(tmp_path, monkeypatch, content):
    monkeypatch.setattr(cache, "call_isolated", lambda job, **limits: (uuid.uuid4(), {}))
    first = call(uuid.uuid4)[0]
    (entry,) = tmp_path.iterdir()
    entry.write_bytes(content)
    assert first != call(uuid.uuid4)[0] == call(uuid.uuid4)[0]


def test_sees_what_gmsh_itself_reads(tmp_path):
    shape = tmp_path / "shape.brep"
    code = f"""import gmsh
gmsh.model.occ.addBox(0, 0, 0, 1, 1, 1); gmsh.model.occ.synchronize()
gmsh.write({str(shape)!r}); gmsh.model.occ.importShapes({str(shape)!r})"""
    assert list(call(functools.partial(exec, code, {}))[1]) == [str(shape)]


@pytest.mark.parametrize("name", ["axle-beam", "link", "pallet"])
def test_the_key_of_a_built_in_part_follows_its_shape_and_not_its_loads(name):
    def key(overrides):
        return cache._key(make_plan(example(name, overrides)).part.blueprint.build)

    fillet = "part.hub_fillet" if name == "axle-beam" else "part.web_fillet"
    thinner = {fillet: 14 if name == "axle-beam" else 1.5}
    assert key({}) == key({"forces.wheel_load": 40e3, "checks.safety_factor": 2}) != key(thinner)


def test_drops_the_oldest_and_only_its_own(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "_MOST_BYTES", 15)
    names = ["mine.mesh", "a" * 64 + ".mesh", "b" * 64 + ".mesh"]
    for age, name in enumerate(names):
        (tmp_path / name).write_bytes(b"x" * 10)
        os.utime(tmp_path / name, (age, age))
    cache._drop_the_oldest(tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {names[0], names[2]}
