"""Where each flank of a toe is read, as strain gauges would be placed."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from bogiefem.core.arrays import Floats, Indices, Mask
from bogiefem.stresses.toes.stations import Flanks


class Rule(IntEnum):
    SURFACE = 0
    EDGE = 1
    NO_PLATE = 2  # a block or a bar, read as a surface, at no more than the other plate's scale
    FREE_END = 3  # too short to carry a stress across the toe, so only that along it counts
    COVERED = 4  # the face of a bead, a low step or a junction: its neighbours stand for it
    TOO_NEAR = 5
    NO_WALL = 6


@dataclass(frozen=True, eq=False)
class Gauges:
    """A row for each flank. Those that are read have three points: (flank, point, ...)."""

    flanks: Flanks
    rules: Indices
    scales: Floats  # [mm]: the first point lies at 0.4 of it
    thicknesses: Floats  # for the correction of the FAT class
    points: Floats
    normals: Floats
    aways: Floats
    weights: Floats

    @property
    def is_read(self) -> Mask:
        return np.asarray(self.rules <= Rule.FREE_END)

    @property
    def is_unreadable(self) -> Mask:
        return np.asarray(self.rules >= Rule.TOO_NEAR)
