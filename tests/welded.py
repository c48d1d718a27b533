"""Welded specimens for scripts. Most lie along x, on a plate with its top at z = 0."""

import math

import gmsh

occ = gmsh.model.occ


def _box(low, high):
    return 3, occ.addBox(*low, *(b - a for a, b in zip(low, high, strict=True)))


def _prism(points, run):
    tags = [occ.addPoint(*point) for point in points]
    lines = [occ.addLine(a, b) for a, b in zip(tags, [*tags[1:], tags[0]], strict=True)]
    face = occ.addPlaneSurface([occ.addCurveLoop(lines)])
    return next(each for each in occ.extrude([(2, face)], *run) if each[0] == 3)


def _finish(solids, turn=None, fuse=True):
    """`turn` is an axis and an angle in degrees."""
    if fuse:
        solids = occ.fuse(solids[:1], solids[1:])[0]
    if turn:
        occ.rotate(solids, 0, 0, 0, *turn[:3], math.radians(turn[3]))


def ribs(t=10, width=100, length=200, at=(80,), rib=8, height=40, bead=0, both=False, **rest):
    """Transverse ribs that start at each x of `at`, with beads of that leg."""
    solids, y = [_box((0, -width / 2, -t), (length, width / 2, 0))], -width / 2
    for x in at:
        for base, up in [(0, 1), (-t, -1)][: 1 + both]:
            low, high = sorted((base, base + up * height))
            solids.append(_box((x, y, low), (x + rib, -y, high)))
            for foot, out in ((x, -1), (x + rib, 1)) * bool(bead):
                corners = (foot, y, base), (foot + out * bead, y, base), (foot, y, base + up * bead)
                solids.append(_prism(corners, (0, width, 0)))
    _finish(solids, **rest)


def gusset(t=10, width=80, length=300, span=100, rib=10, height=40, both=True, **rest):
    """Longitudinal, at the plate's middle."""
    start, low = (length - span) / 2, -t - height if both else 0
    plate = _box((0, -width / 2, -t), (length, width / 2, 0))
    _finish([plate, _box((start, -rib / 2, low), (start + span, rib / 2, height))], **rest)


def edge_gusset(t=10, width=80, length=400, span=120, height=50, **rest):
    """In the plate's plane, on both its edges."""
    start, reach = (length - span) / 2, width / 2 + height
    plate = _box((0, -width / 2, -t), (length, width / 2, 0))
    _finish([plate, _box((start, -reach, -t), (start + span, reach, 0))], **rest)


def pad(t=10, width=120, length=300, span=100, breadth=60, height=10, **rest):
    start = (length - span) / 2
    plate = _box((0, -width / 2, -t), (length, width / 2, 0))
    _finish([plate, _box((start, -breadth / 2, 0), (start + span, breadth / 2, height))], **rest)


def tube_on_plate(t=12, side=200, diameter=60, wall=5, height=120, **rest):
    """It stands along z, on the origin."""
    outer, inner = (occ.addCylinder(0, 0, 0, 0, 0, height, diameter / 2 - w) for w in (0, wall))
    plate = _box((-side / 2, -side / 2, -t), (side / 2, side / 2, 0))
    _finish([plate, *occ.cut([(3, outer)], [(3, inner)])[0]], **rest)


def tube_sector(radius=100, wall=2, length=100, angle=10):
    """Along z, from the plane y = 0. The radius is the mean one."""
    outer, inner = (
        occ.addCylinder(0, 0, 0, 0, 0, length, radius + side * wall / 2, angle=math.radians(angle))
        for side in (1, -1)
    )
    occ.cut([(3, outer)], [(3, inner)])


def stepped_bar():
    _finish([(3, occ.addCylinder(x, 0, 0, 80, 0, 0, r)) for x, r in ((0, 25), (80, 15))])


def solids(boxes, **rest):
    """Each is its lowest and its highest corner."""
    _finish([_box(*box) for box in boxes], **rest)


def on_base(t=25, outline=None, thickness=8, peg=None, bead=0, round_beads=False):
    """A plate of that side view, or a peg of that diameter and height, stands on the origin."""
    solids, y = [_box((-100, -45, -t), (100, 45, 0))], -thickness / 2
    if outline:
        solids.append(_prism([(x, y, z) for x, z in outline], (0, thickness, 0)))
    if peg:
        solids.append((3, occ.addCylinder(0, 0, 0, 0, 0, peg[1], peg[0] / 2)))
    if bead and peg:
        solids.append((3, occ.addCone(0, 0, 0, 0, 0, bead, peg[0] / 2 + bead, peg[0] / 2)))
    for x, _ in outline[:2] if round_beads else ():
        solids.append((3, occ.addCylinder(x, y, 0, 0, thickness, 0, bead)))
    _finish(solids)


def neck(gap=8, diameter=20):
    """A short bar between two plates."""
    plates = [_box((-100, -45, z - 10), (100, 45, z)) for z in (0, gap + 10)]
    _finish([*plates, (3, occ.addCylinder(0, 0, 0, 0, 0, gap, diameter / 2))])


def folded(angle, room=2, t=6):
    """The plate folds down that far past a block."""
    down, ahead = math.sin(math.radians(angle)), math.cos(math.radians(angle))
    tip, corner = (room + 40 * ahead, -40 * down), room - t * math.tan(math.radians(angle / 2))
    side = [
        (-100, -t),
        (corner, -t),
        (tip[0] - t * down, tip[1] - t * ahead),
        tip,
        (room, 0),
        (-100, 0),
    ]
    _finish([_prism([(x, 0, z) for x, z in side], (0, 16, 0)), _box((-40, 0, 0), (0, 16, 30))])


def bent(radius, room=1, t=6):
    """The plate bends down by a right angle, that far past a block. `radius` is the inner one."""
    centre, outer = (room, 0, -t - radius), t + radius
    ring = [(3, occ.addCylinder(*centre, 0, 16, 0, each)) for each in (outer, radius)]
    quarter = _box((room, 0, -outer), (60, 16, 0))
    (bend,) = occ.intersect(occ.cut(ring[:1], ring[1:])[0], [quarter])[0]
    leg = _box((room + radius, 0, -50), (room + outer, 16, -outer))
    _finish([_box((-20, 0, -t), (room, 16, 0)), bend, leg, _box((-20, 0, 0), (0, 16, 25))])


def thickening(slope, t=6):
    """A strip leaves a block at x = 0, and both its faces slope outwards by that angle."""
    end = t / 2 + 40 * math.tan(math.radians(slope))
    side = [(0, -t / 2), (40, -end), (40, end), (0, t / 2)]
    _finish([_prism([(x, 0, z) for x, z in side], (0, 30, 0)), _box((-20, 0, -20), (0, 30, 20))])
