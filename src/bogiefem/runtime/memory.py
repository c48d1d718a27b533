"""Gives back the memory of a mesh that is done with."""

import contextlib
import ctypes
import gc
import sys


def release_memory() -> None:
    """Its objects refer to each other, and glibc keeps what threads have freed: 1.5 GB a mesh."""
    gc.collect()
    if sys.platform == "linux":
        with contextlib.suppress(AttributeError):  # other C libraries have no such function
            ctypes.CDLL(None).malloc_trim(0)
