"""Joins lines of Nastran bulk data into cards: in small, large and free fields."""

import re
from dataclasses import dataclass
from decimal import Decimal

from bogiefem.core.errors import InputError
from bogiefem.meshes.files.deck_text import Line, real

_NAME = re.compile(r"[A-Z][A-Z0-9_]*")
_REPEAT = re.compile(r"=\(?(\d{1,5})\)?")


@dataclass(slots=True)
class Card:
    place: str
    name: str
    fields: list[str]
    tail: str = ""  # its last line's tenth field, which announces a continuation


def cards(lines: list[Line]) -> list[Card]:
    found: list[Card] = []
    by_label: dict[str, Card] = {}  # a continuation may stand apart from its card
    pattern: list[str] = []  # of the last replication
    for place, line in _unwrapped(lines):
        head, fields, tail = _fields(line)
        if not head or head[0] in "+*":
            card = _continued(found, by_label, head[1:].strip(), place)
            if fields[0].rstrip("*") in ("GRID", "CTETRA"):
                raise InputError(f"{place}: this {fields[0]} is indented. Start it in column 1.")
            card.fields += fields
        elif found and (repeat := _REPEAT.fullmatch(head)):
            pattern = fields if any(fields) else pattern
            for _ in range(int(repeat[1])):
                found.append(_replica(found[-1], pattern, place))
            card = found[-1]
        else:
            is_copy = head == "=" or (found and head == found[-1].name)
            pattern = fields if is_copy and any(t.startswith(("=", "*")) for t in fields) else []
            if found and (pattern or head == "="):
                card = _replica(found[-1], pattern, place)
            else:
                card = Card(place, _name(head, place), fields)
            found.append(card)
        card.tail = tail
        if label := tail[1:].strip():
            by_label[label] = card
    return found


def _unwrapped(lines: list[Line]) -> list[Line]:
    """After a free line that ends in a comma, the next may start with data."""
    whole: list[Line] = []
    for place, line in lines:
        if whole and whole[-1][1].endswith(",") and re.match(r" *[\d.-]", line):
            whole[-1] = whole[-1][0], whole[-1][1] + line
        else:
            whole.append((place, line))
    return whole


def _name(head: str, place: str) -> str:
    name = _NAME.match(head)
    # Other cards than those of the mesh are only counted, so their layout does not matter.
    if not name or (name[0].startswith(("C", "GR")) and head.rstrip("* ") != name[0]):
        raise InputError(
            f"{place}: '{head}' is no card's name. Write fields of 8 columns, or with commas."
        )
    return name[0]


def _continued(found: list[Card], by_label: dict[str, Card], label: str, place: str) -> Card:
    if found and (not label or found[-1].tail[1:].strip() == label):
        return found[-1]
    if label in by_label and by_label[label].tail[1:].strip() == label:
        return by_label[label]
    if found and not found[-1].tail[1:].strip():
        return found[-1]
    raise InputError(f"{place}: this continues no card before it. Put it after its own.")


def _fields(line: str) -> tuple[str, list[str], str]:
    """The first field, the data fields (eight, or four of double width), and the last field."""
    if "," not in line[:72]:
        head = line[:8].strip()
        width = 16 if "*" in head else 8
        return head, [line[at : at + width].strip() for at in range(8, 72, width)], line[72:80]
    head, *free = (text.strip() for text in line.split(","))
    count = 4 if "*" in head else 8
    if len(free) > count and not (len(free) == count + 1 and re.match(r"[+*A-Z]|$", free[-1])):
        # A free line may run on.
        free = free[:-1] if line.endswith(",") else free
        return head, [text for text in free if not re.match(r"\+[^\d.]|[+*]$", text)], ""
    return head, (free + [""] * count)[:count], "".join(free[count:])


def _replica(model: Card, pattern: list[str], place: str) -> Card:
    """= copies a field of the card before, == copies the rest, and *x or *(x) adds x."""
    fields: list[str] = []
    try:
        if len(model.fields) != len(pattern):  # as with a card of several lines
            raise ValueError
        for text, old in zip(pattern, model.fields, strict=True):
            if text == "==":
                fields += model.fields[len(fields) :]
                break
            if text.startswith("*"):
                step = text[1:].strip("()")
                is_whole = "." not in old + step
                total = Decimal(repr(real(old))) + Decimal(repr(real(step)))
                fields.append(str(int(total) if is_whole else float(total)))
            else:
                fields.append(old if text == "=" else text)
    except (ValueError, ArithmeticError):
        raise InputError(
            f"{place}: this replication is not followed. Write the cards out."
        ) from None
    return Card(place, model.name, fields)
