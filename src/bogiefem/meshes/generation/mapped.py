"""Meshes a mapped part by way of its reference solid. Any other part passes through.

gmsh takes minutes to curve the elements of a swept helix, and a second for those of a rod.
"""

from dataclasses import replace

from bogiefem.geometry.blueprint import Blueprint
from bogiefem.geometry.mapped import Mapped
from bogiefem.meshes.raw_mesh import RawMesh
from bogiefem.meshes.size_field import SizeField


def unmapped(blueprint: Blueprint, size_field: SizeField) -> tuple[Blueprint, SizeField]:
    """What gmsh is to mesh, and where more finely."""
    if not isinstance(blueprint, Mapped):
        return blueprint, size_field
    reference = blueprint.reference
    longer = (1 + reference.stretch) / 2  # an edge, on average over its directions
    moved = SizeField(reference.from_part(size_field.points), size_field.sizes / longer)
    return replace(blueprint, build=reference.build), moved


def mapped(blueprint: Blueprint, raw: RawMesh) -> RawMesh:
    if not isinstance(blueprint, Mapped):
        return raw
    reference = blueprint.reference
    return replace(raw, nodes=reference.to_part(raw.nodes), volume=reference.stretch * raw.volume)
