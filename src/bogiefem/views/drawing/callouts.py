"""Labels at the sides of the scene, each with a line to its place. They never overlap."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyvista

from bogiefem.core.arrays import Floats
from bogiefem.views.drawing.shapes import lines_of
from bogiefem.views.drawing.viewport import Viewport

_INSET = 12  # pixels from the side
_TURNS = np.linspace(0, 1, 40)
_DOT = _TURNS[:, None] * np.c_[np.cos(25 * _TURNS), np.sin(25 * _TURNS)]  # a tight spiral


@dataclass(frozen=True, eq=False)
class Callout:
    text: str
    at: Floats
    colour: str


class Callouts:
    def __init__(self, viewport: Viewport, text_size: int, top: float, bottom: float) -> None:
        """`top` and `bottom` are the pixels to keep clear."""
        self._viewport, self._size, self._top, self._bottom = viewport, text_size, top, bottom
        self._drawn: list[tuple[Callout, Any, Any]] = []
        viewport.renderer.AddObserver("StartEvent", lambda *_: self._arrange())

    def show(self, callouts: Sequence[Callout]) -> None:
        for _, *actors in self._drawn:
            for actor in actors:
                self._viewport.renderer.RemoveViewProp(actor)
        leaders = [
            self._viewport.overlay(pyvista.Line(), c.colour, self._size / 16) for c in callouts
        ]
        self._drawn = []
        for callout, leader in zip(callouts, leaders, strict=True):
            label = self._viewport.text(callout.text, self._size)
            label.GetTextProperty().SetColor(pyvista.Color(callout.colour).float_rgb)
            label.GetTextProperty().SetVerticalJustificationToCentered()
            label.GetTextProperty().SetBackgroundOpacity(1)
            self._drawn.append((callout, label, leader))

    def _arrange(self) -> None:
        renderer = self._viewport.renderer
        width, height = renderer.GetSize()
        places = np.array([self._on_screen(c.at) for c, _, _ in self._drawn]).reshape(-1, 2)
        lines = 1.2 + max((c.text.count("\n") for c, _, _ in self._drawn), default=0)
        for side, members in enumerate(np.array_split(np.argsort(places[:, 0]), 2)):
            edge = width - _INSET if side else _INSET
            room = (height - self._top - self._bottom) / max(len(members), 1)
            step = min(1.5 * lines * self._size, room)
            reach = step * len(members) / 2
            middle = places[members, 1].mean() if len(members) else 0
            y = np.clip(middle, self._bottom + reach, height - self._top - reach) + reach - step / 2
            waiting = list(members)
            while waiting:
                # Seen from each label in turn, the highest place: then no two lines cross.
                knee = np.array([edge + (-1 if side else 1) * 0.17 * width, y])
                away = places[waiting] - knee
                index = waiting.pop(int(np.arctan2(away[:, 1], np.abs(away[:, 0])).argmax()))
                _, label, leader = self._drawn[index]
                label.GetTextProperty().SetFontSize(
                    max(8, min(self._size, int(step / lines / 1.2)))
                )
                label.GetTextProperty().SetJustification(2 * side)
                label.SetPosition(edge, y)
                dot = places[index] + 0.16 * self._size * _DOT
                path = np.pad(np.r_[[(edge, y), knee], dot], ((0, 0), (0, 1)))
                leader.GetMapper().SetInputData(lines_of(path[None]))
                y -= step

    def _on_screen(self, point: Floats) -> tuple[float, float]:
        renderer = self._viewport.renderer
        renderer.SetWorldPoint(*point, 1)
        renderer.WorldToDisplay()
        x, y, _ = renderer.GetDisplayPoint()
        return x, y
