"""Puts the probes on a mesh, and reads them."""

import contextlib
from collections.abc import Mapping, Sequence

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError, naming, suggest
from bogiefem.core.formatting import format_point
from bogiefem.loadcases.probes import LineProbe, PointProbe, Probe, SectionProbe
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.queries.locate import Located, locate
from bogiefem.stresses.nodal.linearisation import Lines
from bogiefem.stresses.nodal.recovery import LEAST_ERROR, NodalStress
from bogiefem.stresses.nodal.tensors import von_mises
from bogiefem.stresses.peaks import Peaks
from bogiefem.stresses.probes.readings import LineReading, PointReading
from bogiefem.stresses.probes.sections import Section

# Of the peak: the error of a lower stress is taken relative to this, or a probe near a neutral axis
# would never converge. It is a judgement.
_LOW_STRESS = 0.1
_ON_FACE = 2e-3  # of an element's size


class Probes:
    """Building this refuses a probe that misses the part, before any solve."""

    def __init__(self, probes: Sequence[Probe], mesh: Mesh) -> None:
        self.points: dict[PointProbe, Located] = {}
        self.lines: dict[LineProbe, Lines] = {}
        self.sections: list[Section] = []
        for probe in probes:
            with naming(f"probe '{probe.name}'"):
                if isinstance(probe, PointProbe):
                    self.points[probe] = _point(probe, mesh)
                elif isinstance(probe, LineProbe):
                    self.lines[probe] = _line(probe, mesh)
                elif isinstance(probe, SectionProbe):
                    self.sections.append(Section(probe, mesh))

    @property
    def watched(self) -> list[Located]:
        """Each place at which the stress itself is read."""
        return [*self.points.values(), *(line.samples for line in self.lines.values())]

    def read_points(self, peaks: Peaks, displacement: Floats) -> tuple[PointReading, ...]:
        readings, stress = [], peaks.stress
        for probe, place in self.points.items():
            (tensor,), (moved,) = place.values(stress.tensors), place.values(displacement)
            readings.append(
                PointReading(
                    name=probe.name,
                    at_mm=probe.at,
                    von_mises_mpa=float(von_mises(tensor)),
                    error=max(relative_error(place, peaks) + stress.stiffness_error, LEAST_ERROR),
                    stress_mpa=tuple(tensor.tolist()),
                    displacement_mm=tuple(moved.tolist()),
                    deflection_mm=float(np.linalg.norm(moved)),
                )
            )
        return tuple(readings)

    def read_lines(self, stress: NodalStress) -> tuple[LineReading, ...]:
        readings = []
        for probe, line in self.lines.items():
            (membrane,), (bending,) = line.linearise(stress.tensors)
            ends = np.array([membrane + bending, membrane - bending])
            readings.append(
                LineReading(
                    name=probe.name,
                    start_mm=probe.start,
                    end_mm=probe.end,
                    membrane_mpa=float(von_mises(membrane)),
                    bending_mpa=float(von_mises(bending)),
                    membrane_plus_bending_mpa=float(von_mises(ends).max()),
                    membrane_stress_mpa=tuple(membrane.tolist()),
                    bending_stress_mpa=tuple(bending.tolist()),
                )
            )
        return tuple(readings)


def probes_by_body(probes: Sequence[Probe], mesh: Mesh) -> list[Probes]:
    meshes = {name: body.mesh for name, body in mesh.bodies.items()}
    homes = [_body_of(probe, meshes) for probe in probes]
    return [
        Probes([probe for probe, home in zip(probes, homes, strict=True) if home == name], own)
        for name, own in meshes.items()
    ]


def _body_of(probe: Probe, meshes: Mapping[str, Mesh]) -> str:
    if probe.body not in (None, *meshes):
        found = f"there is no body named '{probe.body}'. {suggest(str(probe.body), meshes)}"
        raise InputError(f"probe '{probe.name}': {found}")
    if probe.body or len(meshes) == 1:
        return probe.body or next(iter(meshes))
    misses = {}
    for name, mesh in meshes.items():
        with contextlib.suppress(InputError):
            Probes([probe], mesh)
            near = getattr(probe, "near", None) or getattr(probe, "at", None)
            place = locate(mesh, np.array([near])) if near else None
            misses[name] = max(place.misses[0] - _ON_FACE * place.sizes[0], 0) if place else 0
    nearest = [name for name in misses if misses[name] == min(misses.values())]
    if len(nearest) != 1:
        found = f"it lies in {' and '.join(nearest)}" if nearest else "it lies within no one body"
        raise InputError(f"probe '{probe.name}': {found}. Move it, or give its body = \"NAME\".")
    return nearest[0]


def relative_error(place: Located, peaks: Peaks) -> float:
    """The local error of the stress at a point, or on average along a line."""
    stress = peaks.stress
    scale = max(place.values(stress.von_mises).max(), _LOW_STRESS * peaks.value)
    return float(np.abs(place.values(stress.local_errors)).mean() / scale) if scale else 0.0


def _point(probe: PointProbe, mesh: Mesh) -> Located:
    place = locate(mesh, np.array([probe.at]))
    if place.is_outside[0]:
        nearest = format_point(place.values(mesh.nodes)[0])
        raise InputError(f"the point lies outside the part. Move it, to {nearest} say.")
    return place


def _line(probe: LineProbe, mesh: Mesh) -> Lines:
    line = Lines(mesh, np.array([probe.start]), np.array([probe.end]))
    if line.samples.is_outside.any():
        place = line.samples.values(mesh.nodes)[line.samples.is_outside][0]
        raise InputError(f"the line leaves the part near {format_point(place)}. Keep it inside.")
    return line
