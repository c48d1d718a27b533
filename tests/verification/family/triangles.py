"""Meshes an outline for the reference. It runs as a program, because gmsh's state is global."""

import json
import math
import sys

import gmsh
from solid import add_section

_PER_RADIUS = 50
_PER_ARC = 40  # a shallow groove is much narrower than its radius
_GROWTH = 0.1  # mm a millimetre


def triangulate(curves, largest, fineness):
    gmsh.initialize(readConfigFiles=False)
    for option in ("General.Terminal", "Mesh.MeshSizeExtendFromBoundary"):
        gmsh.option.setNumber(option, 0)
    _, tags = add_section(curves)
    gmsh.model.occ.synchronize()

    field, graded = gmsh.model.mesh.field, []
    for tag, (_, start, centre) in zip(tags, curves, strict=True):
        if centre:
            arc = gmsh.model.occ.getMass(1, tag)
            size = min(math.dist(start, centre) / _PER_RADIUS, arc / _PER_ARC)
            distance = field.add("Distance")
            field.setNumbers(distance, "CurvesList", [tag])
            field.setNumber(distance, "Sampling", 500)
            graded.append(field.add("MathEval"))
            field.setString(graded[-1], "F", f"{size:.12f} + {_GROWTH} * F{distance}")
    if graded:
        least = field.add("Min")
        field.setNumbers(least, "FieldsList", graded)
        field.setAsBackgroundMesh(least)
    gmsh.option.setNumber("Mesh.MeshSizeMax", largest)
    gmsh.option.setNumber("Mesh.MeshSizeFactor", 1 / fineness)
    gmsh.model.mesh.generate(2)

    mesh = gmsh.model.mesh
    mesh.renumberNodes()
    numbers, places, _ = mesh.getNodes()
    return {
        "points": places.reshape(-1, 3)[numbers.argsort()][:, ::2].tolist(),
        "triangles": (mesh.getElementsByType(2)[1].reshape(-1, 3) - 1).tolist(),
        "curves": [(mesh.getNodes(1, tag, includeBoundary=True)[0] - 1).tolist() for tag in tags],
    }


if __name__ == "__main__":
    json.dump(triangulate(**json.load(sys.stdin)), sys.stdout)
