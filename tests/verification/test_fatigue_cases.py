"""The fatigue check against hand calculations."""

import math

import pytest
from bars import BAR, bar_in_fatigue, checks_of, pull
from helpers import PLANES, SYMMETRY, block_study, verification_study

import bogiefem


def test_bar(verify):
    """Fatigue of a bar of S355NL.

    It goes from −40 to 160 MPa, with Rz 25 µm and a safety factor of 1.5. The references are worked
    by hand from the FKM formulas, as pyLife gives them, with a tensile strength of 470 MPa.
    """
    fatigue = {"between": ["low", "high"], "roughness": 25}
    material, cases = {"grade": "S355NL", "thickness": 10}, [pull("low", -40), pull("high", 160)]
    result = bogiefem.run(
        block_study(BAR, size=10, material=material, cases=cases, checks={"fatigue": fatigue})
    )
    (spot,), (check,) = result.fatigue.hot_spots, checks_of(result, "fatigue")
    limit = 0.45 * 470 * (1 - 0.22 * math.log10(25) * math.log10(2 * 470 / 400))
    verify("amplitude, MPa", spot.amplitude_mpa, 100, within=0.001)
    verify("mean, MPa", spot.mean_mpa, 60, within=0.001)
    verify("utilisation", check.utilisation, 1.5 * (100 + 0.0645 * 60) / limit, within=0.001)


def test_miner(verify):
    """Miner's sum and the life.

    The bar meets 1000 reversals of 180 MPa and 10⁶ of 60 MPa in 10 000 km. The S-N curve has a
    slope of 5 and its knee at 10⁶ cycles of 150 MPa, and the safety factor is 1.5.
    """
    cases = [pull(f"{s:+}", s) for s in (180, -180, 60, -60)]
    cycles = [
        {"name": "rare", "between": ["+180", "-180"], "count": 1000},
        {"name": "common", "between": ["+60", "-60"], "count": 1e6},
    ]
    for rule, common in (("elementary", 0.6**5), ("haibach", 0.6**9), ("original", 0)):
        curve = {"slope": 5, "knee_cycles": 1e6, "below_knee": rule}
        life = curve | {"distance": 10_000, "required": 200_000}
        result = bogiefem.run(bar_in_fatigue(cases, cycles=cycles, life=life))
        damage = 1e-3 * 1.8**5 + common
        verify(f"{rule}: damage", result.fatigue.life.damage, 20 * damage, within=0.001)
        verify(f"{rule}: life, km", result.fatigue.life.life_km, 10_000 / damage, within=0.001)
        assert result.verdict == ("fail" if 20 * damage > 1 else "pass")


def test_hot_spot_of_its_own(verify):
    """A fatigue hot spot that is no case's peak.

    A plate with a hole of a tenth of its width is steadily pulled across, which puts every static
    peak on one side of the hole. A small pull along it comes and goes, and has its peak a quarter
    of a turn away, where only the fatigue check asks for a finer mesh. The reference is the fit to
    Howland's solution, which is good to about 1 %.
    """
    steady = {"on": "side", "kind": "pressure", "pressure": -60}
    cases = [
        {"name": name, "loads": [steady, {"on": "end", "kind": "pressure", "pressure": pressure}]}
        for name, pressure in (("pull", -10), ("push", 10))
    ]
    fatigue = {"between": ["pull", "push"], "limit": 150, "mean_stress_sensitivity": 0}
    result = bogiefem.run(
        verification_study(
            "plate_with_hole",
            {"width": 100, "diameter": 10, "thickness": 1},
            faces=PLANES | {"end": {"plane": {"x": 200}}, "side": {"plane": {"y": 50}}},
            supports=SYMMETRY,
            cases=cases,
            checks={"fatigue": fatigue},
            size=12,
        )
    )
    (spot,) = result.fatigue.hot_spots
    factor = 0.284 + 2 / 0.9 - 0.600 * 0.9 + 1.32 * 0.9**2
    verify("amplitude, MPa", spot.amplitude_mpa, 10 * factor, within=0.02)
    assert spot.at_mm[:2] == pytest.approx((0, 5), abs=0.5)
    assert all(case.peak_at_mm[:2] == pytest.approx((5, 0), abs=0.5) for case in result.cases)
    assert result.convergence.converged
