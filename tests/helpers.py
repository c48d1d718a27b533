"""Short ways to build the studies and meshes that tests need."""

import functools
from pathlib import Path

import numpy as np

import bogiefem
from bogiefem.materials import Material
from bogiefem.meshes.generation.generate import generate
from bogiefem.meshes.options import MeshOptions
from bogiefem.pipeline import examples
from bogiefem.pipeline.plan import make_plan

SHAPES = Path(__file__).with_name("shapes.py")
SOLIDS = SHAPES.parent / "verification" / "solids.py"
PLANES = {f"{axis}0": {"plane": {axis: 0}} for axis in "xyz"}
SYMMETRY = [{"on": face, "kind": "sliding"} for face in PLANES]
E, NU, DENSITY, YIELD = 210_000, 0.3, 7850, 300
STEEL = Material(E, NU, DENSITY, YIELD, "")
_ANY_CASE = [{"name": "any", "loads": [{"kind": "acceleration", "acceleration": [0, 0, 1]}]}]


def example(name, overrides=None):
    return bogiefem.load_study(examples.path_of(name), overrides)


def study(shape, parameters=None, *, file=SHAPES, loads=None, **tables):
    """A study of one of the solids in shapes.py, on one mesh. `loads` makes its one case.

    The keys of [mesh] are given among the tables.
    """
    part = {"kind": "script", "file": file, "function": shape, "parameters": parameters or {}}
    mesh = {key: tables.pop(key) for key in MeshOptions.model_fields if key in tables}
    defaults = {
        "format": 1,
        "title": shape,
        "part": part,
        "material": {"E": E, "nu": NU, "density": DENSITY, "yield_strength": YIELD},
        "mesh": {"refine": False} | mesh,
        "cases": _ANY_CASE if loads is None else [{"name": "case", "loads": loads}],
    }
    return bogiefem.Study.model_validate(defaults | tables)


def verification_study(shape, parameters=None, **rest):
    """The same with refinement, and for the solids in verification/solids.py too."""
    file = SOLIDS if f"def {shape}(" in SOLIDS.read_text(encoding="utf-8") else SHAPES
    return study(shape, parameters, file=file, **{"refine": True} | rest)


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
