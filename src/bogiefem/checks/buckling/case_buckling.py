"""One case's buckling checks: elastic and, in a stocky part, inelastic."""

from collections.abc import Iterator
from dataclasses import replace

from bogiefem.checks.assessment import Findings
from bogiefem.checks.buckling.case_modes import (
    LEAST_SEARCH,
    CaseModes,
    elastic_factor_for,
    needed_factor,
)
from bogiefem.checks.buckling.mirrored import HiddenMode
from bogiefem.checks.buckling.summary import BucklingResult
from bogiefem.checks.buckling.table import Buckling
from bogiefem.checks.eigen.modes import add_shape
from bogiefem.checks.judging import judge, noted
from bogiefem.core.formatting import format_number
from bogiefem.core.verdicts import Check, Limit, Verdict
from bogiefem.loadcases.cases import Loading
from bogiefem.stresses.bands import Band
from bogiefem.stresses.model_level import ModelLevel

_TIPS = (
    "the part is free to turn, and these loads would tip it over at once. The factor shown is "
    "with that turn held. Add the supports that guide the real part, or set checks.guided = true."
)
_NOT_CONSERVATIVE = {
    True: "the pressure is not conservative. This is with it staying normal to its face.",
    False: "the pressure is not conservative. This is with it keeping its direction, which is "
    "worse than staying normal to its face.",
}


class CaseBuckling:
    def __init__(
        self,
        level: ModelLevel,
        table: Buckling,
        loading: Loading,
        case: int,
        modes: CaseModes,
    ) -> None:
        self.name, self.index, self.modes = loading.cases[case].name, case, modes
        self.spectrum, self._level, self._table = modes.spectrum, level, table
        self._by_hand = loading.struts.get(self.name)
        self._least_inelastic = table.min_factor or (
            self._by_hand.limit if self._by_hand else table.required
        )

    @property
    def limit(self) -> float:
        """The elastic factor that the verdict turns on: Johnson's may ask for more."""
        inelastic = max(
            elastic_factor_for(self._least_inelastic, each.stress, each.strength) / each.over_lowest
            for each in self.modes.working
        )
        is_open = self._by_hand is None and inelastic < self.spectrum.lowest().value
        return max(self._table.required, inelastic if is_open else 0)

    def conclude(self, findings: Findings, mirrored: HiddenMode | None) -> BucklingResult:
        spectrum, mesh, layers = self.spectrum, self._level.mesh, []
        checks = list(self._checks(findings.cure, self._doubt(mirrored)))
        findings.checks += checks
        factors = spectrum.values[: self._table.modes].tolist()
        for index, value in enumerate(factors):
            name = f"buckling_{index + 1}_{self.name}"
            caption = f"Buckling mode {index + 1} of {self.name}, factor {format_number(value, 4)}"
            layers.append(add_shape(findings, name, caption, mesh, spectrum.shapes[index]))
        return BucklingResult(
            self.name,
            tuple(factors),
            tuple(spectrum.reported_errors(len(factors)).tolist()),
            tuple(layers),
            self.modes.searched_to,
            self.modes.working[0].critical(factors[0]) if factors else None,
            checks[1].value if len(checks) > 1 else None,
        )

    def _doubt(self, mirrored: HiddenMode | None) -> str:
        least = self._table.required
        if mirrored and mirrored.factor < needed_factor(
            least, least, mirrored.stress, self._level.strength
        ):
            return f"{mirrored.finding} {mirrored.cure}."
        return _TIPS if self.modes.tips else ""

    def _checks(self, cure: str, doubt: str) -> Iterator[Check]:
        def check(name: str, band: Band, least: float, *notes: str) -> Check:
            limit = Limit(least, is_minimum=True)
            judged = judge(band, limit, name, self.name, "", "buckling", cure)
            if doubt and judged.verdict is not Verdict.FAIL:
                return replace(judged, verdict=Verdict.INCONCLUSIVE, note=doubt)
            return noted(judged, *notes)

        elastic, least = self.spectrum.lowest(), self._table.required
        unproven = self.spectrum.doubt(self.limit)
        if not len(self.spectrum.values):
            shown = min(LEAST_SEARCH * least, elastic.value)
            ended = Band(shown, min(elastic.floor, shown), shown)
            note = unproven or "no mode was found, so the factor is higher."
            yield check("buckling factor", ended, least, note)
            return
        pressure = "" if self.modes.follows is None else _NOT_CONSERVATIVE[self.modes.follows]
        yield check("buckling factor", elastic, least, pressure, unproven)
        mode = min(self.modes.working, key=lambda each: each.inelastic_factor(elastic.value))
        if (critical := mode.critical(elastic.value)) > mode.strength / 2:
            found = (
                f"{'in a higher mode, ' * (mode is not self.modes.working[0])}the elastic buckling "
                f"stress of {format_number(critical, 4)} MPa is above "
                f"{'' if critical > mode.strength else 'half '}the yield strength, so the part "
                "does not reach the elastic factor."
            )
            if self._by_hand is None:
                ends = map(mode.inelastic_factor, vars(elastic).values())
                band, by = Band(*ends), "Johnson's parabola"
            else:
                band, by = Band(*[min(self._by_hand.value, elastic.floor)] * 3), "The hand check"
            yield check(
                "inelastic buckling factor", band, self._least_inelastic, f"{found} {by} governs."
            )
