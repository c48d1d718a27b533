import math
import signal
from pathlib import Path

import psutil
import pytest
from projects import HAND, rows, start, wait_until, write, write_bar

from bogiefem import InputError
from bogiefem.pipeline import examples
from bogiefem.pipeline.variants.ranges import variants_of


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("5:9:5", [5, 6, 7, 8, 9]),
        ("0.1:-0.2:4", [0.1, 0, -0.1, -0.2]),
        ("50kN:60 kN:3", ["50 kN", "55 kN", "60 kN"]),
        ("8 kN:8.25 kN:3", ["8 kN", "8.1250 kN", "8.25 kN"]),
        ("H7/p6, H7/r6", ["H7/p6", "H7/r6"]),
        ("1,2.5,true", [1, 2.5, True]),
        ("[[1, 0, 0], [0, 1, 0]]", [[1, 0, 0], [0, 1, 0]]),
    ],
)
def test_values(text, values):
    assert repr(variants_of([f"a={text}"], None)) == repr([{"a": value} for value in values])


@pytest.mark.parametrize(
    "varied",
    [
        [],
        ["a"],
        ["a=5:9"],
        ["a=5:9:1"],
        ["a=5:9:0.5"],
        ["a=5,5:9:3"],
        ["a=25.000 N:30.000 N:3"],
        ["a=1 m:9:3"],
        ["a=1", "a=2"],
    ],
)
def test_bad_values(varied):
    with pytest.raises(InputError):
        variants_of(varied, None)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("name,a,b\n007,5.5,\n,6,2 kN\n", "utf-8"),
        ("Name; a; b;\r\n007;5,5;;\r\n;6;2 kN;\r\n;;;\r\n", "utf-8-sig"),
        ("name\ta\tb\r\n007\t5,5\r\n\t6\t2 kN", "utf-16"),
    ],
)
def test_a_table_as_spreadsheets_save_it(tmp_path, text, encoding):
    (tmp_path / "t.csv").write_bytes(text.encode(encoding))
    assert variants_of([], tmp_path / "t.csv") == [{"name": "007", "a": 5.5}, {"a": 6, "b": "2 kN"}]


def test_a_table_with_a_title_and_units(tmp_path):
    text = "Variants\n\npart.a [kN];b.c;b.on;Note\n1.250,5;12 060;TRUE;x\n1,125;058.1;H7/p6;\n"
    write(tmp_path / "t.csv", text)
    assert variants_of([], tmp_path / "t.csv") == [
        {"part.a": "1250.5 kN", "b.c": "12 060", "b.on": True},
        {"part.a": "1.1250 kN", "b.c": "058.1", "b.on": "H7/p6"},
    ]
    write(tmp_path / "t.csv", "part.a\n25.000\n")
    with pytest.raises(InputError, match=r"cell A2 .* ambiguous"):
        variants_of([], tmp_path / "t.csv")


def test_a_hand_calculation_with_a_variant_that_cannot_be_built(command):
    write("hand.toml", HAND)
    sweep = "sweep", "hand.toml", "-o", "out", "--no-report", "--show", "τ", "--vary"
    done = command(*sweep, "forces.pin.diameter=-10,10,20")
    bad, *good = rows("out")
    assert (done.status, bad["forces.pin.diameter"], bad["verdict"]) == (0, "-10", "not run")
    assert "greater than 0" in bad["decided_by"]
    assert "greater than 0" in done.out
    for row, diameter in zip(good, (10, 20), strict=True):
        assert float(row["τ"]) == pytest.approx(25_242.4 / (math.pi / 2 * diameter**2), rel=1e-5)
    plots = {path.stem for path in Path("out").glob("*.png")}
    assert plots == {"utilisation", "checks", "value_1"}
    assert "2 of 3 unchanged" in command(*sweep, "forces.pin.diameter=10:20:3").out


def test_a_mistyped_key_is_an_error(command):
    write("hand.toml", HAND)
    done = command("sweep", "hand.toml", "--vary", "forces.pin.diamter=10,20")
    assert (done.status, "Did you mean 'diameter'" in done.err) == (2, True)
    assert not Path("results").exists()


def test_a_part(command):
    write_bar()
    command("sweep", "studies/bar.toml", "--vary", "part.parameters.width=4,8", "--no-report")
    for row, area in zip(rows("results/bar-sweep"), (40, 80), strict=True):
        figures = [
            float(row[key]) for key in ("mass_kg", "peak_von_mises_mpa", "max_deflection_mm")
        ]
        stress = 10_000 / area
        assert figures == pytest.approx([7850e-9 * 20 * area, stress, stress * 20 / 210e3], 0.01)
    plots = {path.stem for path in Path("results/bar-sweep").glob("*.png")}
    assert plots == {"mass", "stress", "deflection", "utilisation"}


@pytest.mark.slow
def test_an_interrupted_link_sweep_resumes_to_the_same_table(command):
    sweep = ["sweep", examples.path_of("link"), "--vary", "part.eye_wall=5:8:4", "--no-report"]
    sweep += ["--set", "mesh.refine=false", "--set", "mesh.per_circle=7", "--jobs", "1"]
    with start(*sweep, "-o", "resumed") as cut:
        try:
            wait_until(lambda: len(list(Path("resumed").glob("*/.stamp.json"))) == 2)
            assert psutil.Process(cut.pid).memory_info().rss < 200e6, "it holds no mesh or field"
        finally:
            cut.send_signal(signal.SIGINT)
    assert "2 of 4 unchanged" in command(*sweep, "-o", "resumed").out
    assert command(*sweep, "-o", "whole", "--fresh").status == 0
    assert rows("resumed") == rows("whole")
