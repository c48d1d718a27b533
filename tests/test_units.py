import pytest

from bogiefem.units import as_text, convert, convert_weight, read_float


@pytest.mark.parametrize(
    ("written", "unit", "expected"),
    [
        (12, "mm", 12),
        ("0.5 m", "mm", 500),
        ("2in", "mm", 50.8),
        ("1.250 in", "mm", 31.75),
        ("8.3330 kN", "N", 8333),
        (as_text(8.333, "kN"), "N", 8333),
        (read_float("25.000"), "mm", 25),
        ("60 µm", "mm", 0.06),
        ("−25 kN", "N", -25_000),
        ("54 000 N", "N", 54_000),
        ("54\u00a0000,5 N", "N", 54_000.5),
        ("0,125 kN", "N", 125),
        ("8,33 kN·m", "N·mm", 8.33e6),
        ("8.33 kNm", "N·mm", 8.33e6),
        ("5 Nm", "N·mm", 5000),
        ("5 N m", "N·mm", 5000),
        ("2.1e2 GPa", "MPa", 210_000),
        ("355 N/mm2", "MPa", 355),
        ("355 N/mm²", "MPa", 355),
        ("1 ksi", "MPa", 6.894757),
        ("7.85 g/cm^3", "kg/m³", 7850),
        ("4 m/s", "km/h", 14.4),
        ("1 rad", "°", 57.29578),
        ("40°", "°", 40),
        ("3 g", "m/s²", 29.43),
        ("9810 mm/s2", "m/s²", 9.81),
        ("5 kN/mm", "N/mm", 5000),
        ("60 %", "", 0.6),
        ("3000 rpm", "Hz", 50),
        ("314.15927 rad/s", "Hz", 50),
        ("0.05 kHz", "rpm", 3000),
        ("1375 1/min", "rpm", 1375),
        ("835 min⁻¹", "rpm", 835),
        ("1.4 MW", "kW", 1400),
        ("2 kgm2", "kg·m²", 2),
        ("3000 t·mm²", "kg·m²", 3),
        ("88,2 MNm/rad", "N·m/rad", 88.2e6),
        ("1.812e13 N·mm/rad", "N·m/rad", 1.812e10),
        ("1 N·m/°", "N·m/rad", 57.29578),
    ],
)
def test_converts(written, unit, expected):
    assert convert(written, unit) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("written", "unit", "message"),
    [
        ("1,250 kN", "N", "ambiguous. Write 1250 or 1.25$"),
        ("1,250.5 N", "N", "ambiguous"),
        ("1.250,5 N", "N", "ambiguous"),
        ("25.000 N", "N", "ambiguous. Write 25000 or 25$"),
        ("-8.333", "N", r"ambiguous. Write -8333 or -8\.3330"),
        ("1.250.000 N·mm", "N·mm", "ambiguous"),
        ("25'000 N", "N", "unknown unit"),
        (read_float("25.000"), "N", "ambiguous"),
        (10**400, "N", "finite"),
        ("25 mm", "N", "cannot be converted to N"),
        ("25 kg", "N", "cannot be converted to N"),
        ("50 s^-1", "Hz", "cannot be converted to Hz"),  # turns or radians?
        ("5 kN·m", "N·m/rad", "cannot be converted to N·m/rad"),
        ("5 ton", "N", "unknown unit"),
        ("25 KN", "N", "unknown unit"),
        ("2 3 mm", "mm", "unknown unit"),
        ("9**9**9 mm", "mm", "unknown unit"),
        ("3 mm", "", "plain number"),
        ("kN", "N", "not a number"),
        ("", "N", "not a number"),
        (True, "mm", "expected a number"),
        (float("nan"), "mm", "finite"),
        ("1e999 mm", "mm", "finite"),
    ],
)
def test_refuses(written, unit, message):
    with pytest.raises(ValueError, match=message):
        convert(written, unit)


def test_a_weight_may_be_a_mass():
    assert convert_weight("5.5 t") == pytest.approx(53_955)
    assert convert_weight("5.1250 t") == pytest.approx(5125 * 9.81)
    assert convert_weight("54 kN") == convert_weight(54_000) == 54_000
