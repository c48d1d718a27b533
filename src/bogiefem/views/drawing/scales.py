"""The colour scale and its legend."""

import functools
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import matplotlib
import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

from bogiefem.checks.display import Field
from bogiefem.core.arrays import Floats
from bogiefem.core.formatting import format_number

# VTK's own font has no accented letters.
FONT = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
COLOUR_COUNT = 255
_BELOW_LIMIT = 0.8  # the share of the bar
_LONGEST_TABLE = 4000  # a texture that any graphics card can hold
_REDS = (235, 20, 45), (125, 0, 30)


@dataclass(frozen=True)
class Scale:
    """Viridis, which colour-blind readers can follow. Past a limit its yellow jumps to red."""

    heading: str
    low: float
    high: float
    limit: float | None = None
    is_on_edges: bool = False

    @classmethod
    def of(cls, field: Field, values: Floats, limit: float | None, to_peak: bool = False) -> Self:
        """With `to_peak`, values that stay under the limit are spread over all the colours."""
        low, high = min(float(values.min()), 0), max(float(values.max()), 0)
        if limit is not None and (high > limit or not to_peak):
            return cls(
                field.heading, low, max(high, limit / _BELOW_LIMIT), limit, field.is_on_edges
            )
        beyond = "" if limit is None else f" (allowable {format_number(limit, 4)})"
        return cls(
            field.heading + beyond, low, high if high > low else low + 1, None, field.is_on_edges
        )

    def position(self, values: Floats | float) -> Floats:
        """From 0 at the left end of the bar to 1 at its right."""
        if self.limit is None:
            return np.asarray(np.interp(values, (self.low, self.high), (0, 1)))
        knots = (self.low, self.limit, self.high)
        return np.asarray(np.interp(values, knots, (0, _BELOW_LIMIT, 1)))

    @property
    def colours(self) -> NDArray[np.uint8]:
        """Red, green and blue along the bar."""
        below = COLOUR_COUNT if self.limit is None else round(_BELOW_LIMIT * COLOUR_COUNT)
        # Viridis's darkest end would hide the shape of unstressed parts.
        viridis = 255 * matplotlib.colormaps["viridis"](np.linspace(0.22, 1, below))[:, :3]
        return np.vstack([viridis, np.linspace(*_REDS, COLOUR_COUNT - below)]).astype(np.uint8)

    def table(self) -> tuple[NDArray[np.uint8], float]:
        """Colours at even steps of the value, and where they end. The limit lies between two."""
        if self.limit is None:
            return self.colours, self.high
        step = (self.limit - self.low) / round(_BELOW_LIMIT * COLOUR_COUNT)
        count = min(round((self.high - self.low) / step), _LONGEST_TABLE)
        places = self.position(self.low + step * (np.arange(count, dtype=float) + 0.5))
        shades = np.minimum(places * COLOUR_COUNT, COLOUR_COUNT - 1).astype(int)
        return self.colours[shades], self.low + step * count

    def legend(self, width: int, text_size: int) -> Image.Image:
        legend = Image.new("RGB", (width, round(4.2 * text_size)), "white")
        left, length = 2 * text_size, width - 4 * text_size
        top, bottom = round(1.6 * text_size), round(2.5 * text_size)
        bar = Image.fromarray(self.colours[None])
        legend.paste(bar.resize((length, bottom - top), Image.Resampling.NEAREST), (left, top))
        pen, face = ImageDraw.Draw(legend), font(text_size)
        pen.text((left, 0.1 * text_size), self.heading, "black", face)
        taken: list[tuple[float, float]] = []
        for value in self._ticks():
            x = left + length * float(self.position(value))
            text = format_number(value, 4 if value == self.limit else 3).replace("-", "−")
            half = face.getlength(text) / 2 + 0.3 * text_size
            if all(abs(x - other) > half + other_half for other, other_half in taken):
                taken.append((x, half))
                pen.line((x, bottom, x, bottom + 0.25 * text_size), "black", 1)
                pen.text(
                    (min(x, width - half), bottom + 0.3 * text_size), text, "black", face, "ma"
                )
        if self.limit is not None:
            x = left + length * _BELOW_LIMIT
            pen.line((x, top - 0.3 * text_size, x, bottom + 0.25 * text_size), "black", 3)
            pen.text((x, 0.1 * text_size), "allowable", "black", face, "ma")
        return legend

    def _ticks(self) -> list[float]:
        """Those that matter most come first, as crowded ones are left out."""
        end = self.high if self.limit is None else self.limit
        locator = MaxNLocator(5, steps=[1, 2, 5, 10])
        rounded = [float(tick) for tick in locator.tick_values(self.low, end)]
        # Up to this the red end is only there to show what would be too much.
        top = [] if self.high == end / _BELOW_LIMIT else [self.high]
        return [end, self.low, *top, *(tick for tick in rounded if self.low < tick < end)]


@functools.cache
def font(size: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(FONT, size)
