"""A PyVista plotter with its camera, and the text and marks that lie over the scene."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pyvista
from PIL import Image
from vtkmodules import vtkRenderingCore as vtk

from bogiefem.core.arrays import Floats
from bogiefem.views.drawing.scales import FONT

Margins = tuple[float, float, float]  # each side, the top and the bottom, in pixels


class Viewport:
    def __init__(self, plotter: Any) -> None:
        self.plotter, self.renderer = plotter, plotter.renderer
        plotter.set_background("white")
        plotter.enable_parallel_projection()
        # Multisampling extrapolates a small facet's colours, which paints red where there is none.
        plotter.render_window.SetMultiSamples(0)
        self.renderer.UseFXAAOn()
        # Otherwise $ and | in a user's text are read as markup.
        vtk.vtkTextRenderer.GetInstance().SetDefaultBackend(vtk.vtkTextRenderer.FreeType)
        vtk.vtkMapper.SetResolveCoincidentTopologyToPolygonOffset()

    def add(self, shape: pyvista.DataSet, **style: Any) -> Any:
        """Lit gently, so that a colour can still be found on the legend."""
        style = {"ambient": 0.48, "diffuse": 0.62, "specular": 0.08} | style
        return self.plotter.add_mesh(
            shape, show_scalar_bar=False, reset_camera=False, render=False, **style
        )

    @property
    def view(self) -> Floats:
        """From the part to the eye."""
        return -np.array(self.plotter.camera.direction)

    def look(self, view: Floats, focus: Floats, half_height: float) -> None:
        camera, distance = self.plotter.camera, 3 * self.renderer.length
        camera.position, camera.focal_point = focus + distance * view, focus
        camera.up, camera.parallel_scale = _screen_axes(view)[1], half_height
        self.renderer.camera_set = True
        self.renderer.ResetCameraClippingRange()

    def frame(self, points: Floats, view: Floats, margins: Margins) -> None:
        axes, (width, height) = _screen_axes(view), self.plotter.window_size
        side, top, bottom = margins
        seen = axes @ points.T
        low, high = seen.min(axis=1), seen.max(axis=1)
        room = np.maximum((width - 2 * side, height - top - bottom), 50)
        pixel = float(np.max((high - low)[:2] / room))
        middle = (low + high) / 2 + (0, pixel * (top - bottom) / 2, 0)
        self.look(view, middle @ axes, pixel * height / 2)

    def text(self, text: str, size: int) -> Any:
        actor = vtk.vtkTextActor()
        actor.SetInput(text)
        style = actor.GetTextProperty()
        style.SetFontFamily(4)  # VTK_FONT_FILE
        style.SetFontFile(str(FONT))
        style.SetFontSize(size)
        style.SetLineSpacing(1.25)
        style.SetColor(0, 0, 0)
        style.SetBackgroundColor(1, 1, 1)
        style.SetBackgroundOpacity(0.85)
        self.renderer.AddViewProp(actor)
        return actor

    def overlay(self, shape: pyvista.PolyData, colour: str, line_width: float = 1) -> Any:
        """A shape that is measured in pixels."""
        mapper, actor = vtk.vtkPolyDataMapper2D(), vtk.vtkActor2D()
        mapper.SetInputData(shape)
        actor.SetMapper(mapper)
        actor.GetProperty().SetColor(pyvista.Color(colour).float_rgb)
        actor.GetProperty().SetLineWidth(line_width)
        self.renderer.AddViewProp(actor)
        return actor

    def add_axes(self, viewport: tuple[float, float, float, float]) -> None:
        self.plotter.add_axes(color="black", viewport=viewport, label_size=(0.3, 0.14))

    def snapshot(self) -> Image.Image:
        self.plotter.render()
        return Image.fromarray(self.plotter.screenshot(return_img=True))


class Ring:
    """Marks a point without covering it, also where the part hides it."""

    def __init__(self, viewport: Viewport, radius: float) -> None:
        self._actors = [
            viewport.overlay(
                pyvista.Disc(inner=inner * radius, outer=outer * radius, c_res=32), tint
            )
            for inner, outer, tint in ((0.7, 1.2, "white"), (0.82, 1.08, "black"))
        ]
        self.place(None)

    def place(self, point: Floats | None) -> None:
        for actor in self._actors:
            actor.SetVisibility(point is not None)
            if point is not None:
                actor.GetPositionCoordinate().SetCoordinateSystemToWorld()
                actor.GetPositionCoordinate().SetValue(*point)


@contextmanager
def open_viewport(size: tuple[int, int], *, on_screen: bool = False) -> Iterator[Viewport]:
    plotter = pyvista.Plotter(off_screen=not on_screen, window_size=list(size))
    try:
        yield Viewport(plotter)
    finally:
        plotter.close()  # or its memory is never freed


def _screen_axes(view: Floats) -> Floats:
    """Rightwards, upwards and towards the eye."""
    right = np.cross((0, 0, 1) if abs(view[2]) < 0.98 else (0, 1, 0), view)
    right /= np.linalg.norm(right)
    return np.array([right, np.cross(view, right), view])
