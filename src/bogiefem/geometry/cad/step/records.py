"""The instances of a STEP file, as text, and the references between them."""

import re
from collections import defaultdict
from collections.abc import Iterable

from bogiefem.core.errors import InputError

# Some writers do not double an apostrophe, so only one before a delimiter ends a string.
_STRING = r"'(?:[^']++|''|'(?!\s*[,)]))*+'"
_COMMENT = r"/\*.*?\*/"
_TEXT = re.compile(f"{_STRING}|{_COMMENT}", re.DOTALL)
_INSTANCE = re.compile(
    rf"#(\d+)\s*=\s*(?:{_COMMENT}\s*)*+((\w*)(?:[^;'/]++|{_STRING}|{_COMMENT}|/)*+);|{_TEXT.pattern}",
    re.DOTALL,
)
_REFERENCE = re.compile(r"#(\d+)")


class Records:
    def __init__(self, text: str) -> None:
        if not re.search(r"ISO-10303-21\s*;", text[:10_000]):
            raise InputError("this is no STEP file. Export the part again.")
        if not re.search(r"END-ISO-10303-21\s*;", text[-100_000:]):
            raise InputError("the file is cut short. Copy or export it again.")
        self._text = text
        self._edits: dict[int, str] = {}
        self._added: dict[str, int] = {}
        self.bodies: dict[int, str] = {}
        self.by_type: defaultdict[str, list[int]] = defaultdict(list)
        for digits, body, first_word in _INSTANCE.findall(text):
            if not digits:
                continue
            number = int(digits)
            if self.bodies.setdefault(number, body) != body:
                raise InputError(f"the file is damaged: it has #{number} twice. Export it again.")
            # A complex instance lists all its types, in brackets.
            for name in (
                [first_word] if first_word else re.findall(r"(\w+)\s*\(", self.bare(number))
            ):
                self.by_type[name.upper()].append(number)

    def of(self, pattern: str) -> list[int]:
        """The instances of the types that match."""
        names = [name for name in self.by_type if re.fullmatch(pattern, name)]
        return sorted({number for name in names for number in self.by_type[name]})

    def bare(self, number: int) -> str:
        """Without its strings and comments."""
        return _TEXT.sub("", self.bodies.get(number, ""))

    def references(self, number: int) -> list[int]:
        return [int(digits) for digits in _REFERENCE.findall(self.bare(number))]

    def name(self, number: int) -> str:
        """Its first string that says anything."""
        strings = (text[1:-1] for text in _TEXT.findall(self.bodies[number]) if text[0] == "'")
        return next((text for text in strings if text.strip() not in ("", "NONE")), "")

    def label(self, number: int) -> str:
        name, kind = self.name(number), self.bare(number).strip("( \n").split("(")[0].strip()
        return f"#{number} {kind}" + (f" '{name}'" if name else "")

    def reached_from(self, starts: Iterable[int]) -> set[int]:
        reached, front = set[int](), set(starts)
        while front:
            reached |= front
            front = {other for number in front for other in self.references(number)} - reached
        return reached

    def missing(self, starts: Iterable[int]) -> set[int]:
        """What these refer to, directly or not, and the file lacks."""
        if set(map(int, _REFERENCE.findall(self._text))) <= self.bodies.keys():
            return set()  # as a rule, and much quicker
        return self.reached_from(starts) - self.bodies.keys()

    def replace(self, number: int, body: str) -> None:
        self._edits[number] = body

    def add(self, body: str) -> int:
        """The number of a new instance, for those that are replaced to refer to."""
        if body not in self._added:
            self._added[body] = max(self._added.values() or self.bodies) + 1
        return self._added[body]

    def text(self) -> str:
        added = [f"\n#{number}={body};" for body, number in self._added.items()]

        def edited(match: re.Match[str]) -> str:
            body = self._edits.get(int(match[1] or -1))
            if not body:
                return match[0]
            new, added[:] = "".join(added), []  # they follow the first that is replaced
            return f"#{match[1]}={body};{new}"

        return _INSTANCE.sub(edited, self._text) if self._edits else self._text
