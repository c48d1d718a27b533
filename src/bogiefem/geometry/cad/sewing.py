"""Makes solids of loose faces, as IGES files have them."""

import contextlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from bogiefem.core.errors import InputError
from bogiefem.geometry.cad import cavities, shells, topology
from bogiefem.geometry.kernel import extent, gmsh, occ

_GAPS = (1e-6, 1e-5, 1e-4, 1e-3)  # of the part's extent: the narrowest that closes it is taken
_WIDEST_GAP = 0.1  # mm


@dataclass(frozen=True)
class Sewn:
    solids: dict[int, list[int]]  # with the loose faces that each was made of
    open_faces: int  # that belong to none of them
    opening: str  # where these are open
    notes: list[str]


def sew(faces: list[int], folder: Path) -> Sewn:
    """Adds the solids to the model, and leaves the loose faces in it."""
    try:
        return _sew(faces, folder)
    except Exception as error:
        if type(error) is not Exception:  # which is all that gmsh raises
            raise
        raise InputError(
            f"the file's faces cannot be sewn ({error}). Export the part as a solid body."
        ) from None


def _sew(faces: list[int], folder: Path) -> Sewn:
    size = extent()
    gaps = sorted({min(share * size, _WIDEST_GAP) for share in _GAPS})
    loose = shells.LooseFaces(faces)
    copies = loose.duplicates(gaps)
    notes = [f"Not used: {len(copies)} faces that are copies of others."] if copies else []
    if strips := loose.without_width(gaps[0]):
        notes.append(f"Not used: {len(strips)} faces that have no width.")
    faces = sorted(set(faces) - {*copies, *strips})
    solids: dict[int, list[int]] = {}
    open_faces, opening, widest = 0, "", 0.0
    for group in loose.sort(faces, gaps):
        made, attempt = _sew_apart(group, gaps, folder)
        if made and (crowded := loose.crowded_edge(group, gaps[0])) is not None:
            raise shells.entangled(crowded)
        solids |= dict.fromkeys(made, group)
        open_faces, opening = open_faces + attempt.open_faces, opening or attempt.opening
        widest = max(widest, attempt.gap) if made else widest
    if solids:
        solids, cavity_notes = cavities.subtract(solids)
        notes += [
            f"{len(faces) - open_faces} faces were sewn into "
            f"{'one solid' if len(solids) == 1 else f'{len(solids)} solids'}, "
            f"across gaps of up to {widest:.1g} mm.",
            *cavity_notes,
        ]
    return Sewn(solids, open_faces, opening, notes)


@dataclass(frozen=True)
class _Attempt:
    gap: float
    has_solids: bool
    open_faces: int
    opening: str


def _sew_apart(faces: list[int], gaps: list[float], folder: Path) -> tuple[list[int], _Attempt]:
    """gmsh sews across a gap only in a whole model, so the faces get one of their own."""
    source, result = folder / "faces.brep", folder / "solids.brep"
    _export([(2, face) for face in faces], source)
    best = _Attempt(0, False, len(faces), "")
    for gap in gaps:
        with _own_model(source):
            solids, still_open = _sew_across(gap)
            if solids and (not best.has_solids or len(still_open) < best.open_faces):
                _export([(3, solid) for solid in solids], result)
            elif best.has_solids:
                continue
            edges = topology.open_edges(still_open)
            opening = topology.describe_open(edges) if edges else ""
            best = _Attempt(gap, bool(solids), len(still_open) if solids else len(faces), opening)
        if not best.open_faces:
            break
    made = [tag for _, tag in occ().importShapes(str(result))] if best.has_solids else []
    occ().synchronize()
    return made, best


def _sew_across(gap: float) -> tuple[list[int], list[int]]:
    """The solids, and the faces that stay open."""
    # gmsh's own solid would take all shells but one for cavities, and fails at a sphere's pole.
    off = dict.fromkeys(("fixDegenerated", "fixSmallEdges", "fixSmallFaces", "makeSolids"), False)
    occ().healShapes(tolerance=gap, **off)
    occ().synchronize()
    faces = topology.tags(2)
    users = defaultdict(list)
    for index, face in enumerate(faces):
        for edge in topology.edges_of(face):
            users[edge].append(index)
    pairs = [(sharing[0], other) for sharing in users.values() for other in sharing]
    solids, still_open = [], []
    for members in shells.connected(len(faces), pairs):
        shell = [faces[index] for index in members]
        if topology.open_edges(shell):
            still_open += shell
        else:
            solids.append(occ().addVolume([occ().addSurfaceLoop(shell)]))
    return solids, still_open


@contextlib.contextmanager
def _own_model(file: Path) -> Iterator[None]:
    model = gmsh().model
    before = model.getCurrent()
    model.add("sewing")
    try:
        occ().importShapes(str(file), highestDimOnly=False)
        occ().synchronize()
        yield
    finally:
        model.remove()
        model.setCurrent(before)


def _export(entities: list[tuple[int, int]], file: Path) -> None:
    model = gmsh().model
    occ().synchronize()
    model.setVisibility(model.getEntities(), 0)
    model.setVisibility(entities, 1)
    gmsh().option.setNumber("Geometry.OCCExportOnlyVisible", 1)
    try:
        gmsh().write(str(file))
    finally:
        gmsh().option.setNumber("Geometry.OCCExportOnlyVisible", 0)
        model.setVisibility(model.getEntities(), 1)
