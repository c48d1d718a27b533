"""Each case's limited deflections on one mesh, with their errors."""

import functools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from bogiefem.checks.assessment import Assessment, Context, Findings, Priority, SizeRequest
from bogiefem.checks.deflection.error_field import element_shares, locking_weights, nodal_errors
from bogiefem.checks.deflection.table import Limits
from bogiefem.checks.display import magnitudes
from bogiefem.checks.eigen.held_part import held_part, held_parts
from bogiefem.checks.judging import if_proven, judge
from bogiefem.core.arrays import Floats, Indices
from bogiefem.core.verdicts import Limit
from bogiefem.loadcases.cases import AtRest
from bogiefem.solver.eigen.structure import Structure
from bogiefem.stresses.bands import UNCONFIRMED_MARGIN, Band
from bogiefem.stresses.mesh_level import DEFLECTION_OVER_ENERGY
from bogiefem.stresses.refinement.edges import finest_at_edges
from bogiefem.stresses.refinement.sizes import (
    energy_steps,
    if_worth_a_mesh,
    is_minor,
    least_tolerance,
    sizes_of_steps,
    without_marginal_sizes,
    without_stalled,
)

# Both are judgements. Too low a value of the first risks a wrong pass.
_FAR_BELOW = 4  # times under its limit, besides any locking: such a deflection needs no more solves
_LEAST_STEP = 0.35  # of an element's size, as a weighted error can be many times the true one

Deflections = list[dict[str, float]]  # [mm], for each case by the check's name


class DeflectionAssessment(Assessment):
    def __init__(self, limits: Limits, context: Context, last: Deflections | None) -> None:
        self._context, self._level, self._last = context, context.level, last
        self._limits = limits
        self._values = [
            {name: self.greatest(name, case.displacement) for name in self._limits}
            for case in self._level.solution.cases
        ]
        near = _FAR_BELOW * locking_weights(self._level.mesh).max() if limits else 0
        cases = [
            case
            for case, values in enumerate(self._values)
            if any(near * values[name] > limits[name].value for name in limits)
        ]
        self._worst: dict[tuple[str, int], tuple[int, float]] = {}  # the node, and its ceiling
        if cases:
            with context.stage("post", "estimating the deflections' errors"):
                self._estimate(cases)

    def greatest(self, name: str, displacement: Floats) -> float:
        """Among the nodes that the check of this name covers [mm]."""
        return float(magnitudes(displacement[self._nodes(name)]).max())

    def band(self, name: str, case: int) -> Band:
        band = self._by_energy(name, case)
        hidden = band.value + float(self._hidden(case).max())
        return replace(band, ceiling=max(band.ceiling, hidden, self._local_ceiling(name, case)))

    def record(self) -> Deflections:
        return self._values

    def size_requests(self, tolerance: float) -> Iterator[SizeRequest]:
        structure = functools.lru_cache(maxsize=1)(self._structure)
        for name, case, band, limit in self._bands():
            priority = Priority.VERDICT if band.straddles(limit) else Priority.GOVERNING_VALUE
            yield SizeRequest(self._sizes(name, case, tolerance, structure), priority, case)

    def significant_cases(self) -> set[int]:
        return {case for _, case, band, limit in self._bands() if not is_minor(band, limit)}

    def conclude(self, findings: Findings) -> None:
        cases = self._context.loading.cases
        for index, case in enumerate(cases):
            for name, (_, limit) in self._limits.items():
                if self._values[index][name] or not isinstance(case, AtRest):
                    band, cure = self.band(name, index), findings.cure
                    check = judge(band, Limit(limit), name, case.name, "mm", "deflection", cure)
                    findings.checks.append(if_proven(check, self._level.model, index, findings))
        # Each follows the stress check of its case.
        places: dict[str | None, int] = {case.name: index for index, case in enumerate(cases)}
        findings.checks.sort(key=lambda check: places.get(check.case, len(cases)))

    def _sizes(
        self, name: str, case: int, tolerance: float, structure: Callable[[int], Structure]
    ) -> Floats:
        """For each node [mm], or infinity. Singular edges are pursued only near the limit."""
        level, mesh, errors = (
            self._level,
            self._level.mesh,
            self._level.stresses[case].energy_errors,
        )
        band, limit = self.band(name, case), self._limits[name].value
        is_near = band.floor <= limit < band.value * (1 + UNCONFIRMED_MARGIN * band.error)
        finest = level.joined(lambda body: finest_at_edges(body, is_open=band.straddles(limit)))
        touched = level.joined(lambda body: body.estimator.singular.touched)
        least = least_tolerance(mesh, touched, errors, finest if is_near else None)
        allowed = band.narrowed(max(tolerance, 2 * least), limit)
        steps = energy_steps(mesh, errors, self._by_energy(name, case).error / allowed)
        ceiling = self._local_ceiling(name, case)
        if ceiling > band.value * (1 + allowed) and not is_minor(band, limit):
            node = self._worst[name, case][0]
            direction = level.solution.cases[case].displacement[node]
            with self._context.stage("post", "finding where a deflection's error comes from"):
                errors = element_shares(
                    structure(case if level.part.interfaces else 0), errors, node, direction
                )
            local = energy_steps(mesh, errors, band.error / allowed)
            steps = np.minimum(steps, np.maximum(local, _LEAST_STEP))
        if not is_near:
            steps = level.joined(lambda b: without_stalled(b, case, steps[level.nodes_of(b)]))
        is_locked = self._hidden(case) > band.narrowed(tolerance, limit) * band.value / 2
        sizes = sizes_of_steps(mesh, steps, is_locked)
        on_flank = level.joined(lambda body: body.peaks[case].on_flank)
        sizes = np.where(on_flank, np.maximum(sizes, finest), sizes)
        if is_locked.any():
            return without_marginal_sizes(mesh, sizes)
        return if_worth_a_mesh(mesh, sizes, errors)

    def _hidden(self, case: int) -> Floats:
        return self._level.joined(lambda body: body.peaks[case].hidden.deflections)

    def _bands(self) -> Iterator[tuple[str, int, Band, float]]:
        for case in range(len(self._values)):
            for name, (_, limit) in self._limits.items():
                yield name, case, self.band(name, case), limit

    def _by_energy(self, name: str, case: int) -> Band:
        """From the error of the whole part's energy, and the change since the last mesh."""
        value = self._values[case][name]
        change = abs(self._last[case][name] / value - 1) if self._last and value else 0
        error = DEFLECTION_OVER_ENERGY * self._level.stresses[case].stiffness_error + change
        return Band(value, value * max(1 - error, 0), value * (1 + error))

    def _nodes(self, name: str) -> Indices:
        mesh, face = self._level.mesh, self._limits[name].face
        return mesh.face(face).node_indices if face else np.arange(len(mesh.nodes))

    def _structure(self, case: int) -> Structure:
        return held_part(self._level, self._context.loading, case)

    def _estimate(self, cases: Sequence[int]) -> None:
        solved = self._level.solution.cases
        for structure, own in held_parts(self._level, self._context.loading, cases):
            errors = nodal_errors(structure, [solved[case].mechanical for case in own])
            for case, further in zip(own, errors, strict=True):
                ceilings = magnitudes(solved[case].displacement) + further
                for name in self._limits:
                    nodes = self._nodes(name)
                    node = int(nodes[ceilings[nodes].argmax()])
                    self._worst[name, case] = node, float(ceilings[node])

    def _local_ceiling(self, name: str, case: int) -> float:
        return self._worst[name, case][1] if (name, case) in self._worst else 0
