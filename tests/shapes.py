"""Geometry scripts for the tests' own solids."""

import math

import gmsh

occ = gmsh.model.occ


def block(size):
    occ.addBox(0, 0, 0, *size)


def tube(inner, outer, length, degrees=360):
    """Along z, from radius `inner` to radius `outer`."""
    angle = math.radians(degrees)
    solid = occ.addCylinder(0, 0, 0, 0, 0, length, outer, angle=angle)
    occ.cut([(3, solid)], [(3, occ.addCylinder(0, 0, 0, 0, 0, length, inner))])


def lever():
    """A bar 200 × 10 × 40 along x, with Ø20 bores along y at x = 20 and x = 180."""
    bores = [(3, occ.addCylinder(x, 0, 0, 0, 10, 0, 10)) for x in (20, 180)]
    occ.cut([(3, occ.addBox(0, 0, -20, 200, 10, 40))], bores)


def plate_with_hole(width, diameter, thickness):
    """A quarter of the plate, which is pulled along x."""
    plate = occ.addBox(0, 0, 0, 2 * width, width / 2, thickness)
    occ.cut([(3, plate)], [(3, occ.addCylinder(0, 0, 0, 0, 0, thickness, diameter / 2))])


def sharp_bracket():
    """An L whose inside corner runs along y at x = z = 10."""
    occ.fuse([(3, occ.addBox(0, 0, 0, 60, 10, 10))], [(3, occ.addBox(0, 0, 0, 10, 10, 60))])


def tilted_block(size, degrees):
    occ.rotate([(3, occ.addBox(0, 0, 0, *size))], 0, 0, 0, 0, 0, 1, math.radians(degrees))


def block_with_group():
    occ.addBox(0, 0, 0, 10, 10, 10)
    occ.synchronize()
    top = gmsh.model.getEntitiesInBoundingBox(-1, -1, 9, 11, 11, 11, dim=2)
    gmsh.model.addPhysicalGroup(2, [tag for _, tag in top], name="TOP")


def split_bore():
    """A tube along z in two fused halves, so that its Ø20 bore is two faces."""
    tube(10, 20, 10, degrees=180)
    halves = occ.getEntities(3)
    other = occ.copy(halves)
    occ.rotate(other, 0, 0, 0, 0, 0, 1, math.pi)
    occ.fragment(halves, other)


def two_blocks(gap):
    occ.addBox(0, 0, 0, 10, 10, 10)
    occ.addBox(10 + gap, 0, 0, 10, 10, 10)


def disc():
    occ.addDisk(0, 0, 0, 10, 10)


def cone():
    occ.addCone(0, 0, 0, 0, 0, 20, 10, 5)


def broken():
    return 1 / 0


def slit_block():
    """A slit of 4° runs from the top down to a line along y at x = z = 10."""
    corners = [occ.addPoint(x, 0, z) for x, z in ((10, 10), (10.7, 30), (9.3, 30))]
    sides = [occ.addLine(corners[i - 1], corners[i]) for i in range(3)]
    wedge = occ.extrude([(2, occ.addPlaneSurface([occ.addCurveLoop(sides)]))], 0, 5, 0)
    occ.cut([(3, occ.addBox(0, 0, 0, 20, 5, 20))], [solid for solid in wedge if solid[0] == 3])


def bracket_with_hole(diameter):
    """The sharp bracket, with a hole along y through its leg at x = 35."""
    sharp_bracket()
    occ.cut(occ.getEntities(3), [(3, occ.addCylinder(35, 0, 5, 0, 10, 0, diameter / 2))])


def block_with_patch():
    """10 × 1 × 10, with a face of its own on its top from x = 4 to 6."""
    occ.fragment([(3, occ.addBox(0, 0, 0, 10, 1, 10))], [(2, occ.addRectangle(4, 0, 10, 2, 1))])


def swept(outline, depth=0, degrees=0):
    """Points [x, z], drawn out along y or turned about z. [x, z, cx, cz] ends an arc round c."""
    points, centres, curves = [occ.addPoint(x, 0, z) for x, z, *_ in outline], [], []
    for index, (_, _, *centre) in enumerate(outline):
        if centre:
            centres.append((0, occ.addPoint(centre[0], 0, centre[1])))
            curves.append(occ.addCircleArc(points[index - 1], centres[-1][1], points[index]))
        else:
            curves.append(occ.addLine(points[index - 1], points[index]))
    face = [(2, occ.addPlaneSurface([occ.addCurveLoop(curves)]))]
    occ.remove(centres)
    if not degrees:
        occ.extrude(face, 0, depth, 0)
        return
    occ.revolve(face, 0, 0, 0, 0, 0, 1, math.radians(degrees))
    if degrees == 360:
        occ.remove(face)


def cut_block(size, boxes):
    """A block less some boxes, each a corner and its sides."""
    occ.cut([(3, occ.addBox(0, 0, 0, *size))], [(3, occ.addBox(*box)) for box in boxes])


def triangular_neck():
    """Two blocks along y, joined from y = 0 to 1 by a triangle with its centroid on the axis."""
    swept([[-5, -3], [5, -3], [0, 6]], depth=1)
    neck = occ.getEntities(3)
    occ.fuse(neck, [(3, occ.addBox(-10, y, -10, 20, 19.5, 20)) for y in (-19.5, 1)])


def hollow_keyway():
    """Ø30/Ø20 along z, with an open keyway of 6 × 4 mm."""
    tube(10, 15, 20)
    occ.cut(occ.getEntities(3), [(3, occ.addBox(11, -3, -1, 5, 6, 22))])


