"""Second-order (P-delta) stress and deflection: what a part's own deflection adds to them."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from bogiefem.checks.assessment import Context
from bogiefem.checks.buckling.case_modes import prestress_of
from bogiefem.checks.buckling.factor import Factor
from bogiefem.checks.deflection.assessment import DeflectionAssessment
from bogiefem.checks.eigen.held_part import held_part
from bogiefem.checks.judging import CYCLIC, judge
from bogiefem.core.arrays import Floats
from bogiefem.core.verdicts import Check, Limit, Verdict
from bogiefem.solver.eigen.lanczos import Operator
from bogiefem.solver.eigen.problems import Structure, second_order
from bogiefem.solver.eigen.softening import Prestress
from bogiefem.stresses.bands import Band
from bogiefem.stresses.mesh_level import DEFLECTION_OVER_ENERGY, MeshLevel
from bogiefem.stresses.model_level import ModelLevel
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
        self._held = functools.lru_cache(maxsize=1)(
            functools.partial(held_part, self._level, self._loading)
        )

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
            if band.ceiling * max(growth_bound(self._level, factor, check.kind), in_tension)
            > check.limit
        }
        if not bands:
            return {}
        fields, grown = self._increments(case, prestress, factor), {}
        margin = self._growth_margin(case, factor)
        for check, band in bands.items():
            each = (self._grown(check, band, case, field, margin) for field in fields)
            worst = max(each, key=lambda b: b.ceiling)
            if worst.ceiling > band.ceiling * (1 + LEAST_ERROR):
                label, limit = f"second-order {check.name}", Limit(check.limit)
                found = judge(worst, limit, label, name, check.unit, check.kind, cure)
                grown[check] = replace(found, body=check.body)
        return grown

    def doubts_on_fatigue(
        self, checks: Sequence[Check], case: int, factor: Factor, gains: Mapping[str, float]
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
        others, margin = list(still), self._growth_margin(case, factor)

        def is_overturned(check: Check, own: float) -> bool:
            body = level.body(check.body)
            of_others = max((body.stress_band(other).ceiling for other in others), default=0)
            added = gains.get(check.name, 1) * (own + (growth - 1) * of_others)
            return check.value * (1 + check.error) + added > check.limit

        passes = [
            check
            for check in checks
            if check.kind in CYCLIC and check.verdict is Verdict.PASS
            if is_overturned(check, (growth - 1) * level.body(check.body).stress_band(case).ceiling)
        ]
        if not passes:
            return {}
        prestress = prestress_of(level, self._loading, case)
        stresses = level.recover(self._increments(case, prestress, factor))
        added = margin * np.max([each.von_mises + each.errors for each in stresses], axis=0)
        note = (
            f"as the part spins in '{loaded.name}', its bending grows by up to {growth - 1:.0%}, "
            "which this leaves out. Stiffen the part, or lower its speed."
        )
        return {
            c: note
            for c in passes
            if is_overturned(c, added[level.nodes_of(level.body(c.body))].max())
        }

    def _structure(self, case: int) -> Structure:
        return self._held(case if self._level.part.interfaces else 0)

    def _growth_in_tension(self, case: int, prestress: Prestress) -> float:
        """A tie whose ends are moved apart sideways bends more sharply at them, up to so much."""
        if not self._level.part.is_moved(case):
            return 1
        share = softening_share(self._level.part, prestress.displacement)
        return most_growth(min(share, 0))

    def _band(self, check: Check, case: int) -> Band | None:
        if check.kind == "deflection":
            return self._deflections.band(check.name, case)
        return self._level.body(check.body).stress_band(case) if check.kind == "stress" else None

    def _increments(self, case: int, prestress: Prestress, factor: Factor) -> list[Floats]:
        """With the pressures as in the mode that governs, or both ways if that is not known."""
        structure = self._structure(case)
        softening = structure.softening(prestress)
        operators: list[Operator] = [] if factor.follows is False else [softening]
        if not (factor.follows or structure.is_conservative(softening)):
            operators.append(softening.dead)
        return [second_order(structure, each, prestress.displacement) for each in operators]

    def _growth_margin(self, case: int, factor: Factor) -> float:
        """How many times greater the growth is if the mesh is as much too stiff as it may be."""
        of_deflection = DEFLECTION_OVER_ENERGY * self._level.stresses[case].stiffness_error
        error = of_deflection + _UNCOMPUTED_MODE_ERROR if factor.error is None else factor.error
        band = factor.band
        if np.isinf(band.value):
            return 1 + error
        return (band.value - 1) / (max(band.value / (1 + error), band.floor) - 1)

    def _grown(self, check: Check, band: Band, case: int, added: Floats, margin: float) -> Band:
        if check.kind == "deflection":
            added = self._structure(case).without_travel(added, of_connections=True)
            field = self._level.solution.cases[case].displacement + added
            growth = self._deflections.greatest(check.name, field) / band.value
            most = 1 + margin * max(growth - 1, 0)
        else:
            body = self._level.body(check.body)
            field = body.solution.cases[case].mechanical + added[self._level.nodes_of(body)]
            growth, most = self._growth_of_stress(body, band, case, field, margin)
        return Band(growth * band.value, growth * band.floor, max(growth, most) * band.ceiling)

    def _growth_of_stress(
        self, level: MeshLevel, band: Band, case: int, field: Floats, margin: float
    ) -> tuple[float, float]:
        """Of the band's value, and the most of its ceiling. The peak may move."""
        peaks = level.peaks[case]
        stress = recover(level.mesh, level.body.material, field).von_mises
        # Of the highest stresses round each node: at a neutral axis a ratio would mean nothing.
        ratios = _highest_around(level, stress) / _highest_around(level, peaks.stress.von_mises)

        def growth(nodal: Floats, judged: float, by: Floats) -> float:
            capped = np.minimum(nodal, judged)  # a singular node counts for no more
            return float((capped * by).max() / capped.max())

        ceilings = np.where(peaks.judged > 0, peaks.judged + peaks.stress.errors, 0)
        most = growth(ceilings, band.ceiling, 1 + margin * np.maximum(ratios - 1, 0))
        return growth(peaks.judged, band.value, ratios), most


def growth_bound(level: ModelLevel, factor: Factor, kind: str = "stress") -> float:
    """The factor bounds the growth of the energy, of which a spring may hold nearly all.

    Nor does it bound the stress of a body that a contact barely loads in first order.
    """
    if kind == "stress" and (level.part.springs or level.part.interfaces):
        return factor.stress_growth
    if level.part.springs:
        return np.inf
    return factor.most_growth(kind)


def stress_growth(level: ModelLevel, case: int, increment: Floats, floor: float) -> float:
    """The most that any body's peak may grow by on any mesh, from the first term of the series."""
    pairs = zip(level.bodies, level.part.split(increment), strict=True)
    stressed = [(body, own) for body, (_, own) in pairs if body.stress_band(case).value]
    return max((_stress_growth(body, case, own, floor) for body, own in stressed), default=1)


def _stress_growth(level: MeshLevel, case: int, increment: Floats, floor: float) -> float:
    first = _highest_around(level, level.peaks[case].stress.von_mises)
    added = _highest_around(level, recover(level.mesh, level.body.material, increment).von_mises)
    shares = added / np.maximum(first, _POSSIBLE_PEAK * level.stress_band(case).value)
    return float(1 + _COARSE_MESH_MARGIN * shares.max() * floor / (floor - 1))


def _highest_around(level: MeshLevel, nodal: Floats) -> Floats:
    """Never zero, so that it can divide."""
    return np.maximum(highest_around(level.mesh.tets, nodal), 1e-300)
