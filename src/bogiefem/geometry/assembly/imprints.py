"""Divides a solid's faces along outlines, so that the mesh has edges there."""

import functools
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from bogiefem.core.errors import BogiefemError, RunError
from bogiefem.geometry.assembly import faces
from bogiefem.geometry.assembly.faces import Shape
from bogiefem.geometry.blueprint import Blueprint, Build
from bogiefem.geometry.cad import brep, topology
from bogiefem.geometry.kernel import gmsh, occ
from bogiefem.geometry.selectors import Triple

_PIECE_OF = "piece of face "  # and the face's number: the name of each face after the division
_VOLUME_CHANGE = 1e-3
# Of a ball [rad]. An outline has a vertex on its plane of symmetry. A seam that nearly lies there
# leaves an edge so short that gmsh hangs on it.
_SEAM_TURN = 0.37


@dataclass(frozen=True)
class Imprint(ABC):
    """What some faces have in common with a tool becomes faces of its own."""

    faces: tuple[int, ...]

    @abstractmethod
    def tool(self) -> Shape: ...


@dataclass(frozen=True)
class Ball(Imprint):
    centre: Triple
    radius: float
    axis: Triple  # its poles and its seam stay clear of an outline round this

    def tool(self) -> Shape:
        ball = [(3, occ().addSphere(*self.centre, self.radius))]
        occ().rotate(ball, *self.centre, 0, 0, 1, _SEAM_TURN)
        hinge = np.cross((0, 0, 1), self.axis)
        if sine := float(np.linalg.norm(hinge)):
            occ().rotate(ball, *self.centre, *hinge / sine, np.arctan2(sine, self.axis[2]))
        return ball


@dataclass(frozen=True)
class Rod(Imprint):
    start: Triple
    span: Triple
    radius: float

    def tool(self) -> Shape:
        return [(3, occ().addCylinder(*self.start, *self.span, self.radius))]


@dataclass(frozen=True)
class Neighbour(Imprint):
    """The faces of another body, once they are shifted into these."""

    stored: bytes
    own_faces: tuple[int, ...]
    shift: Triple = (0, 0, 0)

    def tool(self) -> Shape:
        solids, tags = brep.load(self.stored)
        copies = list(occ().copy([(2, tags[face - 1]) for face in self.own_faces]))
        occ().remove([(3, solid) for solid in solids], recursive=True)
        if any(self.shift):
            occ().translate(copies, *self.shift)
        return copies


def imprinted(blueprint: Blueprint, imprints: Sequence[Imprint]) -> Blueprint:
    return replace(blueprint, build=functools.partial(_build, blueprint.build, tuple(imprints)))


def whole_faces() -> dict[int, int]:
    """For each face in gmsh's model, the one that it was a piece of. Empty if none is divided."""
    names = {face: gmsh().model.getEntityName(2, face) for face in topology.tags(2)}
    return {f: int(n.removeprefix(_PIECE_OF)) for f, n in names.items() if n.startswith(_PIECE_OF)}


def _build(build: Build, imprints: Sequence[Imprint]) -> list[str] | None:
    notes = build()
    occ().synchronize()
    try:
        _divide(imprints)
    except BogiefemError:
        raise
    except Exception as error:  # noqa: BLE001 (gmsh raises nothing narrower)
        raise _failure(str(error)) from None
    return notes


def _divide(imprints: Sequence[Imprint]) -> None:
    solids, groups = occ().getEntities(3), faces.named_groups(2)
    volume, old = _volume(), faces.signatures(topology.tags(2))
    targets = sorted({face for imprint in imprints for face in imprint.faces})
    copies = {occ().copy([(2, face)])[0][1]: face for face in targets}
    pieces: Shape = []
    for imprint in imprints:
        tool = imprint.tool()
        for face in imprint.faces:
            pieces += [each for each in faces.common([(2, face)], tool) if each[0] == 2]
        occ().remove(tool, recursive=True)
    gmsh().model.removePhysicalGroups()
    if pieces:
        occ().fragment(solids, pieces)
    new = sorted({face for solid in topology.tags(3) for face in topology.faces_of(solid)})
    wholes = faces.same_faces(new, old)
    divided = [face for face in new if face not in wholes]
    for face, copy, _ in sorted(faces.shared_areas(divided, list(copies)), key=lambda s: s[2]):
        wholes[face] = copies[copy]
    occ().synchronize()
    topology.keep_only(topology.tags(3))
    if len(topology.tags(3)) != len(solids) or abs(_volume() / volume - 1) > _VOLUME_CHANGE:
        raise _failure("that spoils the solid")
    if len(wholes) < len(new):
        raise _failure("a face is lost")
    for face, whole in wholes.items():
        gmsh().model.setEntityName(2, face, f"{_PIECE_OF}{whole}")
    faces.add_groups(groups, wholes)


def _volume() -> float:
    return sum(map(topology.volume, topology.tags(3)))


def _failure(reason: str) -> RunError:
    return RunError(
        f"OpenCASCADE cannot divide a face along the outline of a patch or a connection "
        f"({reason}). Move the outline a little, or split the face in CAD."
    )
