"""Short ways to build the studies and meshes that tests need."""

import functools
from pathlib import Path

import numpy as np

import bogiefem
from bogiefem.materials import Material
from bogiefem.meshes.generate import generate
from bogiefem.pipeline import examples
from bogiefem.pipeline.plan import make_plan

SHAPES = Path(__file__).with_name("shapes.py")
E, NU, DENSITY, YIELD = 210_000, 0.3, 7850, 300
STEEL = Material(E, NU, DENSITY, YIELD, "")
_ANY_CASE = [{"name": "any", "loads": [{"kind": "acceleration", "acceleration": [0, 0, 1]}]}]


def example(name, overrides=None):
    return bogiefem.load_study(examples.path_of(name), overrides)


def study(shape, parameters=None, *, loads=None, size=None, per_circle=10, refine=False, **tables):
    """A study of one of the solids in shapes.py. `loads` makes its one case."""
    part = {"kind": "script", "file": SHAPES, "function": shape, "parameters": parameters or {}}
    defaults = {
        "format": 1,
        "title": shape,
        "part": part,
        "material": {"E": E, "nu": NU, "density": DENSITY, "yield_strength": YIELD},
        "mesh": {"size": size, "per_circle": per_circle, "refine": refine},
        "cases": _ANY_CASE if loads is None else [{"name": "case", "loads": loads}],
    }
    return bogiefem.Study.model_validate(defaults | tables)


def mesh_of(study):
    return generate(make_plan(study).part.blueprint, study.mesh, study.faces)


def block_faces(size):
    """x0, x1, y0, y1, z0 and z1."""
    return {
        f"{axis}{end}": {"plane": {axis: end * length}}
        for axis, length in zip("xyz", size, strict=True)
        for end in (0, 1)
    }


def block_study(size_mm, **rest):
    return study("block", {"size": list(size_mm)}, faces=block_faces(size_mm), **rest)


@functools.cache
def block_mesh(size_mm=(100, 10, 10), size=5):
    return mesh_of(block_study(size_mm, size=size))


LEVER_FACES = {
    "near": {"cylinder": {"diameter": 20, "near": [20, 5, 0]}},
    "far": {"cylinder": {"diameter": 20, "near": [180, 5, 0]}},
    "end": {"plane": {"x": 200}},
    "top": {"plane": {"z": 20}},
}


@functools.cache
def lever_mesh():
    return mesh_of(study("lever", faces=LEVER_FACES, size=10, per_circle=20))


def node_at(result, point):
    distances = np.linalg.norm(result.mesh.nodes - point, axis=1)
    assert distances.min() < 1e-6
    return distances.argmin()
