"""What a workbook's number format shows beside the number that is stored."""

import functools
import operator
import re

# Quoted text, an escaped sign, padding, a colour or condition, an exponent, or any one sign.
_TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|general|E[-+]|.', re.IGNORECASE)
_CONDITION = re.compile(r"\[([<>=]+) *([-+]?\d+\.?\d*(?:E[-+]?\d+)?)\]", re.IGNORECASE)
_COLOUR = re.compile(r"\[(red|blue|green|cyan|magenta|yellow|color ?\d+)\]", re.IGNORECASE)
_COMPARISONS = {
    **{"<": operator.lt, "<=": operator.le, "=": operator.eq},
    **{">": operator.gt, ">=": operator.ge, "<>": operator.ne},
}
_DIGITS = ("0", "#", "?")


@functools.cache
def scales_and_labels(code: str) -> list[tuple[float, str]]:
    """For each section that is not a plain number. That of `0.0," kN"` is (0.001, "kN")."""
    found = []
    for tokens in _sections(code):
        pattern = "".join(token for token in tokens if token in "0#?,.")
        if not pattern.strip(",."):
            continue  # as the dash that stands for zero
        thousands = sum(map(len, re.findall(r"(?<=[0#?]),+(?=\.|$)|(?<=\.),+$", pattern)))
        scale = 100.0 ** tokens.count("%") / 1000.0**thousands
        label = " ".join(_shown(tokens).split()).lstrip("+-−–±(/ ").rstrip("+-−–)/ ")
        if scale != 1 or label:
            found.append((scale, label))
    return found


def shows_other_sign(code: str, number: float) -> bool:
    """As `-0` does, and `0;0` for a negative number. Brackets or a colour may stand for a minus."""
    tokens, gets_minus = _section_of(code, number)
    digits = [index for index, token in enumerate(tokens) if token in _DIGITS]
    if not (number and digits):
        return False
    before = _shown(tokens[: digits[0]])
    has_minus = bool(re.search("[-−–]", before)) and "+" not in before
    if number > 0 or gets_minus:
        return has_minus
    return not (re.search("[-−–(]", _shown(tokens)) or any(map(_COLOUR.fullmatch, tokens)))


def _section_of(code: str, number: float) -> tuple[list[str], bool]:
    """The section that shows a number, and whether a negative one gets a minus of itself."""
    sections = [tokens for tokens in _sections(code) if "@" not in tokens] or [[]]
    conditions = [next(filter(None, map(_CONDITION.fullmatch, s)), None) for s in sections]
    if not any(conditions):
        return sections[number < 0 and len(sections) > 1], len(sections) == 1
    for tokens, condition in zip(sections, conditions, strict=True):
        compare = _COMPARISONS.get(condition[1]) if condition else None
        if not (condition and compare) or compare(number, float(condition[2])):
            # A minus that is written out is meant to be the only one.
            is_by_sign = all(float(c[2]) == 0 and "<>" != c[1] != "=" for c in conditions if c)
            return tokens, not is_by_sign and not re.search("[-−–]", _shown(tokens))
    return [], True


@functools.cache
def _sections(code: str) -> list[list[str]]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append("0" if token.lower() == "general" else token)
    return sections


def _shown(tokens: list[str]) -> str:
    return "".join(map(_text, tokens))


def _text(token: str) -> str:
    if token[0] in '"\\':
        return token[1:].removesuffix('"')
    if token.startswith("[$"):  # a currency's symbol, which may be any text, and then a locale
        return re.sub(r"-([\dA-Fa-f]+|[a-z]{1,3}-[\w-]+)$", "", token[2:-1])
    return token if len(token) == 1 and token not in "0#?,." else ""
