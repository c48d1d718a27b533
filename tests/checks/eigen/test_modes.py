"""Natural frequencies and buckling: their verdicts, and the traps on the way to a wrong pass."""

import math

import numpy as np
import pytest
from bars import ON_PINS, checks_of, strut
from helpers import DENSITY, LEVER_FACES, STEEL, YIELD, E, block_study, example, lever_mesh, study

import bogiefem
from bogiefem.core.errors import InputError
from bogiefem.loadcases.building import build_model
from bogiefem.loadcases.cases import Case, Loading
from bogiefem.loadcases.loads import Bearing, Pressure
from bogiefem.loadcases.rigid import rigid_motions
from bogiefem.solver.eigen.davidson import block_davidson
from bogiefem.solver.eigen.lanczos import block_lanczos
from bogiefem.solver.eigen.problems import Structure
from bogiefem.solver.eigen.softening import Prestress
from bogiefem.solver.statics import solve
from bogiefem.solver.supported import assemble

SLENDER = (400, 10, 10)
EULER = math.pi**2 * E * 10**4 / 12 / 400**2


def test_lanczos_finds_twins_and_stops_at_the_floor():
    values = np.r_[3, 3, 1, -5, 0.2 / np.arange(1, 400) ** 2 * (-1) ** np.arange(399)]
    found = block_lanczos(lambda f: f, lambda u: values[:, None] * u, len(values), 5, 0.5)
    assert found.values == pytest.approx([3, 3, 1])
    assert values[:, None] * found.vectors == pytest.approx(found.values * found.vectors, abs=1e-4)
    assert found.rest == 0.5


def test_lanczos_ends_in_a_dense_cluster():
    values = np.linspace(1, -20, 20_000)
    found = block_lanczos(lambda f: f, lambda u: values[:, None] * u, len(values), 1, spare=4)
    assert found.values[0] <= 1 <= found.values[0] * (1 + found.errors[0]) < 1.1


# As in a sheet under tension, whose reversed load would buckle it at once in many ways.
BEHIND_NEGATIVES = np.r_[0.4, -30 / np.arange(1, 2000) ** 2, np.full(2000, -1e-4)]


def test_lanczos_finds_a_mode_behind_those_of_the_reversed_load():
    values = BEHIND_NEGATIVES
    found = block_lanczos(lambda f: f, lambda u: values[:, None] * u, len(values), 1, 0.01)
    assert found.values == pytest.approx([0.4], rel=1e-3)


def test_lanczos_says_what_it_could_not_exclude():
    values = np.r_[0.02, np.linspace(-1000, 0, 5000)]
    found = block_lanczos(lambda f: f, lambda u: values[:, None] * u, len(values), 1, 0.01)
    assert not len(found.values)
    assert 0.02 < found.rest < 20


def test_davidson_bounds_a_mode_behind_those_of_the_reversed_load():
    values = BEHIND_NEGATIVES
    (bound,) = block_davidson(lambda f: f, [lambda u: values[:, None] * u], len(values), 1e-3, 0.01)
    assert 0.4 <= bound < 2


def test_arnoldi_finds_the_real_eigenvalues_alone():
    matrix = np.diag(np.r_[3, 3, 2, 1, 0.2 / np.arange(1, 200)])
    matrix[0, 1], matrix[1, 0], matrix[2, 3] = 1, -1, 5  # 3 ± i, and 2 and 1 as before
    found = block_lanczos(lambda f: f, matrix.dot, len(matrix), 4, 0.5, is_symmetric=False)
    assert found.values == pytest.approx([2, 1], rel=1e-4)


def test_a_turn_is_driven_by_the_force_times_the_distance_between_the_pins():
    """Whatever presses in a bore, or on the faces of a closed body."""
    mesh = lever_mesh()
    push = [Bearing(on="near", force=(1000, 0, 0)), Bearing(on="far", force=(-1000, 0, 0))]
    fit = [Pressure(on="near", pressure=50)]
    for loads, drive in ((push + fit, 1000 * 160), (fit, 0)):
        loading = Loading(cases=(Case(name="a", loads=loads),))
        model = build_model(mesh, [STEEL], loading)
        (solved,) = solve(model, assemble(model)).cases
        prestress = Prestress.of(mesh, loading, *loading.cases, solved.displacement)
        softening = Structure(model).softening(prestress)
        turn = rigid_motions(mesh.nodes)[4].reshape(-1, 1)
        assert np.sum(turn * softening(turn)) == pytest.approx(drive, abs=300)


@pytest.mark.parametrize(("share", "verdict"), [(0.9, "pass"), (1.1, "fail")])
def test_the_lowest_frequency_is_checked_without_any_case(share, verdict):
    slender = math.pi / 2 / 400**2 * math.sqrt(E * 100 / 12 / (DENSITY * 1e-12))
    checks = {"vibration": {"modes": 2, "min_frequency": share * slender}}
    result = bogiefem.run(block_study(SLENDER, size=10, cases=[], supports=ON_PINS, checks=checks))
    assert [(check.kind, check.verdict) for check in result.checks] == [("frequency", verdict)]
    assert sum(mode.mass_shares[2] for mode in result.modes) == pytest.approx(8 / math.pi**2, 0.01)


