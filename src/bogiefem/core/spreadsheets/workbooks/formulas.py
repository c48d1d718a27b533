"""Checks the stored result of a formula that is plain arithmetic on its own sheet."""

import ast
import functools
import math
import operator
import re
from collections.abc import Callable, Mapping

from bogiefem.core.spreadsheets.grids import Address, Value

_PLAIN = re.compile(r"[-+*/(). \dA-Z]{1,200}")
_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.UAdd: operator.pos,
    ast.USub: operator.neg,
}


def agrees(formula: str, stored: Value, values: Mapping[Address, Value]) -> bool | None:
    """None if that cannot be told, as with a function or a reference to another sheet."""
    text = formula.replace("$", "").lstrip("= ")
    if isinstance(stored, str) or not _PLAIN.fullmatch(text):
        return None
    try:
        result = _evaluate(ast.parse(text, mode="eval").body, values)
    except (SyntaxError, ValueError, ArithmeticError):
        return None
    # A result may be stored rounded, and Excel makes 0 of a difference that is nearly 0.
    return math.isclose(result, stored, rel_tol=1e-3, abs_tol=1e-6)


def _evaluate(node: ast.expr, values: Mapping[Address, Value]) -> float:
    match node:
        case ast.Constant(int(number) | float(number)):
            return number
        case ast.Name(name) if cell := re.fullmatch(r"([A-Z]{1,3})(\d+)", name):
            column = functools.reduce(lambda n, c: 26 * n + ord(c) - ord("A") + 1, cell[1], 0)
            if isinstance(value := values.get((int(cell[2]) - 1, column - 1), 0.0), float):
                return value
        case ast.UnaryOp(sign, operand):
            return _OPERATORS[type(sign)](_evaluate(operand, values))
        case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
            return _OPERATORS[type(sign)](_evaluate(left, values), _evaluate(right, values))
    raise ValueError("not plain arithmetic")
