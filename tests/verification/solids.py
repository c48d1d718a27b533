"""Geometry scripts of the verification cases."""

import math

import gmsh

occ = gmsh.model.occ


def elliptic_slab(bottom, top, split=False):
    """A quarter of the NAFEMS plate. With `split`, its outer face has an edge at mid-height."""
    ring, _ = occ.cut(
        [(2, occ.addDisk(0, 0, bottom, 3250, 2750))], [(2, occ.addDisk(0, 0, bottom, 2000, 1000))]
    )
    quarter, _ = occ.intersect(ring, [(2, occ.addRectangle(0, 0, bottom, 4000, 4000))])
    layers = 2 if split else 1
    for _ in range(layers):
        quarter = occ.extrude(quarter, 0, 0, (top - bottom) / layers)[:1]


def hollow_sphere(inner, outer):
    """An eighth of it."""
    octant = {"angle1": 0, "angle3": math.pi / 2}
    occ.cut([(3, occ.addSphere(0, 0, 0, outer, **octant))], [(3, occ.addSphere(0, 0, 0, inner))])


def bracket(fillet=0, turn=None, shift=(0, 0, 0)):
    """An L of 10 × 10 legs, whose inside corner runs along y at x = z = 10, or is rounded."""
    boxes = [(3, occ.addBox(0, 0, 0, 60, 10, 10)), (3, occ.addBox(0, 0, 0, 10, 10, 60))]
    if fillet:
        centre = 10 + fillet
        wedge, _ = occ.cut(
            [(3, occ.addBox(10, 0, 10, fillet, 10, fillet))],
            [(3, occ.addCylinder(centre, 0, centre, 0, 10, 0, fillet))],
        )
        boxes += wedge
    solid, _ = occ.fuse(boxes[:1], boxes[1:])
    if turn:
        occ.rotate(solid, 0, 0, 0, *turn, math.hypot(*turn))
    occ.translate(solid, *shift)


def shouldered_shaft(large, small, fillet, degrees):
    """Along z, with the shoulder at z = 0 and the ends at −2·large and 2·small."""
    angle = math.radians(degrees)
    thick = occ.addCylinder(0, 0, -2 * large, 0, 0, 2 * large, large / 2, angle=angle)
    thin = occ.addCylinder(0, 0, 0, 0, 0, 2 * small, small / 2, angle=angle)
    collar = occ.addCylinder(0, 0, 0, 0, 0, fillet, small / 2 + fillet, angle=angle)
    groove = occ.addTorus(0, 0, fillet, small / 2 + fillet, fillet)
    wedge, _ = occ.cut([(3, collar)], [(3, groove)])
    occ.fuse([(3, thick)], [(3, thin), *wedge])


def lug():
    """6 thick along z, with a Ø20 bore at the origin, a round end of Ø36 and a root at x = −40."""
    plate, _ = occ.fuse(
        [(3, occ.addBox(-40, -18, 0, 40, 36, 6))], [(3, occ.addCylinder(0, 0, 0, 0, 0, 6, 18))]
    )
    occ.cut(plate, [(3, occ.addCylinder(0, 0, 0, 0, 0, 6, 10))])
