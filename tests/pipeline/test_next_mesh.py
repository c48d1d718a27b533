"""Which requests for finer elements are met."""

from types import SimpleNamespace

import numpy as np

from bogiefem.checks.assessment import Context, Priority, SizeRequest
from bogiefem.checks.strength.assessment import StrengthAssessment
from bogiefem.loadcases.cases import Case, Loading
from bogiefem.pipeline.next_mesh import minor_cases, wanted_sizes
from bogiefem.stresses.bands import Band
from bogiefem.stresses.criteria import StressCriteria


def context_of(stresses, allowable, earlier=("a mesh",), factors=None):
    """Each stress with its error. Another kind of check finds the last case significant."""
    bands = [Band(value, value, value).widened(error) for value, error in stresses]
    body = SimpleNamespace(material=SimpleNamespace(yield_strength=1.5 * allowable))
    own = SimpleNamespace(stress_band=bands.__getitem__, body=body)
    level = SimpleNamespace(earlier=earlier, bodies=[own], criteria=StressCriteria())
    factors = factors or {}
    cases = [Case(name=str(case), safety_factor=factors.get(case)) for case in range(len(bands))]
    context = Context(level, Loading(cases=cases), None)
    other = SimpleNamespace(significant_cases=lambda: {len(bands) - 1})
    context.assessments.extend([StrengthAssessment(context), other])
    return context


def test_only_a_case_that_is_surely_far_below_the_worst_and_its_limits_is_minor():
    stresses = [(200, 0.01), (170, 0.01), (100, 0.3), *[(100, 0.05)] * 10]
    assert minor_cases(context_of(stresses, 230)) == set(range(3, 12))
    assert not minor_cases(context_of(stresses, 120))
    assert not minor_cases(context_of(stresses, 230, earlier=()))
    assert not minor_cases(context_of(stresses[:12], 230))
    assert minor_cases(context_of(stresses, 230, factors={5: 3})) == set(range(3, 12)) - {5}


def test_the_finest_request_of_each_priority_counts_and_a_minor_cases_does_not():
    requests = [
        SizeRequest(np.array([np.inf, np.inf])),
        SizeRequest(np.array([1, 4]), Priority.OTHER_VALUE, case=0),
        SizeRequest(np.array([3, 2]), Priority.OTHER_VALUE),
        SizeRequest(np.array([0.1, 0.1]), case=1),
    ]
    context = context_of([(100, 0)] * 13, 230)
    context.assessments[:] = [
        SimpleNamespace(significant_cases=lambda: {0}, size_requests=lambda _: requests)
    ]
    wanted = wanted_sizes(context, 0.02)
    assert {key: list(each.sizes) for key, each in wanted.items()} == {Priority.OTHER_VALUE: [1, 2]}
