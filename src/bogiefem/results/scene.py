"""Draws a stress field with PyVista."""

import itertools
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
import pyvista
from matplotlib.colors import ListedColormap
from PIL import Image, ImageDraw, ImageFont

from bogiefem.arrays import Floats
from bogiefem.results.result import MeshResult

_HEIGHT, _CAPTION_HEIGHT, _LEGEND_HEIGHT = 690, 96, 110
_PANEL_WIDTHS = (1000, 500)
# Viridis suits colour-blind readers. Its darkest end would hide the shape of unstressed parts.
_COLOURS = ListedColormap(matplotlib.colormaps["viridis"](np.linspace(0.22, 1, 256)))
_ABOVE_ALLOWABLE = "#e6194b"


def skin_of(mesh: MeshResult) -> pyvista.PolyData:
    """The mesh's surface, with the node behind each of its points."""
    grid = pyvista.UnstructuredGrid({pyvista.CellType.QUADRATIC_TETRA: mesh.tets}, mesh.nodes)
    grid.point_data["node"] = np.arange(len(mesh.nodes))
    surface = grid.extract_surface(algorithm="dataset_surface")
    skin: pyvista.PolyData = surface.compute_normals(
        cell_normals=False, split_vertices=True, feature_angle=40
    )
    return skin


def render_stress(skin: pyvista.PolyData, von_mises: Floats, allowable: float) -> Image.Image:
    skin.point_data["stress"] = stresses = von_mises[skin.point_data["node"]]
    peak = np.array(skin.points[stresses.argmax()], dtype=float)
    view = _view_of(skin, peak)
    plotter: Any = pyvista.Plotter(
        off_screen=True,
        window_size=[sum(_PANEL_WIDTHS), _HEIGHT + _LEGEND_HEIGHT],
        shape=(2, 2),
        col_weights=_PANEL_WIDTHS,
        row_weights=(_HEIGHT, _LEGEND_HEIGHT),
        border_color="lightgrey",
    )
    try:
        plotter.set_background("white", all_renderers=True)
        title = "von Mises in MPa; red is above the allowable"
        _add_field(plotter, 0, skin, peak, allowable, title, _ABOVE_ALLOWABLE)
        _look(plotter, view, *_framing(skin, view), skin.length)
        plotter.add_axes(color="black", viewport=(0, 0, 0.14, 0.2))
        title = "Close-up, scaled to the peak"
        _add_field(plotter, 1, skin, peak, float(stresses.max()), title, None)
        _look(plotter, view, peak, skin.length / 8, skin.length)
        return Image.fromarray(plotter.screenshot(return_img=True))
    finally:
        plotter.close()


def save_with_caption(picture: Image.Image, caption: tuple[str, str], path: Path) -> None:
    """Not with VTK's text, which reads $ and | in a title as markup and lacks accented letters."""
    font = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
    page = Image.new("RGB", (picture.width, picture.height + _CAPTION_HEIGHT), "white")
    page.paste(picture, (0, _CAPTION_HEIGHT))
    pen = ImageDraw.Draw(page)
    for line, top, size in zip(caption, (14, 56), (26, 20), strict=True):
        pen.text((20, top), line, fill="black", font=ImageFont.truetype(font, size))
    page.save(path)


def _add_field(
    plotter: Any,
    column: int,
    skin: pyvista.PolyData,
    peak: Floats,
    top: float,
    title: str,
    above: str | None,
) -> None:
    """Draws the field over its colour bar, and leaves the field's panel active."""
    plotter.subplot(0, column)
    actor = plotter.add_mesh(
        skin,
        scalars="stress",
        cmap=_COLOURS,
        clim=(0, top),
        above_color=above,
        ambient=0.4,
        diffuse=0.7,
        specular=0.15,
        show_scalar_bar=False,
    )
    actor.prop.interpolation = "phong"
    plotter.add_points(peak, color="black", point_size=10, render_points_as_spheres=True)
    plotter.subplot(1, column)
    bar = plotter.add_scalar_bar(
        f"{title}\n",
        mapper=actor.mapper,
        above_label=" " if above else None,
        fmt="%.0f" if top > 20 else "%.2g",
        color="black",
        title_font_size=18,
        label_font_size=16,
        position_x=0.12,
        position_y=0.1,
        width=0.76,
        height=0.62,
    )
    bar.SetDrawAnnotations(False)
    plotter.subplot(0, column)


def _look(plotter: Any, view: Floats, focus: Floats, half_height: float, extent: float) -> None:
    plotter.enable_parallel_projection()
    plotter.camera_position = [focus + 2 * extent * view, focus, (0, 0, 1)]
    plotter.camera.parallel_scale = half_height
    plotter.reset_camera_clipping_range()


def _framing(skin: pyvista.PolyData, view: Floats) -> tuple[Floats, float]:
    """The focus and half height that fill the overview."""
    right = np.cross([0, 0, 1], view) / np.hypot(view[0], view[1])
    axes = np.array([right, np.cross(view, right), view])
    seen = np.asarray(skin.points) @ axes.T
    width, height, _ = np.ptp(seen, axis=0)
    half_height = 0.54 * max(height, width * _HEIGHT / _PANEL_WIDTHS[0])
    middle = (seen.min(axis=0) + seen.max(axis=0)) / 2
    return middle @ axes, half_height


def _view_of(skin: pyvista.PolyData, peak: Floats) -> Floats:
    """Of the slanted views across the part's length, the one that best shows the peak."""
    at_peak = np.linalg.norm(skin.points - peak, axis=1) < 1e-9 * skin.length
    normal = skin.point_data["Normals"][at_peak].mean(axis=0)
    x_extent, y_extent, _ = np.ptp(skin.points, axis=0)
    slant = np.array([1, 0.6, 0.6] if y_extent > x_extent else [0.55, 1, 0.5])
    slant /= np.linalg.norm(slant)
    views = [slant * (x, y, z) for z, y, x in itertools.product((1, -1), (-1, 1), (1, -1))]
    start = peak + normal * 1e-3 * skin.length

    def merit(view: Floats) -> tuple[bool, bool]:
        is_hidden = len(skin.ray_trace(start, start + view * skin.length)[0]) > 0
        return not is_hidden, bool(view @ normal > 0.3)

    return np.asarray(max(views, key=merit))
