"""Rules that were made for steel, when the part is of something else."""

import math

import pytest
from helpers import example

from bogiefem import InputError, Verdict, calculate

ALUMINIUM = {"grade": "EN AW-6082 T6"}
BARE = {"nu": 0.3, "yield_strength": 240, "tensile_strength": 500}
STATED = {"limit": 80, "mean_stress_sensitivity": 0.25}


def pallet(material, fatigue):
    sized = material | ({"thickness": 20} if "grade" in material else {})
    return calculate(example("pallet", {"material": sized, "checks.fatigue": fatigue}))


@pytest.mark.parametrize(
    "material",
    [
        ALUMINIUM,
        {"grade": "1.4301"},
        {"grade": "G20Mn5"},
        {"grade": "EN-GJS-500-7"},
        ALUMINIUM | {"E": 210_000, "density": 7850},
        {"grade": "S355", "E": 70_000},
        {"grade": "S355", "E": 193_000, "density": 8000},
        BARE | {"E": 70_000, "density": 2700},
        BARE | {"E": 70_000, "density": 2700, "family": "steel"},
        BARE | {"E": 200_000, "density": 7900},
        BARE | {"E": 210_000, "density": 7850, "family": "Cast steel"},
    ],
)
def test_the_fatigue_estimate_is_refused_until_the_data_are_stated(material):
    for partial in ({}, {"limit": 80}, {"mean_stress_sensitivity": 0.25}):
        with pytest.raises(InputError, match="give both limit and mean_stress_sensitivity"):
            pallet(material, partial)
    assert pallet(material, STATED)["σ_a,allow"].value == pytest.approx(80 / 1.5)


@pytest.mark.parametrize(
    ("material", "tensile"),
    [
        ({"grade": "42CrMo4+QT"}, 1000),
        ({"grade": "S355", "E": 200_000}, 470),
        (BARE | {"E": 210_000, "density": 7900}, 500),
        (BARE | {"E": 200_000, "density": 7900, "family": "steel"}, 500),
    ],
)
def test_steel_keeps_its_estimate(material, tensile):
    assert pallet(material, {})["σ_W"].value == pytest.approx(0.45 * tensile)


@pytest.mark.parametrize("material", [ALUMINIUM, BARE | {"E": 70_000, "density": 2700}])
def test_aluminium_has_no_endurance_limit(material):
    assert any("no endurance limit" in warning for warning in pallet(material, STATED).warnings)
    life = {"distance": 1000, "slope": 5, "knee_cycles": 1e6, "below_knee": "original"}
    with pytest.raises(InputError, match="no endurance limit"):
        pallet(material, STATED | {"life": life, "cycles": [{"name": "nominal", "count": 1}]})


@pytest.mark.parametrize(
    ("grade", "words"), [("6082-T6", "heat-affected"), ("GJS-500-7", "ductility"), ("EA4T", "25Cr")]
)
def test_a_result_warns_of_what_the_grade_leaves_out(grade, words):
    assert any(words in warning for warning in pallet({"grade": grade}, STATED).warnings)


def test_an_aluminium_link_has_neither_the_buckling_line_nor_the_fit_of_steel():
    material = ALUMINIUM | {"yield_strength": 240}
    sheet = calculate(example("link-sized", {"material": material}))
    euler = math.pi**2 * 70_000 / sheet["λ"].value ** 2
    assert euler > 120
    assert sheet["σ_cr"].value == pytest.approx(240 - 240**2 / (4 * euler))
    eye = sheet["σ_eye,nominal"].check
    assert (eye.value < eye.limit, eye.verdict) == (True, Verdict.INCONCLUSIVE)


@pytest.mark.parametrize(
    ("name", "overrides"),
    [
        ("coil-spring", {"material.family": "stainless_steel"}),
        ("y25-standard", {"forces.steel.E": 110_000, "forces.steel.G": 42_000}),
    ],
)
def test_a_spring_of_another_metal_gets_no_goodman_limit(name, overrides):
    with pytest.raises(InputError, match="that of spring steel"):
        example(name, overrides)
