"""What the two viewers share: a heading, a list of keys, and the handling of keys and clicks."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

import numpy as np
import pyvista
from PIL import Image
from vtkmodules import vtkRenderingCore as vtk

from bogiefem.core.errors import InputError, RunError
from bogiefem.views.drawing.viewport import Viewport

SIZE = (1280, 860)
HEADING_HEIGHT, KEYS_HEIGHT = 110, 84
_KEY_ROWS, _KEY_COLUMN_WIDTH = 3, 250
_CLICK = 4  # pixels: a press that moves further is a drag
_T = TypeVar("_T")


@dataclass(frozen=True)
class Keys:
    caption: str
    actions: dict[str, Callable[[], None]]  # by X11's name for the key


def stepping(caption: str, action: Callable[[int], None], back: str, forth: str) -> Keys:
    """`back` and `forth` each name one key or several."""
    steps = dict.fromkeys(back.split(), -1) | dict.fromkeys(forth.split(), 1)
    return Keys(caption, {key: partial(action, step) for key, step in steps.items()})


def stepped(choices: Sequence[_T], current: _T, step: int) -> _T:
    return choices[(choices.index(current) + step) % len(choices)]


class Window(ABC):
    def __init__(self, viewport: Viewport, keys: Sequence[Keys]) -> None:
        self.viewport = viewport
        close = viewport.plotter.iren.terminate_app
        keys = [
            *keys,
            Keys("[r]  reset the view", {"r": self.reset_view}),
            Keys("[q]  quit", {"q": close, "Escape": close}),
            Keys("[drag]  turn; with Shift, move", {}),
            Keys("[wheel]  zoom", {}),
        ]
        self._actions = {key.lower(): act for each in keys for key, act in each.actions.items()}
        for column, start in enumerate(range(0, len(keys), _KEY_ROWS)):
            text = viewport.text("\n".join(k.caption for k in keys[start : start + _KEY_ROWS]), 14)
            text.GetTextProperty().SetVerticalJustificationToTop()
            text.GetTextProperty().SetColor(0.25, 0.29, 0.35)
            text.SetPosition(14 + column * _KEY_COLUMN_WIDTH, KEYS_HEIGHT - 16)
        self._heading, self._status = self._top_text(19, 10), self._top_text(16, 42)
        self._legend = vtk.vtkImageMapper(color_window=255, color_level=127.5)
        self._legend_actor = vtk.vtkActor2D(mapper=self._legend, position=(0, KEYS_HEIGHT))
        self._pressed_at = (0, 0)
        viewport.add_axes((0.87, 0.08, 1, 0.26))

    @abstractmethod
    def refresh(self) -> None: ...

    @abstractmethod
    def reset_view(self) -> None: ...

    def click(self, x: int, y: int) -> None:  # noqa: B027 (a window need not answer clicks)
        pass

    @property
    def status(self) -> str:
        return f"{self._heading.GetInput()}\n{self._status.GetInput()}"

    def press(self, key: str) -> None:
        if action := self._actions.get(key.lower()):
            try:
                action()
                self.refresh()
            except InputError as error:  # a file has changed since the window opened
                self.announce("Cannot show that", [str(error)])

    def announce(self, heading: str, status: Sequence[str]) -> None:
        self._heading.SetInput(heading)
        self._status.SetInput("\n".join(filter(None, status)))
        self.viewport.plotter.render_window.SetWindowName(f"{heading} - bogiefem")

    def show_legend(self, legend: Image.Image) -> None:
        picture = pyvista.ImageData(dimensions=(*legend.size, 1))
        picture["colours"] = np.asarray(legend)[::-1].reshape(-1, 3)
        self._legend.SetInputData(picture)
        self.viewport.renderer.AddViewProp(self._legend_actor)

    def interact(self) -> None:
        """Returns when the user closes the window."""
        plotter = self.viewport.plotter
        if plotter.render_window.GetClassName().startswith(("vtkOSOpenGL", "vtkEGL")):
            raise RunError("no window could be opened. Use --screenshot FILE, which needs none.")
        events = plotter.iren
        events.clear_key_event_callbacks()
        events.interactor.RemoveObservers("CharEvent")  # VTK's own keys
        events.add_observer("KeyPressEvent", self._on_key)
        events.add_observer("LeftButtonPressEvent", self._on_press)
        events.add_observer("LeftButtonReleaseEvent", self._on_release)
        plotter.show(title=plotter.render_window.GetWindowName(), auto_close=False)

    def _on_key(self, *_: Any) -> None:
        self.press(self.viewport.plotter.iren.interactor.GetKeySym() or "")
        self.viewport.plotter.render()

    def _on_press(self, *_: Any) -> None:
        self._pressed_at = self.viewport.plotter.iren.get_event_position()

    def _on_release(self, *_: Any) -> None:
        if math.dist(self.viewport.plotter.iren.get_event_position(), self._pressed_at) < _CLICK:
            self.click(*self._pressed_at)
            self.viewport.plotter.render()

    def _top_text(self, size: int, below_top: int) -> Any:
        text = self.viewport.text("", size)
        text.GetTextProperty().SetVerticalJustificationToTop()
        corner = vtk.vtkCoordinate(value=(0, 1, 0))
        corner.SetCoordinateSystemToNormalizedViewport()
        text.GetPositionCoordinate().SetReferenceCoordinate(corner)
        text.SetPosition(14, -below_top)
        return text
