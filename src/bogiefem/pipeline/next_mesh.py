"""Makes the mesh that the checks ask for, or as much of it as the budget allows."""

from collections.abc import Iterator

import numpy as np

from bogiefem.checks.assessment import Context, Priority
from bogiefem.core.arrays import Floats
from bogiefem.core.errors import RunError, TooLargeError
from bogiefem.meshes.generation.generate import generate, generate_ahead
from bogiefem.meshes.generation.size_forecast import foreseen_unknowns
from bogiefem.meshes.mesh import Mesh
from bogiefem.meshes.options import MOST_UNKNOWNS_OF_ALL_CASES
from bogiefem.meshes.size_field import SizeField
from bogiefem.pipeline.budget import Budget
from bogiefem.pipeline.plan import PartPlan
from bogiefem.pipeline.study import Study

# These are judgements. None enters an error band, so a poor value costs time or accuracy.
_FEW_CASES = 12  # up to so many, every case is refined for
_STEP_EXPONENTS = (1, 0.75, 0.5, 0.3)  # on the size ratios: tried in turn until a mesh fits
_FORECAST_MARGIN = 1.05  # on the forecast of unknowns, once it has proved too low


def minor_cases(context: Context) -> set[int]:
    """Among many cases, those that are too far below the worst and the limits to refine for.

    Some one of hundreds always asks for another mesh. But each has had its say in the second.
    """
    cases = set(range(len(context.loading.cases)))
    if len(cases) <= _FEW_CASES or not context.level.earlier:
        return set()
    return cases.difference(*(each.significant_cases() for each in context.assessments))


def wanted_sizes(context: Context, tolerance: float) -> dict[Priority, Floats]:
    """For each node [mm], or infinity. Only the priorities that ask for anything are there."""
    minor, wanted = minor_cases(context), dict[Priority, Floats]()
    for assessment in context.assessments:
        for request in assessment.size_requests(tolerance):
            if request.case not in minor and np.isfinite(request.sizes).any():
                wanted[request.priority] = np.minimum(
                    wanted.get(request.priority, np.inf), request.sizes
                )
    return wanted


def finer_mesh(
    study: Study,
    part: PartPlan,
    last: Mesh,
    wanted: dict[Priority, Floats],
    size_field: SizeField,
    budget: Budget,
) -> tuple[Mesh, SizeField]:
    """With the size field that it was made with, which adds to that of the last mesh."""
    of_the_run = budget.most_unknowns(last.nodes.size)
    limits = {
        "Raise mesh.max_unknowns": study.mesh.max_unknowns,
        "Take fewer cases": MOST_UNKNOWNS_OF_ALL_CASES // len(part.loading.cases),
    } | of_the_run
    cure, most = min(limits.items(), key=lambda limit: limit[1])
    underrating = 1.0
    for more in _refinements(last, wanted):
        foreseen = foreseen_unknowns(last, more)
        if underrating * foreseen <= most:
            mesh = generate(part.blueprint, study.mesh, study.faces, size_field + more, last.remedy)
            if np.array_equal(mesh.nodes, last.nodes):  # its answer would seem to confirm the last
                raise RunError("gmsh made the same mesh again. Try a smaller mesh.size.")
            if mesh.nodes.size <= most:
                return mesh, size_field + more
            underrating = _FORECAST_MARGIN * mesh.nodes.size / foreseen
        budget.was_reached |= cure in of_the_run
    excess = "not fit into the run's limits" if cure in of_the_run else f"have over {most} unknowns"
    raise TooLargeError(f"a finer mesh would {excess}. {cure}.")


def start_finer_mesh(
    study: Study, part: PartPlan, last: Mesh, wanted: dict[Priority, Floats], size_field: SizeField
) -> None:
    """Starts on the likely `finer_mesh`, while other assessments are still being made."""
    more = next(_refinements(last, wanted))
    if foreseen_unknowns(last, more) <= study.mesh.max_unknowns:
        generate_ahead(part.blueprint, study.mesh, size_field + more, last.remedy)


def _refinements(last: Mesh, wanted: dict[Priority, Floats]) -> Iterator[SizeField]:
    """All that is wanted, and then less and less of the most urgent."""
    present, urgent = last.node_sizes, wanted[min(wanted)]
    everything = np.min([*wanted.values()], axis=0)
    for sizes, exponent in [(everything, 1), *((urgent, each) for each in _STEP_EXPONENTS)]:
        marked = np.isfinite(sizes)
        yield SizeField(last.nodes[marked], (present * (sizes / present) ** exponent)[marked])
