"""The estimates of fatigue strength against pyLife, which they are taken from."""

import numpy as np
import pytest

from bogiefem.forces.formulas import fatigue_strength as ours

pandas = pytest.importorskip("pandas")
theirs = pytest.importorskip("pylife.strength.fkm_linear.fkm_functions").FkmLinearFunctions()
STRENGTHS, ROUGHNESSES = np.array([470.0, 700, 1100]), np.array([200.0, 25, 3.2])


@pytest.mark.parametrize("group", ["Steel", "Forg_Steel"])
def test_the_limit_and_its_factors(group):
    normal = pandas.Series(["normal"] * 3)
    constants = theirs.get_material_constants(pandas.Series([group] * 3), normal)
    limits = theirs.reversed_mat_strength_chap4(STRENGTHS, *constants, normal)
    assert ours.polished_limit(STRENGTHS, group == "Forg_Steel") == pytest.approx(np.array(limits))
    finish = np.array(["none"] * 3, dtype=object)
    factors = theirs.rough_factor(STRENGTHS, ROUGHNESSES, *constants, normal, finish)
    assert list(map(ours.roughness_factor, ROUGHNESSES, STRENGTHS)) == pytest.approx(list(factors))
    sensitivities = theirs.sm_sensitivity_chap4(STRENGTHS, *constants, normal)
    assert ours.mean_stress_sensitivity(STRENGTHS) == pytest.approx(np.array(sensitivities))


def test_the_mean_stress_factor():
    means = np.linspace(-4.05, 5.95, 41)
    factors = theirs.sm_factor((means - 1) / (means + 1), np.full(41, 0.25), means)
    assert 1 / ours.equivalent_amplitude(np.ones(41), means, 0.25) == pytest.approx(factors)
