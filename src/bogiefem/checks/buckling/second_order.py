"""Second-order (P-delta) stress and deflection: what a part's own deflection adds to them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from bogiefem.checks.assessment import Context
from bogiefem.checks.buckling.case_modes import prestress_of
from bogiefem.checks.buckling.factor import Factor
from bogiefem.checks.deflection.assessment import DeflectionAssessment
from bogiefem.checks.eigen.held_part import held_part
from bogiefem.checks.judging import judge
from bogiefem.core.arrays import Floats
from bogiefem.core.verdicts import Check, Limit, Verdict
from bogiefem.solver.eigen.lanczos import Operator
from bogiefem.solver.eigen.problems import Structure, second_order
from bogiefem.solver.eigen.softening import Prestress
from bogiefem.stresses.bands import Band
from bogiefem.stresses.mesh_level import DEFLECTION_OVER_ENERGY, MeshLevel
from bogiefem.stresses.nodal.neighbours import highest_around
from bogiefem.stresses.nodal.recovery import LEAST_ERROR, recover
from bogiefem.stresses.stiffening import most_growth, softening_share

# These are judgements. Less of the first two, or more of the third, risks a wrong pass.
_COARSE_MESH_MARGIN = 2  # how many times more growth a finer mesh may show
_UNCOMPUTED_MODE_ERROR = 0.1  # of a mode that was not computed, beyond that of the deflection
_POSSIBLE_PEAK = 0.5  # of the peak: a finer mesh may find the peak wherever this one has so much


class SecondOrder:
    def __init__(self, context: Context) -> None:
        self._level, self._loading = context.level, context.loading
        self._deflections = context.assessment(DeflectionAssessment)

    def checks(
        self, linear: Sequence[Check], case: int, factor: Factor, cure: str
    ) -> dict[Check, Check]:
        """For each of the case's passes that growth may matter to, the same by second order."""
        prestress = prestress_of(self._level, self._loading, case)
        name, in_tension = self._loading.cases[case].name, self._growth_in_tension(case, prestress)
        bands = {
            check: band
            for check in linear
            if check.case == name and check.verdict is Verdict.PASS
            if (band := self._band(check, case))
            if band.ceiling * max(factor.most_growth(check.kind), in_tension) > check.limit
        }
        if not bands:
            return {}
        fields, grown = self._displacements(prestress, factor), {}
        margin = self._growth_margin(case, factor)
        for check, band in bands.items():
            each = (self._grown(check, band, case, field, margin) for field in fields)
            worst = max(each, key=lambda b: b.ceiling)
            if worst.ceiling > band.ceiling * (1 + LEAST_ERROR):
                label, limit = f"second-order {check.name}", Limit(check.limit)
                grown[check] = judge(worst, limit, label, name, check.unit, check.kind, cure)
        return grown

    def doubts_on_fatigue(
        self, checks: Sequence[Check], case: int, factor: Factor
    ) -> dict[Check, str]:
        """The passes, which rest on first-order stresses, that a case's whirl could overturn.

        Half of what it adds to its own stress may go into an amplitude and half into a mean, so
        all of it counts. It also magnifies the bending of any case that `steady` adds it to.
        """
        level, loaded = self._level, self._loading.cases[case]
        if not loaded.spins:
            return {}
        growth = replace(factor, stress_growth=np.inf).most_growth("stress")
        still = (index for index, other in enumerate(self._loading.cases) if not other.spins)
        of_others = (growth - 1) * max((level.stress_band(c).ceiling for c in still), default=0)

        def overturned(own: float) -> list[Check]:
            passes = (c for c in checks if c.kind == "fatigue" and c.verdict is Verdict.PASS)
            return [c for c in passes if c.value * (1 + c.error) + own + of_others > c.limit]

        if not overturned((growth - 1) * level.stress_band(case).ceiling):
            return {}
        prestress = prestress_of(level, self._loading, case)
        increments = (f - prestress.displacement for f in self._displacements(prestress, factor))
        stresses = (recover(level.mesh, level.body.material, each) for each in increments)
        added = max((each.von_mises + each.errors).max() for each in stresses)
        added *= self._growth_margin(case, factor)
        note = (
            f"as the part spins in '{loaded.name}', its bending grows by up to {growth - 1:.0%}, "
            "which this leaves out. Stiffen the part, or lower its speed."
        )
        return dict.fromkeys(overturned(added), note)

    @cached_property
    def _structure(self) -> Structure:
        return held_part(self._level, self._loading)

    def _growth_in_tension(self, case: int, prestress: Prestress) -> float:
        """A tie whose ends are moved apart sideways bends more sharply at them, up to so much."""
        if not self._level.body.is_moved(case):
            return 1
        share = softening_share(self._level, prestress.displacement)
        return most_growth(min(share, 0))

    def _band(self, check: Check, case: int) -> Band | None:
        if check.kind == "deflection":
            return self._deflections.band(check.name, case)
        return self._level.stress_band(case) if check.kind == "stress" else None

    def _displacements(self, prestress: Prestress, factor: Factor) -> list[Floats]:
        """With the pressures as in the mode that governs, or both ways if that is not known."""
        softening = self._structure.softening(prestress)
        operators: list[Operator] = [] if factor.follows is False else [softening]
        if not (factor.follows or self._structure.is_conservative(softening)):
            operators.append(softening.dead)
        first = prestress.displacement
        return [first + second_order(self._structure, operator, first) for operator in operators]

    def _growth_margin(self, case: int, factor: Factor) -> float:
        """How many times greater the growth is if the mesh is as much too stiff as it may be."""
        of_deflection = DEFLECTION_OVER_ENERGY * self._level.peaks[case].stress.stiffness_error
        error = of_deflection + _UNCOMPUTED_MODE_ERROR if factor.error is None else factor.error
        band = factor.band
        if np.isinf(band.value):
            return 1 + error
        return (band.value - 1) / (max(band.value / (1 + error), band.floor) - 1)

    def _grown(self, check: Check, band: Band, case: int, field: Floats, margin: float) -> Band:
        if check.kind == "deflection":
            growth = self._deflections.greatest(check.name, field) / band.value
            most = 1 + margin * max(growth - 1, 0)
        else:
            growth, most = self._growth_of_stress(band, case, field, margin)
        return Band(growth * band.value, growth * band.floor, max(growth, most) * band.ceiling)

    def _growth_of_stress(
        self, band: Band, case: int, field: Floats, margin: float
    ) -> tuple[float, float]:
        """Of the band's value, and the most of its ceiling. The peak may move."""
        level, peaks = self._level, self._level.peaks[case]
        stress = recover(level.mesh, level.body.material, field).von_mises
        # Of the highest stresses round each node: at a neutral axis a ratio would mean nothing.
        ratios = _highest_around(level, stress) / _highest_around(level, peaks.stress.von_mises)

        def growth(nodal: Floats, judged: float, by: Floats) -> float:
            capped = np.minimum(nodal, judged)  # a singular node counts for no more
            return float((capped * by).max() / capped.max())

        ceilings = np.where(peaks.judged > 0, peaks.judged + peaks.stress.errors, 0)
        most = growth(ceilings, band.ceiling, 1 + margin * np.maximum(ratios - 1, 0))
        return growth(peaks.judged, band.value, ratios), most


def stress_growth(level: MeshLevel, case: int, increment: Floats, floor: float) -> float:
    """The most that the peak may grow by on any mesh, from the first term of the series."""
    first = _highest_around(level, level.peaks[case].stress.von_mises)
    added = _highest_around(level, recover(level.mesh, level.body.material, increment).von_mises)
    shares = added / np.maximum(first, _POSSIBLE_PEAK * level.stress_band(case).value)
    return float(1 + _COARSE_MESH_MARGIN * shares.max() * floor / (floor - 1))


def _highest_around(level: MeshLevel, nodal: Floats) -> Floats:
    """Never zero, so that it can divide."""
    return np.maximum(highest_around(level.mesh.tets, nodal), 1e-300)
