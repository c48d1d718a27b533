"""Whole studies with load histories: their damage, their warnings, and what they refuse."""

import json
from contextlib import nullcontext

import numpy as np
import pytest
import rainflow
from assemblies import force
from bars import ON_PINS, checks_of, pull
from helpers import LEVER_FACES, block_study, example, study
from histories import ASTM, LIFE, PULL, bar_under, history, noise, sine
from weld_studies import KNEE, strip, weld_checks

import bogiefem
from bogiefem.core.errors import InputError
from bogiefem.pipeline.plan import make_plan

STRENGTH = {"limit": 150, "mean_stress_sensitivity": 0.2}
ACROSS = pull("across", 10, faces=("y0", "y1"), axis=1, area=400)


def damage_of(study):
    return bogiefem.run(study).fatigue.life.damage


def warnings_of(study):
    return " ".join(make_plan(study).sheet.warnings)


def with_history(of, *, checks=None, **fatigue):
    return {"fatigue": STRENGTH | {"histories": [of], "life": LIFE} | fatigue} | (checks or {})


@pytest.mark.parametrize(
    ("repeats", "required", "cycles"),
    [
        (1, 1000, {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}),
        (1, 2000, {3: 2, 4: 2, 7: 2, 9: 2}),
        (1e4, 1000, {3: 1e4, 4: 1e4, 7: 1e4, 9: 1e4}),
    ],
)
def test_a_history_that_repeats_has_its_residue_closed(repeats, required, cycles, tmp_path):
    run = history(tmp_path / "run", repeats=repeats, pull=ASTM)
    result = bogiefem.run(bar_under(run, life={"required": required}, mean_stress_sensitivity=0))
    expected = sum(count * (10 * size / 2 / 100) ** 5 for size, count in cycles.items()) / 1e6
    assert result.fatigue.life.damage == pytest.approx(expected, rel=1e-4)
    assert result.fatigue.life.life_km == pytest.approx(required / expected, rel=1e-4)
    on_skin = result.grid("fatigue")["damage"]
    assert on_skin[on_skin > 0] == pytest.approx(expected, rel=1e-3)
    matrix = result.fatigue.histories[0].rainflow
    assert {round(each.range_mpa / 10) for each in matrix} == set(cycles)


def test_histories_and_cycles_add_up_and_each_has_its_share(tmp_path):
    runs = [
        history(tmp_path / name, repeats=2e4, pull=size * sine())
        for name, size in (("a", 10), ("b", 5))
    ]
    cycles = [{"name": "plain", "between": ["up", "down"], "count": 1e5}]
    result = bogiefem.run(
        bar_under(*runs, cases=[pull("up", 120), pull("down", -120)], cycles=cycles)
    )
    expected = {"plain": 0.1 * 1.2**5, "a": 0.1, "b": 0.1 / 32}
    assert {s.name: s.damage for s in result.fatigue.life.shares} == pytest.approx(
        expected, rel=1e-4
    )
    assert result.fatigue.life.damage == pytest.approx(sum(expected.values()), rel=1e-4)


@pytest.mark.parametrize(("amplitude", "verdict"), [(9.8, "pass"), (10.1, "fail")])
def test_the_verdict(amplitude, verdict, tmp_path):
    run = history(tmp_path / "run", repeats=2e5, pull=amplitude * sine())
    assert bogiefem.run(bar_under(run)).verdict == verdict


