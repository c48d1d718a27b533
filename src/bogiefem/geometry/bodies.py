"""Makes one body of a file's solids: the one that the study picks, or several bonded."""

import re

import numpy as np

from bogiefem.arrays import format_point
from bogiefem.errors import InputError
from bogiefem.geometry.kernel import gmsh, occ

_MOST_LISTED = 40
_OVERLAP = 1e-4  # of the volume

_Solid = tuple[int, int]
Choice = int | str | tuple[int | str, ...] | None


def keep(choice: Choice, bond: bool) -> list[str]:
    """Leaves one solid in gmsh's model. Returns what a checker should know of it."""
    solids = occ().getEntities(3)
    chosen = solids if choice is None else _chosen(solids, choice)
    if len(chosen) > 1 and not bond:
        raise InputError(
            f"there are {len(chosen)} solids. Pick one with part.solid = NUMBER (--solid), or "
            f"join those that touch with part.bond = true (--bond).\n{_listed(chosen, solids)}"
        )
    notes = []
    if others := [solid for solid in solids if solid not in chosen]:
        labels = ", ".join(_label(solid, solids) for solid in chosen)
        notes.append(f"Of the file's {len(solids)} solids, only these are analysed: {labels}.")
        occ().remove(others, recursive=True)
    if len(chosen) > 1:
        notes.append(_bond(chosen))
    occ().synchronize()
    return notes


def _chosen(solids: list[_Solid], choice: int | str | tuple[int | str, ...]) -> list[_Solid]:
    chosen: set[_Solid] = set()
    for wanted in map(str, choice if isinstance(choice, tuple) and choice else [choice]):
        found = {
            solid
            for number, solid in enumerate(solids, 1)
            if wanted.casefold() == (str(number) if wanted.isdecimal() else _name(solid).casefold())
        }
        if not found:
            raise InputError(
                f"there is no solid {wanted}. Give one of these as part.solid:\n"
                + _listed(solids, solids)
            )
        chosen |= found
    return sorted(chosen)


def _bond(solids: list[_Solid]) -> str:
    volume = sum(occ().getMass(*solid) for solid in solids)
    try:
        bodies, _ = occ().fuse(solids[:1], solids[1:])
    except Exception as error:  # noqa: BLE001 (gmsh raises nothing narrower)
        raise InputError(f"the solids cannot be bonded ({error}). Unite them in CAD.") from None
    if len(bodies) > 1:
        smallest = min(bodies, key=lambda body: occ().getMass(*body))
        raise InputError(
            f"the solids do not all touch, and make {len(bodies)} separate bodies. The smallest "
            f"is at {format_point(occ().getCenterOfMass(*smallest))}. "
            "List those that touch, as in part.solid = [1, 2], or close the gaps in CAD."
        )
    overlap = volume - occ().getMass(*bodies[0])
    return (
        f"{len(solids)} solids are bonded into one body of one material. Their joints can "
        "neither slip nor open, and no bolt, weld or adhesive is judged."
    ) + (f" They overlap by {overlap:.4g} mm³." if overlap > _OVERLAP * volume else "")


def _name(solid: _Solid) -> str:
    """The last step of its path in the assembly that says anything."""
    steps = gmsh().model.getEntityName(*solid).split("/")
    blank = re.compile(r"Shapes|SOLID|COMPOUND|=>.*|Open CASCADE.*|")
    return next((str(step) for step in reversed(steps) if not blank.fullmatch(step)), "")


def _label(solid: _Solid, solids: list[_Solid]) -> str:
    return f"{solids.index(solid) + 1} {_name(solid)}".strip()


def _listed(some: list[_Solid], solids: list[_Solid]) -> str:
    lines = []
    for solid in some[:_MOST_LISTED]:
        low, high = np.reshape(occ().getBoundingBox(*solid), (2, 3))
        size = " × ".join(f"{length:.4g}" for length in high - low)
        lines.append(
            f"  {_label(solid, solids)}: {size} mm, {occ().getMass(*solid):.6g} mm³, "
            f"at {format_point((low + high) / 2)}"
        )
    more = [f"  and {len(some) - _MOST_LISTED} more"] if len(some) > _MOST_LISTED else []
    return "\n".join(lines + more)
