"""A study and its bounds, as the search for the lightest design sees them."""

import contextlib
import random
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from bogiefem.core.errors import InputError
from bogiefem.core.verdicts import Verdict
from bogiefem.pipeline.batch.engine import run_jobs
from bogiefem.pipeline.batch.jobs import BatchOptions
from bogiefem.pipeline.batch.outcome import Outcome
from bogiefem.pipeline.batch.reporting import overview, table
from bogiefem.pipeline.batch.reporting.findings import by_label
from bogiefem.pipeline.plan import make_plan
from bogiefem.pipeline.study import Study
from bogiefem.pipeline.study_file import load_study
from bogiefem.pipeline.variants.family import Family
from bogiefem.pipeline.variants.ranges import Variant
from bogiefem.pipeline.variants.space import Dimension
from bogiefem.pipeline.variants.surrogate import Design, Evaluation

_REFINE = "mesh.refine"
_TRIES = 500  # to find one design that can be built


@dataclass
class SizingProblem:
    family: Family
    dimensions: Sequence[Dimension]
    options: BatchOptions
    symbol: str | None = None  # of the hand calculation, to be minimised in place of the mass
    runs: dict[str, tuple[Variant, Outcome]] = field(default_factory=dict)

    @cached_property
    def study(self) -> Study:
        """Any design that can be built. If there is none, a key is probably mistyped."""
        chance = random.Random(0)
        for _ in range(_TRIES):
            with contextlib.suppress(InputError):
                return self.load(tuple(chance.randint(0, d.steps) for d in self.dimensions))
        return self.load(tuple(d.steps // 2 for d in self.dimensions))

    @property
    def title(self) -> str:
        return f"Sizing: {self.study.title}"

    @property
    def outcomes(self) -> list[Outcome]:
        return [outcome for _, outcome in self.runs.values()]

    def load(self, design: Design) -> Study:
        return load_study(self.family.path, self.family.overrides(self.variant(design)))

    def rows(self) -> list[table.Row]:
        rows = []
        for variant, outcome in self.runs.values():
            leading = {key: value for key, value in variant.items() if key != _REFINE}
            if _REFINE in variant:
                leading["mesh"] = "refined" if variant[_REFINE] else "quick"
            if self.symbol:
                leading[self.symbol] = outcome.figures and outcome.figures.values[self.symbol][0]
            rows.append(table.row_of(outcome, leading))
        return rows

    def by_hand(self, design: Design) -> Evaluation | None:
        try:
            sheet = make_plan(self.load(design)).sheet
        except InputError:
            return None
        if self.symbol and not sheet[self.symbol].value > 0:
            raise InputError(f"{self.symbol} is not above 0 within the bounds. Minimise another.")
        utilisations = {label: check.utilisation for label, check in by_label(sheet.checks).items()}
        passes = all(check.verdict is Verdict.PASS for check in sheet.checks)
        return Evaluation(sheet[self.symbol].value if self.symbol else None, utilisations, passes)

    def quickly(self, designs: Sequence[Design]) -> list[Evaluation | None]:
        return self._solve(designs, refine=False)

    def converged(self, design: Design) -> Evaluation | None:
        return self._solve([design], refine=True)[0]

    def _solve(self, designs: Sequence[Design], *, refine: bool) -> list[Evaluation | None]:
        variants = [self.variant(design, refine=refine) for design in designs]

        def record(outcomes: list[Outcome]) -> None:
            for variant, outcome in zip(variants, outcomes, strict=True):
                self.runs[outcome.job.name] = variant, outcome
            overview.write(self.family.folder, self.title, self.rows())

        jobs = [self.family.job(variant) for variant in variants]
        options = replace(self.options, report=refine and self.options.report)
        return [self._evaluation(outcome, refine) for outcome in run_jobs(jobs, options, record)]

    def _evaluation(self, outcome: Outcome, refined: bool) -> Evaluation | None:
        if (figures := outcome.figures) is None:
            return None
        # A check passes only if its error fits under the limit too. One mesh's is far too wide.
        utilisations = {
            label: check.utilisation * (1 + refined * check.error)
            for label, check in by_label(figures.checks).items()
            if check.kind not in ("hand", "agreement")
        }
        objective = figures.values[self.symbol][0] if self.symbol else figures.mass_kg
        return Evaluation(objective, utilisations, figures.verdict is Verdict.PASS)

    def variant(self, design: Design, *, refine: bool | None = None) -> Variant:
        variant = {
            d.key: d.written(place) for d, place in zip(self.dimensions, design, strict=True)
        }
        return variant | ({_REFINE: refine} if refine is not None and self.study.part else {})