@pytest.mark.parametrize("rule", ["elementary", "haibach", "original"])
@pytest.mark.parametrize("mean", [-2, 0, 0.9, 4])
def test_a_sine_gives_the_field_of_a_plain_cycle(mean, rule, tmp_path):
    """In a clamped bar, which has tension, shear and all between, and with a steady pull."""
    twist = {"on": "x1", "kind": "moment", "moment": [4000, 0, 0]}
    cases = [
        {"name": "pull", "loads": [force("x1", z=100), twist]},
        {"name": "high", "combine": {"pull": mean + 1}},
        {"name": "low", "combine": {"pull": mean - 1}},
        {"name": "preload", "loads": [force("x1", x=2000)]},
    ]
    common = STRENGTH | {"steady": "preload", "life": LIFE | {"below_knee": rule}}
    cycle = {"cycles": [{"name": "a", "between": ["high", "low"], "count": 5e6}]}
    run = {"histories": [history(tmp_path / "run", repeats=1e6, pull=mean + sine())]}
    supports = [{"on": "x0", "kind": "held"}]
    plain, counted = (
        bogiefem.run(
            block_study(
                (40, 10, 10),
                size=6,
                cases=cases,
                supports=supports,
                checks={"fatigue": common | each},
            )
        )
        for each in (cycle, run)
    )
    assert checks_of(counted, "fatigue")[0].value == pytest.approx(
        checks_of(plain, "fatigue")[0].value, rel=0.005
    )
    expected, found = (each.grid("fatigue")["fatigue_utilisation"] for each in (plain, counted))
    assert found == pytest.approx(expected, abs=0.03 * expected.max())


def test_a_stress_whose_axes_turn_is_seen_although_von_mises_is_steady(tmp_path):
    """σx = cos and σy = sin. Their greatest swing is pure shear, of 1.22 times their own."""
    channels = PULL | {"across": {"case": "across", "per": "1 kN"}}
    run = history(tmp_path / "run", channels, 2e4, pull=8 * sine(), across=8 * sine(phase=0.25))
    found = damage_of(bar_under(run, cases=[ACROSS], mean_stress_sensitivity=0))
    assert found == pytest.approx(0.1 * (0.8 * 1.5**0.5) ** 5, rel=0.005)


def test_rare_shear_is_not_lost_behind_lasting_tension(tmp_path):
    """Ten cycles of pure shear do more harm than a thousand that pull."""
    lasting, rare = (
        np.r_[5 * sine(1000, points=4), np.zeros(40)],
        np.r_[np.zeros(4000), 9 * sine(10, points=4)],
    )
    channels = PULL | {"across": {"case": "across", "per": "1 kN"}}
    run = history(tmp_path / "run", channels, 1e3, 1, pull=lasting + rare, across=-rare)
    found = damage_of(bar_under(run, cases=[ACROSS], mean_stress_sensitivity=0))
    shear = 10 * (0.9 * 3**0.5) ** 5
    assert 1e-3 * shear < found < 1e-3 * (shear + 1000 * 0.5**5)


@pytest.mark.parametrize("rule", ["elementary", "haibach", "original"])
@pytest.mark.parametrize("pulled", [1, 5])
def test_shear_meets_the_mean_stress_of_its_own_time(pulled, rule, tmp_path):
    """So many tenths of its cycles have tension all round too, and the others compression."""
    shear, tension = 5 * sine(1000, points=4), np.where(np.arange(4000) < 400 * pulled, 8, -8)
    channels = PULL | {"across": {"case": "across", "per": "1 kN"}}
    run = history(tmp_path / "run", channels, 1e3, 1, pull=tension + shear, across=tension - shear)
    found = damage_of(bar_under(run, cases=[ACROSS], life={"below_knee": rule}))
    high, low = 0.5 * 3**0.5 + np.array([0.2, -0.2]) * 0.8
    lower = {"elementary": low**5, "haibach": low**9, "original": 0}[rule]
    assert found == pytest.approx((pulled * high**5 + (10 - pulled) * lower) / 10, rel=0.05)


def test_the_damage_is_that_of_another_signal_than_the_greatest_cycle(tmp_path):
    """Nothing below the knee counts. One pull is the greatest cycle, but shear does more harm."""
    shear, pulls = 6 * sine(1000, points=4), np.r_[np.zeros(4000), 20, -20, 0]
    shear, channels = np.r_[shear, 0, 0, 0], PULL | {"across": {"case": "across", "per": "1 kN"}}
    run = history(tmp_path / "run", channels, 1e6, 1, pull=shear + pulls, across=-shear)
    found = damage_of(
        bar_under(run, cases=[ACROSS], life={"below_knee": "original"}, mean_stress_sensitivity=0)
    )
    assert found == pytest.approx(1000 * (0.6 * 3**0.5) ** 5, rel=0.03)