def leaning_rod():
    """Ø6 and 30 long from the face x = 0 of a block, at 45° to it."""
    rod = occ.addCylinder(-5, 0, -5, 5 + 30 / 2**0.5, 0, 5 + 30 / 2**0.5, 3)
    occ.fuse([(3, occ.addBox(-15, -15, -15, 15, 30, 30))], [(3, rod)])


def _diamond(x, y, z, dx, dy, dz, reach):
    """As gmsh's cylinder, for an axis square to x. Its section is a square with corners along x."""
    across = [0, reach * dz / math.hypot(dy, dz), -reach * dy / math.hypot(dy, dz)]
    corners = [
        [sign * each for each in half] for sign in (1, -1) for half in ([reach, 0, 0], across)
    ]
    face = _polygon([[x + a, y + b, z + c] for a, b, c in corners])
    return next(tag for dim, tag in occ.extrude([face], dx, dy, dz) if dim == 3)


def _polygon(corners):
    points = [occ.addPoint(*corner) for corner in corners]
    lines = [occ.addLine(points[index - 1], end) for index, end in enumerate(points)]
    return 2, occ.addPlaneSurface([occ.addCurveLoop(lines)])


def _primitives(solids):
    makers = [_diamond if kind == "Diamond" else getattr(occ, f"add{kind}") for kind, *_ in solids]
    return [(3, make(*numbers)) for make, (_, *numbers) in zip(makers, solids, strict=True)]


def union(solids, holes=()):
    """Each is the name of one of gmsh's primitives, such as "Box", and then its numbers."""
    first, *others = _primitives(solids)
    whole = occ.fuse([first], others)[0] if others else [first]
    if holes:
        occ.cut(whole, _primitives(holes))


def boss_on_floor(kind, boss, gap, floor, depth, height=13):
    """A block with a round or square moat, whose floor alone carries the boss within it."""

    def prism(half, z, height):
        if kind == "round":
            return 3, occ.addCylinder(0, 0, z, 0, 0, height, half)
        return 3, occ.addBox(-half, -half, z, 2 * half, 2 * half, height)

    holes = [prism(boss + gap, depth + floor, 30)]
    if depth:
        holes.append(prism(boss + gap, -1, depth + 1))
    block = occ.cut([(3, occ.addBox(-25, -25, 0, 50, 50, 14))], holes)[0]
    occ.fuse(block, [prism(boss, 0, height)])


def block_with_pad(outline, depth=0, corner=(-15, -15)):
    """A block up to (15, 15, 20). Its base has a face of its own, sunk in by `depth`.

    The outline is a radius, or a list of points [x, y].
    """
    block = [(3, occ.addBox(*corner, 0, 15 - corner[0], 15 - corner[1], 20))]
    if isinstance(outline, list):
        pad = [_polygon([[*point, 0] for point in outline])]
    else:
        pad = [(2, occ.addDisk(0, 0, 0, outline, outline))]
    if depth:
        occ.cut(block, [each for each in occ.extrude(pad, 0, 0, depth) if each[0] == 3])
    else:
        occ.fragment(block, pad)


def bar_with_pad(half):
    """Ø30 × 30 along y, with a square face of its own at its lowest line."""
    bar = [(3, occ.addCylinder(0, -15, 15, 0, 30, 0, 15))]
    box = [(3, occ.addBox(-half, -half, -1, 2 * half, 2 * half, 3))]
    occ.synchronize()
    occ.fragment(bar, occ.intersect(occ.copy(gmsh.model.getBoundary(bar, oriented=False)), box)[0])


def boss_in_seat(radius, seat, length, is_half):
    """The seat runs along y, and its lowest line through the origin."""
    block = [(3, occ.addBox(-25, -30, -30, 50, 60, 40))]
    block = occ.cut(block, [(3, occ.addCylinder(0, -30, seat, 0, 60, 0, seat))])[0]
    whole = occ.fuse(block, [(3, occ.addCylinder(0, 0, -1, 0, 0, length + 1, radius))])[0]
    if is_half:
        occ.cut(whole, [(3, occ.addBox(-25, -30, -30, 25, 60, 31 + length))])


def neck_in_gap(base, necks, gap=1, holes=()):
    """A block from (−15, −14, −22) to (15, 14, 18), slit right through but for some necks.

    The slit lies on a `base` through the origin, which is a radius about an axis along x or a list
    of points [y, z]. `necks` and `holes` are as for `union`.
    """

    def below(lift):
        if not isinstance(base, list):
            return [(3, occ.addCylinder(-20, 0, -base, 40, 0, 0, base + lift))]
        outline = [*([y, z + lift] for y, z in base), [base[-1][0], -30], [base[0][0], -30]]
        face = _polygon([[-20, *point] for point in outline])
        return [each for each in occ.extrude([face], 40, 0, 0) if each[0] == 3]

    lower = occ.intersect([(3, occ.addBox(-15, -14, -22, 30, 28, 40))], below(0))[0]
    upper = occ.cut([(3, occ.addBox(-15, -14, -13, 30, 28, 31))], below(gap))[0]
    whole = occ.fuse(lower, upper + _primitives(necks))[0]
    if holes:
        occ.cut(whole, _primitives(holes))


def apart(solids):
    """Each is a primitive as in `union`, or a list of them: the first, less the others."""
    for solid in solids:
        whole, *holes = _primitives([solid] if isinstance(solid[0], str) else solid)
        if holes:
            occ.cut([whole], holes)
