"""Sets a formula in HTML. MathML would need a font for mathematics, and cannot break a line."""

from collections.abc import Iterable

from markupsafe import Markup, escape

from bogiefem.views.report.figures import grouped
from bogiefem.views.report.formulas import Node, parse

_SUM = Markup('{} <span class="term">{sign}&nbsp;{}</span>')  # a line breaks between terms
_PRODUCT = Markup('{}<wbr><span class="times">·</span>{}')
_SLASH = Markup("/")
_POWER = Markup("{}<sup>{}</sup>")
_BARS = Markup('<span class="bars">{}</span>')
_BRACKETS = Markup("({})")
_TALL_BRACKETS = Markup('<span class="tall">{}</span>')
_FRACTION = Markup(
    '<span class="fraction"><span><span>{}</span></span><span><span>{}</span></span></span>'
)
_ROOT = Markup(
    '<span class="root"><svg viewBox="0 0 10 20" preserveAspectRatio="none">'
    '<path d="M0 13l2.5-1.5L5.5 20L10 0"/></svg>{}<span>{}</span></span>'
)


def typeset(text: str) -> Markup:
    try:
        tree = parse(text)
    except ValueError:  # a user's word in a symbol can hold anything; the text says the same
        return escape(text)
    return _set(tree, 2 if _height(tree) <= 3 else 1)


def symbol(name: str) -> Markup:
    base, _, subscript = name.partition("_")
    below = Markup("<sub>{}</sub>").format(subscript.replace("_", ",")) if subscript else ""
    return Markup("<var>{}</var>{}").format(base, below)


def _set(node: Node, storeys: int) -> Markup:
    """`storeys` is how many fractions may yet be stacked. Further ones get a slash."""

    def parts(operands: Iterable[Node]) -> list[Markup]:
        return [_set(operand, storeys) for operand in operands]

    match node.label, node.operands:
        case name, ():
            return escape(grouped(name)) if name[0].isdigit() else symbol(name)
        case "+" | "−", operands:
            return _SUM.format(*parts(operands), sign=node.label)
        case "·", (left, right):
            is_fraction = storeys and _bare(right).label == "/"
            return _PRODUCT.format(*parts((left, _bare(right) if is_fraction else right)))
        case "/", (top, bottom):
            return _fraction(top, bottom, storeys) if storeys else _SLASH.join(parts((top, bottom)))
        case "^", (base, exponent):
            return _POWER.format(_set(base, storeys), _set(_bare(exponent), 0))
        case "neg", (operand,):
            return "−" + _set(operand, storeys)
        case "abs", (operand,):
            return _BARS.format(_set(operand, storeys))
        case "√" | "∛", (operand,):
            index = Markup("<b>3</b>") if node.label == "∛" else ""
            return _ROOT.format(index, _set(operand, storeys))
    inside = Markup(", ").join(parts(node.operands))
    brackets = _TALL_BRACKETS if storeys and _height(node) else _BRACKETS
    return escape(node.label.removeprefix("()")) + brackets.format(inside)


def _fraction(top: Node, bottom: Node, storeys: int) -> Markup:
    if top.label == "/":  # with two bars, a/b/c could be read as a/(b/c)
        return _fraction(top.operands[0], Node("·", (top.operands[1], bottom)), storeys)
    # a/b·c/d reads better as two fractions than as one inside another.
    if top.label == "·" and top.operands[0].label == "/":
        before, last = top.operands
        return _set(Node("·", (before, Node("/", (last, bottom)))), storeys)
    return _FRACTION.format(_set(_bare(top), storeys - 1), _set(_bare(bottom), storeys - 1))


def _height(node: Node) -> int:
    """How deeply its fractions are nested, outside exponents."""
    operands = node.operands[:1] if node.label == "^" else node.operands
    return (node.label == "/") + max(map(_height, operands), default=0)


def _bare(node: Node) -> Node:
    """Without the brackets that a fraction's bar or a raised place makes needless."""
    return node.operands[0] if node.label == "()" and len(node.operands) == 1 else node
