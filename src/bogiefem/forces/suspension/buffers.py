"""The height of the buffers, between a new empty wagon and a worn laden one."""

from typing import Annotated

from bogiefem.core.tables import Gap, Length, Symbol, Table
from bogiefem.forces.sheet import Sheet


class Buffers(Table):
    height: Annotated[Length, Symbol("h")]  # of the new, empty wagon on these springs
    lower_tolerance: Annotated[Gap, Symbol("t_lower")]
    upper_tolerance: Annotated[Gap, Symbol("t_upper")]
    wear: Annotated[Gap, Symbol("w")]  # of all the parts that lower the body
    min_height: Length
    max_height: Length

    def lowest(self, empty_deflection: float, laden_deflection: float) -> float:
        """[mm]"""
        sag = laden_deflection - empty_deflection
        return self.height - self.lower_tolerance - sag - self.wear


def check_buffers(sheet: Sheet, buffers: Buffers, deflections: dict[str, float]) -> None:
    sheet.section("Buffer height")
    buffers = sheet.given(buffers)
    highest = buffers.height + buffers.upper_tolerance
    sheet.add("Buffer height, empty and new", "h_max", highest, "mm", at_most=buffers.max_height)
    lowest = buffers.lowest(deflections["empty"], deflections["laden"])
    sheet.add("Buffer height, laden and worn", "h_min", lowest, "mm", at_least=buffers.min_height)
