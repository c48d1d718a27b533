"""Holds what OpenCASCADE has made of a file against what the file lists."""

from collections import Counter

import numpy as np

from bogiefem.core.errors import InputError
from bogiefem.geometry.blueprint import Solids
from bogiefem.geometry.cad import bodies, topology
from bogiefem.geometry.cad.contents import Contents
from bogiefem.geometry.cad.sewing import Sewn

_SAME_BOX = 0.02  # of its diagonal: facets cut the corners of a curved body
_REPAIR = "Repair the part in CAD and export it again, or try another format."


def check_faces(contents: Contents, arrived: int) -> list[str]:
    """`arrived` counts the loose faces."""
    lost = len(contents.loose_faces) - arrived
    if lost > 0 and not contents.solids:
        raise InputError(
            f"{lost} of the file's {len(contents.loose_faces)} faces cannot be read. {_REPAIR}"
        )
    return [f"Not used: {lost} faces of no solid, which cannot be read."] if lost > 0 else []


def check_solids(
    contents: Contents, solids: Solids, sewn: Sewn, choice: bodies.Choice
) -> list[str]:
    opening = f": {sewn.opening}" if sewn.opening else ""
    if len(solids) < len(contents.solids):
        lost = Counter(contents.solids) - Counter(solids.values())
        is_known = lost.total() == len(contents.solids) - len(solids) and all(lost)
        names = f" ({', '.join(lost)})" if is_known else ""
        raise InputError(
            f"{len(contents.solids) - len(solids)} of the file's {len(contents.solids)} solids "
            f"cannot be read{names}{opening}. {_REPAIR}"
        )
    if contents.voids > sum(len(topology.shells_of(solid)) - 1 for solid in solids):
        raise InputError(f"a cavity in one of the file's solids cannot be read. {_REPAIR}")
    if not solids and not sewn.open_faces:
        raise InputError("the file has no solid, and no faces. Export the part as a solid body.")
    if not solids:
        raise InputError(
            f"the file has {sewn.open_faces} faces but no solid, and they do not enclose one"
            f"{opening}. Close or thicken the surfaces in CAD, and export the solid body."
        )
    # Beside a true solid, open faces are construction geometry as a rule. Among loose faces
    # they may as well be a body that has lost a face.
    if sewn.open_faces and choice is None and len(sewn.solids) == len(solids):
        raise InputError(
            f"{sewn.open_faces} faces enclose no solid{opening}. Close or delete them in CAD, or "
            "leave them out by giving part.solid (--solid).\n" + bodies.listed(list(solids), solids)
        )
    note = f"Not used: {sewn.open_faces} faces that belong to no solid{opening}."
    return [note] if sewn.open_faces else []


def check_faceted(contents: Contents, solids: Solids, scale: float) -> list[str]:
    """A faceted body may be left out only if it is a picture of an exact one."""
    boxes = [topology.box(solid) for solid in solids] if contents.faceted else []
    for label, box in contents.faceted.items():
        tolerance = _SAME_BOX * scale * np.linalg.norm(np.ptp(box, axis=0))
        if not any(np.abs(scale * box - other).max() < tolerance for other in boxes):
            raise InputError(
                f"{label} is a faceted body beside the exact ones, and would be lost. "
                "Export every body as an exact solid (B-rep), or delete this one."
            )
    note = f"Not used: {len(contents.faceted)} faceted bodies that lie where exact ones do."
    return [note] if contents.faceted else []
