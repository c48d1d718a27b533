"""The keywords and parameters that shape an Abaqus mesh, and how they may be spelt."""

import difflib
import re
from collections.abc import Collection

from bogiefem.core.errors import InputError

# The keywords that are followed, each with all the parameters that it may have.
PARAMETERS = {
    name: parameters.split()
    for name, parameters in {
        "INCLUDE": "INPUT",
        "NODE": "NSET INPUT SYSTEM",
        "SYSTEM": "",
        "ELEMENT": "TYPE ELSET INPUT",
        "NSET": "NSET ELSET GENERATE INSTANCE INTERNAL UNSORTED",
        "ELSET": "ELSET GENERATE INSTANCE INTERNAL UNSORTED",
        "SURFACE": "NAME TYPE COMBINE CROP INTERNAL TRIM PROPERTY DEFINITION FILLETRADIUS "
        "MAXRATIO NOOFFSET NOTHICK SCALETHICK REGIONTYPE",
        "PART": "NAME",
        "END PART": "",
        "ASSEMBLY": "NAME",
        "END ASSEMBLY": "",
        "INSTANCE": "NAME PART",
        "END INSTANCE": "",
    }.items()
}
CHANGE_THE_MESH = (
    *("NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY", "IMPORT", "IMPERFECTION", "ADJUST"),
    *("MODEL CHANGE", "SYMMETRIC MODEL GENERATION", "PARAMETER SHAPE VARIATION"),
)
CONSTRAINTS = (
    *("TIE", "MPC", "EQUATION", "RIGID BODY", "CONTACT PAIR", "PRE-TENSION SECTION"),
    *("COUPLING", "KINEMATIC COUPLING", "DISTRIBUTING COUPLING"),
)
_NOT_SHORT_FORMS = ("PARAMETER", "CONTACT", "KINEMATIC", "DISTRIBUTING", "END")
_KNOWN = (*PARAMETERS, *CHANGE_THE_MESH, *CONSTRAINTS, *_NOT_SHORT_FORMS, "SOLID SECTION")
_SHORTEST = 3  # letters of a keyword


def key(text: str) -> str:
    """Letter case, blanks and quotation marks do not tell names apart."""
    return "".join(text.replace('"', "").upper().split())


def split(line: str) -> list[str]:
    """At the commas outside quotation marks. Commas at the end do not count."""
    line = line.rstrip(", \t")
    pieces = re.split(r',(?=(?:[^"]*"[^"]*")*[^"]*$)', line) if '"' in line else line.split(",")
    return [text.strip() for text in pieces]


def completions(written: str, words: Collection[str]) -> list[str]:
    """The words that may be meant: any may be cut short."""
    start = key(written)
    found = [word for word in words if start and key(word).startswith(start)]
    return [word for word in found if key(word) == start] or found


def keyword_name(written: str) -> str:
    """In full and in capitals, if it is one that matters here."""
    found, name = completions(written, _KNOWN), " ".join(written.upper().split())
    if len(found) == 1 and len(key(name)) >= _SHORTEST:
        return found[0]
    # With a slip in one of these, or without its comma, a piece of the mesh would be missed.
    first = name.rpartition(" ")[0] if "=" in name else name
    if meant := found or difflib.get_close_matches(first, [*PARAMETERS], n=1, cutoff=0.85):
        raise InputError(f"*{name} is not understood. If it is *{meant[0]}, write that.")
    if "=" in name:
        raise InputError(f"*{name} is not understood. Put a comma before each parameter.")
    return name


def parameters_of(name: str, fields: list[str]) -> dict[str, str]:
    """By their full names. The values keep their quotation marks."""
    found: dict[str, str] = {}
    for written, _, value in (text.partition("=") for text in fields if text):
        meant = completions(written, PARAMETERS.get(name, ("ELSET", "MATERIAL")))
        if name in PARAMETERS and len(meant) != 1:
            raise InputError(
                f"the parameter {written.strip()} of *{name} is not understood. "
                f"Those that are: {', '.join(PARAMETERS[name]) or 'none'}."
            )
        for parameter in meant:
            if found.setdefault(parameter, value.strip()) != value.strip():
                raise InputError(f"*{name} has {parameter} twice. Remove one.")
    return found
