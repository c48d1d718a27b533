"""Element sizes: small where the surface curves, and growing steadily from there."""

import math
from collections import defaultdict

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.geometry.kernel import gmsh
from bogiefem.meshes.size_field import GROWTH, REACH, SizeField

_EDGE_GROWTH = 0.8  # mm of element size for each mm of distance
_CLASS_STEP = 1.25  # edges whose sizes differ by less than this share one field
_FINEST = 1 / 1000  # of the largest size, unless the size field asks for less


def set_sizes(largest: float, per_circle: float, size_field: SizeField) -> None:
    """Sizes the elements by curvature and by the size field, and grades them in every direction.

    gmsh alone grades only within a face. It fills a face with the size of its finest edge, and
    lets a narrow face have coarse elements on one side that cut through fine ones on the other.
    """
    points_by_size = size_field.points_by_size()
    for option, value in {
        "MeshSizeMax": largest,
        # At a cone's tip the curvature has no bound, and gmsh would divide its edges for ever.
        "MeshSizeMin": min([_FINEST * largest, *points_by_size]),
        "MeshSizeFromCurvature": per_circle,
        "MeshSizeExtendFromBoundary": 0,
        "LcIntegrationPrecision": 1e-4,  # the default of 1e-9 takes ten times as long
    }.items():
        gmsh().option.setNumber(f"Mesh.{option}", value)
    fields = gmsh().model.mesh.field
    graded = [_near_edges(edges, largest) for edges in _fine_edges(largest).values()]
    graded += [
        _near_points(at, size, largest) for size, at in points_by_size.items() if size < largest
    ]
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


def _near_edges(edges: list[tuple[int, float, int]], largest: float) -> int:
    tags, sizes, counts = zip(*edges, strict=True)
    fields = gmsh().model.mesh.field
    distance = fields.add("Distance")
    fields.setNumbers(distance, "CurvesList", tags)
    fields.setNumber(distance, "Sampling", 2 * max(counts) + 3)
    return _ramp(distance, max(sizes) / 2, max(sizes), largest, _EDGE_GROWTH)


def _near_points(points: Floats, size: float, largest: float) -> int:
    model = gmsh().model
    first = max((tag for _, tag in model.getEntities(0)), default=0) + 1
    tags = range(first, first + len(points))
    for tag, point in zip(tags, points.tolist(), strict=True):
        model.setCoordinates(model.addDiscreteEntity(0, tag), *point)
    distance = model.mesh.field.add("Distance")
    model.mesh.field.setNumbers(distance, "PointsList", tags)
    return _ramp(distance, REACH * size, size, largest, GROWTH)


def _ramp(distance: int, reach: float, size: float, largest: float, growth: float) -> int:
    """A field of `size` within `reach` [mm], which grows from there."""
    fields = gmsh().model.mesh.field
    ramp: int = fields.add("Threshold")
    for name, value in {
        "InField": distance,
        "SizeMin": size,
        "SizeMax": largest,
        "DistMin": reach,
        "DistMax": reach + (largest - size) / growth,
    }.items():
        fields.setNumber(ramp, name, value)
    return ramp