def test_channels_that_cancel_do_no_harm(tmp_path):
    signal, channels = (
        noise(np.random.default_rng(0), 500),
        PULL | {"back": {"case": "pull", "per": "-2 kN"}},
    )
    run = history(tmp_path / "run", channels, pull=5 * signal, back=8 * signal)
    alone = history(tmp_path / "alone", pull=signal)
    assert damage_of(bar_under(run)) == pytest.approx(damage_of(bar_under(alone)), rel=1e-4)


def test_a_history_that_makes_the_part_yield_gives_no_pass(tmp_path):
    run = history(tmp_path / "run", repeats=10, pull=[0, -31, 32, 0])
    (check,) = checks_of(bogiefem.run(bar_under(run)), "fatigue")
    assert check.verdict == "inconclusive"
    assert "at 0.02 s, 'run' reaches a von Mises stress of 320 MPa" in check.note


@pytest.mark.parametrize(("least", "verdict"), [(-0.5, "pass"), (-2.5, "inconclusive")])
def test_a_history_that_may_buckle_the_part_gives_no_pass(least, verdict, tmp_path):
    """Euler's load of this tie is 4.8 kN, and its only case pulls."""
    run = history(tmp_path / "run", pull=[0, 3, least, 0])
    cases = [{"name": "pull", "loads": [force("x1", x=1000)]}]
    tie = block_study(
        (600, 10, 10), size=10, supports=ON_PINS, cases=cases, checks=with_history(run)
    )
    (check,) = checks_of(bogiefem.run(tie), "fatigue")
    assert check.verdict == verdict
    assert ("in 'run at 0.02 s', the part may buckle" in check.note) == (least < -1)


def test_buckling_is_found_between_the_channels_extremes(tmp_path):
    """The two axial channels cancel but for one instant, at which 6 kN push on the tie."""
    channels = dict.fromkeys(("a", "b"), PULL["pull"]) | {"c": {"case": "bend", "per": "1 kN"}}
    loads = {"a": [0, 9, -9, -3, 0, 0], "b": [0, -9, 9, -3, 0, 0], "c": [0, 0, 0, 0, 1, -1]}
    run = history(tmp_path / "run", channels, 10, 1, **loads)
    bend = {"on": "x1", "kind": "moment", "moment": [0, 15_000, 0]}
    cases = [{"name": "pull", "loads": [force("x1", x=1000)]}, {"name": "bend", "loads": [bend]}]
    tie = block_study(
        (600, 10, 10), size=10, supports=ON_PINS, cases=cases, checks=with_history(run)
    )
    (check,) = checks_of(bogiefem.run(tie), "fatigue")
    assert (check.verdict, "in 'run at 3 s'" in check.note) == ("inconclusive", True)


@pytest.mark.parametrize(("reach", "verdict"), [(2, "pass"), (40, "inconclusive")])
def test_a_move_that_stretches_the_part_gives_no_pass(reach, verdict, tmp_path):
    """A strip between two clamps. At 4 mm it has twice the bending that linear theory gives."""
    run = history(tmp_path / "run", repeats=1e7, step=1, pull=reach * sine())
    supports = [{"on": face, "kind": "held"} for face in ("x0", "x1")]
    cases = [{"name": "pull", "move": {"x1": [0, 0, 0.1]}}]
    result = bogiefem.run(
        block_study((300, 10, 1), size=3, supports=supports, cases=cases, checks=with_history(run))
    )
    assert checks_of(result, "fatigue")[0].verdict == verdict
    assert any("too large for linear theory" in text for text in result.warnings) == (reach > 10)


@pytest.mark.parametrize(("hertz", "is_warned"), [(15, False), (60, True), (300, True)])
def test_content_near_the_lowest_natural_frequency_is_warned_of(hertz, is_warned, tmp_path):
    """The cantilever has 92.8 Hz."""
    run = history(tmp_path / "run", step=1 / (12 * hertz), pull=sine(100, points=12))
    cases, supports = (
        [{"name": "pull", "loads": [force("x1", z=10)]}],
        [{"on": "x0", "kind": "held"}],
    )
    beam = block_study(
        (300, 10, 10), size=10, supports=supports, cases=cases, checks=with_history(run)
    )
    found = [text for text in bogiefem.run(beam).warnings if "natural frequency of about 9" in text]
    assert len(found) == is_warned


