"""Numbers that remember how they were computed.

A force function is plain arithmetic on floats. Given `Term`s it returns a `Term`, from which the
printed formula is derived. The formula shown is therefore always the formula evaluated.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from typing import Any

from bogiefem.core.formatting import format_number


class Term(float):
    """A float that is a named symbol (no operands) or the result of an operation."""

    __slots__ = ("label", "operands")
    label: str
    operands: tuple[float, ...]

    def __new__(cls, value: float, label: str = "", *operands: float) -> Term:
        term = super().__new__(cls, value)
        term.label, term.operands = label, operands
        return term

    def __add__(self, other: float) -> float:
        return _apply("+", operator.add, self, other)

    def __radd__(self, other: float) -> float:
        return self if other == 0 and type(other) is int else _apply("+", operator.add, other, self)

    def __sub__(self, other: float) -> float:
        return _apply("−", operator.sub, self, other)

    def __rsub__(self, other: float) -> float:
        return _apply("−", operator.sub, other, self)

    def __mul__(self, other: float) -> float:
        return _apply("·", operator.mul, self, other)

    def __rmul__(self, other: float) -> float:
        return _apply("·", operator.mul, other, self)

    def __truediv__(self, other: float) -> float:
        return _apply("/", operator.truediv, self, other)

    def __rtruediv__(self, other: float) -> float:
        return _apply("/", operator.truediv, other, self)

    def __pow__(self, other: float, modulus: None = None) -> Any:
        return _apply("^", operator.pow, self, other)

    def __neg__(self) -> float:
        return _apply("neg", operator.neg, self)

    def __abs__(self) -> float:
        return _apply("abs", abs, self)


def _apply(label: str, function: Callable[..., float], *operands: float) -> float:
    value = function(*map(float, operands))
    return Term(value, label, *operands) if Term in map(type, operands) else value


PI = Term(math.pi, "π")


def sqrt(value: float) -> float:
    return _apply("√", math.sqrt, value)


def cbrt(value: float) -> float:
    return _apply("∛", math.cbrt, value)


def lg(value: float) -> float:
    return _apply("lg", math.log10, value)


def sin(degrees: float) -> float:
    return _apply("sin", lambda angle: math.sin(math.radians(angle)), degrees)


def cos(degrees: float) -> float:
    return _apply("cos", lambda angle: math.cos(math.radians(angle)), degrees)


def asin(ratio: float) -> float:
    """[°]"""
    return _apply("asin", lambda value: math.degrees(math.asin(value)), ratio)


def tan(degrees: float) -> float:
    return _apply("tan", lambda angle: math.tan(math.radians(angle)), degrees)


def acos(ratio: float) -> float:
    """[°]. Rounding may leave the cosine of parallel lines a hair above 1."""
    return _apply("acos", lambda value: math.degrees(math.acos(min(value, 1))), ratio)


def atan(ratio: float) -> float:
    """[°]"""
    return _apply("atan", lambda value: math.degrees(math.atan(value)), ratio)


def largest(*values: float) -> float:
    return _apply("max", max, *values)


def smallest(*values: float) -> float:
    return _apply("min", min, *values)


def formula(term: float, *, with_values: bool = False) -> str:
    """The term as text, in symbols or with their values put in."""
    return _write(term, with_values)[0]


_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_BINDING = {"+": _SUM, "−": _SUM, "·": _PRODUCT, "/": _PRODUCT, "^": _POWER}


def _write(term: float, with_values: bool) -> tuple[str, int]:
    """The text of a term, and how tightly it binds."""
    if not isinstance(term, Term) or (with_values and not term.operands and term is not PI):
        return format_number(term).replace("-", "−"), _SUM if term < 0 else _ATOM
    if not term.operands:
        return term.label, _ATOM

    def operand(index: int, least_binding: int) -> str:
        text, binding = _write(term.operands[index], with_values)
        return text if binding >= least_binding else f"({text})"

    if term.label == "neg":
        return "−" + operand(0, _PRODUCT), _SUM
    if term.label not in _BINDING:
        arguments = ", ".join(operand(i, _SUM) for i in range(len(term.operands)))
        return f"|{arguments}|" if term.label == "abs" else f"{term.label}({arguments})", _ATOM
    binding = _BINDING[term.label]
    left, right = operand(0, _ATOM if binding == _POWER else binding), operand(1, binding + 1)
    if binding == _POWER:
        return left + {"2": "²", "3": "³", "4": "⁴"}.get(right, f"^{right}"), binding
    return f"{left} {term.label} {right}" if binding == _SUM else left + term.label + right, binding
