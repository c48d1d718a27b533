"""The free-format fields of an IGES file. A string is a Hollerith constant, as in 2HMM."""

import re

_HOLLERITH = re.compile(r" *(\d+)H")


def _split(text: str, delimiters: str, width: str) -> list[str] | None:
    """None unless the strings' lengths fit. `width` is the encoding that they are counted in.

    A string keeps its length and its H.
    """
    found, at = [], 0
    plain = re.compile(f"([^{re.escape(delimiters)}]*)(.?)")
    while True:
        string = ""
        if start := _HOLLERITH.match(text, at):
            length, at = int(start[1]), start.end()
            size = length * len("H".encode(width))
            content = text[at : at + length].encode(width)[:size].decode(width, "ignore")
            string, at = f"{len(content)}H{content}", at + len(content)
        rest = plain.match(text, at)
        if not rest or not rest[2] or (string and rest[1].strip()):
            return None
        found.append(string or rest[1].strip())
        if rest[2] == delimiters[1]:
            return found
        at = rest.end()


def readings(text: str, delimiters: str) -> list[list[str]]:
    """The fields, with strings counted in characters and in bytes, as far as either fits."""
    return [f for width in ("utf-32-le", "utf-8") if (f := _split(text, delimiters, width))]


def string(field: str) -> str:
    return field.partition("H")[2].strip()


def wrapped(fields: list[str], delimiters: str, columns: int) -> list[str]:
    lines = [""]
    for index, field in enumerate(fields, 1):
        item = field + delimiters[index == len(fields)]
        if lines[-1] and len(lines[-1]) + len(item) > columns:
            lines.append("")
        rest = lines.pop() + item
        lines += [rest[at : at + columns] for at in range(0, len(rest), columns)]
    return lines