def test_the_warnings_on_a_file(tmp_path):
    signal = sine()
    assert warnings_of(bar_under(history(tmp_path / "clean", pull=signal))) == ""
    signal[100] = 9
    found = warnings_of(bar_under(history(tmp_path / "run", step=None, pull=signal, other=signal)))
    assert "a lone spike of 9 kN in 'pull', at row 102" in found
    assert "channels that load nothing: other" in found
    assert "has no times" in found


def pushed(name, x=0, z=0):
    return {"name": name, "loads": [{"on": "far", "kind": "bearing", "force": [x, 0, z]}]}


def lever(run, cases, support="held", **fatigue):
    supports, checks = [{"on": "near", "kind": support}], with_history(run, **fatigue)
    return study("lever", faces=LEVER_FACES, size=12, supports=supports, cases=cases, checks=checks)


def test_a_bearing_load_takes_a_case_for_each_sign(tmp_path):
    cases = [
        pushed("pull", 1000),
        pushed("push", -1000),
        pushed("high", 6000),
        pushed("low", -4000),
    ]
    signal = 1 + 5 * sine()
    with pytest.raises(InputError, match=r"reverses the case 'pull'.* bearing load on 'far'"):
        make_plan(lever(history(tmp_path / "run", pull=signal), cases))
    both = {"pull": PULL["pull"] | {"negative": "push"}}
    cycles = [{"name": "plain", "between": ["high", "unloaded", "low"], "count": 5e4}]
    result = bogiefem.run(lever(history(tmp_path / "run", both, pull=signal), cases, cycles=cycles))
    plain, counted = result.fatigue.life.shares
    assert counted.damage == pytest.approx(plain.damage, rel=0.03)


@pytest.mark.parametrize("signal", [[8, -8], 8 * sine(1, 0.05, 10)])
def test_a_stress_turns_where_a_channel_changes_its_case(signal, tmp_path):
    """Both signs pull on the bar, so each period has two cycles from nothing to 80 MPa."""
    both = {"pull": PULL["pull"] | {"negative": "also"}}
    run = history(tmp_path / "run", both, 1e6, pull=signal)
    found = damage_of(bar_under(run, cases=[pull("also", 10)], mean_stress_sensitivity=0))
    assert found == pytest.approx(2 * 0.4**5, rel=1e-3)


def test_shear_across_a_face_under_pressure_is_not_lost_behind_a_greater_cycle(tmp_path):
    """The bar is pressed on its sides and pulled along. Then it is once pulled far harder."""
    often, once = np.r_[3 * sine(1000, points=4), 0, 0, 0], np.r_[np.zeros(4000), 0, 28, -28]
    sides = [{"on": face, "kind": "pressure", "pressure": 10} for face in ("y0", "y1", "z0", "z1")]
    channels = PULL | {"sides": {"case": "sides", "per": "1 kN"}}
    run = history(tmp_path / "run", channels, 1e3, 1, pull=often + once, sides=often)
    cases = [{"name": "sides", "loads": sides}]
    found = damage_of(bar_under(run, cases=cases, mean_stress_sensitivity=0))
    assert found == pytest.approx(0.6**5 + 1e-3 * 2.8**5, rel=0.02)


@pytest.mark.parametrize(("amplitude", "is_refused"), [(1, False), (6, True)])
def test_a_bearing_load_may_lessen_a_steady_one_but_not_reverse_it(amplitude, is_refused, tmp_path):
    run = history(tmp_path / "run", pull=amplitude * sine())
    with pytest.raises(InputError, match="different directions") if is_refused else nullcontext():
        assert damage_of(lever(run, [pushed("pull", 1000), pushed("base", 5000)], steady="base"))


def test_two_channels_that_push_one_bore_different_ways_are_refused(tmp_path):
    channels = PULL | {"lift": {"case": "lift", "per": "1 kN"}}
    run = history(tmp_path / "run", channels, pull=1 + sine(), lift=1 + sine(phase=0.3))
    with pytest.raises(InputError, match="'pull', 'lift' push on 'far' in different directions"):
        bogiefem.run(lever(run, [pushed("pull", 1000), pushed("lift", z=1000)]))


