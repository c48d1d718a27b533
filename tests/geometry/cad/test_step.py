"""Edits of the STEP files that gmsh writes. Of one solid, #5 is the product and #10 its shape."""

import cad_files
import cad_shapes
import pytest

CASES = {}
MM = r"\( LENGTH_UNIT\(\) NAMED_UNIT\(\*\) SI_UNIT\(\.MILLI\.,\.METRE\.\) \);"
NAMED = (r"PRODUCT\('.*?',\s*'.*?'", "PRODUCT('bar','bar'")


def case(name, edits, volume, words="", shape="bar", **keys):
    CASES[name] = (shape, "step", keys, edits), volume, words


def added(*instances):
    return r"ENDSEC;\s*END-ISO", "\n".join(instances) + "\nENDSEC;\nEND-ISO"


def unit(name, factor, base, number):
    return (
        f"(CONVERSION_BASED_UNIT('{name}',#{number}) LENGTH_UNIT() NAMED_UNIT(#9099));"
        f"#{number}=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({factor}),#{base});"
    )


def product(number, name, shape):
    """Its definition has the number, and its shape the next."""
    n = number
    return (
        f"#{n}=PRODUCT_DEFINITION('','',#{n + 2},#9);#{n + 1}={shape};"
        f"#{n + 2}=PRODUCT_DEFINITION_FORMATION('','',#{n + 3});"
        f"#{n + 3}=PRODUCT('{name}','{name}','',(#8));"
        f"#{n + 4}=PRODUCT_DEFINITION_SHAPE('','',#{n});"
        f"#{n + 5}=SHAPE_DEFINITION_REPRESENTATION(#{n + 4},#{n + 1});"
    )


def placed(n, x, component=5, shape=10):
    return (
        f"#{n}=AXIS2_PLACEMENT_3D('',#{n + 1},#13,#14);#{n + 1}=CARTESIAN_POINT('',({x},0.,0.));"
        f"#{n + 2}=NEXT_ASSEMBLY_USAGE_OCCURRENCE('{n}','','',#8000,#{component},$);"
        f"#{n + 3}=PRODUCT_DEFINITION_SHAPE('','',#{n + 2});"
        f"#{n + 4}=ITEM_DEFINED_TRANSFORMATION('','',#11,#{n});"
        f"#{n + 5}=(REPRESENTATION_RELATIONSHIP('','',#{shape},#8001)"
        f"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#{n + 4})"
        "SHAPE_REPRESENTATION_RELATIONSHIP());"
        f"#{n + 6}=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#{n + 5},#{n + 3});"
    )


def facets(x, link="$"):
    return (
        f"#7100=TESSELLATED_SOLID('rib',(#7101),{link});"
        "#7101=TRIANGULATED_FACE('',#7102,4,(),$,(1,2,3,4),((1,3,2),(1,2,4),(2,3,4),(1,4,3)));"
        f"#7102=COORDINATES_LIST('',4,(({x}.,0.,0.),(20.,0.,0.),(20.,10.,0.),(20.,0.,10.)));"
    )


SI = "#9090=(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.));"
SI += "#9099=DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);"
FOOT = unit("FOOT", "12.", 9002, 9001) + "#9002=" + unit("INCH", 25.4, 9090, 9003) + SI
case("a unit by way of another", [(MM, FOOT)], 2000 * 304.8**3)
INCH = unit("INCH", 25.4, 9090, 9001) + SI
SIMPLE = "LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#9090)"
COMPLEX = f"(LENGTH_MEASURE_WITH_UNIT() {SIMPLE.removeprefix('LENGTH_')})"
for name, text in {
    "a complex measure": INCH.replace(SIMPLE, COMPLEX),
    "a measure of no type": INCH.replace(SIMPLE, "MEASURE_WITH_UNIT(25.4,#9090)"),
    "a simple unit": "CONVERSION_BASED_UNIT(#9099,'INCH',#9001);" + INCH.partition(";")[2],
}.items():
    case(name, [(MM, text)], 2000 * 25.4**3)
CHAIN = unit("MM", 0.1, 9002, 9001) + "#9002=" + unit("CM", "10.", 9090, 9003) + SI
case("mm by way of cm", [(MM, CHAIN)], 2000)
case("a simple metre", [(MM, "SI_UNIT(*,$,.METRE.);")], 2e12)
case("a unit without a size", [(MM, "CONTEXT_DEPENDENT_UNIT(#9099,'ell');" + SI)], None, "unknown")
case("a false inch", [(MM, unit("INCH", "1.", 9090, 9001) + SI)], None, "'INCH' is defined as 1 mm")
case("no unit", [(r"CONTEXT\s*\(\(#346,#347", "CONTEXT((#347")], 2000, "states no unit")
TWO_UNITS = [(r"CONTEXT\s*\(\(#346,", "CONTEXT((#346,#9090,"), added(SI.replace(".MILLI.", "$"))]
case("two units", TWO_UNITS, None, "two units of length")
case("odd strings", [(NAMED[0], "PRODUCT('Jan's; #15=','a''b' /* #16=X(); */")], 2000)

