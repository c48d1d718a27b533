"""What the styles of an OpenDocument spreadsheet say of a cell."""

import math
from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element

from bogiefem.core.spreadsheets.workbooks.sheets import restyles

_DEEPEST = 20  # styles that inherit from each other


class Styles:
    def __init__(self, *documents: Element) -> None:
        lists = (part for document in documents for part in document if part.tag.endswith("styles"))
        every = [style for part in lists for style in part]
        self._styles = {s.get("name", ""): s for s in every if s.tag == "style"}
        self._numbers = {s.get("name", ""): s for s in every if s.tag.endswith("-style")}

    def hides(self, name: str | None) -> bool:
        return self._property([name], "display") == "false"

    def strikes(self, names: Sequence[str | None]) -> bool:
        line = self._property(names, "text-line-through-type", "text-line-through-style")
        return line not in ("", "none")

    def raises(self, names: Sequence[str | None]) -> bool:
        return not f"{self._property(names, 'text-position') or 0}".startswith(("0", "-", "sub"))

    def may_restyle(self, name: str | None) -> bool:
        rules = (rule for style in self._lineage(name) for rule in style.findall("map"))
        applied = [rule.get("apply-style-name") for rule in rules]
        return any(restyles(self.strikes([each]), self.number_format(each)) for each in applied)

    def number_format(self, name: str | None) -> str:
        """As Excel would write its conditions, its scale and its text."""
        used = (style.get("data-style-name") for style in self._lineage(name))
        if (main := self._numbers.get(next(filter(None, used), "?"))) is None:
            return ""
        others = (
            f"[{rule.get('condition', '').removeprefix('value()').replace('!=', '<>')}]"
            + _section(self._numbers[rule.attrib["apply-style-name"]])
            for rule in main.findall("map")
        )
        return ";".join((*others, _section(main)))

    def _lineage(self, name: str | None) -> Iterator[Element]:
        for _ in range(_DEEPEST):
            if name is None or (style := self._styles.get(name)) is None:
                return
            yield style
            name = style.get("parent-style-name")

    def _property(self, names: Sequence[str | None], *keys: str) -> str:
        groups = (group for name in names for style in self._lineage(name) for group in style)
        return next((group.attrib[k] for group in groups for k in keys if k in group.attrib), "")


def _section(style: Element) -> str:
    code = ""
    for part in style:
        if part.get("color", "#000000") != "#000000":
            code += "[Color1]"  # any colour
        if part.tag in ("number", "scientific-number", "fraction"):
            code += "0" + "," * round(math.log(float(part.get("display-factor", 1)), 1000))
        if part.tag not in ("fill-character", "map"):
            text = "".join(part.itertext())
            is_percent = style.tag == "percentage-style"
            code += "".join(c if c == "%" and is_percent else f"\\{c}" for c in text)
    return code
