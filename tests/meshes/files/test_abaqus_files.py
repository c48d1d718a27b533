import pytest
from mesh_files import CENTROID, NODES, TET, areas, read_text

from bogiefem import InputError
from bogiefem.meshes.files.includes import included_files

# A second tetrahedron, mirrored in z = 0.
TWO = TET + "2, 1, 3, 2, 5\n*Node\n5, 0, 0, -1\n"
SIDES = "".join(f"*Surface, name=s{n}\nall, S{n}\n" for n in (1, 2, 3))


def assembly(in_part="", in_assembly="", position=""):
    return (
        f"*Part, name=P\n{TET}{in_part}*End Part\n*Assembly, name=A\n"
        f"*Instance, name=P-1, part=P\n{position}*End Instance\n{in_assembly}*End Assembly\n"
    )


@pytest.fixture
def deck(tmp_path):
    return lambda text: read_text(tmp_path, "a.inp", text)


@pytest.mark.parametrize(
    ("text", "centroid"),
    [
        (TET.replace("2, 3, 0, 0", "2, 0.3D+01, , "), CENTROID),
        (TET.replace("2, 3, 0, 0", "2, 30.-1"), CENTROID),
        (TET.replace("*Node", "* no de , system = r ,"), CENTROID),
        (TET.replace("*Element, type", "*ELEM,\n** why\n TY"), CENTROID),
        (TET.replace("1, 1, 2, 3, 4", "1, 1, 2,\n3, 4,"), CENTROID),
        ("*Heading\nInclude the holes\n" + TET, CENTROID),
        (TET + "*Node\n2, 3, 0, 0\n*Parameter\nt = 2\n", CENTROID),
        (TET.replace("*Node", "*Node, system=C").replace("3, 0, 2", "3, 2, 90"), CENTROID),
        ("*System\n10, 0, 0\n" + TET, (10.75, 0.5, 0.25)),
        ("*System\n10, 0, 0\n*System\n" + TET, CENTROID),
        ("*System\n0, 0, 0, 0, 5, 1\n" + TET, (-0.5, 0.75, 0.25)),
        ("*System\n1, 0, 0, 1, 5, 0\n1, 1, 1\n" + TET, (1.25, 0.75, 0.5)),
        (assembly(position="10, 0, 0\n0, 0, 0, 0, 0, 1, 90\n"), (-0.5, 10.75, 0.25)),
    ],
)
def test_the_nodes_are_where_the_deck_puts_them(deck, text, centroid):
    mesh = deck(text)
    assert (mesh.volume, *mesh.centroid) == pytest.approx((1, *centroid))


@pytest.mark.parametrize(
    ("text", "faces"),
    [
        (TET.replace("C3D4", "DC3D4") + "*Surface, name=a\n1, S1\n", {"a": 3}),
        (TET + "*Element, type=R3D3, elset=a\n2, 1, 2, 3\n", {"a": 3}),
        (TET + "*Element, type=SFM3D3\n2, 1, 2, 4\n*Surface, name=a\n2, SPOS\n", {"a": 1.5}),
        (TET + "*Nset, nset=a, GEN\n1, 3\n", {"a": 3}),
        (TET + "*Nset, nset=a,\n generate\n1, 3, 1\n", {"a": 3}),
        (TET + "*Nset, nset=a,\n1, 2, 3,\n", {"a": 3}),
        (TET + '*Nset, nset="a, b"\n1, 2, 3\n*Nset, nset=c\n"a, b"\n', {"a, b": 3, "c": 3}),
        (TET + "*Nset, nset=a\n1, 2\n*Nset, nset=b\nA, 4\n*NSET, NSET=A\n3\n", {"a": 3, "b": 1.5}),
        (TWO + "*Elset, elset=e\n2\n*Nset, nset=a, elset=e\n", {"a": 6}),
        (TWO + "*Surface, name=a\n1\n", {"a": 6}),
        (TWO + "*Surface, name=a\ne, S3\n*Elset, elset=e, gen\n1, 2\n", {"a": 7}),
        (TET + "*Nset, nset=n\n1, 2, 3\n*Surface, name=n, type=node\n2\n3\n4, 1.\n", {"n": 3.5}),
        (TET + "*Nset, nset=s\n1, 2, 3\n*Surface, name=s, crop\nall\n", {}),
        (
            TET + SIDES + "*Surface, name=u, combine=union\ns1, s2\ns3\n"
            "*Surface, name=d, combine=diff\nu, s1\n*Surface, name=i, combine=int\nd, s2\n",
            {"s1": 3, "s2": 1.5, "s3": 3.5, "u": 8, "d": 5, "i": 1.5},
        ),
        (assembly("", "*Surface, name=a\nP-1.all, S4\np-1.1, S2\n"), {"a": 2.5}),
        (assembly("", '*Nset, nset=a\n"P-1".1, A.P-1.2, P-1.3\n'), {"a": 3}),
        (assembly("", "*Node\n4, 9, 9, 9\n*Nset, nset=a\nP-1.1, P-1.2, P-1.3, 4\n"), {"a": 3}),
        (
            assembly("*Surface, name=a\nall, S1\n", "*Surface, name=A\nP-1.all, S3\n"),
            {"A": 3.5, "P-1.a": 3},
        ),
        (
            assembly("*Nset, nset=a\n1, 2, 3\n", "*Nset, nset=a, instance=P-1\n1, 2, 4\n"),
            {"a": 1.5, "P-1.a": 3},
        ),
    ],
)
def test_sets_and_surfaces(deck, text, faces):
    assert areas(deck(text)) == faces


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (TET + "*Step\n*Static\n*Cload\n1, 1, 5.\n*End Step\n", "file: *STEP, *STATIC, *CLOAD."),
        (TET + "*Equation\n2\n1, 1, 1., 2, 1, -1.\n*MPC\n", "not applied: *EQUATION, *MPC."),
        (TET + "*Solid Section, material=a\n*SolidSection, mat=b\n", "2 materials"),
        (TET + "*Nset, nset=a, generate\n1, 9\n", "undefined numbers in *NSET a"),
        (TET + "*Surface, name=a\nnone, S1\n", "*SURFACE a (none is not defined)"),
        (TET + "*Surface, name=a\n1, S1\n*Surface, name=a\n1, S2\n", "several pieces"),
        (TET + "*Surface, name=a\n1, S1\n*Nset, nset=a\n2, 3, 4\n", "a surface has its name"),
        (f"*Part, name=Q\n{TET}*End Part\n{assembly()}", "the part Q (no instance)"),
    ],
)
def test_what_is_not_used_is_noted(deck, text, note):
    assert note in " ".join(deck(text).notes)


