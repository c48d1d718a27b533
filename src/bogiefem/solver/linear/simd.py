"""Lets a compiled loop work on several loads at once, one in each lane of a vector register.

A bundle is an array (unknown, lane), in single or double precision. In a loop, `get` gives a row of
it as one value, which adds and multiplies like a number. The matrix is then read once for eight
loads.

Numba's cache does not see a change to this file: delete the solver's __pycache__ after one.
"""

import functools
import operator
from collections.abc import Callable
from types import FunctionType
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from bogiefem.runtime.compiled import compiled

Width = tuple[int, ...]  # as long as a bundle is wide, so that the compiler knows it
Value = Any  # a float, or one in each lane


def over_lanes(loop: Callable[..., Any]) -> Callable[..., Any]:
    """Compiles `loop(width, bundle, ...)`, which is then called without the width."""

    @functools.cache
    def of_width(count: int) -> Callable[..., Any]:
        # A name of its own: processes that fill one cache file at once can mix its entries up.
        copy = FunctionType(loop.__code__, loop.__globals__)
        copy.__qualname__ = f"{loop.__name__}_{count}"
        return functools.partial(compiled(copy), (0,) * count)

    return lambda bundle, *rest: of_width(bundle.shape[1])(bundle, *rest)


class _Lanes(types.Type):
    def __init__(self, number: Any, count: int) -> None:
        self.number, self.count = number, count
        super().__init__(f"lanes({number}, {count})")


@register_model(_Lanes)
class _Register(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Lanes) -> None:
        number = manager.lookup(kind.number).get_value_type()
        super().__init__(manager, kind, ir.VectorType(number, kind.count))


def _kind(bundle: Any, width: Any) -> Any:
    return _Lanes(bundle.dtype, width.count) if width.count > 1 else bundle.dtype


def _address(context: Any, builder: Any, signature: Any, arguments: Any, kind: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    row = context.cast(builder, arguments[1], signature.args[1], types.intp)
    return builder.gep(
        builder.bitcast(data, context.get_value_type(kind).as_pointer()), [row], True
    )


@intrinsic
def get(_: Any, bundle: Any, row: Any, width: Any) -> Any:
    kind = _kind(bundle, width)

    def load(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments, kind), align=4)

    return (kind(bundle, row, width), load) if bundle.layout == "C" else None


@intrinsic
def put(_: Any, bundle: Any, row: Any, value: Any) -> Any:
    def store(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(
            arguments[2], _address(context, builder, signature, arguments, value), align=4
        )

    fits = bundle.layout == "C" and getattr(value, "number", value) == bundle.dtype
    return (types.void(bundle, row, value), store) if fits else None


@intrinsic
def nought(_: Any, bundle: Any, width: Any) -> Any:
    kind = _kind(bundle, width)
    return kind(bundle, width), lambda context, *_: context.get_value_type(kind)(None)


def _define(operation: Callable[[Any, Any], Any], instruction: str) -> None:
    """For lanes on the right, and lanes or a number on the left."""

    @type_callable(operation)
    def _type(_: Any) -> Any:
        return lambda left, right: right if isinstance(right, _Lanes) else None

    @lower_builtin(operation, _Lanes, _Lanes)
    @lower_builtin(operation, types.Float, _Lanes)
    def _lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        left, right = arguments
        if not isinstance(signature.args[0], _Lanes):
            number = context.cast(builder, left, signature.args[0], signature.args[1].number)
            left = right
            for lane in range(right.type.count):
                left = builder.insert_element(left, number, ir.IntType(32)(lane))
        return getattr(builder, instruction)(left, right, flags=("contract",))


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
