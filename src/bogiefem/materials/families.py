"""The families of metal: their usual elastic constants, and what each asks the user to mind."""

from typing import Annotated, Any, Literal, get_args

from pydantic import BeforeValidator

from bogiefem.core.errors import suggest

_Name = Literal["steel", "cast_steel", "stainless_steel", "ductile_iron", "aluminium", "other"]


def _known(written: Any) -> str:
    name = "_".join(str(written).lower().split()).replace("aluminum", "aluminium")
    if name not in get_args(_Name):
        raise ValueError(f"unknown family '{written}'. {suggest(name, get_args(_Name))}")
    return name


Family = Annotated[_Name, BeforeValidator(_known)]

CONSTANTS: dict[Family, dict[str, float]] = {
    "steel": {"E": 210_000, "nu": 0.3, "density": 7850},
    "cast_steel": {"E": 210_000, "nu": 0.3, "density": 7850},
    "stainless_steel": {"E": 200_000, "nu": 0.3, "density": 7900},
    "ductile_iron": {"E": 169_000, "nu": 0.275, "density": 7100},
    "aluminium": {"E": 70_000, "nu": 0.33, "density": 2700},
}

# Near room temperature [1/K]. Stainless steels differ too much among themselves.
EXPANSIONS: dict[Family, float] = {
    "steel": 12e-6,
    "cast_steel": 12e-6,
    "ductile_iron": 12.5e-6,
    "aluminium": 23e-6,
}

# A grade may say otherwise.
DUCTILE: set[Family] = {"steel", "cast_steel", "stainless_steel", "aluminium"}

_CAST = "A casting's strengths are those of sound test pieces, with no allowance for flaws."
WARNINGS: dict[Family, str] = {
    "cast_steel": _CAST,
    "ductile_iron": f"{_CAST} Von Mises stress and structural stress rely on a ductility that a "
    "stronger or thicker iron may lack: look at the greatest principal stress too.",
    "aluminium": "The strengths are those of unwelded aluminium. The heat-affected zone of a weld "
    "may have under half of them: if the part is welded, give its material.yield_strength.",
    "other": "The stress check is von Mises', which does not suit a brittle material.",
}


def in_words(family: Family) -> str:
    return "another material" if family == "other" else family.replace("_", " ")
