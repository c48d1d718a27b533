"""What holds for every kind of workbook."""

from datetime import date

import pytest
from workbooks import Styled, rewrite, write_ods, write_xls, write_xlsx

from bogiefem import InputError
from bogiefem.loadcases.load_tables.table import LoadTable
from bogiefem.loadcases.loads import Acceleration, Force
from bogiefem.pipeline.variants.table import read_variants

HEADER = ["case", "top Fx [N]", "top Fz [N]"]


@pytest.fixture(params=[write_xlsx, write_xls, write_ods])
def write(request, tmp_path):
    def written(*rows, **layout):
        request.param(path := tmp_path / "loads", rows, **layout)
        return path

    return written


def forces(path):
    cases, _ = LoadTable(file=path).cases(["top"])
    return {case.name: case.loads[0].force[::2] for case in cases}


def test_rows_after_a_gap_and_a_format_that_agrees_with_the_heading(write):
    path = write(HEADER, ["a", Styled(5000, '0,"kN"'), 2], [], [], ["b", "7,5", -3])
    assert forces(path) == {"a": (5000, 2), "b": (7.5, -3)}


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("=B2*2", "formula that .*never .*been calculated"),
        ("#REF!", "an error"),
        (True, "not a number"),
        (Styled(date(2024, 5, 1), "d.m."), "is a date"),
        (Styled(0.2, "0%"), "holds 0.2 kN, but its number format shows 20 %"),
        (Styled(5000, '0,"kN"'), "holds 5000 kN, but its number format shows 5 kN"),
        (Styled(5, is_struck=True), "struck through"),
    ],
)
def test_a_cell_that_is_not_what_it_seems_is_refused_unless_it_is_a_remark(write, cell, message):
    with pytest.raises(InputError, match=f"sheet Loads, cell C2 .*{message}"):
        forces(write(["case", "top Fx [N]", "top Fz [kN]"], ["a", 1, cell]))
    assert forces(write(["case", "top Fx [N]", "note"], ["a", 1, cell])) == {"a": (1, 0)}


def test_a_struck_heading(write):
    with pytest.raises(InputError, match=r"cell C1 .* struck through"):
        forces(write([*HEADER[:2], Styled(HEADER[2], is_struck=True)], ["a", 1, 2]))


def test_a_load_that_is_merged_over_two_cases_is_in_both(write):
    path = write(HEADER, ["a", 1, 2], ["b", 20], merged=(1, 2, 2, 2))
    assert forces(path) == {"a": (1, 2), "b": (20, 2)}


def test_merged_over_the_rows_of_one_case(write):
    rows = ["case", "face", "Fx [N]", "az [m/s2]"], ["a", "top", 1, -9], [None, "bore"]
    (case,), _ = LoadTable(file=write(*rows, merged=(1, 2, 3, 3))).cases([])
    assert case.loads == (Force(on="top", force=(1, 0, 0)), Acceleration(acceleration=(0, 0, -9)))
    with pytest.raises(InputError, match=r"cell C2 .* may share the load"):
        forces(write(*rows, merged=(1, 2, 2, 2)))


def test_merged_across_columns(write):
    with pytest.raises(InputError, match=r"cell B2 .* merged into .* C2"):
        forces(write(HEADER, ["a", 1], merged=(1, 1, 1, 2)))
    with pytest.raises(InputError, match=r"cell C2: .* no heading"):
        forces(write(HEADER[:2], ["a", 1, 2], merged=(0, 0, 1, 2)))


def test_merged_headings_and_units(write):
    rows = ["case", "top Fx", "top Fz"], [None, "kN"], ["a", 1, 2]
    assert forces(write(*rows, merged=(1, 1, 1, 2))) == {"a": (1000, 2000)}
    rows = ["case"], [None, *HEADER[1:]], ["a", 1, 2]
    assert forces(write(*rows, merged=(0, 1, 0, 0))) == {"a": (1, 2)}


def test_what_is_hidden_is_read_with_a_note_or_refused(write):
    path = write(HEADER, ["a", 1, 2], ["b", 20, 3], hidden=(2, 1))
    assert forces(path) == {"a": (1, 2), "b": (20, 3)}
    assert "is read too: column B, row 3" in LoadTable(file=path).cases([])[1][0]
    with pytest.raises(InputError, match="hidden or filtered out: column B, row 3"):
        read_variants(path, "case")


def test_a_workbook_that_is_cut_short(write):
    path = write(HEADER, ["a", 1, 2])
    path.write_bytes(path.read_bytes()[:600])
    with pytest.raises(InputError, match="no whole xlsx, xls or ods workbook"):
        forces(path)


def test_ods_stores_equal_cells_once_and_a_formula_with_its_result(tmp_path):
    write_ods(path := tmp_path / "loads.ods", [HEADER, ["a", 4], ["b", 2, "=[.$B3]*3"]])
    rewrite(
        path,
        ('o:value="4"', 'o:value="4" t:number-columns-repeated="2"'),
        ('*3"', '*3" o:value-type="float" o:value="6"'),
    )
    assert forces(path) == {"a": (4, 4), "b": (2, 6)}
    rewrite(path, ('o:value="6"', 'o:value="5"'))
    with pytest.raises(InputError, match=r"cell C3 .* out of date"):
        forces(path)
