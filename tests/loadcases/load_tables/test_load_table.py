import openpyxl
import pytest

from bogiefem import InputError
from bogiefem.loadcases.load_tables.table import LoadTable
from bogiefem.loadcases.loads import Acceleration, Bearing, Force, Moment, Pressure, Rotation

CLEAN = "case,bore Fx [N],bore My [kN·m]\nrozjezd,12500.5,\nbrzdění,-800,1.25\n"
EXPECTED = {
    "rozjezd": (Force(on="bore", force=(12500.5, 0, 0)),),
    "brzdění": (Force(on="bore", force=(-800, 0, 0)), Moment(on="bore", moment=(0, 1.25e6, 0))),
}
CZECH = "case;bore Fx [N];bore My [kN·m]\r\nrozjezd;12.500,5;\r\nbrzdění;-800;1,250\r\n"


@pytest.fixture
def read(tmp_path):
    def cases(content, codec="utf-8", **keys):
        path = tmp_path / "zatížení 1.csv"
        if isinstance(content, str):
            path.write_bytes(content.encode(codec))
        else:
            content.save(path := path.with_suffix(".xlsx"))
        found, cases.notes = LoadTable(file=path, **keys).cases(["bore", "top"])
        return {case.name: case.loads for case in found}

    return cases


def workbook(*rows):
    book = openpyxl.Workbook()
    book.active.title = "Loads"
    for row in rows:
        book.active.append(row)
    return book


@pytest.mark.parametrize(
    ("text", "codec"),
    [
        (CLEAN, "utf-8"),
        (CZECH, "utf-8-sig"),
        (CZECH, "cp1250"),
        (CZECH.replace(";", "\t").replace(".", "\u00a0"), "utf-16"),
        (CLEAN, "utf-16-le"),
        (CLEAN.replace("12500.5", '"12,500.5"').replace("-8", "−8"), "utf-8"),
        ("sep=;\nDamper loads;;\n\n" + CZECH.replace("\r\n", "\n;;\n"), "utf-8"),
        (
            CLEAN.replace("case,bore Fx [N],bore My [kN·m]", "CASE,BORE FX (n),Bore my / KNM"),
            "utf-8",
        ),
        (CLEAN.replace(" [N]", "").replace(" [kN·m]", "\n,N,kNm"), "utf-8"),
    ],
)
def test_however_it_is_saved(read, text, codec):
    assert read(text, codec) == EXPECTED
    assert ["was read as cp1250" in note for note in read.notes] == [True] * (codec == "cp1250")


@pytest.mark.parametrize("heading", ["p [N·mm⁻²]", "p / N mm-2", "p (N/(mm²))", "P in N.MM-2"])
def test_a_unit_with_negative_powers(read, heading):
    assert read(f"case,top {heading}\na,3\n") == {"a": (Pressure(on="top", pressure=3),)}


def test_a_first_row_of_loads_is_no_row_of_units(read):
    assert len(read("Fx [N],face\n1,bar\n2,top\n")) == 2


def test_a_title_block_is_passed_over_but_its_numbers_are_named(read):
    assert read("Name,Novák\nFactor,1.5\n" + CLEAN) == EXPECTED
    assert read.notes == ["zatížení 1.csv: the numbers above the headings are not read: B2."]


def test_a_workbook(read):
    rows = ["Title"], [], CLEAN.split("\n")[0].split(","), ["rozjezd", 12500.5]
    book = workbook(*rows, ["brzdění", "-800", 1.25])
    book.create_sheet("Notes").append(["checked"])
    assert read(book) == read(book, sheet="loads") == EXPECTED
    with pytest.raises(InputError, match=r"sheet Loads, cell B5 .* never been calculated"):
        read(workbook(*rows, ["b", "=B4*2"]))


