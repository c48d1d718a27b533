"""The fatigue check: its mechanics on known tensors, its verdicts, and what it refuses."""

import numpy as np
import pytest
from bars import BAR, bar_in_fatigue, checks_of, pull
from helpers import block_study, example, study
from scipy.spatial.transform import Rotation

import bogiefem
from bogiefem.checks.fatigue.directions import governing
from bogiefem.checks.fatigue.kind import KIND
from bogiefem.core.errors import InputError
from bogiefem.forces.formulas.fatigue_strength import WoehlerCurve, equivalent_amplitude
from bogiefem.pipeline.plan import make_plan
from bogiefem.stresses.nodal.tensors import as_matrices

UP = np.array([[0.0, 0, 1]])
COARSE = {"mesh.per_circle": 7, "mesh.refine": False}


def worst_of(*states, sensitivity=0.2):
    rows = [np.array([state], dtype=float) for state in states]
    pairs = [(a, b) for i, a in enumerate(rows) for b in rows[i + 1 :]]
    return governing(pairs, np.zeros((1, 6)), UP, sensitivity)


@pytest.mark.parametrize(
    ("mean", "factor"),
    [(-3, 1 / 0.8), (-0.5, 1 / 0.9), (1, 1 / 1.2), (2, 3.2 / (1.2 * 3.4)), (9, 3.2 / (3 * 1.44))],
)
def test_the_mean_stress_factor_in_each_range(mean, factor):
    assert equivalent_amplitude(np.array(1.0), np.array(mean), 0.2) == pytest.approx(1 / factor)


def test_a_reversal_has_its_whole_amplitude_though_von_mises_does_not_change():
    found = worst_of([100, 0, 0, 0, 0, 0], [-100, 0, 0, 0, 0, 0], [30, 0, 0, 0, 0, 0])
    assert (found.pair[0], found.amplitude[0], found.mean[0]) == pytest.approx((0, 100, 0))


def test_shear_counts_root_three_times_and_its_mean_harms_either_way():
    for sign in (1, -1):
        found = worst_of([0, 0, 0, sign * 100, 0, 0], [0] * 6)
        assert found.equivalent[0] == pytest.approx(3**0.5 * 50 + 0.2 * 50)
        assert np.abs(found.direction[0]) == pytest.approx([0.5**0.5, 0.5**0.5, 0], abs=1e-9)


def test_the_search_finds_what_trying_everything_finds():
    """Random plane states on tilted surfaces, against every pair and a tenth of a degree."""
    rng, count = np.random.default_rng(1), 200
    frames = Rotation.random(count, rng=rng).as_matrix()
    plane = rng.normal(0, 100, (4, count, 3)) + rng.normal(0, 150, (count, 3))
    local = as_matrices(np.insert(plane, [2, 3, 3], 0, axis=2))
    states = (frames @ local @ frames.swapaxes(1, 2))[..., [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]]
    pairs = [(i, j) for i in range(4) for j in range(i)]
    found = governing([(states[i], states[j]) for i, j in pairs], 0, frames[:, :, 2], 0.3)

    angles, expected = np.radians(np.arange(0, 180, 0.1)), np.zeros(count)
    weights = np.array([np.cos(angles) ** 2, np.sin(angles) ** 2, np.sin(2 * angles)])
    for i, j in pairs:
        swing = (plane[i] - plane[j]) / 2
        x, y, shear = swing.T
        amplitudes = np.abs(swing @ weights)
        mises = np.sqrt(x**2 - x * y + y**2 + 3 * shear**2)
        amplitudes *= np.maximum(mises / amplitudes.max(axis=1), 1)[:, None]
        harm = equivalent_amplitude(amplitudes, (plane[i] + plane[j]) / 2 @ weights, 0.3)
        expected = np.maximum(expected, harm.max(axis=1))
    assert found.equivalent == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize(
    ("rule", "below"), [("elementary", 0.5**5), ("haibach", 0.5**9), ("original", 0)]
)
def test_miners_rules(rule, below):
    curve, counts = WoehlerCurve(5, 1e6, rule), np.array([1e4, 1e8])
    amplitudes = np.array([[2.0, 0.5]])
    damage = 0.01 * 2**5 + 100 * below
    assert curve.damage(amplitudes, counts) == pytest.approx([damage])
    assert curve.utilisation(amplitudes, counts, damage) == pytest.approx([1])


@pytest.mark.parametrize(("stress", "verdict"), [(99, "pass"), (101, "fail")])
def test_the_verdict_on_a_bar(stress, verdict):
    cases = [pull("a", stress), pull("b", -stress)]
    result = bogiefem.run(bar_in_fatigue(cases, between=["a", "b"]))
    assert result.verdict == verdict
    on_skin = result.grid("fatigue")["fatigue_utilisation"]
    assert on_skin[on_skin > 0] == pytest.approx(stress / 100, rel=1e-4)


def test_a_steady_case_goes_into_the_mean():
    cases = [pull("work", 80), pull("preload", 30), pull("fatigue", 1)]
    result = bogiefem.run(bar_in_fatigue(cases, between=["unloaded", "work"], steady="preload"))
    (spot,) = result.fatigue.hot_spots
    assert (spot.amplitude_mpa, spot.mean_mpa) == pytest.approx((40, 70), rel=1e-4)
    assert "Cases that are in no fatigue cycle: fatigue." in result.warnings
    assert result.fatigue.layer == "fatigue_field", "a case has the usual name"


