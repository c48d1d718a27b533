"""What a kind of check has to show, as plain data. The views format and draw it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.charts import Chart
from bogiefem.core.tables import Table


@dataclass(frozen=True)
class Field:
    """A value at each node, by which the part can be coloured."""

    label: str
    unit: str
    array: str  # in the VTU file
    reduce: Callable[[Floats], Floats] = np.asarray  # from that array to one value a node
    sign: int = 1  # −1 where the lowest value is the worst
    is_shape: bool = False  # the array is a displacement without a size, and deforms the part
    is_on_edges: bool = False  # it is zero but on some edges, which are drawn as thick lines

    @property
    def heading(self) -> str:
        return f"{self.label}, {self.unit}" if self.unit else self.label


def magnitudes(vectors: Floats) -> Floats:
    return np.asarray(np.linalg.norm(vectors, axis=1))


@dataclass(frozen=True)
class Mark:
    """A place that the viewer can step to."""

    at_mm: tuple[float, ...]
    text: str


@dataclass(frozen=True)
class Layer:
    """Arrays that belong to no load case. They get a VTU file and a place in the viewer."""

    name: str
    caption: str
    peak_at_mm: tuple[float, ...]
    arrays: dict[str, Floats] = field(repr=False, compare=False)  # the one to draw comes first
    marks: tuple[Mark, ...] = ()


@dataclass(frozen=True)
class Column:
    """A cell is text, None, or a value of the column's style.

    A number may be a tuple of them. A place is a point, and where that is in words.
    """

    heading: str
    style: Literal["text", "number", "share", "error", "place", "direction"] = "text"
    digits: int = 4
    in_terminal: bool = True

    @property
    def is_numeric(self) -> bool:
        return self.style in ("number", "share", "error")


@dataclass(frozen=True)
class DataTable:
    """The one block that the terminal prints too, under this title."""

    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Any]]


@dataclass(frozen=True)
class Paragraph:
    text: str
    heading: str = ""


@dataclass(frozen=True)
class Facts:
    """Each is a label, a number and its unit."""

    entries: Sequence[tuple[str, float, str]]


@dataclass(frozen=True)
class ChecksOf:
    """The result's checks of one quantity."""

    quantity: str


@dataclass(frozen=True)
class LayerPictures:
    """Only the layers that such a block names are drawn."""

    layers: Sequence[str]
    has_exclusions: bool = False  # besides those of all the checks


@dataclass(frozen=True)
class Plot:
    chart: Chart
    file_stem: str = ""  # of a PNG file in the result folder, if it is to have one


@dataclass(frozen=True)
class Settings:
    table: Table


Block = Paragraph | DataTable | Facts | ChecksOf | LayerPictures | Plot | Settings


@dataclass(frozen=True)
class Section:
    """Of the report."""

    key: str
    title: str
    blocks: Sequence[Block]
