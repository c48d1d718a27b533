"""For a process that is bogiefem's own, and never for a program that imports it."""

import atexit
import gc


def spare_the_collector() -> None:
    """Loading and unloading the libraries takes half a second less without its passes."""
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
