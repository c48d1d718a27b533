from types import SimpleNamespace

from bogiefem.stresses.bands import Band
from bogiefem.stresses.refinement.sizes import minor_cases


def trial(stresses, earlier=("a mesh",)):
    """Each stress with its error. Only the last case comes near its limit of deflection."""
    bands = [Band(value, value, value).widened(error) for value, error in stresses]
    return SimpleNamespace(
        peaks=bands,
        earlier=earlier,
        stress_band=bands.__getitem__,
        deflection_bands=lambda case: {"d": (Band(1, 1, 1), 1.1 if case == len(bands) - 1 else 9)},
    )


def test_only_a_case_that_is_surely_far_below_the_worst_and_its_limits_is_minor():
    stresses = [(200, 0.01), (170, 0.01), (100, 0.3), *[(100, 0.05)] * 10]
    assert minor_cases(trial(stresses), allowable=230) == set(range(3, 12))
    assert not minor_cases(trial(stresses), allowable=120)
    assert not minor_cases(trial(stresses, earlier=()), allowable=230)
    assert not minor_cases(trial(stresses[:12]), allowable=230)
