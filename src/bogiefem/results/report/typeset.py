"""Sets a formula in HTML. MathML would need a font for mathematics, and cannot break a line."""

from markupsafe import Markup, escape

from bogiefem.results.report.figures import grouped
from bogiefem.results.report.formulas import Node, parse

_FRACTION = Markup(
    '<span class="fraction"><span><span>{}</span></span><span><span>{}</span></span></span>'
)
_ROOT = Markup(
    '<span class="root"><svg viewBox="0 0 10 20" preserveAspectRatio="none">'
    '<path d="M0 13l2.5-1.5L5.5 20L10 0"/></svg>{}<span>{}</span></span>'
)


def typeset(text: str) -> Markup:
    try:
        return _set(parse(text))
    except ValueError:  # a user's word in a symbol can hold anything; the text says the same
        return escape(text)


def symbol(name: str) -> Markup:
    base, _, subscript = name.partition("_")
    below = Markup("<sub>{}</sub>").format(subscript.replace("_", ",")) if subscript else ""
    return Markup("<var>{}</var>{}").format(base, below)


def _set(node: Node) -> Markup:
    match node.label, node.operands:
        case name, ():
            return escape(grouped(name)) if name[0].isdigit() else symbol(name)
        case "+" | "−", (left, right):
            return Markup("{} {}&nbsp;{}").format(_set(left), node.label, _set(right))
        case "·", (left, right):
            right = _bare(right) if _bare(right).label == "/" else right
            return Markup('{}<wbr><span class="times">·</span>{}').format(_set(left), _set(right))
        case "/", (left, right):
            return _fraction(left, right)
        case "^", (base, exponent):
            return Markup("{}<sup>{}</sup>").format(_set(base), _exponent(_bare(exponent)))
        case "neg", (operand,):
            return "−" + _set(operand)
        case "abs", (operand,):
            return Markup('<span class="bars">{}</span>').format(_set(operand))
        case "√" | "∛", (operand,):
            return _ROOT.format(Markup("<b>3</b>") if node.label == "∛" else "", _set(operand))
    inside = Markup(", ").join(map(_set, node.operands))
    brackets = '<span class="tall">{}</span>' if 'class="fraction"' in inside else "({})"
    return escape(node.label.removeprefix("()")) + Markup(brackets).format(inside)


def _fraction(top: Node, bottom: Node) -> Markup:
    # a/b·c/d reads better as two fractions than as one inside another.
    if top.label == "·" and top.operands[0].label == "/":
        before, last = top.operands
        return _set(Node("·", (before, Node("/", (last, bottom)))))
    return _FRACTION.format(_set(_bare(top)), _set(_bare(bottom)))


def _exponent(node: Node) -> Markup:
    return Markup("/").join(map(_exponent, node.operands)) if node.label == "/" else _set(node)


def _bare(node: Node) -> Node:
    """Without the brackets that a fraction's bar or a raised place makes needless."""
    return node.operands[0] if node.label == "()" and len(node.operands) == 1 else node