def test_included_files_are_read_and_known(deck, tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub/a.inp").write_text('*node,\ninp="sub\\b, c.txt"\n')
    (tmp_path / "sub/b, c.txt").write_text(NODES.removeprefix("*Node"))
    assert deck(TET.replace(NODES, "*INCLUDE,INPUT=sub/a.inp\n")).volume == pytest.approx(1)
    assert included_files(tmp_path / "a.inp") == set(tmp_path.resolve().glob("sub/*"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TET[:-4], "cut short"),
        (assembly().replace("*End Assembly", ""), "cut short"),
        (TET.replace("3, 0, 0", "nan, 0, 0"), "line 3"),
        (TET.replace("3, 0, 0", "3,5, 0,0, 0,0"), "decimal points"),
        (TET.replace("3, 0, 0", "<a>, 0, 0"), r"<a> of \*PARAMETER"),
        (TET.replace("3, 4\n", "3\n2, 1, 2, 3, 4\n"), "a C3D4 has 4 nodes"),
        (TET.replace("*Node", "*Node, system=S"), "SYSTEM=S"),
        (TET.replace("*Node\n", ""), "no keyword"),
        (TET + "*Node\n2, 4, 0, 0\n", "node 2 is defined twice"),
        (TET + "*Element, type=CPS3\n1, 1, 2, 3\n", "element 1 is defined twice"),
        (TET + "*Nset, nset=a, every\n1\n", r"parameter every of \*NSET"),
        (TET + "*Nset, nset=a, in\n1\n", r"parameter in of \*NSET"),
        (TET + "*Nset nset=a\n1\n", "not understood"),
        (TET + "*Nset, nset=a\nb\n", r"no \*NSET b"),
        (TET + '*Nset, nset="a b"\n1\n*Nset, nset=ab\n2\n', "Rename one"),
        (TET + "*Elemnt, type=C3D4\n", r"If it is \*ELEMENT"),
        (TET + "*Elcopy, old set=all\n", r"\*ELCOPY is not followed"),
        (TET + "*NMa, nset=a\n", r"\*NMAP is not followed"),
        (TET + "*Imperfection\n1, 0, 0, 1\n", r"\*IMPERFECTION"),
        (TET + "*Element, type=S3\n2, 1, 2, 3\n", r"S3 \(1\)"),
        (
            TET + "*Element, type=T3D2, elset=t\n2, 1, 2\n*Solid Section, elset=t\n",
            "T3D2 with a section",
        ),
        (assembly("", "*Instance, name=Q, part=P\n*End Instance\n"), "2 meshed instances"),
        (assembly("", "*Instance, name=P-1, part=P\n*End Instance\n"), "name of an earlier"),
        (assembly("", "*Nset, nset=a, instance=Q\n1\n"), "no instance Q"),
        (assembly(position="0, 0, 0\n1, 1, 1, 1, 1, 1, 90\n"), "turn that cannot be read"),
        ("*Include, input=a.inp\n", "includes itself"),
        ("*Include, input=b.inp\n", "line 1: b.inp: No such file"),
    ],
)
def test_what_is_not_understood_is_refused(deck, text, message):
    with pytest.raises(InputError, match=message):
        deck(text)
