"""The buckling that a half model hides: its antisymmetric modes, and a bound by beam theory."""

import itertools
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bogiefem.checks.buckling.antisymmetric import hidden_factors
from bogiefem.core.arrays import Floats, Indices
from bogiefem.core.formatting import format_number
from bogiefem.loadcases.cases import Loading
from bogiefem.loadcases.loads import Pressure
from bogiefem.loadcases.restraints import BedRestraint, MeanRestraint, NodalRestraint, Restraint
from bogiefem.loadcases.symmetry import ALIGNED, Plane, planes_of
from bogiefem.meshes.surface import Surface
from bogiefem.solver.assembly import stiffness_matrix
from bogiefem.stresses.mesh_level import MeshLevel
from bogiefem.stresses.tensors import as_matrices

_SLICES = 10
_LEAST_SPAN = 0.5  # of the part's length: a shorter sliding face is a pad
_LEAST_SLENDERNESS = 20
_LYAPUNOV = math.pi**2 / 4  # how much more than on average the worst slice can count


@dataclass(frozen=True)
class Column:
    face: str
    factor: float  # the least that the elastic one may be
    stress: float  # force over area [MPa]

    @property
    def finding(self) -> str:
        return (
            f"if the face '{self.face}' is a plane of symmetry, it hides a mode "
            "whose buckling factor may be as low as "
            f"{format_number(self.factor, 3)}."
        )


class Mirrors:
    def __init__(
        self, level: MeshLevel, loading: Loading, required: float, is_guided: bool
    ) -> None:
        self._level, self._loading, self._required = level, loading, required
        self._planes = [] if is_guided else planes_of(level.mesh, loading.supports)
        planes = [(plane.name, plane.face, plane.normal) for plane in self._planes]
        normals, names = [plane.normal for plane in self._planes], {p.name for p in self._planes}
        # As on the whole part: the planes take a cut face's sideways motions off its restraint.
        supports = [s for s in loading.supports if self._planes and s.on in level.mesh.faces]
        props = [support.on_mesh(level.mesh) for support in supports if support.on not in names]
        self._sectors = [
            (one, other)
            for one, other in itertools.combinations(self._planes, 2)
            if one.is_bounding and other.is_bounding
            if ALIGNED < abs(one.normal @ other.normal) < 1 - ALIGNED**2
        ]
        self._beams = [
            beam
            for name, patch, normal in planes
            # Between two opposite faces the part is a slice in plane strain.
            if all(normal @ other > ALIGNED - 1 for other in normals)
            if (beam := _Beam(level, name, patch, normal, normals, props)).is_slender
        ]

    def column(self, case: int) -> Column | None:
        """The worst, if the case compresses any."""
        displacement = self._level.solution.cases[case].displacement
        mesh, loads = self._level.mesh, self._loading.cases[case].loads
        pressed = (mesh.faces.get(load.on) for load in loads if isinstance(load, Pressure))
        has_thrust = any(face is not None and face.flat_normal is None for face in pressed)
        tensors = self._level.peaks[case].stress.tensors * has_thrust
        columns = [column for beam in self._beams if (column := beam.column(displacement, tensors))]
        columns += filter(None, (_ring(self._level, case, *pair) for pair in self._sectors))
        if case in self._hidden:
            factor, face = self._hidden[case]
            columns.append(Column(face, factor, max((c.stress for c in columns), default=0)))
        return min(columns, key=lambda column: column.factor, default=None)

    @cached_property
    def _hidden(self) -> dict[int, tuple[float, str]]:
        return hidden_factors(self._level, self._loading, self._planes, self._required)


def _ring(level: MeshLevel, case: int, one: Plane, other: Plane) -> Column | None:
    """A sector hides the oval of a long tube, which buckles at a hoop stress of E·t²/(4·R²)."""
    face, axis = one.face, np.cross(one.normal, other.normal)
    sine = float(np.linalg.norm(axis))
    tensors = as_matrices(face.at_points(level.peaks[case].stress.tensors))
    hoop = -(tensors @ one.normal @ one.normal)
    distances = np.abs((face.points - other.face.centroid) @ other.normal) / sine
    # Slice by slice, or a thick end would lend the tube its wall.
    along = face.points @ axis / sine
    slices = np.minimum((along - along.min()) / np.ptp(along) * _SLICES, _SLICES - 1).astype(int)
    areas, forces, radii = (np.bincount(slices, face.areas * x) for x in (1, hoop, distances))
    if not (is_pressed := forces > 0).any():
        return None
    areas, forces, radii = areas[is_pressed], forces[is_pressed], radii[is_pressed]
    walls, stresses = areas * _SLICES / np.ptp(along), forces / areas
    factors = level.body.material.E * (walls * areas / (2 * radii)) ** 2 / stresses
    return Column(one.name, float(factors.min()), float(stresses[factors.argmin()]))


