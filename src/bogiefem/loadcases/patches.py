"""Gives each patch that a load or a support acts on a name, so that it is a face like any other."""

from dataclasses import replace
from typing import TypeVar

from bogiefem.core.tables import Table
from bogiefem.geometry.selectors import Patch
from bogiefem.loadcases.cases import Case, Loading

_Acting = TypeVar("_Acting", bound=Table)


def with_named_patches(loading: Loading) -> Loading:
    """A move of a face takes the supports on its patches along."""
    patches: dict[str, tuple[str, Patch]] = {}

    def on_its_patch(acting: _Acting) -> _Acting:
        if (patch := getattr(acting, "patch", None)) is None:
            return acting
        place = vars(acting)["on"], patch
        name = next((name for name, known in patches.items() if known == place), None)
        name = name or f"{place[0]}, patch {1 + sum(on == place[0] for on, _ in patches.values())}"
        patches[name] = place
        return acting.model_copy(update={"on": name})

    supports = tuple(map(on_its_patch, loading.supports))
    renamed = [(old.on, new.on) for old, new in zip(loading.supports, supports, strict=True)]

    def of_case(case: Case) -> Case:
        move = case.move and {new: case.move[old] for old, new in renamed if old in case.move}
        return case.model_copy(update={"loads": tuple(map(on_its_patch, case.loads)), "move": move})

    cases = tuple(map(of_case, loading.cases))
    return replace(loading, supports=supports, cases=cases, patches=patches) if patches else loading
