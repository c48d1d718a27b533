"""SIMD for Numba: a compiled loop works on several loads at once, one in each lane of a register.

A batch is an array (unknown, column), in single or double precision. In a loop, `get` gives a row
of it as one value, which adds and multiplies like a number, and `put` stores one. The matrix is
then read once for eight loads.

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

Width = tuple[int, ...]  # as long as a batch is wide, so that the compiler knows it
Value = Any  # a float, or one in each lane


def simd_kernel(loop: Callable[..., Any]) -> Callable[..., Any]:
    """Compiles `loop(width, batch, ...)`, which is then called without the width."""

    @functools.cache
    def of_width(count: int) -> Callable[..., Any]:
        # A name of its own: processes that fill one cache file at once can mix its entries up.
        copy = FunctionType(loop.__code__, loop.__globals__)
        copy.__qualname__ = f"{loop.__name__}_{count}"
        return functools.partial(compiled(copy), (0,) * count)

    return lambda batch, *rest: of_width(batch.shape[1])(batch, *rest)


class _Vector(types.Type):
    def __init__(self, number: Any, count: int) -> None:
        self.number, self.count = number, count
        super().__init__(f"vector({number}, {count})")


@register_model(_Vector)
class _Register(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Vector) -> None:
        number = manager.lookup(kind.number).get_value_type()
        super().__init__(manager, kind, ir.VectorType(number, kind.count))


def _kind(batch: Any, width: Any) -> Any:
    return _Vector(batch.dtype, width.count) if width.count > 1 else batch.dtype


def _address(context: Any, builder: Any, signature: Any, arguments: Any, kind: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    row = context.cast(builder, arguments[1], signature.args[1], types.intp)
    return builder.gep(
        builder.bitcast(data, context.get_value_type(kind).as_pointer()), [row], True
    )


@intrinsic
def get(_: Any, batch: Any, row: Any, width: Any) -> Any:
    kind = _kind(batch, width)

    def load(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments, kind), align=4)

    return (kind(batch, row, width), load) if batch.layout == "C" else None


@intrinsic
def put(_: Any, batch: Any, row: Any, value: Any) -> Any:
    def store(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(
            arguments[2], _address(context, builder, signature, arguments, value), align=4
        )

    fits = batch.layout == "C" and getattr(value, "number", value) == batch.dtype
    return (types.void(batch, row, value), store) if fits else None


@intrinsic
def zero(_: Any, batch: Any, width: Any) -> Any:
    kind = _kind(batch, width)
    return kind(batch, width), lambda context, *_: context.get_value_type(kind)(None)


def _define(operation: Callable[[Any, Any], Any], instruction: str) -> None:
    """For a vector on the right, and a vector or a number on the left."""

    @type_callable(operation)
    def _type(_: Any) -> Any:
        return lambda left, right: right if isinstance(right, _Vector) else None

    @lower_builtin(operation, _Vector, _Vector)
    @lower_builtin(operation, types.Float, _Vector)
    def _lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        left, right = arguments
        if not isinstance(signature.args[0], _Vector):
            number = context.cast(builder, left, signature.args[0], signature.args[1].number)
            left = right
            for lane in range(right.type.count):
                left = builder.insert_element(left, number, ir.IntType(32)(lane))
        return getattr(builder, instruction)(left, right, flags=("contract",))


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