def test_what_is_not_linear_is_refused_by_name(tmp_path):
    run, cases = (
        history(tmp_path / "run", pull=sine()),
        [{"name": "pull", "loads": [force("x1", x=-9)]}],
    )
    spin = {"kind": "rotation", "speed": 100, "axis": [0, 0, 1], "through": [0, 0, 0]}
    lifting = [{"on": "x0", "kind": "sliding", "lifts": True}]
    two = history(tmp_path / "two", PULL | {"more": PULL["pull"]}, pull=1 + sine(), more=1 + sine())
    for message, of, tables in [
        ("the support that lifts on 'x0' only pushes", run, {"supports": lifting}),
        ("do not add up, as the support that lifts", two, {"supports": lifting}),
        ("not in proportion", run, {"supports": [{"on": "x0", "kind": "displacement", "x": 1}]}),
        ("square of its speed", run, {"cases": [{"name": "pull", "loads": [spin]}]}),
        ("no case named 'pull'", run, {"cases": [pull("pulling", 1)]}),
    ]:
        with pytest.raises(InputError, match=f"history '{of['name']}': .*{message}"):
            make_plan(
                block_study((40, 10, 10), checks=with_history(of), **{"cases": cases} | tables)
            )
    with pytest.raises(InputError, match="has an interference or a clearance"):
        make_plan(example("link", {"checks": with_history(run)}))


def test_a_weld_against_the_rainflow_package(tmp_path):
    """The history is counted here, and the toe's stress for 1 kN comes from a plain cycle."""
    signal = 4 * noise(np.random.default_rng(3), 3000)
    run = history(tmp_path / "run", {"pull": {"case": "case", "per": "1 kN"}}, 1e5, 1, pull=signal)
    (unit,) = bogiefem.run(strip(pull=1000, refine=False)).welds
    result = bogiefem.run(
        strip(pull=1000, refine=False, fatigue={"cycles": [], "histories": [run], "life": LIFE})
    )
    start = signal.argmax()
    ranges, counts = np.transpose(rainflow.count_cycles(np.r_[signal[start:], signal[: start + 1]]))
    shares = ranges * unit.hot_spot_range_mpa / KNEE
    expected = 1e5 * counts @ shares ** np.where(shares > 1, 3, 5) / 1e7
    (weld,), (check,) = result.welds, weld_checks(result)
    assert weld.damage == pytest.approx(expected, rel=0.01)
    assert weld.hot_spot_range_mpa == pytest.approx(
        np.ptp(signal) * unit.hot_spot_range_mpa, rel=0.005
    )
    assert (check.value > check.limit) == (expected > 1)
    assert [each.name for each in (*weld.shares, *weld.histories)] == ["run", "run"]


def test_the_result_folder_shows_a_synthetic_history_as_such(tmp_path):
    channels = {"pull": PULL["pull"] | {"noise": {"rms": "2000 N", "band": [1, 2]}}}
    run = {
        "name": "<b>",
        "repeats": 100,
        "channels": channels,
        "synthetic": {"duration": 200, "rate": 50},
    }
    result = bogiefem.run(bar_under(run, mean_stress_sensitivity=0), tmp_path)
    # Rayleigh's peaks, 1.5 a second: E[a⁵] = (√2·σ)⁵·Γ(3.5).
    assert result.fatigue.life.damage == pytest.approx(
        3e4 * (2**0.5 * 0.2) ** 5 * 3.323 / 1e6, rel=0.25
    )
    assert any("is synthetic" in text for text in result.warnings)
    assert {"fatigue_history.png", "fatigue_rainflow.png"} <= {p.name for p in tmp_path.iterdir()}
    assert "&lt;b&gt; (synthetic)" in (tmp_path / "report.html").read_text(encoding="utf-8")
    (stored,) = json.loads((tmp_path / "summary.json").read_bytes())["fatigue"]["histories"]
    assert (stored["is_synthetic"], stored["samples"], stored["duration_s"]) == (True, 10_000, 200)
