"""IGES files that are written entity by entity. The bar has 2000 mm³."""

import cad_files
import pytest
from cad_files import Iges, box_faces

BAR, NEXT, AWAY = box_faces(), box_faces((20, 0, 0)), box_faces((50, 0, 0), (10, 10, 10))
CORE = box_faces((2, 2, 2), (5, 5, 5))
PLAIN = Iges(BAR).text()
CASES = {}


def case(name, content, volume, words="", **keys):
    CASES[name] = ("igs", content, keys), volume, words


def with_entity(kind, *fields, form=0):
    file = Iges(BAR)
    file.add(kind, *fields, form=form, status="00000000")
    return file.text()


for flag, name, length in [
    (1, "IN", 25.4),
    (1, "INCH", 25.4),
    (2, "MM", 1),
    (4, "FT", 304.8),
    (5, "MI", 1_609_344),
    (6, "M", 1000),
    (7, "KM", 1e6),
    (8, "MIL", 0.0254),
    (9, "UM", 0.001),
    (10, "CM", 10),
    (11, "UIN", 2.54e-5),
]:
    bar = Iges(box_faces(size=(20 / length, 10 / length, 10 / length)))
    case(f"flag of {name}", bar.text(f"1.,{flag},"), 2000)
    case(f"name {name}", bar.text(f"1.,3,{len(name)}H{name.lower()}"), 2000)
case("no flag", Iges(BAR).text("1.,,2HCM"), 2e6)
case("no unit", Iges(BAR).text(",,"), 2000 * 25.4**3, "means inches")
case("no unit, but given", Iges(BAR).text(",,"), 2000, "part.unit was taken", unit="mm")
case("two units", Iges(BAR).text("1.,1,2HMM"), None, "flag 1 and its unit name 'MM' disagree")
case("two units, one given", Iges(BAR).text("1.,1,2HMM"), 2e6, unit="cm")
case("unknown unit", Iges(BAR).text("1.,3,2HYD"), None, "'YD' do not give one known unit")
case("unit against the file", PLAIN, None, "states its own unit", unit="in")
case("half size", Iges(BAR).text("5.D-1,2,2HMM"), 16000, "model space scale is 0.5")
case("no size", Iges(BAR).text("0.,2,2HMM"), None, "model space scale is 0")

for columns in (None, "utf-8", "cp1250"):
    for word in ("nosník", "příčník; žebro č" * 6):
        # A writer that breaks a line within a letter counts bytes.
        breaks_letters = columns == "utf-8" and len(word) > 64
        for count in sorted({len(word), len(word.encode())})[breaks_letters:]:
            bar = Iges(BAR)
            bar.add(406, 1, f"{count}H{word}", form=15, status="00000000", label="čep")
            text = bar.text(name=f"{count}H{word}", start="Träger", columns=columns)
            case(f"{count} for {len(word)} letters in {columns}", text, 2000)
            if len(word) < 10:
                joined = text.replace(*(("\n", "") if columns is None else (b"\n", b"")))
                case(f"{count} in {columns} without line ends", joined, 2000)
case("wrong length", Iges(BAR).text(name="9Hbar"), 2000)
case("a unit inside a name", Iges(BAR).text(name="12H,1.,1,2HIN,;"), 2000)
case("other delimiters", Iges(BAR).text(marks="/#"), 2000)
case("padded", PLAIN.replace("\n", "   \r\n\r\n"), 2000)
case("trimmed", "\n".join(line.strip() for line in PLAIN.splitlines()), 2000)
case("text after the end", PLAIN + "sent by mail\n", 2000)
case("no start section", PLAIN[81:], 2000)
case("a line lost", PLAIN[: 81 * 20] + PLAIN[81 * 21 :], None, "line 21 is out of sequence")
case("two files in one", PLAIN + PLAIN, None, "out of sequence")
case("compressed", f"{'':72}C      1\n{PLAIN}", None, "compressed or the binary form")
case("binary", b"B\0\0\0\x4b" + bytes(range(200)), None, "compressed or the binary form")

