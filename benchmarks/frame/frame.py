"""A welded H frame: two box side beams, joined by two tubes. x is along the track, and z is up."""

import gmsh

LENGTH, WIDTH, DEPTH, FLANGE, WEB = 2800, 160, 200, 14, 10
SIDE = 1000  # from the track's centre to a side beam's
TUBE, TUBE_WALL, TRANSOM = 152, 10, 400
AXLE, PAD = 1250, 12


def build():
    occ, solids, holes = gmsh.model.occ, [], []

    def box(length, width, height, x, y, bottom):
        return 3, occ.addBox(x - length / 2, y - width / 2, bottom, length, width, height)

    for y in (-SIDE, SIDE):
        inside = box(LENGTH - 2 * WEB, WIDTH - 2 * WEB, DEPTH - 2 * FLANGE, 0, y, FLANGE)
        solids += occ.cut([box(LENGTH, WIDTH, DEPTH, 0, y, 0)], [inside])[0]
        solids += [box(300, WIDTH, PAD, 0, y, DEPTH)]
        solids += [box(200, WIDTH, PAD, x, y, -PAD) for x in (-AXLE, AXLE)]
    reach = SIDE + WIDTH / 2
    for x in (-TRANSOM, TRANSOM):
        axis = x, -reach, DEPTH / 2, 0, 2 * reach, 0
        solids.append((3, occ.addCylinder(*axis, TUBE / 2)))
        holes.append((3, occ.addCylinder(*axis, TUBE / 2 - TUBE_WALL)))
    occ.cut(occ.fuse(solids[:1], solids[1:])[0], holes)
