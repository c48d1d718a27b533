import gmsh


def bar(length):
    gmsh.model.occ.addBox(0, 0, 0, length, 10, 12)
