"""The one place where gmsh is loaded. Its state is global, so only child processes call this."""

import functools
import importlib
import math
from pathlib import Path
from typing import Any

from bogiefem.core.errors import RunError

DEGENERATE_LENGTH = 1e-6  # mm: a shorter edge only stands for a cone's tip or a sphere's pole
# Each line has a library and its Debian package. scripts/system-libraries.sh reads them too.
_LIBRARIES = Path(__file__).with_name("gmsh_libraries.txt")


@functools.cache
def gmsh() -> Any:
    """The gmsh module, initialised to be quiet and to give the same mesh every time."""
    try:
        module = importlib.import_module("gmsh")
    except ImportError:
        raise RunError("gmsh is not installed. Type: python -m pip install gmsh") from None
    except OSError as error:
        packages = " ".join(_LIBRARIES.read_text(encoding="utf-8").split()[1::2])
        raise RunError(
            f"gmsh needs a system library that is missing ({error}). "
            f"On Debian or Ubuntu type: sudo apt-get install {packages}"
        ) from None
    module.initialize(readConfigFiles=False, interruptible=False)
    module.option.setNumber("General.Terminal", 0)
    module.option.setNumber("General.NumThreads", 1)
    return module


def occ() -> Any:
    """gmsh's OpenCASCADE kernel."""
    return gmsh().model.occ


def extent() -> float:
    """The diagonal of the box round gmsh's current model [mm]."""
    box = gmsh().model.getBoundingBox(-1, -1)
    return math.dist(box[:3], box[3:])
