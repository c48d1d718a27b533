"""Geometry scripts of thin-walled parts, all along x."""

import gmsh

occ = gmsh.model.occ


def box_section(width, wall, length):
    """The width is between the middles of the walls."""
    outer, inner = (
        [(3, occ.addBox(0, -side / 2, -side / 2, length, side, side))]
        for side in (width + wall, width - wall)
    )
    occ.cut(outer, inner)


def pipe(radius, wall, length, cap=0):
    """With a cap of that thickness at its far end."""
    outer = occ.addCylinder(0, 0, 0, length, 0, 0, radius + wall / 2)
    occ.cut([(3, outer)], [(3, occ.addCylinder(0, 0, 0, length - cap, 0, 0, radius - wall / 2))])
