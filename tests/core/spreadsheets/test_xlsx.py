"""xlsx files as other programs than openpyxl write them."""

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font
from workbooks import Styled, rewrite, write_xlsx

from bogiefem import InputError
from bogiefem.core.spreadsheets.number_formats import scales_and_labels, shows_other_sign
from bogiefem.loadcases.load_tables.table import LoadTable
from bogiefem.pipeline.variants.table import read_variants

HEADER = ["case", "top Fx [N]", "top Fz [N]"]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "loads.xlsx"


def first_force(path):
    return LoadTable(file=path).cases([])[0][0].loads[0].force


def write_formula(path, formula, stored, settings=""):
    write_xlsx(path, [HEADER, ["a", 4, 999]])
    rewrite(path, ('fullCalcOnLoad="1"', settings), ("<v>999</v>", f"{formula}<v>{stored}</v>"))


@pytest.mark.parametrize(
    ("formula", "stored"), [("1.5*$B$2", 6), ("-(B2-1)/2+D9", -1.5), ("B2-4", 0), ("SQRT(B2)", 2)]
)
def test_a_calculated_formula(path, formula, stored):
    write_formula(path, f"<f>{formula}</f>", stored)
    assert first_force(path) == (4, 0, stored)


@pytest.mark.parametrize(
    ("formula", "stored", "settings", "message"),
    [
        ("<f>1.5*B2</f>", 0, 'fullCalcOnLoad="1"', "never been calculated"),
        ("<f>SQRT(B2)</f>", 1, 'fullCalcOnLoad="true"', "never been calculated"),
        ("<f>SQRT(B2)</f>", 1, 'calcCompleted="0"', "never been calculated"),
        ("<f>SQRT(B2)</f>", 1, 'calcMode="manual"', "only on request"),
        ("<f>SQRT(B2)</f>", 0, "", "every formula of the workbook holds 0"),
        ('<f t="array" ref="C2">SQRT(B2)</f>', 0, "", "every formula of the workbook holds 0"),
        ("<f>1.5*B2</f>", 3, "", "Loads!C2 does not hold the result"),
    ],
)
def test_a_result_that_cannot_be_trusted(path, formula, stored, settings, message):
    write_formula(path, formula, stored, settings)
    with pytest.raises(InputError, match=f"cell C2 .*{message}"):
        first_force(path)


def test_too_small_a_stated_size_and_cells_out_of_order(path):
    write_xlsx(path, [HEADER, ["a", 1, 2]])
    rewrite(path, ('ref="A1:C2"', 'ref="A1"'), ('"B2"', '"X"'), ('"C2"', '"B2"'), ('"X"', '"C2"'))
    assert first_force(path) == (2, 0, 1)


def test_a_value_under_a_merged_cell(path):
    write_xlsx(path, [HEADER, ["a", 1, 2], ["b", 1, 30]])
    merge = '</sheetData><mergeCells><mergeCell ref="C2:C3"/></mergeCells>'
    rewrite(path, ("</sheetData>", merge))
    with pytest.raises(InputError, match=r"merged over '30.0' in sheet Loads, cell C3"):
        first_force(path)


@pytest.mark.parametrize(
    ("font", "message"),
    [(InlineFont(strike=True), "struck"), (InlineFont(vertAlign="superscript"), "unit '³'")],
)
def test_a_digit_that_is_struck_or_raised(path, font, message):
    write_xlsx(path, [HEADER, ["a", CellRichText("10", TextBlock(font, "3"))]])
    with pytest.raises(InputError, match=f"cell B2 .*{message}"):
        first_force(path)


def test_a_rule_that_strikes_rows_through(path):
    write_xlsx(path, [HEADER, ["a", 1]])
    book = openpyxl.load_workbook(path)
    for font, cells in ((Font(bold=True), "A2"), (Font(strike=True), "B2:B9")):
        book.active.conditional_formatting.add(cells, FormulaRule(formula=["B2>5"], font=font))
    book.save(path)
    with pytest.raises(InputError, match=r"cell B2 .* conditional format"):
        first_force(path)


def test_another_sheet_of_numbers_is_named(path):
    write_xlsx(path, [HEADER, ["a", 1]])
    book = openpyxl.load_workbook(path)
    book.create_sheet("More").append(["b", 90])
    book.save(path)
    assert "only the sheet Loads is read, and not More" in LoadTable(file=path).cases([])[1][0]
    assert LoadTable(file=path, sheet="Loads").cases([])[1] == []


def test_a_percentage_is_a_plain_number_in_a_sweep(path):
    write_xlsx(path, [["mesh.tolerance"], [Styled(0.05, "0%")]])
    assert read_variants(path, "name") == [{"mesh.tolerance": 0.05}]
    write_xlsx(path, [["mesh.tolerance [%]"], [Styled(0.05, "0%")]])
    with pytest.raises(InputError, match=r"holds 0.05 %, but its number format shows 5 %"):
        read_variants(path, "name")


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("#,##0.00;[Red]\\-#,##0.00", []),
        ('_(* #,##0_);_(* \\(#,##0\\);_(* "-"??_);_(@_)', []),
        ("0.00E+00", []),
        ("[$-409]0;[$-de-DE]0", []),
        ("0 [$kN];0 [$kN-407]", [(1, "kN"), (1, "kN")]),
        ("#,##0.0,,", [(1e-6, "")]),
        ("General\\ \\k\\N", [(1, "kN")]),
        ('[>=1000]0.0," kN";0" N"', [(1e-3, "kN"), (1, "N")]),
    ],
)
def test_number_formats(code, expected):
    assert scales_and_labels(code) == expected


@pytest.mark.parametrize(
    ("code", "wrong"),
    [
        *((code, []) for code in ("", "0", "0;@", "+0;-0", "0;(0)", "0;[Red]0", "0.-", '"+/-"0')),
        *((code, []) for code in ("[>=0]0;-0", "[>=1000]0,;0", '[=0]"-";0', "_-0_-;-0_-")),
        *((code, [-5]) for code in ("0;0", "[>=0]0;0")),
        *((code, [5, -5]) for code in ("-0", '"−"0.0', "-0;0", "[<0]0;-0")),
    ],
)
def test_the_sign_that_a_format_shows(code, wrong):
    assert [number for number in (5, 0, -5) if shows_other_sign(code, number)] == wrong


def test_a_cell_that_shows_another_sign_is_refused(path):
    write_xlsx(path, [HEADER, ["a", Styled(5, "-0")]])
    with pytest.raises(InputError, match="holds 5, but its number format shows another sign"):
        first_force(path)