def test_a_row_for_each_face_and_every_kind_of_load(read):
    text = (
        "case,face,Fz [kN],x [m],y [m],z [m],p [bar],az [g],note\n"
        "a,bore,-2,,,,,,seen\n,top,1,0.5,0,0,30,-1,\n"
    )
    assert read(text, bearing=["bore"]) == {
        "a": (
            Bearing(on="bore", force=(0, 0, -2000)),
            Force(on="top", force=(0, 0, 1000), at=(500, 0, 0)),
            Pressure(on="top", pressure="30 bar"),
            Acceleration(acceleration=(0, 0, -9.81)),
        )
    }


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize(("written", "mark"), [("25.000", "."), ('"25,000"', ",")])
def test_a_number_that_may_be_a_thousand_times_larger_is_never_guessed(
    read, delimiter, written, mark
):
    text = f"case{delimiter}Fx [N]\na{delimiter}800\nb{delimiter}{written}\n"
    with pytest.raises(InputError, match=r"cell B3 \(Fx\): '25.000' is ambiguous"):
        read(text, on="bore")
    assert read(text, on="bore", decimal=mark)["b"][0].force[0] == 25
    assert read(text, on="bore", decimal=".,".replace(mark, ""))["b"][0].force[0] == 25_000


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("case,bore Fx [N]\n", "no rows"),
        ("1,2\n3,4\n", "no row of headings"),
        ("Loads in kN\ncase,bore Fx\na,5\n", "cell B3 .* no unit"),
        ("case,bore Fx [mm]\na,5\n", "cannot be converted to N"),
        ("case,bore Fx [mn]\na,5\n", "unknown unit"),
        ("case,bore Fx [N]\na,NaN\n", "cell B2 .*'NaN' is not a number"),
        ("case,bore Fx [N]\na,1e999\n", "cell B2"),
        ("case,bore Fx [N]\na,#REF!\n", "not a number"),
        ("case,bore Fx [N]\na,1,5\n", "cell C2: '5' has no heading"),
        ("case,bore Fx [N],bore Fy [N]\na,25,000\n", "cell B2: '25,000' may be one number"),
        ("case,bore Fx [N],bore Fy [N]\na,1,250,\n", "cell B2: '1,250' may be one number"),
        ("case,bore Fx [N],bore Fy [N]\na,1,2\nb,1", "row 3 is cut short"),
        ("case,bore Fx [N],bore Fq [N]\na,1,2\n", "cell C1: the heading 'bore Fq' is unknown"),
        ("case,bore Fx [N],Bore fx [N]\na,1,2\n", "there twice"),
        ("case,bore Fx [N]\na,1\na,2\n", "cell A3 .* twice"),
        ("case,bore Fx [N]\na,0\n", "has no load"),
        ("case,bore Fx [N]\na,1\nb,2\nTotal,3\n", "cell A4: this looks like a row of totals"),
        ("case,Fx [N]\na,1\n", "has no face"),
        ("case,bore Fx [N]\n#REF!,1\n", "cell A2 .* an error"),
        ("case,bore Fx [-kN]\na,1\n", "unknown unit '-kN'"),
        ("case,bore Fx [N]\n,kN\na,1\n", "cell B2: the unit is kN, but the heading has N"),
        ('case,bore Fx [N],note\na,1,"\nb,90,"\nc,2,\n', "a quote in row 2 takes in the rows"),
        ('case,bore Fx [N],note\na,1,"new\nb,90\n', "a quote in row 2 takes in the rows"),
        ("case,top p [bar]\na,9\n\ncase,top Fx [N],top Fy [N]\nb,1,2\n", "B1: .* another table"),
        ("bump,9,9\ncase,top Fx [N],top Fy [N]\nrebound,1,2\n", "cell A1: .* above its headings"),
        (",bore,top\ncase,Fx [N],Fz [N]\na,1,2\n", "cell B1: .* Head the column 'bore Fx'"),
        (",TOP\n\ncase,Fx [N]\na,1\n", "cell B1: .* Head the column 'TOP Fx'"),
        ("Last;top Fy [N]\n90 kN;5\n", "cell A1: .* loads or factors"),
        ("top Fres;top Fy [N]\n90000;5\n", "cell A1: .* loads or factors"),
        ("Fx_kN;top Fy [N]\n1;5\n2;5\n", "cell A1: .* loads or factors"),
        ("factor;top Fy [N]\n1,35;5\n1,5;5\n", "cell A1: .* loads or factors"),
        ("Location;Fy [N]\nTop;5\n", "cell A1: .* Head it 'face'"),
        (",top Fy [N]\n900,5\n", "cell A2: '900' has no heading"),
        ("case,bore Fx [N],bore z [mm]\na,1,2\n", "lacks a coordinate"),
    ],
)
def test_a_bad_table_is_refused_with_its_cell(read, text, message):
    with pytest.raises(InputError, match=f"zatížení 1.csv: .*{message}"):
        read(text)


