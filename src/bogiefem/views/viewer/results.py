"""The window on a result."""

from functools import partial

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.errors import InputError, suggest
from bogiefem.core.formatting import format_number, format_point
from bogiefem.results.fields import FIELDS, SHAPES, Arrays, fields_of
from bogiefem.results.vtu import require_case
from bogiefem.views.drawing.part import Cut, Part, magnification
from bogiefem.views.drawing.scales import Scale
from bogiefem.views.drawing.viewport import Ring, Viewport
from bogiefem.views.viewer.stored import StoredResult
from bogiefem.views.viewer.window import (
    HEADING_HEIGHT,
    KEYS_HEIGHT,
    Keys,
    Window,
    stepped,
    stepping,
)

_AXES = dict(zip("xyz", np.eye(3), strict=True))


class ResultWindow(Window):
    def __init__(
        self, viewport: Viewport, stored: StoredResult, case: str | None, field: str
    ) -> None:
        """Without a case it opens on the envelope."""
        self._stored, self._part = stored, Part(viewport, stored.nodes, stored.tets)
        self._ring = Ring(viewport, 11)
        super().__init__(viewport, self._keys())
        require_case(case, [*stored.names, *stored.layers])
        self._cases = [None, *stored.names] if len(stored.names) > 1 else [*stored.names]
        self._cases += stored.layers
        self._field, self._factor, self._with_mesh, self._to_peak = field, 0.0, False, False
        self._cut: Cut | None = None
        self._spot: int | None = None
        self._displacement: Floats | None = None
        self._case: str | None = None
        self._body: str | None = None
        self._load(case or stored.layer_with(field) or self._cases[0])
        if self._field != field and field != "von_mises":  # which a layer does not have
            raise InputError(f"there is no field '{field}' here. {suggest(field, self._fields)}")
        self.refresh()
        self.reset_view()

    def refresh(self) -> None:
        field, values, stored = FIELDS[self._field], self._fields[self._field], self._stored
        limit = stored.limit(self._field, self._case, self._body)
        scale = Scale.of(field, values, limit, self._to_peak)
        shift = self._shift()
        self._part.show(values, scale, shift=shift, cut=self._cut, with_mesh=self._with_mesh)
        self.show_legend(scale.legend(700, 16))
        worst = self._part.highest(field.sign * values)
        self._marked = worst if self._spot is None else self._spot_node()
        self._ring.place(self._drawn_at(self._marked))
        extreme = "Highest" if field.sign > 0 else "Lowest"
        self._say(self._spot_text() or self._reading(extreme, values[worst], stored.nodes[worst]))

    def reset_view(self) -> None:
        self._spot = None
        part = self._part
        peak = part.nodes[part.highest(next(iter(self._fields.values())))]
        margins = (50, HEADING_HEIGHT, KEYS_HEIGHT + 80)
        self.viewport.frame(part.nodes[part.shown], part.views.overview(peak), margins)

    def click(self, x: int, y: int) -> None:
        if picked := self._part.pick(x, y):
            drawn_at, place, value = picked
            self._marked = self._part.nearest_node(place)
            self._ring.place(drawn_at)
            self._say(self._reading("Clicked", value, place))

    def _keys(self) -> list[Keys]:
        return [
            stepping("[← →]  case, envelope or mode", self._step_case, "Left", "Right"),
            stepping("[↑ ↓]  field", self._step_field, "Up", "Down"),
            stepping("[n p]  next, previous hot spot", self._step_spot, "p", "n"),
            stepping("[+ −]  deformation", self._deform, "minus KP_Subtract", "plus equal KP_Add"),
            Keys("[m]  mesh", {"m": self._toggle_mesh}),
            Keys("[a]  scale to allowable or peak", {"a": self._toggle_scale}),
            Keys("[x y z]  cut, turn over, close", {a: partial(self._cut_along, a) for a in "xyz"}),
            Keys("[c]  cut facing you, close", {"c": self._cut_facing}),
            stepping("[, .]  move the cut", self._move_cut, "comma", "period"),
            *[Keys("[b]  each body alone", {"b": self._step_body})] * bool(self._stored.bodies),
            Keys("[click]  value at a point", {}),
        ]

    def _load(self, case: str | None) -> None:
        arrays: Arrays = {} if case is None else self._stored.arrays(case)
        self._fields = self._stored.envelope if case is None else fields_of(arrays)
        shape = next((arrays[name] for name in SHAPES if name in arrays), None)
        was_layer = self._case in self._stored.layers
        self._case, self._displacement = case, arrays.get("displacement", shape)
        if shape is not None:
            self._factor = magnification(shape, self._part.views.extent)
        elif was_layer:
            self._factor = 0
        self._spots = self._stored.hot_spots(case)
        self._spot = None
        if self._field not in self._fields:
            self._field = next(iter(self._fields))

    def _step_case(self, step: int) -> None:
        self._load(stepped(self._cases, self._case, step))

    def _step_field(self, step: int) -> None:
        self._field, self._spot = stepped(list(self._fields), self._field, step), None

    def _step_body(self) -> None:
        self._isolate(stepped([None, *self._stored.bodies], self._body, 1))
        self._cut = None
        self.reset_view()

    def _isolate(self, body: str | None) -> None:
        self._body = body
        self._part.isolate(self._stored.bodies.get(body or "", slice(None)))

    def _step_spot(self, step: int) -> None:
        if not self._spots:
            return
        first = 0 if step > 0 else -1
        self._spot = (first if self._spot is None else self._spot + step) % len(self._spots)
        self._isolate(self._spots[self._spot].get("body"))
        node = self._spot_node()
        place, drawn_at = self._stored.nodes[node], self._drawn_at(node)
        sees_through = FIELDS[self._field].is_on_edges
        view, size, is_hidden = self._part.close_up(place, sees_through=sees_through)
        self._cut = Cut(drawn_at + 0.002 * size * view, view) if is_hidden else None
        self.viewport.look(view, drawn_at, 1.5 * size)

    def _deform(self, step: int) -> None:
        if self._displacement is not None:
            visible = magnification(self._displacement, self._part.views.extent)
            factor = self._factor * 2.0**step if self._factor else visible * (step > 0)
            self._factor = min(factor, 64 * visible) if factor > visible / 5 else 0

    def _toggle_mesh(self) -> None:
        self._with_mesh = not self._with_mesh

    def _toggle_scale(self) -> None:
        self._to_peak = not self._to_peak

    def _cut_along(self, axis: str) -> None:
        """The first press takes away the near side, the second the far side."""
        near = _AXES[axis] * (1 if self.viewport.view @ _AXES[axis] > 0 else -1)
        if self._cut is None or abs(self._cut.normal @ near) != 1:
            nudge = 1e-5 * self._part.views.extent  # the mark may lie on a face in that plane
            self._cut = Cut(self._drawn_at(self._marked) - nudge * near, near)
        else:
            self._cut = Cut(self._cut.origin, -near) if self._cut.normal @ near > 0 else None

    def _cut_facing(self) -> None:
        self._cut = None if self._cut else Cut(self._drawn_at(self._marked), self.viewport.view)

    def _move_cut(self, step: int) -> None:
        if cut := self._cut:
            distance = step * self.viewport.plotter.camera.parallel_scale / 25
            self._cut = Cut(cut.origin - distance * cut.normal, cut.normal)

    def _shift(self) -> Floats | None:
        if self._displacement is None or not self._factor:
            return None
        return self._factor * self._displacement

    def _drawn_at(self, node: int) -> Floats:
        shift = self._shift()
        return np.asarray(self._stored.nodes[node] + (0 if shift is None else shift[node]))

    def _spot_node(self) -> int:
        return self._part.nearest_node(np.array(self._spots[self._spot or 0]["at_mm"]))

    def _spot_text(self) -> str:
        if self._spot is None:
            return ""
        spot = self._spots[self._spot]
        rank = f"Hot spot {self._spot + 1} of {len(self._spots)}"
        if "text" in spot:
            return f"{rank}: {spot['text']}"
        return (
            f"{rank}: von Mises "
            f"{format_number(spot['von_mises_mpa'], 4)} MPa at {format_point(spot['at_mm'])} "
            f"in {spot['case']}{', singular' if spot['singular'] else ''}"
            + (f", {spot['where']}" if spot.get("where") else "")
        )

    def _reading(self, what: str, value: float, place: Floats) -> str:
        amount = f"{format_number(value, 4)} {FIELDS[self._field].unit}".strip()
        return f"{what}: {amount} at {format_point(place)}"

    def _say(self, reading: str) -> None:
        stored, case = self._stored, self._case
        verdicts = f"Verdict: {stored.verdict(None).upper()}."
        if case in stored.layers:
            verdicts += f"  {stored.layers[case]['caption']}."
        elif case is not None:
            verdicts += f"  This case: {stored.verdict(case)}."
            verdicts += f"  Deformation × {self._factor:g}." if self._factor else "  Undeformed."
        if self._body:
            verdicts += f"  Only {self._body} is shown."
        if self._cut:
            verdicts += f"  Cut through {format_point(self._cut.origin)}."
        name = f"envelope of {stored.case_count} cases" if case is None else case
        self.announce(f"{name}, {FIELDS[self._field].label} · {stored.title}", [verdicts, reading])
