import pytest

from bogiefem import InputError
from bogiefem.materials import MaterialTable, allowable_stress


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
