"""Frictionless contact between two faces: its gaps in each case, and what it can hold."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bogiefem.core.arrays import Floats, Indices
from bogiefem.core.errors import InputError
from bogiefem.loadcases.connections.facing import Facing
from bogiefem.loadcases.connections.fits import IN_MILLIMETRES, MOST_INTERFERENCE, Fit, FitEnd
from bogiefem.loadcases.interfaces import Interface
from bogiefem.meshes.surface import Surface

MEETING = 0.005  # of their size: faces that are drawn farther apart do not meet
_UNIFORM = 1e-6  # of their size: a gap that varies by less is the same all over
_LEAST_VARIATION = 0.01  # a motion that opens a gap more evenly, as along a taper, changes the fit


@dataclass(frozen=True, eq=False)
class ContactConnection:
    name: str
    between: tuple[int, int]  # places in the model's bodies
    centre: Floats
    faces: tuple[Indices, Indices]  # the triangles that may touch, the interface's own first
    interface: Interface
    gaps: Floats  # (corner, case): before anything moves [mm]
    interferences: Floats  # in each case; in a bore, on the diameter [mm]
    curvatures: Floats  # (corner, case, 2): the principal ones of the gap [1/mm]
    drawn_gaps: Floats  # (corner,) [mm]
    friction: float | None = None
    note: str = ""  # for the checker

    @property
    def is_stop(self) -> bool:
        """Whether its faces stand clear of each other, and not as a pin does in its bore."""
        is_clear = self.gaps.min() > MEETING * self.interface.areas.sum() ** 0.5
        return bool(is_clear and not self.interface.face.is_closed_ring)

    def holds(self, forces: Floats) -> tuple[float | None, float | None]:
        """The force [N] or the torque [N·mm] at which a cylinder or a flat face would slip."""
        face = self.interface.face
        if self.friction is None or (face.cylinder is None and face.flat_normal is None):
            return None, None
        if face.cylinder:
            levers = np.full(len(forces), face.cylinder.radius)
        else:
            points = face.nodes[self.interface.corners]
            levers = np.linalg.norm(points - forces @ points / (forces.sum() or 1), axis=1)
        return self.friction * float(forces.sum()), self.friction * float(forces @ levers)


def contact_on(
    facing: Facing, fit: Fit, ends: Sequence[FitEnd], between: tuple[int, int]
) -> ContactConnection:
    """`ends` are those of the fit's tolerance in each case."""
    own, opposite = facing.points
    interface = Interface.of(own, facing.exact_areas(), facing.normals, opposite)
    if not len(interface.corners):
        raise InputError("its faces hardly cover each other. Name others, or reduce mesh.size.")
    share = _share_of_fit(facing, fit)
    drawn, note = _drawn_gap(facing, fit, share)
    stated = np.array([fit.interferences[end] for end in ends])
    interferences = stated if fit.is_stated else np.full(len(ends), -drawn / share + 0.0)
    drawn_gaps = interface.spread @ facing.gaps
    gaps = drawn_gaps[:, None] - drawn - share * interferences
    tensors = (interface.spread @ facing.curvatures.reshape(-1, 9)).reshape(-1, 3, 3)
    curvatures = np.maximum(np.linalg.eigvalsh(tensors)[:, None, :0:-1], 0).repeat(len(ends), 1)
    if share < 1 and (bore := own.face.cylinder):  # a pin with play is more curved than its bore
        added = (-share * interferences - drawn) / bore.radius**2
        curvatures[..., 0] = np.maximum(curvatures[..., 0] + added, curvatures[..., 1])
    return ContactConnection(
        fit.name,
        between,
        facing.centroid,
        (facing.regions[0].triangles, facing.regions[1].triangles),
        interface,
        gaps,
        interferences,
        curvatures,
        drawn_gaps,
        fit.friction,
        note,
    )


def _share_of_fit(facing: Facing, fit: Fit) -> float:
    """Of the interference, that each point has: in a bore it is given on the diameter."""
    patches = [p for side in facing.points for p in _met(side.face, side.patches)]
    is_bore = any(p.is_hollow_cylinder or p.is_hollow.mean() > 0.5 for p in patches)
    if is_bore and any(fit.interferences.values()):
        flats = (_met(side.face, side.patches) for side in facing.points)
        if all(any(p.flat_normal is not None for p in own) for own in flats):
            raise InputError(
                "its faces are both flat and round, so the fit could be meant across the gap or "
                "on the diameter. Give the seat and the shoulder a connection each."
            )
    return 0.5 if is_bore else 1


def _met(face: Surface, patches: Indices) -> list[Surface]:
    return list(face.part(np.unique(patches)).by_patch().values())


def _drawn_gap(facing: Facing, fit: Fit, share: float) -> tuple[float, str]:
    """The least [mm], which a stated fit replaces. Zero for curved faces that are drawn tangent."""
    triangles, size = facing.points[0].triangles, facing.size
    gaps = _centred_gaps(facing) if fit.is_stated and share < 1 else facing.gaps
    least, variation = float(gaps.min()), np.ptp(gaps[triangles == triangles[gaps.argmin()]])
    drawn = least if abs(least) > variation + _UNIFORM * size else 0.0
    low, high = sorted(-share * value for value in fit.interferences.values())
    bore = facing.points[0].face.cylinder
    if -low > MOST_INTERFERENCE * (bore.radius if bore and share < 1 else size):
        raise InputError(f"no fit has an interference of {-low / share:g} mm. {IN_MILLIMETRES}")
    off = max(low - drawn, drawn - high, 0)
    key, amount = "clearance" if drawn > 0 else "interference", f"{abs(drawn) / share:.4g}"
    if min(off, abs(drawn)) > MEETING * size + variation:
        found = f"are {drawn:.3g} mm apart" if drawn > 0 else f"overlap by {-drawn:.3g} mm"
        raise InputError(
            f"its faces do not meet, but {found}. Name two that lie on each other or, if that is "
            f"meant, confirm it with {key} = {amount}."
        )
    if not (fit.is_stated and drawn and off > 1e-3 * abs(drawn) + variation):
        return drawn, ""
    found = f"The faces of '{fit.name}' are drawn with {key} = {amount} mm"
    return drawn, f"{found}. The fit that the study states takes its place."


def _centred_gaps(facing: Facing) -> Floats:
    """Without what a shift or a tilt of the shaft in its bore accounts for [mm]."""
    offsets = (facing.points[0].positions - facing.centroid) / facing.size
    openings = np.c_[facing.normals, np.cross(offsets, facing.normals)]
    roots = np.sqrt(facing.areas / facing.areas.sum())
    varying = roots[:, None] * (openings - roots**2 @ openings)
    amounts = np.linalg.lstsq(varying, roots * facing.gaps, rcond=_LEAST_VARIATION)[0]
    return np.asarray(facing.gaps - openings @ amounts)