def test_a_part_that_yields_under_a_case_and_the_steady_one_gives_no_pass():
    cases = [pull("work", 130), pull("preload", 190)]
    result = bogiefem.run(bar_in_fatigue(cases, between=["unloaded", "work"], steady="preload"))
    assert [check.verdict for check in result.checks] == ["pass", "pass", "inconclusive"]


def test_the_steady_case_counts_in_every_direction():
    """190 MPa along x and −190 MPa along y give √3 · 190 = 329 MPa, above the yield strength."""
    across = pull("preload", -190, faces=("y0", "y1"), axis=1, area=400)
    cycle = {"between": ["unloaded", "work"], "steady": "preload", "limit": 250}
    result = bogiefem.run(bar_in_fatigue([pull("work", 190), across], **cycle))
    assert [check.verdict for check in result.checks] == ["pass", "pass", "inconclusive"]
    assert "329.1 MPa, so the part yields" in result.checks[2].note


def bracket(**fatigue):
    """Far within every limit, but for its sharp corner."""
    loads = [
        {"on": "tip", "kind": "force", "force": [0, 0, 10]},
        {"on": "top", "kind": "force", "force": [0, 0, -10], "at": [60, 5, 5]},
    ]
    table = {"between": ["unloaded", "case"], "limit": 150, "mean_stress_sensitivity": 0.1}
    return study(
        "sharp_bracket",
        faces={"tip": {"plane": {"x": 60}}, "top": {"plane": {"z": 60}}},
        loads=loads,
        size=4,
        checks={"singular": "structural", "fatigue": table | fatigue},
    )


def test_a_sharp_corner_never_passes_unless_it_is_excluded():
    result = bogiefem.run(bracket())
    (check,) = checks_of(result, "fatigue")
    assert checks_of(result, "stress")[0].verdict == "pass"
    assert (check.verdict, check.utilisation < 0.1) == ("inconclusive", True)
    assert "a sharp inside corner" in check.note
    excluded = bogiefem.run(bracket(exclude=[{"edge": [10, 5, 10], "within": 2.5}]))
    assert excluded.verdict == "pass"
    assert any(text.startswith("Not judged for fatigue") for text in excluded.warnings)


@pytest.mark.slow
def test_the_links_press_fit_is_in_the_mean_and_no_pair_spans_two_fits():
    result = bogiefem.run(example("link", COARSE | {"checks.fatigue": {}}))
    for spot in result.fatigue.hot_spots:
        assert len({name[-7:] for name in spot.between}) == 1
    grid = result.grid("fatigue")
    beside_the_bore = np.linalg.norm(grid.points - (75, 0, 28), axis=1).argmin()
    # Lamé's hoop stress at the greatest interference is 184 MPa.
    assert grid["fatigue_mean"][beside_the_bore] > 0.3 * 184


@pytest.mark.parametrize("name", ["axle-beam", "link", "pallet", "pin", "hollow-shaft"])
def test_a_bare_table_is_enough_for_a_built_in_part(name):
    assert KIND not in make_plan(example(name)).part.checks
    plan = make_plan(example(name, {"checks.fatigue": {}}))
    assert all(plan.part.checks[KIND][0].pairs.values())
    assert not [text for text in plan.sheet.warnings if "fatigue cycle" in text]


LIFE = {"distance": 1, "slope": 5, "knee_cycles": 1e6}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"between": ["tension_nominal"]}, "two cases or more"),
        ({"between": ["tension_nominal", "compresion_nominal"]}, "compression_nominal"),
        ({"cycles": [{"name": "other"}]}, "own cycles are: nominal, maximum"),
        ({"cycles": [{"name": "nominal", "count": 5}]}, "need an S-N curve"),
        ({"life": LIFE}, "each with its `count`"),
        ({"roughness": 0.025}, "bare number is in µm"),
        ({"limit": 150, "roughness": 10}, "finished surface"),
        ({"limit": 150_000}, "beyond the material's strength"),
        ({"steady": "unloaded_max_fit"}, "holds the fit"),
    ],
)
def test_mistakes_are_refused_before_any_mesh(table, message):
    with pytest.raises(InputError, match=message):
        example("link", {"checks.fatigue": table})


def test_what_an_own_part_must_say():
    def plan(fatigue, **tables):
        make_plan(block_study(BAR, cases=[pull("a", 1)], checks={"fatigue": fatigue}, **tables))

    cycle = {"between": ["unloaded", "a"]}
    aluminium = {"E": 70_000, "nu": 0.33, "density": 2700, "yield_strength": 200}
    with pytest.raises(InputError, match="alternates between"):
        plan({})
    with pytest.raises(InputError, match="tensile_strength"):
        plan(cycle)
    with pytest.raises(InputError, match="are for steel"):
        plan(cycle, material=aluminium | {"tensile_strength": 300})
    with pytest.raises(InputError, match="even when it is unloaded"):
        plan(cycle, supports=[{"on": "x0", "kind": "displacement", "x": 0.1}])