case("CSG", with_entity(158, 5.0, 50.0, 0.0, 0.0), None, r"D13 is a CSG primitive \(type 158")
case("other file", with_entity(416, "5Ha.igs", form=1), None, "reference to another file")
case("unknown entity", with_entity(7777, 1), None, "unknown kind")
case("a point", with_entity(116, 90.0, 0.0, 0.0), 2000)
case("a datum plane", with_entity(108, 0.0, 0.0, 1.0, 5.0, 0, 0.0, 0.0, 0.0, 0.0), 2000)
case("a spoilt face", with_entity(128, 1, 1, 1, 1, 0), None, "D13 lacks some of its numbers")
case("a face on a line", with_entity(122, 0, 1.0, 1.0, 1.0), None, "1 of the file's 7 faces cannot")
case("a layer's group", with_entity(402, 2, 1, 3, form=7), 2000)
hidden = Iges(BAR)
for corners in AWAY:
    hidden.face(corners, "01000000")
case("hidden body", hidden.text(), None, "there are 2 solids")
case("hidden body, picked", hidden.text(), 1000, "6 faces or solids are hidden", solid=2)

case("a copy, last", Iges([*BAR, BAR[0]]).text(), 2000, "1 faces that are copies")
case("copies, first", Iges([BAR[0], BAR[2], *BAR]).text(), 2000, "2 faces that are copies")
case("each face twice", Iges(sorted(BAR * 2)).text(), None, "faces lie on each other")
case("touching", Iges(BAR + NEXT).text(), None, "there are 2 solids")
case("touching, bonded", Iges(BAR + NEXT).text(), 4000, "2 solids are bonded", bond=True)
shuffled = [face for pair in zip(BAR, NEXT, strict=True) for face in pair]
case("touching, shuffled", Iges(shuffled).text(), None, "faces lie on each other")
case("one wall for two", Iges(BAR + NEXT[1:]).text(), None, "5 faces enclose no solid")
case("open, then closed", Iges(AWAY[1:] + BAR).text(), None, "5 faces enclose no.*4 edges are open")
case("open, left out", Iges(AWAY[1:] + BAR).text(), 2000, "Not used: 5 faces", solid=1)
lifted = [[(x, y, z + 0.01) for x, y, z in BAR[5]]]
case("a gap", Iges(BAR[:5] + lifted + AWAY).text(), 1000, "up to 0.06 mm", solid=2)
halves = [box_faces((x, 0, 0), (10, 10, 10))[5] for x in (0, 10)]
case("edges in halves", Iges(BAR[:5] + halves + AWAY).text(), 2000, "2 solids", solid=1)
strip = [(0, 0, 0), (20, 0, 0), (20, 1e-5, 0), (0, 1e-5, 0)]
case("a face without width", Iges([*BAR, strip]).text(), 2000, "1 faces that have no width")
trimmed = Iges(BAR)
for surface in trimmed.faces:
    trimmed.add(144, surface, 0, 0, 0, status="00000000")
case("surfaces not marked as dependent", trimmed.text(), 2000, "^6 faces were sewn")
case("cavity", Iges(BAR + [face[::-1] for face in CORE]).text(), 1875, "taken as a cavity")
case("cavity, any way", Iges([*BAR, CORE[0][::-1], *CORE[1:]]).text(), 1875, "taken as a cavity")
case("buried body", Iges(BAR + CORE).text(), None, "there are 2 solids")

for sense, void in ((0, CORE), (1, [face[::-1] for face in CORE]), (1, CORE)):
    solids = Iges()
    solids.solid(BAR, void, "bar", sense)
    solids.solid(AWAY, label="cube")
    case(f"void {sense} {void is CORE}", solids.text(), 1875, "analysed: 1 bar", solid="bar")
accented = Iges()
accented.solid(BAR, label="čep")
case("a label in bytes", accented.text(columns="utf-8"), 2000, solid="čep")
mixed = Iges(AWAY)
mixed.solid(BAR)
case("a solid and faces", mixed.text(), 1000, "Of the file's 2 solids", solid=2)
figures = Iges()
members = [figures.face(corners, "00010000") for corners in BAR]
figure = figures.add(308, 0, "7Hnosník", 6, *members, status="00000200")
for x in (0.0, 20.0):
    figures.add(408, figure, x, 0.0, 0.0, 1.0, status="00000000")
case("instances", figures.text(), 4000, solid="nosník", bond=True)


@pytest.fixture(scope="module")
def outcomes():
    return cad_files.in_child(cad_files.outcomes, {name: c[0] for name, c in CASES.items()})


@pytest.mark.parametrize("name", CASES)
def test_a_file_is_read_as_meant_or_refused_by_name(outcomes, name):
    cad_files.check(outcomes[name], *CASES[name][1:])
