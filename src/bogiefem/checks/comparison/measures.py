"""Reads each hand value's counterpart from the FE result."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from bogiefem.checks.assessment import Context
from bogiefem.checks.comparison.summary import Comparison
from bogiefem.core.arrays import Floats
from bogiefem.core.units import GRAVITY
from bogiefem.loadcases.cases import (
    Counterpart,
    ForceThrough,
    LowestFrequency,
    PeakStressIn,
    PolarInertia,
    Rate,
    Reading,
    ShearAt,
)
from bogiefem.stresses.case_result import CaseResult
from bogiefem.stresses.model_level import ModelLevel
from bogiefem.stresses.nodal.tensors import principal


def compare(
    counterpart: Counterpart, cases: Mapping[str, CaseResult], context: Context
) -> Comparison:
    level, measure, unit = context.level, counterpart.measure, "MPa"
    hand = float(counterpart.hand)
    if counterpart.for_weight:
        hand = counterpart.for_weight(GRAVITY * level.part.mass)
    if isinstance(measure, LowestFrequency):
        lowest = context.estimates()["frequency of mode 1"].value
        return Comparison(counterpart.name, counterpart.case, hand, lowest, "Hz", lowest / hand)
    case, nodes = cases[counterpart.case], level.mesh.nodes
    if isinstance(measure, Reading):
        readings: list[Any] = [*case.points, *case.sections, *case.lines, *case.contacts]
        value = getattr(next(r for r in readings if r.name == measure.of), measure.key)
        value = value if measure.component is None else value[measure.component]
        unit = measure.unit
    elif isinstance(measure, PeakStressIn):
        low, high = np.min(measure.box, axis=0), np.max(measure.box, axis=0)
        own = level.nodes_of(level.body(measure.body)) if measure.body else slice(None)
        outside = np.linalg.norm(nodes[own] - np.clip(nodes[own], low, high), axis=1)
        # On a very coarse mesh the box may hold no node, and then the nearest stands in.
        value = case.von_mises[own][outside == outside.min()].max()
    elif isinstance(measure, ForceThrough):
        force = next(c.force_n for c in case.connections if c.name == measure.connection)
        value, unit = np.dot(force, measure.direction), "N"
    elif isinstance(measure, ShearAt):
        tensors = [point.stress_mpa for point in case.points if point.name in measure.probes]
        value = np.ptp(principal(np.array(tensors)), axis=1).mean() / 2
    elif isinstance(measure, Rate):
        value, unit = _rate(measure, case.name, level), measure.unit
    elif isinstance(measure, PolarInertia):
        squares = np.sum(np.cross(nodes, measure.axis) ** 2, axis=1)
        value, unit = 1e-6 * level.part.nodal_masses @ squares, "kg·m²"
    else:
        forces = [case.reactions[support].force_n for support in measure.supports]
        value, unit = np.sum(forces, axis=0) @ measure.direction, "N"
    return Comparison(counterpart.name, case.name, hand, float(value), unit, float(value / hand))


def _rate(rate: Rate, case: str, level: ModelLevel) -> float:
    def loads_and_moves(name: str) -> Floats:
        index = level.part.case_names.index(name)
        return np.array([level.part.forces(index), level.solution.cases[index].mechanical])

    forces, moves = loads_and_moves(case) - (loads_and_moves(rate.beyond) if rate.beyond else 0)
    return float(rate.load**2 / np.sum(forces * moves) / rate.per_unit)
