"""The [mesh] table."""

from typing import Annotated

from pydantic import Field, StrictBool

from bogiefem.core.tables import Length, Number, Table

MOST_UNKNOWNS = 5_000_000
MOST_CASES = 2000
MOST_UNKNOWNS_OF_ALL_CASES = 100_000_000  # every case keeps its fields in memory


class MeshOptions(Table):
    size: Length | None = None  # the largest element; each part has its own default
    per_circle: Annotated[Number, Field(ge=6, le=200)] = 10  # elements a full turn of any radius
    refine: StrictBool = True
    tolerance: Annotated[Number, Field(ge=0.005, le=0.2)] = 0.02  # of each case's peak
    max_unknowns: Annotated[int, Field(ge=1000, le=MOST_UNKNOWNS)] = 1_000_000  # when refining
