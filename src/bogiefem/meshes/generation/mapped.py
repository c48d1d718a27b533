"""Meshes a mapped part by way of its stock. Any other part passes through unchanged.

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
    stock = blueprint.stock
    longer = (1 + stock.stretch) / 2  # an edge, on average over its directions
    moved = SizeField(stock.from_part(size_field.points), size_field.sizes / longer)
    return replace(blueprint, build=stock.build), moved


def mapped(blueprint: Blueprint, raw: RawMesh) -> RawMesh:
    if not isinstance(blueprint, Mapped):
        return raw
    stock = blueprint.stock
    return replace(raw, nodes=stock.to_part(raw.nodes), volume=stock.stretch * raw.volume)
