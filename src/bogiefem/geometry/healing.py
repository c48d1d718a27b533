"""Mends the small defects of an imported model, and says what it did."""

from collections import Counter

import numpy as np

from bogiefem.arrays import format_point
from bogiefem.errors import InputError
from bogiefem.geometry.kernel import extent, gmsh, occ

_GAPS = (1e-6, 1e-5, 1e-4, 1e-3)  # of the part's extent: the narrowest that closes it is taken
_WIDEST_GAP = 0.1  # mm
_SLIVER = 1e-4  # of the part's extent
_LONGEST_SLIVER = 0.01  # mm
_VOLUME_CHANGE = 1e-3


def sew() -> list[str]:
    """Makes a solid of loose faces, as IGES files have them."""
    faces = len(occ().getEntities(2))
    if not faces:
        raise InputError("the file has no solid, and no faces. Export the part as a solid body.")
    for share in _GAPS:
        gap = min(share * extent(), _WIDEST_GAP)
        occ().healShapes(tolerance=gap, fixSmallEdges=False, fixSmallFaces=False)
        occ().synchronize()
        if occ().getEntities(3) and not _open_edges():
            sewn = f"The file has no solid. Its {faces} faces were sewn into one"
            return [f"{sewn}, across gaps of up to {gap:.1g} mm.", *drop_loose_faces()]
    edges = _open_edges()
    where = f": {len(edges)} edges are open, one at {_middle(edges[0])}" if edges else ""
    raise InputError(
        f"the file has {faces} faces but no solid, and they do not enclose one{where}. "
        "Close or thicken the surfaces in CAD, and export the solid body."
    )


def drop_loose_faces() -> list[str]:
    """Construction geometry, as a rule."""
    dropped = {}
    for dimension in (2, 1, 0):
        entities = gmsh().model.getEntities(dimension)
        dropped[dimension] = [e for e in entities if not len(gmsh().model.getAdjacencies(*e)[0])]
        if dropped[dimension]:
            occ().remove(dropped[dimension], recursive=True)
            occ().synchronize()
    return [f"Not used: {len(dropped[2])} faces that belong to no solid."] if dropped[2] else []


def has_slivers() -> bool:
    return any(occ().getMass(1, edge) < _sliver() for edge in _true_edges())


def drop_slivers() -> str | None:
    """None if that has spoilt the solid."""
    volume, tolerance = _volume(), _sliver()
    try:
        occ().healShapes(tolerance=tolerance)
        occ().synchronize()
    except Exception:  # noqa: BLE001 (gmsh raises nothing narrower)
        return None
    is_whole = len(occ().getEntities(3)) == 1 and not _open_edges()
    if not is_whole or abs(_volume() / volume - 1) > _VOLUME_CHANGE:
        return None
    return f"Edges and faces narrower than {tolerance:.1g} mm were healed."


def _sliver() -> float:
    return min(_SLIVER * extent(), _LONGEST_SLIVER)


def _volume() -> float:
    return float(sum(occ().getMass(*solid) for solid in occ().getEntities(3)))


def _true_edges() -> list[int]:
    """Without those that only stand for a cone's tip or a sphere's pole."""
    return [edge for _, edge in occ().getEntities(1) if occ().getMass(1, edge) > 1e-6]


def _open_edges() -> list[int]:
    """A closed skin uses every edge twice; a cylinder's seam counts twice in its own face."""
    uses = Counter(
        abs(edge)
        for _, face in occ().getEntities(2)
        for loop in occ().getCurveLoops(face)[1]
        for edge in loop.tolist()
    )
    return [edge for edge in _true_edges() if uses[edge] == 1]


def _middle(edge: int) -> str:
    model = gmsh().model
    return format_point(model.getValue(1, edge, [np.mean(model.getParametrizationBounds(1, edge))]))
