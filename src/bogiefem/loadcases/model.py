"""Puts a loading on a mesh, and checks that each load arrives whole."""

from dataclasses import dataclass

import numpy as np

from bogiefem.arrays import Floats
from bogiefem.errors import InputError, RunError, naming
from bogiefem.loadcases.cases import Case, Loading
from bogiefem.loadcases.restraints import NodalRestraint, Restraint
from bogiefem.loadcases.rigid import largest_force, resultant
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
        with naming(f"{support.kind} support on '{support.on}'"):
            restraints.append(support.on_mesh(mesh))
    cases = tuple(_nodal_case(case, mesh, material) for case in loading.cases)
    is_displaced = any(isinstance(r, NodalRestraint) and r.displacements.any() for r in restraints)
    for case in cases:
        if not (is_displaced or case.forces.any()):
            raise InputError(f"case '{case.name}' puts no load on the part. Add one, or remove it.")
    return Model(mesh, material, tuple(restraints), cases)


def _nodal_case(case: Case, mesh: Mesh, material: Material) -> NodalCase:
    forces, resultants = np.zeros_like(mesh.nodes), np.zeros((len(case.loads), 6))
    for index, load in enumerate(case.loads):
        place = f"case '{case.name}', load {index + 1} ({load.kind})"
        with naming(place):
            nodal = load.on_mesh(mesh, material)
        error = largest_force(resultant(mesh.nodes, nodal.forces) - nodal.asked, mesh.nodes)
        if not error <= _RESULTANT_TOLERANCE * np.abs(nodal.forces).sum():
            raise RunError(f"{place} misses its resultant by {error:.3g} N on this mesh.")
        forces += nodal.forces
        resultants[index] = nodal.asked
    return NodalCase(case.name, forces, resultants)