def test_the_same_load_in_two_rows_of_a_case_is_added_up_with_a_warning(read):
    loads = read("case,face,Fx [N]\na,top,1\na,top,1\n")["a"]
    assert loads == (Force(on="top", force=(1, 0, 0)),) * 2
    assert "'a' has the same load in several rows" in read.notes[0]


@pytest.mark.parametrize(
    ("text", "names", "has_note"),
    [
        ("Lastfall,top Fx [N]\na,1\nb,2\n", ["a", "b"], False),
        ("Lastfall\ttop Fx [N]\n1 N\t1\n2 N\t2\n", ["1 N", "2 N"], False),
        ("Tilfelle;top Fx [N]\n1;1\n2;2\n", ["1", "2"], False),
        ("Tilfelle;top Fx [N]\n1.1;1\n1.2;2\n", ["1.1", "1.2"], True),
        ("Tilfelle;top Fx [N]\nbore;1\nb;2\n", ["bore", "b"], True),
        ("top Fx, N\n1,0\n2,0\n", ["case 1", "case 2"], False),
        ('"","top Fx [N]"\n"1",1\n"2",2\n', ["case 1", "case 2"], False),
        (",case,top Fx [N]\n0,a,1\n1,b,2\n", ["a", "b"], False),
    ],
)
def test_the_first_column(read, text, names, has_note):
    assert read(text) == {n: (Force(on="top", force=(i, 0, 0)),) for i, n in enumerate(names, 1)}
    assert ["only names the cases" in note for note in read.notes] == [True] * has_note


def test_a_title_that_names_another_face_gets_a_note(read):
    read("Loads on the bore\ncase,Fx [N]\na,1\n", on="top")
    assert "cell A1 names the face 'bore', but is not read" in read.notes[0]
    read("Loads on the bore\ncase,Fx [N]\na,1\n", on="Bore")
    assert not read.notes


def test_letter_case_does_not_choose_between_two_faces(tmp_path):
    (path := tmp_path / "a.csv").write_text("case,TIP Fx [N]\na,1\n")
    with pytest.raises(InputError, match="'TIP' could be the face Tip or tip"):
        LoadTable(file=path).cases(["tip", "Tip"])


def test_a_table_spins_the_part_about_its_axis(read):
    text, axis = (
        "case,rotation [rpm]\nfast,900\nback,-300\n",
        {"axis": (0, 1, 0), "through": (0, 0, 5)},
    )
    expected = {"fast": (Rotation(speed=900, **axis),), "back": (Rotation(speed=300, **axis),)}
    assert read(text, **axis) == expected
    with pytest.raises(InputError, match="Give the table an `axis`"):
        read(text)


def test_a_table_gives_its_cases_a_safety_factor(tmp_path):
    (path := tmp_path / "rare.csv").write_text(CLEAN, encoding="utf-8")
    cases, _ = LoadTable(file=path, safety_factor=1.1).cases(["bore"])
    assert [case.safety_factor for case in cases] == [1.1, 1.1]


def test_a_table_moves_supports(tmp_path):
    text = "case,pad uz [mm],Pad UY [cm],pad_u Fx [N],pad_u x [mm],pad_u y [mm],pad_u z [mm]\n"
    (path := tmp_path / "twist.csv").write_text(f"{text}twist,12,-1,,,,\npull,0,,5,1,2,3\n")
    (twist, pull), _ = LoadTable(file=path).cases(["pad", "pad_u"])
    assert (twist.move, twist.loads) == ({"pad": (0, -10, 12)}, ())
    assert (pull.move, pull.loads) == (None, (Force(on="pad_u", force=(5, 0, 0), at=(1, 2, 3)),))
