"""For a process that is bogiefem's own, and never for a program that imports it."""

import atexit
import gc
import os


def tune_process() -> None:
    """Call it before NumPy is loaded."""
    # Loading and unloading the libraries takes half a second less without the collector's passes.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    # The solver has threads of its own, from which those of BLAS would only take time as they wait.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
