"""Splits an Abaqus or CalculiX deck into its keywords."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from typing import NoReturn, TypeVar

from bogiefem.core.errors import InputError, naming
from bogiefem.meshes.files.abaqus import syntax
from bogiefem.meshes.files.deck_text import DeckFiles, Line

_T = TypeVar("_T")
_PLACEHOLDER = re.compile(r"<\w+>")


@dataclass
class Keyword:
    place: str
    name: str  # in full and in capitals, as are the keys of its options
    options: dict[str, str]
    lines: list[Line] = field(default_factory=list)

    def rows(self, read: Callable[[list[str]], _T]) -> list[_T]:
        """`read` gets the fields of each line, and raises ValueError or IndexError on bad ones."""
        found = []
        for place, line in self.lines:
            try:
                found.append(read(syntax.split(line)))
            except (ValueError, IndexError):
                problem = f"this line of *{self.name} cannot be read. Export the deck again"
                if placeholder := _PLACEHOLDER.search(line):
                    problem = f"{placeholder[0]} of *PARAMETER is not worked out. Write its value"
                raise InputError(f"{place}: {problem}.") from None
            except InputError as error:
                raise InputError(f"{place}: {error}") from None
        return found

    def required(self, option: str) -> str:
        if not syntax.key(value := self.options.get(option, "")):
            self.refuse(f"has no {option}. Add it")
        return value

    def choice(self, option: str, choices: Collection[str]) -> str | None:
        """The first choice is the default. None is for any other value."""
        found = syntax.completions(self.options.get(option, next(iter(choices))), choices)
        return found[0] if len(found) == 1 else None

    def refuse(self, problem: str) -> NoReturn:
        raise InputError(f"{self.place}: this *{self.name} {problem}.")


def keywords(files: DeckFiles) -> Iterator[Keyword]:
    """What comes before the first keyword is given as one without a name."""
    keyword = Keyword("line 1", "", {})
    for item in _through_includes(files, files.lines()):
        if isinstance(item, Keyword):
            yield keyword
            keyword = item
        else:
            keyword.lines.append(item)
    yield keyword


def _through_includes(files: DeckFiles, lines: Iterator[Line]) -> Iterator[Keyword | Line]:
    for item in _keywords_and_data(lines):
        if not isinstance(item, Keyword):
            yield item
            continue
        if item.name != "INCLUDE":
            yield item
        if item.name == "INCLUDE" or "INPUT" in item.options:
            with files.entering(item.required("INPUT").strip("'\""), item.place) as included:
                yield from _through_includes(files, included)


def _keywords_and_data(lines: Iterator[Line]) -> Iterator[Keyword | Line]:
    start, text = "", ""  # of a keyword line that may go on
    for place, line in lines:
        line = line.strip()
        if not line or line.startswith("**"):
            continue
        if text.endswith(",") and _goes_on(_keyword(start, text), line):
            text += line
            continue
        if text:
            yield _keyword(start, text)
        start, text = place, line if line[0] == "*" else ""
        if not text:
            yield place, line
    if text:
        yield _keyword(start, text)


def _goes_on(keyword: Keyword, line: str) -> bool:
    """Some programs end a keyword line with a comma although data follow."""
    known = syntax.PARAMETERS.get(keyword.name, ())
    are_parameters = all(syntax.completions(text, known) for text in syntax.split(line))
    return line[0] != "*" and ("=" in line or are_parameters)


def _keyword(place: str, text: str) -> Keyword:
    written, *fields = syntax.split(text[1:])
    with naming(place):
        name = syntax.keyword_name(written)
        if name in syntax.PARAMETERS and (placeholder := _PLACEHOLDER.search(text)):
            raise InputError(f"{placeholder[0]} of *PARAMETER is not worked out. Write its value.")
        return Keyword(place, name, syntax.parameters_of(name, fields))
