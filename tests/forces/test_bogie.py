import pytest
from helpers import example

import bogiefem
from bogiefem import InputError

G = 9.81


def test_the_published_table():
    """Adv. Mater. Sci. Eng. 2017, 5656497, table 1. Its first three figures give the masses."""
    bogie = 231_000 / 3 / G
    exceptional, service = 4 * 171_900 / 1.4 / G + 2 * bogie, 4 * 100_000 / G + 2 * bogie
    masses = {
        "forces.bogie_mass": bogie,
        "forces.vehicle_mass": 45_000,
        "forces.exceptional_payload": exceptional - 45_000,
        "forces.normal_payload": (service - 45_000) / 1.2,
    }
    sheet = bogiefem.calculate(example("bogie-frame", masses))
    printed = {
        "F_sh": 231,
        "F_ze": 171.9,
        "F_zs": 100,
        "F_ye": 127.6,
        "F_xe": 42.1,
        "F_ys": 69.3,
        "F_xs": 13.9,
    }
    assert {symbol: sheet[symbol].value / 1000 for symbol in printed} == pytest.approx(
        printed, abs=0.09
    )


def test_every_coefficient_is_an_input_on_the_sheet():
    study = example("bogie-frame", {"forces.coefficients.service_twist": 0.007})
    sheet = bogiefem.calculate(study)
    listed = {line.name: line.section for line in sheet.lines if "oefficients" in line.section}
    assert len(listed) == len(dict(study.forces.coefficients))
    assert listed["Roll"] == listed["Service twist"] == "Unconfirmed coefficients"
    assert sheet["h_s"].value == pytest.approx(0.007 * 2300 * 1900 / 1500 / 4)
    assert "conform to no standard" in sheet.warnings[0]


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("forces.vehicle_mass", 11_000, "nothing for the body"),
        ("forces.normal_payload", 10, "only 10 kg"),
        ("forces.vertical_stiffness", 1.2, "only 1.2 N/mm"),
        ("forces.motor_mass", 3500, "nothing for the frame"),
        ("forces.normal_payload", 20_000, "Swap them"),
        ("forces.coefficients.service_twist", 0.5, "less than or equal to 0.05"),
        ("part.transom_diameter", 280, "Raise part.beam_depth"),
        ("part.motor_offset", 190, "Change part.motor_offset"),
        ("part.bend_radius", 900, "part.crank_start|part.bend_radius"),
    ],
)
def test_bad_data_are_refused(key, value, message):
    with pytest.raises(InputError, match=message):
        bogiefem.calculate(example("bogie-frame", {key: value}))


def test_inboard_axleboxes_get_the_wheels_lozenging_moment():
    changes = {"forces.spring_spacing": 1800, "forces.rail_spacing": 2000}
    sheet = bogiefem.calculate(example("bogie-frame", changes))
    assert sheet["F_xbs"].value * 1800 == pytest.approx(sheet["F_xs"].value * 2000)


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"checks.fatigue": {"cycles": [{"name": "straight"}]}}, "'curves' is left out"),
        ({"supports": [{"on": "left_seat", "kind": "held"}]}, "take a share"),
        ({"masses": [{"name": "a", "on": "left_stop", "mass": 9, "at": [0, 0, 0]}]}, "no inertia"),
    ],
)
def test_what_lowers_the_stresses_is_warned_of(changes, warning):
    assert len(bogiefem.calculate(example("bogie-frame")).warnings) == 1
    assert warning in " ".join(bogiefem.calculate(example("bogie-frame", changes)).warnings)


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("rail_spacing", 15_000),
        ("lateral_spring_force", 1e6),
        ("coefficients.service_payload_factor", 0.2),
    ],
)
def test_an_odd_input_that_lowers_a_load_is_warned_of(key, value):
    usual, odd = (
        " ".join(bogiefem.calculate(example("bogie-frame", changes)).warnings)
        for changes in ({}, {f"forces.{key}": value})
    )
    assert (key.split(".")[-1] in usual, key.split(".")[-1] in odd) == (False, True)
