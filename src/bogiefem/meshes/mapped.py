"""Meshes a mapped part by way of its stock. Any other part passes through unchanged.

gmsh takes minutes to curve the elements of a swept helix, and a second for those of a rod.
"""

from dataclasses import replace

from bogiefem.geometry.blueprint import Blueprint
from bogiefem.geometry.mapped import Mapped
from bogiefem.meshes.mesher import RawMesh
from bogiefem.meshes.seeds import Seeds


def unmapped(blueprint: Blueprint, seeds: Seeds) -> tuple[Blueprint, Seeds]:
    """What gmsh is to mesh, and where more finely."""
    if not isinstance(blueprint, Mapped):
        return blueprint, seeds
    stock = blueprint.stock
    longer = (1 + stock.stretch) / 2  # an edge, on average over its directions
    moved = Seeds(stock.from_part(seeds.points), seeds.sizes / longer)
    return replace(blueprint, build=stock.build), moved


def mapped(blueprint: Blueprint, raw: RawMesh) -> RawMesh:
    if not isinstance(blueprint, Mapped):
        return raw
    stock = blueprint.stock
    return replace(raw, nodes=stock.to_part(raw.nodes), volume=stock.stretch * raw.volume)
