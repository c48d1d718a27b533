"""The geometry script of a member: its outline, extruded along y or turned about z."""

import math

import gmsh

occ = gmsh.model.occ


def add_section(curves):
    """The surface and its curves, in the plane y = 0."""
    points = [occ.addPoint(x, 0, z) for _, (x, z), _ in curves]
    tags = []
    for (*_, centre), start, end in zip(curves, points, points[1:] + points[:1], strict=True):
        if centre:
            middle = occ.addPoint(centre[0], 0, centre[1])
            tags.append(occ.addCircleArc(start, middle, end))
            occ.remove([(0, middle)])
        else:
            tags.append(occ.addLine(start, end))
    return occ.addPlaneSurface([occ.addCurveLoop(tags)]), tags


def build(curves, extent, is_round):
    surface, tags = add_section(curves)
    occ.synchronize()
    bore = [_middle(tag) for tag, (side, *_) in zip(tags, curves, strict=True) if side == "inner"]
    if is_round:
        occ.revolve([(2, surface)], 0, 0, 0, 0, 0, 1, extent)
    else:
        occ.extrude([(2, surface)], 0, extent, 0)
    if extent == 2 * math.pi and is_round:
        occ.remove([(2, surface)], recursive=True)  # a full turn leaves it behind
    occ.synchronize()
    if is_round and bore[0][0] > 0:
        cos, sin = math.cos(extent / 2), math.sin(extent / 2)
        faces = [_face_at(x * cos, x * sin, z) for x, _, z in bore]
        gmsh.model.addPhysicalGroup(2, faces, name="bore")


def _middle(curve):
    low, high = gmsh.model.getParametrizationBounds(1, curve)
    return gmsh.model.getValue(1, curve, (low + high) / 2)


def _face_at(*place):
    point = occ.addPoint(*place)
    _, face = min((occ.getDistance(0, point, 2, tag)[0], tag) for _, tag in occ.getEntities(2))
    occ.remove([(0, point)])
    return face
