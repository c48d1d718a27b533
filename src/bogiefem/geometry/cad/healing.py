"""Mends the small defects of an imported solid, and says what it did."""

from pathlib import Path

from bogiefem.core.errors import InputError
from bogiefem.geometry.cad import sewing, topology
from bogiefem.geometry.kernel import extent, occ

_SLIVER = 1e-4  # of the part's extent
_LONGEST_SLIVER = 0.01  # mm
_VOLUME_CHANGE = 1e-3


def has_slivers() -> bool:
    short = [e for e in topology.tags(1) if occ().getMass(1, e) < _LONGEST_SLIVER]
    lengths = [occ().getMass(1, edge) for edge in short if topology.has_length(edge)]
    return bool(lengths) and min(lengths) < _sliver()


def drop_slivers() -> str | None:
    """None if that has spoilt the solid."""
    (solid,) = topology.tags(3)
    volume, shells, tolerance = topology.volume(solid), len(topology.shells_of(solid)), _sliver()
    try:
        occ().healShapes(tolerance=tolerance)
        occ().synchronize()
    except Exception:  # noqa: BLE001 (gmsh raises nothing narrower)
        return None
    solids = topology.tags(3)
    if (
        len(solids) != 1
        or len(topology.shells_of(solids[0])) != shells
        or topology.open_edges(topology.tags(2))
        or abs(topology.volume(solids[0]) / volume - 1) > _VOLUME_CHANGE
    ):
        return None
    return f"Edges and faces narrower than {tolerance:.1g} mm were healed."


def close(folder: Path) -> list[str]:
    """Sews the solid if it has open edges, as one has that lost a face on its way in."""
    faces = topology.tags(2)
    if not (edges := topology.open_edges(faces)):
        return []
    opening = topology.describe_open(edges)
    sewn = sewing.sew(faces, folder)
    if sewn.open_faces or len(sewn.solids) != 1:
        raise InputError(
            f"the solid is not closed: {sewn.opening or opening}. "
            "Repair it in CAD, and export it again."
        )
    topology.keep_only(list(sewn.solids))
    return [f"The solid is not closed: {opening}.", *sewn.notes]


def _sliver() -> float:
    return min(_SLIVER * extent(), _LONGEST_SLIVER)
