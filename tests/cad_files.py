"""CAD files for the import's tests: written by gmsh, or entity by entity from the specification."""

import functools
import itertools
import re
import tempfile
from pathlib import Path

import pytest

from bogiefem import InputError
from bogiefem.geometry.cad import CadFile, blueprint
from bogiefem.geometry.kernel import gmsh, occ
from bogiefem.runtime.isolation import call_isolated


def in_child(job, *arguments):
    """gmsh's state is global, so it stays out of pytest's process."""
    return call_isolated(functools.partial(job, *arguments), name="gmsh", time_limit=120, cure="")


def outcomes(files):
    """For each (suffix, content, keys): the volume and the notes, or None and the refusal."""
    found = {}
    with tempfile.TemporaryDirectory() as folder:
        for name, (suffix, content, keys) in files.items():
            file = Path(folder, f"part.{suffix}")
            file.write_bytes(content.encode() if isinstance(content, str) else content)
            try:
                notes = blueprint(CadFile(kind="step", file=file, **keys), None).build()
                (solid,) = occ().getEntities(3)
                found[name] = occ().getMass(*solid), " ".join(notes)
            except InputError as error:
                found[name] = None, str(error)
    return found


def written(build, suffix):
    with tempfile.TemporaryDirectory() as folder:
        gmsh().clear()
        build()
        occ().synchronize()
        gmsh().write(f"{folder}/part.{suffix}")
        return Path(folder, f"part.{suffix}").read_text()


def cut(solid, *tools):
    return occ().cut([(3, solid)], [(3, tool) for tool in tools])[0][0][1]


def box(x=0, y=0, z=0, size=(20, 10, 10)):
    return occ().addBox(x, y, z, *size)


def box_faces(low=(0, 0, 0), size=(20, 10, 10)):
    """The corners of each face, anticlockwise from outside."""
    faces = []
    for axis, side in itertools.product(range(3), (0, 1)):
        shares = [(side, a, b) for a, b in ((0, 0), (1, 0), (1, 1), (0, 1))][:: 1 if side else -1]
        faces.append(
            [tuple(low[i] + size[i] * s[(i - axis) % 3] for i in range(3)) for s in shares]
        )
    return faces


class Iges:
    def __init__(self, faces=()):
        self.entities = []
        self.faces = [self.face(corners) for corners in faces]

    def add(self, kind, *fields, form=0, status="00010000", label=""):
        self.entities.append((kind, fields, form, status, label))
        return 2 * len(self.entities) - 1

    def face(self, corners, status="00000000"):
        """A bilinear B-spline surface."""
        points = [float(x) for index in (0, 1, 3, 2) for x in corners[index]]
        knots = [0.0, 0.0, 1.0, 1.0] * 2
        flags = (1, 1, 1, 1, 0, 0, 1, 0, 0)
        return self.add(128, *flags, *knots, *[1.0] * 4, *points, 0.0, 1.0, 0.0, 1.0, status=status)

    def shell(self, faces):
        corners = sorted({corner for face in faces for corner in face})
        sides = [list(zip(face, face[1:] + face[:1], strict=True)) for face in faces]
        ends = sorted({tuple(sorted(side)) for loop in sides for side in loop})
        vertices = self.add(502, len(corners), *(float(x) for c in corners for x in c), form=1)
        number = {corner: index for index, corner in enumerate(corners, 1)}
        rows = [
            (self.add(110, *map(float, a + b)), vertices, number[a], vertices, number[b])
            for a, b in ends
        ]
        edges = self.add(504, len(rows), *itertools.chain(*rows), form=1)
        listed = []
        for face, loop in zip(faces, sides, strict=True):
            uses = [(0, edges, ends.index(tuple(sorted(s))) + 1, int(s[0] < s[1]), 0) for s in loop]
            wire = self.add(508, 4, *itertools.chain(*uses), form=1)
            listed += [self.add(510, self.face(face, "00010000"), 1, 1, wire, form=1), 1]
        return self.add(514, len(faces), *listed, form=1)

    def solid(self, faces, void=None, label="", sense=0):
        voids = (1, self.shell(void), sense) if void else (0,)
        return self.add(186, self.shell(faces), 1, *voids, status="00000000", label=label)

    def text(self, unit="1.,2,2HMM", name="3Hbar", start="", marks=",;", columns=None):
        """With `columns`, an encoding, a column is a byte. Without, it is a character."""

        def lines(text, width):
            text = text.replace(",", marks[0]).replace(";", marks[1])
            text = text.encode(columns).decode("latin-1") if columns else text
            found = [""]
            for field in text.replace(marks[0], marks[0] + "\n").split("\n"):
                if len(found[-1] + field) > width >= len(field):
                    found.append("")
                rest = found.pop() + field
                found += [rest[at : at + width] for at in range(0, len(rest), width)]
            return found or [""]

        head = f"1H,,1H;,{name},{name},1HA,1HA,32,308,15,308,15,{name},{unit},1,1.,"
        head += "15H20200101.000000,1E-07,100.,,,11,0;"
        sections = {"S": lines(start, 72), "G": lines(head, 72), "D": [], "P": []}
        for index, (kind, fields, form, status, label) in enumerate(self.entities):
            own = lines(",".join(map(str, (kind, *fields))) + ";", 64)
            sections["D"] += [
                f"{kind:8}{len(sections['P']) + 1:8}{f'{0:8}' * 6}{status}",
                f"{kind:8}{0:8}{0:8}{len(own):8}{form:8}{'':16}{lines(label, 8)[0]:>8}{0:8}",
            ]
            sections["P"] += [f"{line:64}{2 * index + 1:8}" for line in own]
        sections["T"] = ["".join(f"{key}{len(rows):7}" for key, rows in sections.items())]
        text = "".join(
            f"{row:72}{key}{number:7}\n"
            for key, rows in sections.items()
            for number, row in enumerate(rows, 1)
        )
        return text.encode("latin-1") if columns else text


def check(outcome, volume, words):
    """`volume` is None for a refusal."""
    assert outcome[0] == (volume and pytest.approx(volume, rel=1e-4)), outcome[1]
    assert re.search(words, outcome[1], re.DOTALL), outcome[1]
