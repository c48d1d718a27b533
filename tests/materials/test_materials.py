from pathlib import Path

import pytest

from bogiefem import InputError
from bogiefem.materials import GRADES, MaterialTable, allowable_stress


@pytest.mark.parametrize(
    ("thickness", "strength"),
    [(16, 355), (16.1, 345), (63, 335), (80, 325), (100, 315), (150, 295), (200, 285), (250, 275)],
)
def test_yield_strength_falls_with_thickness(thickness, strength):
    assert MaterialTable(grade="S355NL").resolve(thickness).yield_strength == strength


def test_stated_values_replace_the_grade_and_the_part():
    assert MaterialTable(grade="S355NL", thickness=10).resolve(90).yield_strength == 355
    material = MaterialTable(grade="S355NL", yield_strength=300, nu=0).resolve(None)
    assert (material.yield_strength, material.nu, material.E) == (300, 0, 210_000)


@pytest.mark.parametrize("written", ["ČSN 12 060", "C\u030cSN 12 060", "csn 12060", "12 060"])
def test_a_grade_is_found_however_it_is_spaced(written):
    assert MaterialTable(grade=written).resolve(None).yield_strength == 350


@pytest.mark.parametrize(
    ("table", "thickness", "message"),
    [
        ({}, 251, "up to 250 mm"),
        ({"tensile_strength": 300}, 10, "below the yield strength"),
        ({"yield_strength": 355e6}, 10, "Bare numbers are MPa"),
        ({"E": 210}, 10, "Bare numbers are MPa"),
        ({"E": 210e9, "yield_strength": 355e6}, 10, "Bare numbers are MPa"),
        ({"density": 7.85e-9}, 10, "Bare numbers are kg/m³"),
        ({"density": 7.85}, 10, "Bare numbers are kg/m³"),
    ],
)
def test_refuses(table, thickness, message):
    with pytest.raises(InputError, match=message):
        MaterialTable(grade="S355NL", **table).resolve(thickness)


def test_a_thickness_that_is_not_known_is_measured_and_until_then_the_worst():
    table = MaterialTable(grade="S355NL")
    assert table.resolve(None).yield_strength == 275
    assert table.resolve(None, measured=30).yield_strength == 345
    assert table.resolve(70, measured=30).yield_strength == 325


def test_allowable_of_reichert_2023():
    assert allowable_stress(355, 1, 1.5) == pytest.approx(236.7, abs=0.05)


# From the sources that grades.toml names.
@pytest.mark.parametrize(
    ("grade", "thickness", "strengths"),
    [
        ("s235jr", 100, (215, 360)),
        ("S235J2+N", 150.5, (185, 340)),
        ("S275 J0", 63, (255, 410)),
        ("s355j2+n", 16.01, (345, 470)),
        ("S355N", 101, (295, 450)),
        ("S420N", 80, (370, 520)),
        ("S460NL", 200, (370, 530)),
        ("S690QL", 51, (650, 760)),
        ("c45e+n", 50, (305, 580)),
        ("25CrMo4 +QT", 60, (450, 700)),
        ("42CRMO4+QT", 100, (550, 800)),
        ("ea4t", 200, (400, 650)),
        ("51CrV4", 30, (700, 900)),
        ("G20Mn5", 30, (300, 480)),
        ("en gjs 400-18lt", 30, (240, 400)),
        ("EN-GJS-400-15", 50, (250, 390)),  # two bands share the yield strength
        ("EN-GJS-500-7", 61, (290, 420)),
        ("1,4301", 20, (190, 500)),
        (1.4301, 20, (190, 500)),
        ("EN AW-6082-T6", 20, (240, 290)),
        ("6082-T651", 10, (255, 300)),
        ("6082 T6 extruded", 30, (250, 290)),  # its thin walls are the weaker ones
        ("6082 T6 extruded", None, (250, 290)),
    ],
)
def test_strengths_of_a_grade(grade, thickness, strengths):
    material = MaterialTable(grade=grade).resolve(thickness)
    assert (material.yield_strength, material.tensile_strength) == strengths


@pytest.mark.parametrize("name", GRADES)
def test_every_grade_is_found_in_any_case_sourced_and_documented(name):
    grade = GRADES[name]
    for spelling in (name, *grade.aliases):
        assert MaterialTable(grade=spelling.swapcase()).grade == spelling
    assert grade.reference
    assert name in (Path(__file__).parents[2] / "docs/materials.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("grade", "diameter", "strength"),
    [("42CrMo4+QT", 100, 650), ("S355", 100, 315), ("6082 T6 extruded", 80, 260)],
)
def test_a_round_bar_has_its_own_band(grade, diameter, strength):
    table = MaterialTable(grade=grade, diameter=diameter)
    assert (table.resolve(10).yield_strength, table.needs_thickness) == (strength, False)


@pytest.mark.parametrize(
    ("grade", "message"),
    [("42CrMo4+QT", "up to 250 mm give material.diameter"), ("G20Mn5", "up to 30 mm")],
)
def test_even_a_single_band_has_its_end(grade, message):
    table = MaterialTable(grade=grade)
    assert table.needs_thickness
    with pytest.raises(InputError, match=message):
        table.resolve(None, measured=180.5)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"grade": "42CrMo4"}, r"Choose from: 42CrMo4\+QT"),
        ({"grade": "C45"}, r"C45\+N, C45\+QT"),
        ({"grade": "6082"}, "not a whole grade"),
        ({"grade": "42CrMo4+A"}, "unknown grade"),
        ({"grade": "6082 T4"}, "unknown grade"),
        ({"grade": "S355MC"}, "unknown grade"),
        ({"grade": "1.2060"}, "unknown grade"),
        ({"grade": "34CrNiMo6"}, "'34CrNiMo6'. `bogiefem materials`"),
        ({"grade": "1.4301", "family": "steel"}, "is stainless steel"),
        ({"grade": "S355", "thickness": 10, "diameter": 10}, "not both"),
    ],
)
def test_a_doubtful_grade_is_refused(table, message):
    with pytest.raises(ValueError, match=message):
        MaterialTable(**table)


def test_constants_follow_the_family():
    aluminium, iron = (MaterialTable(grade=g).resolve(10) for g in ("6082 T6", "GJS-500-7"))
    assert (aluminium.E, aluminium.density, iron.E, iron.density) == (70_000, 2700, 169_000, 7100)
