"""A lower bound by beam theory on the column mode that a plane of symmetry hides.

It is Euler's load, with Lyapunov's inequality for an uneven column and Dunkerley's formula for the
tilt on springs. The other constants are judgements. A mode that they miss can give a wrong pass.
"""

import math
from functools import cached_property

import numpy as np

from bogiefem.core.arrays import Floats, Indices
from bogiefem.loadcases.restraints import (
    BedRestraint,
    MeanRestraint,
    NodalRestraint,
    TwoWayRestraint,
)
from bogiefem.loadcases.rigid import ALIGNED
from bogiefem.meshes.surface import Surface
from bogiefem.solver.assembly import stiffness_matrix
from bogiefem.stresses.model_level import ModelLevel
from bogiefem.stresses.nodal.tensors import as_matrices

SLICES = 10  # along the part's length
_LEAST_SPAN = 0.5  # of the part's length: a shorter sliding face is a pad
_LEAST_SLENDERNESS = 20  # buckling length over radius of gyration: a stockier part is no column
_LYAPUNOV = math.pi**2 / 4  # how much more than on average the worst slice can count
_HOLDS_ALONG = 0.9  # the cosine from which a nodal restraint holds a direction
_LEAST_HOLDING_FORCE = 0.1  # of a mean restraint's unit reaction, for the same


class EquivalentBeam:
    """The part along its longest axis within a plane, in slices."""

    def __init__(
        self,
        level: ModelLevel,
        name: str,
        face: Surface,
        normal: Floats,
        normals: list[Floats],
        props: list[TwoWayRestraint],
    ) -> None:
        self._level, self.name, mesh = level, name, level.mesh
        points = np.concatenate([p.values @ mesh.nodes[p.tets] for p in mesh.integration])
        offsets = points.reshape(-1, 3) - mesh.centroid
        volumes = np.concatenate([part.volumes.ravel() for part in mesh.integration])
        within = offsets - np.outer(offsets @ normal, normal)
        self._axis = axis = np.linalg.eigh(within.T @ (within * volumes[:, None]))[1][:, -1]
        along = (mesh.nodes - mesh.centroid) @ axis
        start, length = along.min(), np.ptp(along)
        self._places = (along - start) / length * SLICES  # of the nodes, counted in slices

        def squares_at(points: Floats) -> Floats:
            """Of the distance from the neutral plane."""
            for other in normals:
                if ALIGNED < abs(normal @ other) < 1 - ALIGNED and abs(axis @ other) < ALIGNED:
                    # A sector of a body of revolution, about the line where the planes meet.
                    both = np.array([normal, other])
                    gaps = points @ both.T - (mesh.nodes @ both.T).max(axis=0)
                    return np.asarray(np.sum(gaps @ np.linalg.inv(both @ both.T) * gaps, 1) / 2)
            return np.asarray(((points - face.centroid) @ normal) ** 2)

        self._slice_length = length / SLICES
        self._is_sector = any(ALIGNED < abs(normal @ other) < 1 - ALIGNED for other in normals)
        squares = squares_at(offsets + mesh.centroid)
        slices = np.clip((offsets @ axis - start) / length * SLICES, 0, SLICES - 1).astype(int)
        areas, moments = (
            np.bincount(slices, volumes * weight, SLICES) * SLICES / length
            for weight in (1, squares)
        )
        self._areas, self._moments = (np.where(areas > 0, x, np.inf) for x in (areas, moments))

        held = np.concatenate(
            [self._places[_held_along(r, normal)] for r in props] + [[SLICES / 2]]
        )
        is_propped = held.min() <= 1 and held.max() >= SLICES - 1
        self._length = length if is_propped else 2 * length  # as pinned, or as a cantilever
        # Without a clamp or two props, only springs keep it upright [N·mm/rad].
        pivots, rate = held[:-1], 0.0
        for prop in props:
            if isinstance(prop, NodalRestraint):
                rate += math.inf if np.abs(prop.directions @ axis).max() > _HOLDS_ALONG else 0
                continue
            place = self._places[prop.face.node_indices].mean()
            lever = np.abs(pivots - place).min() * length / SLICES if len(pivots) else 0
            square = np.average(squares_at(prop.face.points), weights=prop.face.areas)
            rate += _tilting_rate(prop, axis, normal, float(square), float(lever))
        self._tilt = float(length / rate) if rate and not is_propped else 0.0
        gyration = np.sqrt(np.min(moments[areas > 0] / areas[areas > 0]))
        self.is_slender = bool(
            np.ptp(self._places[face.node_indices]) >= _LEAST_SPAN * SLICES
            and self._length > _LEAST_SLENDERNESS * gyration
        )

    def buckling(self, displacement: Floats, tensors: Floats) -> tuple[float, float] | None:
        """The least factor, and force over area in the worst slice [MPa]. None in tension."""
        # Pressure in a bore thrusts like a force. That is half the sum of the stresses across it.
        across = tensors[:, :3].sum(axis=1) - as_matrices(tensors) @ self._axis @ self._axis
        slices = np.minimum(self._places, SLICES - 1).astype(int)
        thrusts = np.bincount(slices, self._level.mesh.nodal_volumes * across / 2, SLICES)
        thrusts = np.maximum(thrusts / self._slice_length, 0) * self._is_sector
        forces = np.maximum(thrusts - displacement.ravel() @ self._normal_forces, 0)
        over_rigidity = forces / (self._level.softest.E * self._moments)
        if not over_rigidity.any():
            return None
        worst = min(over_rigidity.max(), _LYAPUNOV * over_rigidity.mean())
        stress = (forces / self._areas)[over_rigidity.argmax()]
        inverse = worst * (self._length / math.pi) ** 2 + forces.max() * self._tilt  # Dunkerley
        return float(1 / inverse), float(stress)

    @cached_property
    def _normal_forces(self) -> Floats:
        """(unknown, slice), by virtual work: a sum of stresses would take bending for a force."""
        ramps = np.clip(self._places[:, None] - np.arange(SLICES), 0, 1)
        stretches = (ramps[:, None] * self._axis[:, None]).reshape(-1, SLICES)
        return np.asarray(
            stiffness_matrix(self._level.mesh, *self._level.part.materials) @ stretches
        )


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


def _held_along(restraint: TwoWayRestraint, direction: Floats) -> Indices:
    """The nodes that it holds in that direction."""
    if isinstance(restraint, BedRestraint):
        return restraint.face.node_indices[:0]  # springs may be too soft to count
    if isinstance(restraint, MeanRestraint):
        rigid = restraint.tractions[restraint.compliances == 0]
        holds = (
            np.abs(restraint.face.areas @ (rigid @ direction).T).max(initial=0)
            > _LEAST_HOLDING_FORCE
        )
        return restraint.face.node_indices[: None if holds else 0]
    return restraint.nodes[np.abs(restraint.directions @ direction) > _HOLDS_ALONG]
