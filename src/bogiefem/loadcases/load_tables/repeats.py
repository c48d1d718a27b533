"""The rows of a case are added up. A load that is merged over them counts once."""

from collections.abc import Iterable, Iterator

from bogiefem.core.spreadsheets.cells import Cell
from bogiefem.loadcases.cases import Case
from bogiefem.loadcases.load_tables.columns import Meaning


def is_new(cell: Cell, meaning: Meaning, earlier: list[Cell]) -> bool:
    """Whether a cell adds to those of its case. Merged over the case's rows, it counts once."""
    if meaning.quantity == "at" or not any(
        (other.place, other.column) == (cell.place, cell.column) for other in earlier
    ):
        return True
    if meaning.face or meaning.is_body_load:
        return False
    raise cell.error(
        "it is merged over several rows of one case, whose faces may share the load or each "
        "have it. Unmerge them, and give each its value."
    )


def notes_on_repeats(cases: Iterable[Case]) -> Iterator[str]:
    """A load may have been copied down by mistake."""
    names = [c.name for c in cases if any(c.loads.count(load) > 1 for load in c.loads)]
    if names:
        others = f", as have {len(names) - 1} more" if names[1:] else ""
        yield f"the case '{names[0]}' has the same load in several rows{others}. They are added up."
