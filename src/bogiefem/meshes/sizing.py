"""Element sizes: small where the surface curves, and growing steadily from there."""

import math
from collections import defaultdict

import numpy as np

from bogiefem.geometry.kernel import gmsh

_GROWTH = 0.8  # mm of element size for each mm of distance
_CLASS_STEP = 1.25  # edges whose sizes differ by less than this share one field


def set_sizes(largest: float, per_circle: float) -> None:
    """Sizes the current model's elements by curvature, and grades them in every direction.

    gmsh alone grades only within a face. It fills a face with the size of its finest edge, and
    lets a narrow face have coarse elements on one side that cut through fine ones on the other.
    """
    for option, value in {
        "MeshSizeMax": largest,
        "MeshSizeFromCurvature": per_circle,
        "MeshSizeExtendFromBoundary": 0,
        "LcIntegrationPrecision": 1e-4,  # the default of 1e-9 takes ten times as long
    }.items():
        gmsh().option.setNumber(f"Mesh.{option}", value)
    fields = gmsh().model.mesh.field
    graded = [_grade(edges, largest) for edges in _fine_edges(largest).values()]
    if graded:
        finest = fields.add("Min")
        fields.setNumbers(finest, "FieldsList", graded)
        fields.setAsBackgroundMesh(finest)


def _fine_edges(largest: float) -> dict[int, list[tuple[int, float, int]]]:
    """Each finely divided edge as its tag, element size and element count, in classes of size."""
    model = gmsh().model
    model.mesh.generate(1)
    classes = defaultdict(list)
    for _, edge in model.getEntities(1):
        elements, _ = model.mesh.getElementsByType(1, edge)
        if len(elements):
            size = float(np.median(model.mesh.getElementQualities(elements, "maxEdge")))
            if 0 < size < largest / _CLASS_STEP:
                classes[math.floor(math.log(size, _CLASS_STEP))].append((edge, size, len(elements)))
    model.mesh.clear()
    return classes


def _grade(edges: list[tuple[int, float, int]], largest: float) -> int:
    tags, sizes, counts = zip(*edges, strict=True)
    fields = gmsh().model.mesh.field
    distance = fields.add("Distance")
    fields.setNumbers(distance, "CurvesList", tags)
    fields.setNumber(distance, "Sampling", 2 * max(counts) + 3)
    ramp: int = fields.add("Threshold")
    for name, value in {
        "InField": distance,
        "SizeMin": max(sizes),
        "SizeMax": largest,
        "DistMin": max(sizes) / 2,
        "DistMax": max(sizes) / 2 + (largest - max(sizes)) / _GROWTH,
    }.items():
        fields.setNumber(ramp, name, value)
    return ramp
