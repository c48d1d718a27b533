"""Compiles the few loops that NumPy cannot run quickly. Numba keeps the code between runs.

In such a loop an unsigned index is the quicker, as it cannot count from the end.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

_Loop = TypeVar("_Loop", bound=Callable[..., object])
_ARITHMETIC: dict[str, Any] = {"fastmath": {"contract", "reassoc"}, "error_model": "numpy"}


def compiled(loop: _Loop) -> _Loop:
    """The loop lets other threads run, may reorder its sums, and does not check its indices."""
    try:
        return cast(_Loop, numba.njit(loop, nogil=True, cache=True, **_ARITHMETIC))
    except RuntimeError:  # there is no folder to write to, so each run compiles again
        return cast(_Loop, numba.njit(loop, nogil=True, **_ARITHMETIC))


def inlined(step: _Loop) -> _Loop:
    """A step of compiled loops. Keep it in their file: the cache watches no other for changes."""
    return cast(_Loop, numba.njit(step, forceinline=True, **_ARITHMETIC))
