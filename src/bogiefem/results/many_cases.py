"""What is kept and shown of a result whose cases are too many to keep and show them all."""

from bogiefem.core.verdicts import Verdict, governing
from bogiefem.results.result import Result
from bogiefem.stresses.case_result import CaseResult

MOST_CASES = 12  # that get pictures
_MOST_BYTES = 250e6  # of VTU files, unless the pictured cases alone take more
_BYTES_PER_UNKNOWN = 47  # at the most, where compression gains nothing
_MOST_PRINTED = 40


def cases_with_files(result: Result) -> set[str]:
    """The names of those that matter most."""
    fitting = int(_MOST_BYTES / (_BYTES_PER_UNKNOWN * result.mesh.dofs)) if result.mesh else 0
    return {case.name for case in ranked_cases(result)[: max(fitting, MOST_CASES)]}


def printed_cases(result: Result) -> set[str]:
    count = MOST_CASES if len(result.cases) > _MOST_PRINTED else None
    return {case.name for case in ranked_cases(result)[:count]}


def ranked_cases(result: Result) -> list[CaseResult]:
    """The governing case first, and the rest by their verdict and then by their utilisation."""
    decisive = governing(result.checks)
    ranks: dict[str | None, tuple[bool, int, float]] = {}
    for check in result.checks:
        used = 0 if check.kind == "agreement" else check.utilisation
        rank = (check is decisive, list(Verdict).index(check.verdict), used)
        ranks[check.case] = max(rank, ranks.get(check.case, rank))
    return sorted(result.cases, key=lambda case: ranks.get(case.name, ()), reverse=True)
