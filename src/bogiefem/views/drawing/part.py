"""The part on a viewport: coloured by a field, deformed, cut open, and with its mesh."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyvista
from vtkmodules.vtkCommonDataModel import vtkPlane
from vtkmodules.vtkRenderingCore import vtkCellPicker

from bogiefem.core.arrays import Floats, Indices
from bogiefem.results.vtu import as_grid
from bogiefem.views.drawing.facets import Facets, outer_triangles
from bogiefem.views.drawing.scales import Scale
from bogiefem.views.drawing.shapes import lines_of, surface_of
from bogiefem.views.drawing.viewport import Viewport
from bogiefem.views.drawing.views import Views

_THICK, _GREY, _SEE_THROUGH = 6, "#c9ced6", 0.3  # pixels, a colour and an opacity


@dataclass(frozen=True, eq=False)
class Cut:
    """Takes away the side to which the normal points."""

    origin: Floats
    normal: Floats


class _Outside:
    """Of some elements."""

    def __init__(self, nodes: Floats, tets: Indices) -> None:
        self.tets, self.facets = tets, Facets(nodes, outer_triangles(tets))
        self.views, self.skin = Views(self.facets), surface_of(self.facets)
        self.skin["value"] = np.zeros(self.skin.n_points)
        # The elements' edges, and the creases.
        self.lines = [(rows, lines_of(self.facets.points[rows])) for rows in self.facets.edges()]
        self.shift: Floats | None = None


class Part:
    def __init__(self, viewport: Viewport, nodes: Floats, tets: Indices) -> None:
        self._viewport, self.nodes, self._tets = viewport, nodes, tets
        self.shown, self._outside = range(len(nodes)), _Outside(nodes, tets)
        self._outsides = {self.shown: self._outside}
        self._cap = pyvista.PolyData()
        self._table = pyvista.LookupTable(scalar_range=(0, 1))
        self._surfaces = [self._coloured(self._outside.skin), self._coloured(pyvista.Plane())]
        self._surfaces[1].prop.lighting = False  # so that the cut face stands out
        self._outline = viewport.add(pyvista.Line(), color="black", lighting=False)
        self._lines = [
            viewport.add(lines, color=colour, lighting=False)
            for (_, lines), colour in zip(self._outside.lines, ("#161c24", "#10141a"), strict=True)
        ]

        self._thick_lines = self._coloured(pyvista.Line())
        self._thick_lines.prop.lighting, self._thick_lines.prop.line_width = False, _THICK
        self._thick_lines.mapper.SetRelativeCoincidentTopologyLineOffsetParameters(0, -20)

    @property
    def views(self) -> Views:
        return self._outside.views

    def isolate(self, body: slice = slice(None)) -> None:
        """From now on only the body with these nodes is shown. By default all are."""
        self.shown = own = range(len(self.nodes))[body]
        if own not in self._outsides:
            is_own = (own.start <= self._tets[:, 0]) & (self._tets[:, 0] < own.stop)
            self._outsides[own] = _Outside(self.nodes, self._tets[is_own])
        self._outside = outside = self._outsides[own]
        self._surfaces[0].mapper.SetInputData(outside.skin)
        for actor, (_, lines) in zip(self._lines, outside.lines, strict=True):
            actor.mapper.SetInputData(lines)

    def highest(self, values: Floats) -> int:
        """The node, of those that are shown."""
        return self.shown[values[self.shown.start : self.shown.stop].argmax()]

    def show(
        self,
        values: Floats,
        scale: Scale,
        *,
        shift: Floats | None = None,
        cut: Cut | None = None,
        with_mesh: bool = False,
    ) -> None:
        """`values` and `shift` are given at the nodes."""
        colours, top = scale.table()
        self._table.values = np.c_[colours, np.full(len(colours), 255)]
        for actor in (*self._surfaces, self._thick_lines):
            actor.mapper.scalar_range = self._table.scalar_range = (scale.low, top)
        moved = self.nodes if shift is None else self.nodes + shift
        outside = self._outside
        if shift is not outside.shift:
            outside.shift, outside.skin.points = shift, outside.facets.spread(moved)
            for rows, lines in outside.lines:
                lines.points = outside.skin.points[rows.ravel()]
        outside.skin["value"] = outside.facets.spread_values(values)
        outside.skin.set_active_scalars("value")
        skin_actor, cap_actor = self._surfaces
        self._cap = self._section(moved, values, cut) if cut else pyvista.PolyData()
        for actor in (cap_actor, self._outline):
            actor.SetVisibility(self._cap.n_cells > 0)
        if self._cap.n_cells:
            self._cap.set_active_scalars("value")
            cap_actor.mapper.SetInputData(self._cap)
            rim = self._cap.extract_feature_edges(feature_edges=False, manifold_edges=False)
            self._outline.mapper.SetInputData(rim)
        self._lines[0].SetVisibility(with_mesh)
        self._show_edges(values if scale.is_on_edges else None)
        for actor in (skin_actor, self._thick_lines, *self._lines):
            actor.mapper.RemoveAllClippingPlanes()
            if cut:
                actor.mapper.AddClippingPlane(vtkPlane(origin=cut.origin, normal=-cut.normal))

    def pick(self, x: int, y: int) -> tuple[Floats, Floats, float] | None:
        """What is under a pixel: where it is drawn, its place before deforming, and its value."""
        picker = vtkCellPicker()
        picker.SetTolerance(0)
        picker.PickFromListOn()
        for actor in self._surfaces:
            picker.AddPickList(actor)
        if not picker.Pick(x, y, 0, self._viewport.renderer) or picker.GetCellId() < 0:
            return None
        is_skin, outside = picker.GetActor() is self._surfaces[0], self._outside
        shape, places = (outside.skin, outside.facets.points) if is_skin else (self._cap, None)
        corners = shape.regular_faces[picker.GetCellId()]
        r, s, _ = picker.GetPCoords()
        weights = np.array([1 - r - s, r, s])
        place = weights @ (shape["place"] if places is None else places)[corners]
        return weights @ shape.points[corners], place, float(weights @ shape["value"][corners])

    def nearest_node(self, point: Floats) -> int:
        return self.highest(-np.abs(self.nodes - point).sum(axis=1))

    def close_up(self, spot: Floats, *, sees_through: bool) -> tuple[Floats, float, bool]:
        """The view, its half height, and whether the part must be cut open to show the spot."""
        view, is_hidden = self.views.close_up(spot)
        if sees_through:
            return view, self.views.extent / 25, False
        return view, self._close_up_size(spot), is_hidden

    def _close_up_size(self, point: Floats) -> float:
        """The half height of a view in which the elements round the point can be told apart."""
        near = self._tets[(self._tets == self.nearest_node(point)).any(axis=1)]
        element = np.linalg.norm(self.nodes[near[:, 1:4]] - self.nodes[near[:, :1]], axis=2).mean()
        return float(np.clip(12 * element, self.views.extent / 100, self.views.extent / 10))

    def _show_edges(self, values: Floats | None) -> None:
        """The edges that have a value, on a grey part that lets the inner ones show through."""
        outside, is_shown = self._outside, values is not None
        for actor in self._surfaces:
            actor.mapper.scalar_visibility, actor.prop.color = not is_shown, _GREY
            actor.prop.opacity = _SEE_THROUGH if is_shown else 1
        self._thick_lines.SetVisibility(values is not None and bool(values.any()))
        if values is not None and values.any():
            rows = outside.lines[0][0][values[outside.facets.edge_middles] > 0]
            lines = lines_of(np.asarray(outside.skin.points)[rows])
            lines["value"] = outside.skin["value"][rows.ravel()]
            self._thick_lines.mapper.SetInputData(lines)
        self._lines[1].prop.opacity = _SEE_THROUGH if is_shown else 1

    def _coloured(self, shape: pyvista.PolyData) -> Any:
        shape["value"] = np.zeros(shape.n_points)
        actor = self._viewport.add(shape, scalars="value", cmap=self._table, clim=(0, 1))
        actor.mapper.SetInputData(shape)
        actor.mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(1, 0)  # behind lines
        actor.prop.interpolation = "phong"
        return actor

    def _section(self, moved: Floats, values: Floats, cut: Cut) -> pyvista.PolyData:
        """Only the elements that the plane meets go to VTK, which is slow with curved ones."""
        tets = self._outside.tets
        is_beyond = ((moved - cut.origin) @ cut.normal > 0)[tets]
        met = tets[is_beyond.any(axis=1) & ~is_beyond.all(axis=1)]
        if not len(met):
            return pyvista.PolyData()
        grid = as_grid(moved, met, {"value": values, "place": self.nodes})
        section: pyvista.PolyData = grid.slice(
            normal=cut.normal, origin=cut.origin, generate_triangles=True
        )
        return section


def magnification(displacement: Floats, extent: float) -> float:
    """A round factor that makes the largest displacement about a twentieth of the part."""
    largest = np.linalg.norm(displacement, axis=1).max()
    return float(f"{0.05 * extent / largest:.1g}") if largest else 1.0
