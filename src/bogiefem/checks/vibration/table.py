"""The [checks.vibration] table."""

from pydantic import StrictBool

from bogiefem.checks.eigen.common import ModeCount
from bogiefem.core.tables import Frequency, Table

LOWEST = "natural frequency", "lowest mode"  # the check's name and case


class Vibration(Table):
    modes: ModeCount = 6
    min_frequency: Frequency | None = None
    free: StrictBool = False  # true: without the supports