def test_a_clamped_bar_converges_and_is_reported_with_no_stress_to_show(tmp_path):
    checks = {"vibration": {"modes": 1, "min_frequency": 40}}
    clamp = [{"on": "x0", "kind": "fixed"}]
    bar = block_study(SLENDER, size=10, cases=[], supports=clamp, checks=checks, refine=True)
    result = bogiefem.run(bar, tmp_path)
    cantilever = 1.8751**2 / math.tau / 400**2 * math.sqrt(E * 100 / 12 / (DENSITY * 1e-12))
    assert result.modes[0].frequency_hz == pytest.approx(cantilever, rel=0.01)
    assert (result.verdict, result.warnings) == ("pass", ())


def test_frequencies_alone_prove_nothing():
    checks = {"vibration": {"modes": 1}}
    result = bogiefem.run(block_study(SLENDER, size=10, cases=[], checks=checks))
    assert result.verdict == "inconclusive"


def test_a_coarse_mesh_that_is_too_stiff_gives_no_pass():
    """A square plate on four hinges, with a limit just above Kirchhoff's frequency."""
    exact = math.pi / 200**2 * math.sqrt(E * 2**2 / (12 * 0.91 * DENSITY * 1e-12))
    hinges = [{"on": on, "kind": "displacement", "z": 0} for on in ("x0", "x1", "y0", "y1")]
    checks = {"vibration": {"modes": 1, "min_frequency": 1.005 * exact}}
    plate = block_study((200, 200, 2), size=50, cases=[], supports=hinges, checks=checks)
    (check,) = bogiefem.run(plate).checks
    assert check.value > check.limit
    assert check.verdict == "inconclusive"


def test_a_tie_does_not_buckle():
    result = bogiefem.run(strut(SLENDER, -5000, size=10))
    assert result.buckling[0].factors == ()
    assert result.verdict == "pass"


def test_a_strut_that_would_tip_over_gives_no_pass():
    result = bogiefem.run(strut(SLENDER, EULER / 10, supports=ON_PINS[:1], size=10))
    (check,) = checks_of(result, "buckling")
    assert check.verdict == "inconclusive"
    assert "tip it over" in check.note


def test_a_stocky_strut_is_judged_by_johnsons_parabola():
    elastic, inelastic = checks_of(bogiefem.run(strut((150, 10, 10), 10_000, size=5)), "buckling")
    euler = math.pi**2 * E * 100 / 12 / 150**2
    assert elastic.verdict == "pass"
    assert inelastic.value == pytest.approx(YIELD * (1 - YIELD / (4 * euler)) / 100, rel=0.005)
    assert inelastic.verdict == "fail"
    assert "above the yield strength" in inelastic.note


@pytest.mark.slow
def test_the_links_hand_check_governs():
    table = {"cases": ["compression_maximum"]}
    coarse = {"mesh.per_circle": 7, "mesh.refine": False, "checks.buckling": table}
    result = bogiefem.run(example("link", coarse))
    least, greatest_fit = result.buckling
    # The eyes are stiffer than the shank, which Euler takes from pin to pin.
    assert 1 < least.factors[0] / (math.pi**2 * E * 1948 / 150**2 / 25_242) < 1.8
    assert greatest_fit.factors == pytest.approx(least.factors, rel=0.02), "a fit clamps nothing"
    assert least.inelastic_factor == pytest.approx(2.53, abs=0.005)
    inelastic = checks_of(result, "buckling")[1]
    assert (inelastic.limit, inelastic.verdict) == (2, "pass")
    assert "The hand check governs" in inelastic.note


def test_a_pin_adds_its_mass_and_cannot_hold_the_part():
    def lever(**tables):
        checks = {"vibration": {"modes": 1}}
        return study("lever", faces=LEVER_FACES, size=10, cases=[], checks=checks, **tables)

    pins = [
        {"name": on + "_pin", "on": on, "kind": "pin", "interference": 0.01}
        for on in ("near", "far")
    ]
    bare, laden = (bogiefem.run(lever(contacts=c)).modes[0].frequency_hz for c in ([], pins))
    assert 0.9 * bare < laden < 0.99 * bare
    held = [{"on": "near_pin_ends", "kind": "fixed"}]
    with pytest.raises(InputError, match="held through a contact"):
        bogiefem.run(lever(contacts=pins, supports=held))


def test_an_unknown_case_is_refused():
    with pytest.raises(InputError, match=r"checks\.buckling: there is no case named 'psuh'"):
        example("push-rod", {"checks.buckling.cases": ["psuh"]})
