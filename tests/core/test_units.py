import pytest

from bogiefem.core.units import as_text, convert, convert_weight, read_float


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
        *((f"7.85 {unit}", "kg/m³", 7850) for unit in ("kg/dm3", "kg·dm⁻³", "gcm-3", "Mg m^-3")),
        *((f"7850 {unit}", "kg/m³", 7850) for unit in ("kg.m-3", "kgm−3", "kg*m**-3", "㎏/㎥")),
        *((f"355 {unit}", "MPa", 355) for unit in ("N·mm⁻²", "Nmm-2", "N∙mm^(-2)", "N / (mm²)")),
        *((f"5 {unit}", "m/s²", 5) for unit in ("m·s⁻²", "ms-2", "m s–2", "m/s/s", "N/kg")),
        *((f"5 {unit}", "N·mm", 5000) for unit in ("N-m", "N.m", "N • m", "kNmm", "daN dm")),
        ("36 km·h⁻¹", "m/s", 10),
        ("2 kN.m.rad-1", "N·m/rad", 2000),
        ("1 kpm", "N·mm", 9806.65),
        ("40º", "°", 40),
        ("2 MN", "N", 2e6),
        ("5 millinewtons", "N", 0.005),
        ("5 tonnes", "kg", 5000),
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
        *((f"5 {ton}", "kg", "For 1000 kg write t") for ton in ("mt", "mT", "Mt", "MT", "tons")),
        ("5 mPa", "MPa", "millipascal, which may be a slip. Write MPa"),
        ("5 N/Mm2", "MPa", "Write mm"),
        ("5 mg", "kg", "Write Mg"),
        ("5 mW", "kW", "Write MW"),
        ("5 dN", "N", "decinewton"),
        ("5 mlb", "kg", "millipound"),
        ("5 nm", "N·mm", "unknown unit"),
        ("5 Nm", "mm", "cannot be converted to mm"),
        ("10³ N", "N", "unknown unit"),
        ("5 m²³", "mm", "unknown unit"),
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
    for slip in ("5 mt", "2 g"):
        with pytest.raises(ValueError, match="kN"):
            convert_weight(slip)