# The assembly is in metres, and its bars in mm.
IN_METRES = (
    "#8010=(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNIT_ASSIGNED_CONTEXT((#8011,#347,#348))"
    "REPRESENTATION_CONTEXT('',''));#8011=(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT($,.METRE.));"
)
TOP = product(8000, "frame", "SHAPE_REPRESENTATION('',(#11,#8100,#8200),#8010)") + IN_METRES
PAIR = [NAMED, added(TOP, placed(8100, "0."), placed(8200, 0.015))]
case("mixed units", PAIR, 3500, "overlap by 500", bond=True)
case("names with scale", PAIR, 28000, solid="bar", bond=True, scale=2)
case("one name with scale", [NAMED], 16000, solid="bar", scale=2)
case("not placed", [*PAIR, (r"#8206=.*?;", "")], None, r"1 of the file's 2 solids.*\(bar\)")
case("place lost", [*PAIR, (r"#8201=.*?;", "")], None, "#8201 is missing", bond=True)
TWICE = [NAMED, added(TOP, placed(8100, "0."), placed(8200, "0."))]
case("twice in one place", TWICE, None, "2 solids")
EMPTY = product(8300, "bush", "SHAPE_REPRESENTATION('',(#11),#345)")
BARE = [added(TOP, placed(8100, "0."), EMPTY, placed(8200, "1.", 8300, 8301))]
LINK = "#8400=DOCUMENT_FILE('bush.stp','',$,#8401,'',$);#8401=DOCUMENT_TYPE('');"
LINK += "#8402=APPLIED_DOCUMENT_REFERENCE(#8400,'',(#8300));"
case("empty component", BARE, 2000, "no body in the file: 'bush'")
case("other file", [*BARE, added(LINK)], None, "in other files, which are not read: 'bush'")

FACETED = product(7000, "rib", "TESSELLATED_SHAPE_REPRESENTATION('',(#7100),#345)")
PICTURE = "#7001=TESSELLATED_SHAPE_REPRESENTATION('',(#7100),#345);"
PICTURE += "#7002=SHAPE_REPRESENTATION_RELATIONSHIP('','',#10,#7001);"
NO_SOLID = (r"#15 = MANIFOLD_SOLID_BREP.*?;", "")
case("faceted", [NO_SOLID, added(FACETED, facets(0))], None, "this is a faceted file")
case("faceted beside", [added(FACETED, facets(40))], None, "'rib' is a faceted body beside")
case("a linked picture", [added(PICTURE, facets(0, "#15"))], 2000)
case("a picture in place", [added(PICTURE, facets(0))], 2000, "1 faceted bodies that lie where")
AMONG = (r"\(#11,#15\)", "(#11,#15,#7100)")
case("facets among the items", [AMONG, added(facets(40))], None, "faceted body beside")
case("CSG", [AMONG, added("#7100=BLOCK('',#11,1.,1.,1.);")], None, "#7100 BLOCK is a kind of solid")

case("sheets beside a solid", [], 2000, "Not used: 5 faces", "sheets beside")
case("a face lost", [(r"CLOSED_SHELL\('',\(#17,", "CLOSED_SHELL('',(")], None, "4 edges are open")
case("a number twice", [added("#12=CARTESIAN_POINT('',(1.,0.,0.));")], None, "#12 twice")
NO_SHELL = (r"(MANIFOLD_SOLID_BREP\('',)#\d+", r"\1#12")
case("a solid spoilt", [NO_SHELL], None, "MANIFOLD_SOLID_BREP cannot be read", "apart")
NO_FACES = (r"CLOSED_SHELL\('',\(.*?\)", "CLOSED_SHELL('',()")
case("a solid emptied", [NO_FACES], None, "1 of the file's 2 solids cannot be read", "apart")
NO_VOID = (r"ORIENTED_CLOSED_SHELL\('',\*,#\d+", "ORIENTED_CLOSED_SHELL('',*,#12")
case("a void spoilt", [NO_VOID], None, "cannot be read", "hollow")
FLIPPED = (r"(ORIENTED_CLOSED_SHELL\('',\*,#\d+),\.F\.", r"\1,.T.")
case("a void inside out", [FLIPPED], 1784, shape="hollow")
INSIDE_OUT = [
    (r"MANIFOLD_SOLID_BREP\('',(#\d+)\);", r"MANIFOLD_SOLID_BREP('',#9000);#9000=OCS\1,.F.);"),
    ("OCS", "ORIENTED_CLOSED_SHELL('',*,"),
]
case("inside out", INSIDE_OUT, 3000, shape="whole face", bond=True)


@pytest.fixture(scope="module")
def outcomes():
    return cad_files.in_child(cad_shapes.outcomes, {name: c[0] for name, c in CASES.items()})


@pytest.mark.parametrize("name", CASES)
def test_a_file_is_read_as_meant_or_refused_by_name(outcomes, name):
    cad_files.check(outcomes[name], *CASES[name][1:])
