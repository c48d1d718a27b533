"""Makes one body of a file's solids: the one that the study picks, or several bonded."""

import numpy as np

from bogiefem.core.errors import InputError, SeveralBodiesError
from bogiefem.core.formatting import format_point
from bogiefem.geometry.blueprint import Solids
from bogiefem.geometry.cad import topology
from bogiefem.geometry.kernel import occ

_MOST_LISTED = 40
_OVERLAP = 1e-4  # of the volume

Choice = int | str | tuple[int | str, ...] | None


def keep(solids: Solids, choice: Choice, bond: bool) -> list[str]:
    """Leaves one solid in gmsh's model. Returns what a checker should know of it."""
    chosen = list(solids) if choice is None else chosen_solids(solids, choice)
    if len(chosen) > 1 and not bond:
        raise SeveralBodiesError(
            f"there are {len(chosen)} solids. Pick one with part.solid = NUMBER (--solid), or "
            "join those that touch with part.bond = true (--bond). For an assembly, list them "
            f"as [[bodies]]: `bogiefem init` does.\n{listed(chosen, solids)}"
        )
    notes = []
    if len(chosen) < len(solids):
        labels = ", ".join(label(solid, solids) for solid in chosen)
        notes.append(f"Of the file's {len(solids)} solids, only these are analysed: {labels}.")
    topology.keep_only(chosen)
    if len(chosen) > 1:
        notes.append(fuse(chosen, solids))
        occ().synchronize()
    return notes


def chosen_solids(solids: Solids, choice: int | str | tuple[int | str, ...]) -> list[int]:
    chosen: set[int] = set()
    for wanted in map(str, choice if isinstance(choice, tuple) and choice else [choice]):
        found = {
            solid
            for number, (solid, name) in enumerate(solids.items(), 1)
            if wanted.casefold() == (str(number) if wanted.isdecimal() else name.casefold())
        }
        if not found:
            raise InputError(
                f"there is no solid {wanted}. Give one of these as the solid:\n"
                + listed(list(solids), solids)
            )
        chosen |= found
    return [solid for solid in solids if solid in chosen]


def fuse(chosen: list[int], solids: Solids) -> str:
    for solid in chosen:
        if edges := topology.open_edges(topology.faces_of(solid)):
            raise InputError(
                f"solid {label(solid, solids)} is not closed: {topology.describe_open(edges)}. "
                "Repair it in CAD, and export it again."
            )
    volumes = [topology.volume(solid) for solid in chosen]
    if min(volumes) <= 0:  # a union would take it for all the space around it
        raise InputError(
            f"solid {label(chosen[np.argmin(volumes)], solids)} is inside out, or has no volume. "
            "Repair it in CAD, and export it again."
        )
    try:
        bodies, _ = occ().fuse([(3, chosen[0])], [(3, solid) for solid in chosen[1:]])
    except Exception as error:  # noqa: BLE001 (gmsh raises nothing narrower)
        raise InputError(f"the solids cannot be bonded ({error}). Unite them in CAD.") from None
    if len(bodies) > 1:
        smallest = min(bodies, key=lambda body: occ().getMass(*body))
        raise InputError(
            f"the solids do not all touch, and make {len(bodies)} separate bodies. The smallest "
            f"is at {format_point(occ().getCenterOfMass(*smallest))}. "
            "List those that touch, as in part.solid = [1, 2], or close the gaps in CAD."
        )
    united = sum(occ().getMass(*body) for body in bodies)
    if not 0.99 * max(volumes) < united < 1.01 * sum(volumes):
        raise InputError("the solids cannot be bonded (their union is faulty). Unite them in CAD.")
    overlap = sum(volumes) - united
    return (
        f"{len(chosen)} solids are bonded into one body of one material. Their joints can "
        "neither slip nor open. No bolt or adhesive is judged, and a weld only under [[welds]]."
    ) + (f" They overlap by {overlap:.4g} mm³." if overlap > _OVERLAP * sum(volumes) else "")


def label(solid: int, solids: Solids) -> str:
    return f"{list(solids).index(solid) + 1} {solids[solid]}".strip()


def listed(some: list[int], solids: Solids) -> str:
    lines = []
    for solid in some[:_MOST_LISTED]:
        low, high = topology.box(solid)
        size = " × ".join(f"{length:.4g}" for length in high - low)
        lines.append(
            f"  {label(solid, solids)}: {size} mm, {topology.volume(solid):.6g} mm³, "
            f"at {format_point((low + high) / 2)}"
        )
    more = [f"  and {len(some) - _MOST_LISTED} more"] if len(some) > _MOST_LISTED else []
    return "\n".join(lines + more)
