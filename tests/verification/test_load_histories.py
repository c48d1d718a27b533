"""Load histories against ASTM's example, the rainflow package and hand calculations."""

import numpy as np
import pytest
import rainflow
from assemblies import force
from bars import checks_of
from helpers import verification_study
from histories import ASTM, LIFE, bar_under, history, noise, sine

import bogiefem

INNER, OUTER, LENGTH = 16, 20, 120
SECTION_MODULUS = np.pi * (OUTER**4 - INNER**4) / (4 * OUTER)
AREA = np.pi * (OUTER**2 - INNER**2)


def tube_under(folder, loads, **columns):
    """Its two channels scale these loads on its end, for 10⁵ runs. The knee is at 100 MPa."""
    channels = {name: {"case": name, "per": "1 kN"} for name in columns}
    run = history(folder / "run", channels, 1e5, 1, **columns)
    fatigue = {"limit": 150, "mean_stress_sensitivity": 0, "histories": [run], "life": LIFE}
    return bogiefem.run(
        verification_study(
            "tube",
            {"inner": INNER, "outer": OUTER, "length": LENGTH},
            faces={"root": {"plane": {"z": 0}}, "end": {"plane": {"z": LENGTH}}},
            supports=[{"on": "root", "kind": "held"}],
            cases=[{"name": n, "loads": [load]} for n, load in zip(columns, loads, strict=True)],
            checks={"fatigue": fatigue},
            size=8,
        )
    )


def moment(*components):
    return {"on": "end", "kind": "moment", "moment": components}


def sum_of_fifth_powers(signal):
    """Of the amplitudes of a closed history, by the rainflow package."""
    start = signal.argmax()
    ranges, counts = np.transpose(rainflow.count_cycles(np.r_[signal[start:], signal[: start + 1]]))
    return counts @ (ranges / 2) ** 5


def test_astm(verify, tmp_path):
    """Load history: the example of ASTM E1049.

    A bar meets −2, 1, −3, 5, −1, 3, −4, 4, −2 times 10 MPa. Once, it has the ranges 3, 4, 6, 8 and
    9 with 0.5, 1.5, 0.5, 1 and 0.5 cycles, second-hand from the rainflow package. As a block
    that repeats it has one cycle each of 3, 4, 7 and 9. The slope is 5, and the knee at 100 MPa.
    """
    for name, repeats, cycles in (
        ("once", 1, {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}),
        ("10⁶ times", 1e6, dict.fromkeys((3, 4, 7, 9), 1)),
    ):
        run = history(tmp_path / "run", repeats=repeats, pull=ASTM)
        found = bogiefem.run(bar_under(run, mean_stress_sensitivity=0)).fatigue.life.damage
        expected = repeats * sum(n * (size / 20) ** 5 for size, n in cycles.items()) / 1e6
        verify(f"damage, {name}", found, expected, within=0.001)


def test_rotating_bending(verify, tmp_path):
    """Load history: a bending moment that turns round a tube.

    Its two components are a sine and a cosine, so its size never changes. Every point of the outer
    surface meets the full amplitude M/W once a turn. One million turns are counted.
    """
    loads = moment(80 * SECTION_MODULUS, 0, 0), moment(0, 80 * SECTION_MODULUS, 0)
    result = tube_under(tmp_path, loads, mx=sine(10), my=sine(10, 0.25))
    (check,), grid = checks_of(result, "fatigue"), result.grid("fatigue")
    verify("damage-equivalent amplitude, MPa", check.value, 80, within=0.01)
    outside = grid["fatigue_utilisation"][np.hypot(*grid.points[:, :2].T) > OUTER - 1e-6]
    verify("the least round the tube, MPa", 100 * outside.min(), 80, within=0.03)


@pytest.mark.parametrize("seed", [1, 2])
def test_random_bending(seed, verify, tmp_path):
    """Load history: random bending of a tube about two axes.

    The moments are seeded noise of different bandwidths, which are partly correlated. The reference
    counts beam theory's stress at every degree round the tube with the rainflow package.
    """
    rng = np.random.default_rng(seed)
    first = noise(rng, 2000, 0.3)
    second = 0.5 * first + 1.5 * noise(rng, 2000, 0.02)
    loads = moment(15 * SECTION_MODULUS, 0, 0), moment(0, 15 * SECTION_MODULUS, 0)
    (check,) = checks_of(tube_under(tmp_path, loads, mx=first, my=second), "fatigue")
    angles = np.radians(np.arange(180))
    worst = max(sum_of_fifth_powers(np.sin(a) * first + np.cos(a) * second) for a in angles)
    expected = 15 * (0.1 * worst) ** 0.2
    verify(f"seed {seed}: equivalent amplitude, MPa", check.value, expected, within=0.015)


def test_tension_and_torsion(verify, tmp_path):
    """Load history: tension and torsion of a tube, in phase and out of it.

    The amplitudes are σ = 60 MPa and τ = 40 MPa. The reference is the greatest swing by von Mises:
    √(σ² + 3·τ²) in phase, and √3·τ a quarter of a period apart.
    """
    loads = force("end", z=60 * AREA), moment(0, 0, 80 * SECTION_MODULUS)
    for name, phase, expected in (("in phase", 0, 8400**0.5), ("apart", 0.25, 4800**0.5)):
        result = tube_under(tmp_path, loads, pull=sine(10), twist=sine(10, phase))
        (check,) = checks_of(result, "fatigue")
        verify(f"{name}: equivalent amplitude, MPa", check.value, expected, within=0.015)
