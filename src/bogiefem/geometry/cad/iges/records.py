"""The fixed columns of an IGES file.

Writers count an accented letter as one column or as its bytes, and OpenCASCADE always counts
bytes. So lines are read from their ends, and written again in ASCII.
"""

import re
from dataclasses import dataclass

from bogiefem.core.errors import InputError
from bogiefem.geometry.cad.iges.fields import readings, wrapped

_LABEL = re.compile(r"([SGDPT])([ \d]{6}\d)")
_AGAIN = "Export the part again."


@dataclass(frozen=True)
class Entity:
    number: int  # of its first directory line, by which others point to it
    directory: str  # columns 1 to 72 of its two directory lines
    parameters: str

    def field(self, index: int) -> str:
        return self.directory[8 * index : 8 * index + 8]

    @property
    def type(self) -> int:
        return int(self.field(0))

    @property
    def form(self) -> int:
        return int(self.field(13).strip() or 0)

    @property
    def status(self) -> str:
        """Two digits each: blanked, subordinate, use, hierarchy."""
        return self.field(8).replace(" ", "0")


def read(text: str) -> tuple[str, dict[int, Entity]]:
    """The global section, and the entities by their numbers."""
    sections = _sections(text)
    # A short line has lost its leading blanks, or has an accent in its label, near its end.
    directory = [
        line.ljust(72) if len(line.encode()) == 72 else line.rjust(72) for line in sections["D"]
    ]
    parameters: dict[int, list[str]] = {}
    for line in sections["P"]:
        # Lines are kept whole, as a string may run on into the next.
        parameters.setdefault(int(line[-7:]), []).append(line[:-8])
    numbers = range(1, len(directory), 2)
    if strays := parameters.keys() ^ numbers:
        raise InputError(f"the file is damaged: half of entity D{min(strays)} is missing. {_AGAIN}")
    entities = {
        n: Entity(n, directory[n - 1] + directory[n], "".join(parameters[n])) for n in numbers
    }
    return "".join(sections["G"]), entities


def _sections(text: str) -> dict[str, list[str]]:
    if re.match(r"\s*.{72}C[ 0]{6}1|B\0\0\0", text):
        raise InputError(
            "this IGES file is in the compressed or the binary form, which is not read. "
            "Export it as plain ASCII IGES, or as STEP."
        )
    if not re.search(r"G[ 0]{6}1", text[:100_000]):
        raise InputError(f"this is no IGES file. {_AGAIN}")
    end = max(text.rfind("T0000001"), text.rfind("T      1"))
    if end < 0:
        raise InputError("the file is cut short. Copy or export it again.")
    sections: dict[str, list[str]] = {letter: [] for letter in "SGDPT"}
    for number, line in enumerate(_lines(text[: end + 8]), 1):
        label = _LABEL.fullmatch(line[-8:])
        if not sections["G"] and not (label and label[1] == "G"):
            continue  # the start section is only a comment
        if not label or int(label[2]) != len(sections[label[1]]) + 1:
            raise InputError(f"the file is damaged: line {number} is out of sequence. {_AGAIN}")
        sections[label[1]].append(line[:-8])
    if re.search(r"G[ 0]{6}1", text[end:]):
        raise InputError("another IGES file begins after this one's end. Export the part again.")
    return sections


def _lines(text: str) -> list[str]:
    if "\n" in text:
        return [line for line in map(str.rstrip, text.split("\n")) if line]
    # Without line ends a record has 80 columns, of which accents may have taken several each.
    return re.findall(r".{72}[SGDPT][ \d]{6}\d|.{24,}?[SGDPT][ 0]{2}[ \d]{4}\d", text)


def write(header: list[str], entities: dict[int, Entity], delimiters: str) -> str:
    sections = {"S": [""], "G": wrapped(header, delimiters, 72), "D": [], "P": []}
    for entity in entities.values():
        text = entity.parameters
        if text.isascii() and not len(text) % 64:
            lines = [text[at : at + 64] for at in range(0, len(text), 64)]
        else:
            lines = wrapped(parameters_of(entity, delimiters), delimiters, 64)
        old, first = entity.directory, len(sections["P"]) + 1
        sections["D"] += [
            f"{old[:8]}{first:8}{old[16:72]}",
            f"{old[72:96]}{len(lines):8}{old[104:112]}",
        ]
        sections["P"] += [f"{line:64}{entity.number:8}" for line in lines]
    sections["T"] = ["".join(f"{letter}{len(lines):7}" for letter, lines in sections.items())]
    text = "".join(
        f"{line:72}{letter}{number:07}\n"
        for letter, lines in sections.items()
        for number, line in enumerate(lines, 1)
    )
    return text.encode("ascii", "replace").decode()


def parameters_of(entity: Entity, delimiters: str) -> list[str]:
    # Too long a count of characters can swallow a delimiter and still fit.
    if found := readings(entity.parameters, delimiters):
        return max(found, key=len)
    raise InputError(
        f"the file is damaged: the fields of entity D{entity.number} cannot be told apart. {_AGAIN}"
    )