class _Beam:
    """The part along its longest axis within a plane, in slices."""

    def __init__(
        self,
        level: MeshLevel,
        name: str,
        face: Surface,
        normal: Floats,
        normals: list[Floats],
        props: list[Restraint],
    ) -> None:
        self._body, self._name, mesh = level.body, name, level.mesh
        points = np.concatenate([p.values @ mesh.nodes[p.tets] for p in mesh.integration])
        offsets = points.reshape(-1, 3) - mesh.centroid
        volumes = np.concatenate([part.volumes.ravel() for part in mesh.integration])
        within = offsets - np.outer(offsets @ normal, normal)
        self._axis = axis = np.linalg.eigh(within.T @ (within * volumes[:, None]))[1][:, -1]
        along = (mesh.nodes - mesh.centroid) @ axis
        start, length = along.min(), np.ptp(along)
        self._places = (along - start) / length * _SLICES  # of the nodes, counted in slices

        def squares_at(points: Floats) -> Floats:
            """Of the distance from the neutral plane."""
            for other in normals:
                if ALIGNED < abs(normal @ other) < 1 - ALIGNED and abs(axis @ other) < ALIGNED:
                    # A sector of a body of revolution, about the line where the planes meet.
                    both = np.array([normal, other])
                    gaps = points @ both.T - (mesh.nodes @ both.T).max(axis=0)
                    return np.asarray(np.sum(gaps @ np.linalg.inv(both @ both.T) * gaps, 1) / 2)
            return np.asarray(((points - face.centroid) @ normal) ** 2)

        self._slice_length = length / _SLICES
        self._is_sector = any(ALIGNED < abs(normal @ other) < 1 - ALIGNED for other in normals)
        squares = squares_at(offsets + mesh.centroid)
        slices = np.clip((offsets @ axis - start) / length * _SLICES, 0, _SLICES - 1).astype(int)
        areas, moments = (
            np.bincount(slices, volumes * weight, _SLICES) * _SLICES / length
            for weight in (1, squares)
        )
        self._areas, self._moments = (np.where(areas > 0, x, np.inf) for x in (areas, moments))

        held = np.concatenate(
            [self._places[_held_along(r, normal)] for r in props] + [[_SLICES / 2]]
        )
        is_propped = held.min() <= 1 and held.max() >= _SLICES - 1
        self._length = length if is_propped else 2 * length  # as pinned, or as a cantilever
        # Without a clamp or two props, only springs keep it upright [N·mm/rad].
        pivots, rate = held[:-1], 0.0
        for prop in props:
            if isinstance(prop, NodalRestraint):
                rate += math.inf if np.abs(prop.directions @ axis).max() > 0.9 else 0
                continue
            place = self._places[prop.face.node_indices].mean()
            lever = np.abs(pivots - place).min() * length / _SLICES if len(pivots) else 0
            square = np.average(squares_at(prop.face.points), weights=prop.face.areas)
            rate += _tilting_rate(prop, axis, normal, float(square), float(lever))
        self._tilt = float(length / rate) if rate and not is_propped else 0.0
        gyration = np.sqrt(np.min(moments[areas > 0] / areas[areas > 0]))
        self.is_slender = bool(
            np.ptp(self._places[face.node_indices]) >= _LEAST_SPAN * _SLICES
            and self._length > _LEAST_SLENDERNESS * gyration
        )

    def column(self, displacement: Floats, tensors: Floats) -> Column | None:
        # Pressure in a bore thrusts like a force. That is half the sum of the stresses across it.
        across = tensors[:, :3].sum(axis=1) - as_matrices(tensors) @ self._axis @ self._axis
        slices = np.minimum(self._places, _SLICES - 1).astype(int)
        thrusts = np.bincount(slices, self._body.mesh.nodal_volumes * across / 2, _SLICES)
        thrusts = np.maximum(thrusts / self._slice_length, 0) * self._is_sector
        forces = np.maximum(thrusts - displacement.ravel() @ self._normal_forces, 0)
        curvings = forces / (self._body.material.E * self._moments)
        if not curvings.any():
            return None
        worst = min(curvings.max(), _LYAPUNOV * curvings.mean())
        stress = (forces / self._areas)[curvings.argmax()]
        inverse = worst * (self._length / math.pi) ** 2 + forces.max() * self._tilt  # Dunkerley
        return Column(self._name, float(1 / inverse), float(stress))

    @cached_property
    def _normal_forces(self) -> Floats:
        """(unknown, slice), by virtual work: a sum of stresses would take bending for a force."""
        ramps = np.clip(self._places[:, None] - np.arange(_SLICES), 0, 1)
        stretches = (ramps[:, None] * self._axis[:, None]).reshape(-1, _SLICES)
        return np.asarray(stiffness_matrix(self._body.mesh, self._body.material) @ stretches)


def _tilting_rate(
    prop: BedRestraint | MeanRestraint, axis: Floats, sideways: Floats, square: float, lever: float
) -> float:
    """[N·mm/rad], from its face's mean square radius and its distance from a rigid prop."""
    if isinstance(prop, BedRestraint):
        return float(
            axis @ prop.rates @ axis * square + sideways @ prop.rates @ sideways * lever**2
        )
    forces = prop.face.areas @ prop.tractions  # (row, 3)
    is_rigid = prop.compliances == 0
    if (np.linalg.norm(forces[is_rigid], axis=1) < ALIGNED).sum() > 1:  # it stops several turns
        return math.inf
    return float(
        np.sum((forces[~is_rigid] @ sideways) ** 2 / prop.compliances[~is_rigid]) * lever**2
    )


def _held_along(restraint: Restraint, direction: Floats) -> Indices:
    """The nodes that it holds in that direction."""
    if isinstance(restraint, BedRestraint):
        return restraint.face.node_indices[:0]  # springs may be too soft to count
    if isinstance(restraint, MeanRestraint):
        rigid = restraint.tractions[restraint.compliances == 0]
        holds = np.abs(restraint.face.areas @ (rigid @ direction).T).max(initial=0) > 0.1
        return restraint.face.node_indices[: None if holds else 0]
    return restraint.nodes[np.abs(restraint.directions @ direction) > 0.9]
