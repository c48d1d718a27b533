"""The coil spring, the shaft and the pin against their formulas."""

import math

import pytest
from helpers import example

import bogiefem


def by_fe(result):
    assert result.convergence.converged
    assert not any(case.peak_singular for case in result.cases)
    return {comparison.name: comparison.fe for comparison in result.comparisons}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "spring", "wire", "mean", "length", "rate"),
    [
        ("coil-spring", "outer", 28.2, 166, 263.5, 306.3),
        ("coil-spring", "inner", 26.5, 88, 234, 1449.1),
        ("coil-spring-standard", "outer", 31, 163, 260, 508),
        ("coil-spring-standard", "inner", 24.4, 90, 234, 824),
    ],
)
def test_springs(verify, name, spring, wire, mean, length, rate):
    """The four Y25 springs.

    The references are the rate G·d⁴/(8·n·D³), Bergsträsser's stress at the inner fibre, and the
    lateral rate of the active coils as a beam that bends and shears. They neglect the pitch and
    most of the wire's curvature, for which 3 % is allowed. As drawn, the springs of the light wagon
    have 306 and 1449 N/mm, and not the 365 and 1039 that the thesis states.
    """
    result = bogiefem.run(example(name, {"part.spring": spring}))
    found, label = by_fe(result), f"{'standard' if 'standard' in name else 'light'} {spring}"
    force = -next(case for case in result.cases if case.name == "high").applied.force_n[2]
    shear = (mean + 0.5 * wire) / (mean - 0.75 * wire) * 8 * force * mean / (math.pi * wire**3)
    coils, height = 83_300 * wire**4 / (8 * mean**3 * rate), length - 1.2 * wire
    per_wire = math.pi * mean * coils / (math.pi * wire**4 / 64)
    bending = per_wire * height**2 / 24 * (1 / 215_700 + 1 / (2 * 83_300))
    lateral = 1 / (bending + per_wire * mean**2 / (8 * 215_700))
    verify(f"{label}: rate, N/mm", found["Axial rate"], rate, within=0.03)
    verify(f"{label}: shear, MPa", found["Shear at the inner fibre"], shear, within=0.03)
    verify(f"{label}: lateral rate, N/mm", found["Lateral rate, unloaded"], lateral, within=0.03)


@pytest.mark.slow
def test_cardan_tube(verify):
    """The cardan tube.

    It is 110 × 6 mm and 1208 mm long, under 4634 N·m. The thesis' 205 Hz is that of a slender beam.
    Timoshenko's beam also shears and has rotary inertia, and is good to some tenths of a per cent
    for a tube so long.
    """
    found = by_fe(bogiefem.run(example("cardan-tube", {"checks.fatigue": None})))
    shear = 4634e3 * 55 / (math.pi * (110**4 - 98**4) / 32)
    verify("shear stress, MPa", found["Shear stress"], shear, within=0.005)
    turning = (math.pi / 1208) ** 2 * (110**2 + 98**2) / 16
    timoshenko = 205.06 / math.sqrt(1 + turning * (1 + 2.6 / 0.534))  # with Cowper's coefficient
    verify("Timoshenko, Hz", found["Bending, Timoshenko"], timoshenko, within=0.005)
    verify("slender beam, Hz", found["Bending, slender beam"], 205, within=0.03)


def test_hollow_shaft(verify):
    """The hollow shaft of the Škoda 471.

    A plain tube of Ø400/Ø390 × 450 mm, for which G·J/l is exact.
    """
    found = by_fe(bogiefem.run(example("hollow-shaft")))
    verify("stiffness, MN·m/rad", found["Torsional stiffness"] / 1e6, 43.84, within=0.005)
    inertia = 7850 * 0.45 * math.pi / 2 * (0.2**4 - 0.195**4)
    verify("inertia, kg·m²", found["Polar inertia"], inertia, within=0.005)


def test_tapered_shaft(verify):
    """A tapered shaft in torsion.

    A cone from Ø40 to Ø30 over 200 mm, on one mesh. The reference sums thin discs, which for so
    slight a taper is good to 0.1 %.
    """
    cone = {"length": 200, "diameter": 40, "end_diameter": 30}
    result = bogiefem.run(example("hollow-shaft", {"part.sections": [cone], "mesh.refine": False}))
    (stiffness,) = (c for c in result.comparisons if c.name == "Torsional stiffness")
    exact = 3 * math.pi * 81_500 * (40 - 30) / (32 * 200 * (30**-3 - 40**-3)) / 1000
    verify("stiffness, N·m/rad", stiffness.fe, exact, within=0.005)
    assert stiffness.hand == pytest.approx(exact)


def test_pin(verify):
    """The coupling's pin.

    Ø16 under 25 242 N, between plates of 10 mm that are 40 mm apart. Beam theory is good to about
    2 % for a pin so short. A section's forces are summed at nodes, which blurs the step in the load
    at the shear plane.
    """
    found = by_fe(bogiefem.run(example("pin")))
    bending = 25_242 / 8 * (2 * 10 + 40) / (math.pi * 16**3 / 32)
    verify("mean shear, MPa", found["Mean shear"], 62.77, within=0.02)
    verify("bending, MPa", found["Bending"], bending, within=0.005)
    verify("peak, MPa", found["Peak, against bending"], bending, within=0.02)
