"""Supports that push and never pull, as contact with the ground."""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array, diags_array

from bogiefem.loadcases.interfaces import Interface
from bogiefem.loadcases.restraints import LiftingRestraint
from bogiefem.meshes.queries.surface_points import quadrature
from bogiefem.meshes.queries.true_shape import true_shape
from bogiefem.meshes.surface import Surface


def on_bed(name: str, face: Surface, rate: float = np.inf) -> LiftingRestraint:
    """On springs with that total rate [N/mm], or on rigid ground."""
    points, areas = quadrature(face)
    interface = Interface.of(points, areas, true_shape(points).normals)
    flexibility = interface.averaging @ diags_array(face.area / rate / interface.areas)
    return LiftingRestraint(name, face, interface, csr_array(flexibility))


def on_one_spring(
    name: str, face: Surface, rate: float, *, is_suspension: bool
) -> LiftingRestraint:
    """It presses evenly, and lifts off as a whole."""
    bed = on_bed(name, face).interface
    mean = csr_array(bed.areas[None] / face.area)
    interface = replace(
        bed,
        corners=bed.corners[:1],
        areas=np.array([face.area]),
        spread=mean @ bed.spread,
        averaging=csr_array([[1.0]]),
        patterns=mean @ bed.patterns,
        to_nodes=csr_array(bed.to_nodes.sum(axis=1)[:, None]),
    )
    return LiftingRestraint(name, face, interface, csr_array([[1 / rate]]), is_suspension)
