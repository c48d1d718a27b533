"""The dense steps on a front, in place, for arrays in Fortran's order.

They are SciPy's BLAS, called through its C interface: its Python one lets no other thread run.
"""

import ctypes
import functools
from typing import Any

from numba.extending import get_cython_function_address

from bogiefem.core.arrays import Floats


def times_lower_transposed(rows: Floats, lower: Floats) -> None:
    """rows ← rows·lowerᵀ, for a lower triangle."""
    count, size = rows.shape
    _call("dtrmm", b"R", b"L", b"T", b"N", count, size, 1.0, lower, size, rows, count)


def subtract_square(square: Floats, rows: Floats) -> None:
    """square ← square − rows·rowsᵀ, in the lower triangle."""
    count, size = rows.shape
    _call("dsyrk", b"L", b"N", count, size, -1.0, rows, count, 1.0, square, count)


def _call(name: str, *arguments: bytes | int | float | Floats) -> None:
    _routine(name, len(arguments))(*map(_pointer, arguments))


@functools.cache
def _routine(name: str, count: int) -> Any:
    address = get_cython_function_address("scipy.linalg.cython_blas", name)
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * count)(address)


def _pointer(value: bytes | int | float | Floats) -> Any:
    if isinstance(value, bytes):
        return value
    if isinstance(value, int):
        return ctypes.byref(ctypes.c_int(value))
    if isinstance(value, float):
        return ctypes.byref(ctypes.c_double(value))
    assert value.flags.f_contiguous
    return value.ctypes.data
