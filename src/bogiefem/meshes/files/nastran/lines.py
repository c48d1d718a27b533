"""Finds the lines of bulk data in a Nastran deck and the files that it includes."""

import re
from collections import Counter
from collections.abc import Iterator

from bogiefem.core.errors import InputError
from bogiefem.meshes.files.deck_text import DeckFiles, Line

_INCLUDE = re.compile(r"\s*INCLUDE(?![A-Z0-9])[\s,]*(.*)", re.I)
_BEGIN = re.compile(r"\s*BEGIN\b\s*(.*)")
_MESH = re.compile(r"\s*(GRID|CTETRA)[\s*,]+\d")
_AFTER_THE_END = "lines after ENDDATA"


def bulk_lines(files: DeckFiles, unused: Counter[str]) -> list[Line]:
    """In capitals, and without comments or tabs."""
    lines, has_begun = list[Line](), False
    for place, line in _through_includes(files, files.lines(), unused):
        if not (begin := _BEGIN.match(line)):
            lines.append((place, line))
        elif begin[1] != "BULK":
            raise InputError(
                f"{place}: {line.strip()} starts a model of its own, which is not followed. "
                "Export the part as one section of bulk data."
            )
        elif not has_begun:
            if early := [where for where, text in lines if _MESH.match(text)]:
                raise InputError(f"{early[0]}: this comes before BEGIN BULK. Move it after that.")
            unused.update(["the executive and case control"] if lines else [])
            lines, has_begun = [], True
    if _AFTER_THE_END not in unused:
        # Half a list of elements can still be a valid mesh, of another part.
        raise InputError(
            "ENDDATA is missing, so the file may be cut short. If it is whole, add that."
        )
    return lines


def _through_includes(
    files: DeckFiles, lines: Iterator[Line], unused: Counter[str]
) -> Iterator[Line]:
    """Up to ENDDATA, which ends the deck in an included file too. Then it counts what follows."""
    ended_in_include = False
    for place, written in lines:
        line = written.partition("$")[0].rstrip().upper().expandtabs()
        if not line or line.lstrip().startswith(("#", "//")):
            continue
        if line.lstrip().startswith("ENDDATA"):
            unused[_AFTER_THE_END] += 0
        elif _AFTER_THE_END in unused:
            if ended_in_include and (_MESH.match(line) or _INCLUDE.match(line)):
                raise InputError(
                    f"{place}: an included file has ended the deck before this. Remove its ENDDATA."
                )
            unused[_AFTER_THE_END] += 1
        elif include := _INCLUDE.match(written):
            with files.entering(_file_name(include[1], lines, place), place) as included:
                yield from _through_includes(files, included, unused)
            ended_in_include = _AFTER_THE_END in unused
        else:
            yield place, line


def _file_name(text: str, lines: Iterator[Line], place: str) -> str:
    """In quotation marks it may run on over several lines."""
    text = text.strip()
    if not text.startswith(("'", '"')):
        return text.partition("$")[0].strip()
    while text[0] not in text[1:]:
        if (more := next(lines, None)) is None:
            raise InputError(f"{place}: the name after INCLUDE has no closing {text[0]}. Add it.")
        text += more[1].strip()
    return text[1:].partition(text[0])[0].strip()
