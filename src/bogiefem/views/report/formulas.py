"""Reads the text of a formula, as `forces.terms` writes it, back into a tree."""

import re
from dataclasses import dataclass

_RAISED = {"²": "2", "³": "3", "⁴": "4"}
# A comma that a space follows parts arguments. Any other belongs to a subscript.
_TOKEN = re.compile(r", |[+−·/^()|²³⁴]|(?:[^\s+−·/^()|²³⁴,]|,(?! ))+")


@dataclass(frozen=True)
class Node:
    """A number or a symbol, or else an operator, a function or "()" with its operands."""

    label: str
    operands: tuple["Node", ...] = ()


def parse(text: str) -> Node:
    """Raises ValueError for text that is no formula."""
    reader = _Reader(text)
    tree = reader.sum()
    reader.expect("")
    return tree


class _Reader:
    def __init__(self, text: str) -> None:
        self._text, self._tokens = text, ["", *reversed(_TOKEN.findall(text))]

    def sum(self) -> Node:
        node = Node("neg", (self._product(),)) if self._take("−") else self._product()
        while sign := self._take("+", "−"):
            node = Node(sign, (node, self._product()))
        return node

    def expect(self, token: str) -> None:
        if self._tokens.pop() != token:
            raise ValueError(f"not a formula: {self._text}")

    def _product(self) -> Node:
        node = self._power()
        while operator := self._take("·", "/"):
            node = Node(operator, (node, self._power()))
        return node

    def _power(self) -> Node:
        base = self._atom()
        if raised := self._take(*_RAISED):
            return Node("^", (base, Node(_RAISED[raised])))
        return Node("^", (base, self._atom())) if self._take("^") else base

    def _atom(self) -> Node:
        if self._take("("):
            return self._enclosed("()", ")")
        if self._take("|"):
            return self._enclosed("abs", "|")
        name = self._tokens.pop()
        if name in ("", ", ", *"+−·/^)", *_RAISED):
            raise ValueError(f"not a formula: {self._text}")
        return self._enclosed(name, ")") if self._take("(") else Node(name)

    def _enclosed(self, label: str, closing: str) -> Node:
        operands = [self.sum()]
        while self._take(", "):
            operands.append(self.sum())
        self.expect(closing)
        return Node(label, tuple(operands))

    def _take(self, *tokens: str) -> str:
        return self._tokens.pop() if self._tokens[-1] in tokens else ""
