"""Puts a loading on a mesh, and checks that each load arrives whole."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from bogiefem.arrays import Floats
from bogiefem.errors import InputError, RunError
from bogiefem.loadcases.cases import Case, Loading
from bogiefem.loadcases.restraints import NodalRestraint, Restraint
from bogiefem.loadcases.rigid import resultant
from bogiefem.materials import Material
from bogiefem.meshes.mesh import Mesh

_RESULTANT_TOLERANCE = 1e-8


@dataclass(frozen=True, eq=False)
class NodalCase:
    name: str
    forces: Floats  # (node, 3) [N]
    resultants: Floats  # (load, 6): force, and moment about the origin


@dataclass(frozen=True, eq=False)
class Model:
    """All that the solver needs, and nothing about which part it is."""

    mesh: Mesh
    material: Material
    restraints: tuple[Restraint, ...]
    cases: tuple[NodalCase, ...]


def build_model(mesh: Mesh, material: Material, loading: Loading) -> Model:
    restraints = []
    for support in loading.supports:
        with _naming(f"{support.kind} support on '{support.on}'"):
            restraints.append(support.on_mesh(mesh))
    cases = tuple(_nodal_case(case, mesh, material) for case in loading.cases)
    is_displaced = any(isinstance(r, NodalRestraint) and r.displacements.any() for r in restraints)
    for case in cases:
        if not (is_displaced or case.forces.any()):
            raise InputError(f"case '{case.name}' puts no load on the part. Add one, or remove it.")
    return Model(mesh, material, tuple(restraints), cases)


def _nodal_case(case: Case, mesh: Mesh, material: Material) -> NodalCase:
    forces, resultants = np.zeros_like(mesh.nodes), np.zeros((len(case.loads), 6))
    levers = np.repeat([1, np.abs(mesh.nodes).max()], 3)
    for index, load in enumerate(case.loads):
        place = f"case '{case.name}', load {index + 1} ({load.kind})"
        with _naming(place):
            nodal = load.on_mesh(mesh, material)
        error = np.abs(resultant(mesh.nodes, nodal.forces) - nodal.asked) / levers
        if not error.max() <= _RESULTANT_TOLERANCE * np.abs(nodal.forces).sum():
            raise RunError(f"{place} misses its resultant by {error.max():.3g} N on this mesh.")
        forces += nodal.forces
        resultants[index] = nodal.asked
    return NodalCase(case.name, forces, resultants)


@contextmanager
def _naming(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
