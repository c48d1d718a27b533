import pytest
from mesh_files import CENTROID, areas, read_text

from bogiefem import InputError
from bogiefem.meshes.files.includes import included_files

SECOND = "GRID,2,,3.,0.,0.\n"
GRIDS = f"GRID,1,,0.,0.,0.\n{SECOND}GRID,3,,0.,2.,0.\nGRID,4,,0.,0.,1.\n"
TETRA = "CTETRA,1,1,1,2,3,4\n"
BULK = GRIDS + TETRA
# The middle of the edge from 3 to 4, moved by 0.1 mm in y.
BULGE = GRIDS + "GRID,9,,0.,1.1,.5\n"
AXES = "0.,0.,0.,0.,0.,1.\n,1.,0.,0.\n"


def fixed(*fields, width=8):
    return f"{fields[0]:8}" + "".join(f"{field:>{width}}" for field in fields[1:]) + "\n"


@pytest.fixture
def deck(tmp_path):
    return lambda text: read_text(tmp_path, "a.bdf", f"SOL 101\nCEND\nBEGIN BULK\n{text}ENDDATA\n")


@pytest.mark.parametrize(
    "second",
    [
        "grid,2,,.3+1 $ a comment\n# another\n",
        "GRID\t2\t\t30.D-1\t0.\t0.\n",
        fixed("GRID*", 2, "", "3.", "0.", "*A", width=16) + fixed("*A", "0.", width=16),
        "GRID*,2,,3.,0.\n*,0.\n",
        "=,*1,=,*(3.),==\n",
        SECOND + SECOND,
        f"GRID,2,5,3.,90.,0.\nCORD2S,5,,{AXES}",
        "GRID,2,5,3.,-90.,0.\nCORD2C,5,,0.,0.,0.,0.,0.,1.\n,0.,1.,0.\n",
        f"GRID,2,5,1.\nCORD2R,5,6,{AXES}CORD2R,6,,2.,0.,0.,2.,0.,1.\n,3.,0.,0.\n",
    ],
)
def test_ways_to_write_a_node(deck, second):
    mesh = deck(BULK.replace(SECOND, second))
    assert (mesh.volume, *mesh.centroid) == pytest.approx((1, *CENTROID))


def test_grdset_gives_the_system_of_nodes_that_have_none(deck):
    mesh = deck(BULK + "GRDSET,,5\nCORD2R,5,,10.,0.,0.,10.,0.,1.\n,10.,1.,0.\n")
    assert mesh.centroid == pytest.approx((9.5, 0.75, 0.25))


def test_a_replication_is_repeated(deck):
    mesh = deck(BULK.replace(SECOND, "GRID,20,,-3.\n=,*(-6),=,*2.\n=(2)\n"))
    assert mesh.volume == pytest.approx(1)


@pytest.mark.parametrize(
    "tetra",
    [
        fixed("CTETRA", 1, 1, 1, 2, 3, 4, 0, 0) + fixed("", 0, 0, 0, 9),
        "CTETRA,1,1,1,2,3,4\n,,,,9\n",
        "CTETRA,1,1,1,2,3,4,,,,,,9\n",
        "CTETRA,1,1,1,2,3,4,0,\n0,0,0,0,9\n",
        "CTETRA,1,1,1,2,3,4,,,+A\nMAT1,1,2.1+5,,.3,,,,,+B\n+A,,,,9\n+B,1.\n",
    ],
)
def test_any_mid_side_node_may_be_missing(deck, tetra):
    mesh = deck(BULGE + tetra)
    # The node's shape function has a mean of 1/3 on its two sides, of which one faces y with 1.5.
    assert mesh.volume == pytest.approx(1 + 0.1 * 1.5 / 3)
    assert "lacked some mid-side nodes" in mesh.notes[0]


def test_triangles_of_both_orders_make_one_face(deck):
    assert areas(deck(BULK + "CTRIA3,2,5,1,2,3\nCTRIA6,3,5,1,2,4\n")) == {"5": 4.5}


@pytest.mark.parametrize(
    "include", ["INCLUDE 'sub/\n    a $.blk' $ nodes", 'include"sub\\a $.blk"']
)
def test_included_files_are_read_and_known(deck, tmp_path, include):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub/a $.blk").write_text(GRIDS)
    assert deck(f"{include}\n{TETRA}").volume == pytest.approx(1)
    assert included_files(tmp_path / "a.bdf") == set(tmp_path.resolve().glob("sub/*"))


@pytest.mark.parametrize(
    ("more", "note"),
    [
        ("FORCE,1,4,,1.,0.,0.,1.\n", "the executive and case control, FORCE."),
        ("RBE2,7,1,123,2\n", "not applied: RBE2."),
        ("GRDSET,,,,,,,456\n", "the constraints on GRDSET"),
        ("ENDDATA\nCHEXA,2\nINCLUDE 'none'\n", "lines after ENDDATA (2)"),
    ],
)
def test_what_is_not_used_is_noted(deck, more, note):
    assert note in " ".join(deck(BULK + more).notes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BULK.replace("GRID,2,,", "GRID,2,7,"), "coordinate system 7"),
        (BULK.replace("GRID,2,,", "GRID,2,7,") + f"CORD2R,7,7,{AXES}", "coordinate system 7"),
        (BULK + "GRID,2,,4.\n", "GRID 2 is defined twice"),
        (BULK + "CTETRA,1,1,2,3,1,4\n", "element 1 is defined twice"),
        (BULK + "CTRIA3,2,5,1,2,3\nPSHELL,5,1,2.\n", "CTRIA3"),
        (BULK + "CTRIA3,2,,1,2,3\nPSHELL,2,1,2.\n", "CTRIA3"),
        (BULK + "CIHEX1,2\nGENEL,3\n", r"CIHEX1 \(1\), GENEL"),
        (BULK + "BEGIN SUPER=2\n", "BEGIN SUPER=2"),
        (BULK + "CTETRA 2 1 1 2 3 5\n", "no card's name"),
        (BULK + "/,1\n", "no card's name"),
        ("PARAM,POST,-1\n        CTETRA  2\n" + BULK, "indented"),
        (BULK + "GRID\t5\t\t-1234.56\t1.\t2.\n", "line 9: this GRID"),
        (BULK + fixed("GRID*", 5, "", "3.", "0.", width=16), "line 9: this GRID"),
        (GRIDS + "CTETRA,1,1,1,2,3,4,5,6,+A\n", "this CTETRA"),
        (GRIDS + "CTETRA,1,1,1,2,3,4,5,6,+A\n+B,7\n", "continues no card"),
        (BULK + "=(3)\n", "replication"),
        (BULK + "INCLUDE 'a\n", "no closing"),
        (BULK + "INCLUDE ended.blk\nCTETRA,2,1,1,2,3,5\n", "Remove its ENDDATA"),
    ],
)
def test_what_is_not_understood_is_refused(deck, tmp_path, text, message):
    (tmp_path / "ended.blk").write_text("ENDDATA\n")
    with pytest.raises(InputError, match=message):
        deck(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [(BULK, "may be cut short"), (f"{TETRA}BEGIN BULK\n{BULK}ENDDATA", "before BEGIN BULK")],
)
def test_the_bulk_data_must_be_whole(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read_text(tmp_path, "a.bdf", text)
