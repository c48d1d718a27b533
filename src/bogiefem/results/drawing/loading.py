"""The part with its inserts, its named faces, its supports and the arrows of one case's loads."""

import math
from collections import defaultdict
from typing import Any

import numpy as np
import pyvista

from bogiefem.arrays import Floats, format_point
from bogiefem.errors import InputError, suggest
from bogiefem.forces.terms import format_number
from bogiefem.loadcases.cases import Case, Loading
from bogiefem.loadcases.loads import Acceleration, Bearing, Force, Load, Moment, Pressure
from bogiefem.results.drawing.arrows import Arrows
from bogiefem.results.drawing.callouts import Callout, Callouts
from bogiefem.results.drawing.facets import Facets, outer_triangles, slanted_views
from bogiefem.results.drawing.shapes import lines_of, surface_of
from bogiefem.results.drawing.stage import Margins, Stage
from bogiefem.results.result import MeshResult

# A face's colour and its label's, after Okabe and Ito.
_HELD, _LOADED = ("#0072b2", "#005a8c"), ("#e69f00", "#a34700")
_NAMED, _INSERT = ("#009e73", "#00694c"), ("#cc79a7", "#8f3d6b")


class LoadingScene:
    def __init__(
        self, stage: Stage, mesh: MeshResult, loading: Loading, text_size: int, margins: Margins
    ) -> None:
        self._stage, self._loading, self._margins = stage, loading, margins
        self._callouts = Callouts(stage, text_size, *margins[1:])
        bodies = (mesh, *mesh.inserts.values())
        self._points = np.concatenate([body.nodes for body in bodies])
        self._faces = {
            name: Facets(body.nodes, triangles)
            for body in bodies
            for name, triangles in body.faces.items()
        }
        acting = (*loading.supports, *(load for case in loading.cases for load in case.loads))
        for name in filter(None, (getattr(each, "on", None) for each in acting)):
            if name not in self._faces:
                raise InputError(f"there is no face named '{name}'. {suggest(name, self._faces)}")
        self._bodies = [self._add_body(mesh, "#c9ced6")]
        self._bodies += [self._add_body(insert, _INSERT[0]) for insert in mesh.inserts.values()]
        self._inserts = [
            Callout(f"{_shortened(name)}\ninsert", _rim_point(insert.nodes), _INSERT[1])
            for name, insert in mesh.inserts.items()
        ]
        self._arrows = Arrows(float(np.linalg.norm(np.ptp(self._points, axis=0))))
        self._actors: list[Any] = []
        self._tips = self._points

    def show(self, case: Case, *, all_faces: bool, see_through: bool = True) -> None:
        self._stage.plotter.remove_actor(self._actors, render=False)
        self._actors, callouts = [], list(self._inserts)
        for body in self._bodies:
            body.prop.opacity = 0.3 if see_through else 1
        roles: dict[str, list[str]] = defaultdict(list)
        for support in self._loading.supports:
            roles[support.on].append(support.kind)
        held = set(roles)
        for load in case.loads:
            roles[getattr(load, "on", "")].append(_described(load))
        for name, face in self._faces.items():
            if name in roles or all_faces:
                colour, ink = _HELD if name in held else _LOADED if name in roles else _NAMED
                # Where faces overlap, a support shows over a load and a load over a mere name.
                self._add(surface_of(face), colour, lift=2 + (name in roles) + (name in held))
                text = "\n".join([_shortened(name), *roles.get(name, ())])
                callouts.append(Callout(text, _anchor(face), ink))
        centre = (self._points.min(axis=0) + self._points.max(axis=0)) / 2
        if "" in roles:
            callouts.append(Callout("\n".join(["whole part", *roles[""]]), centre, _LOADED[1]))
        arrows = self._arrows.of(case.loads, self._faces, centre)
        for arrow in arrows:
            self._add(arrow, "#d55e00", lift=0)
        self._tips = np.concatenate([self._points, *(arrow.points for arrow in arrows)])
        self._callouts.show(callouts)

    def frame(self) -> None:
        self._stage.frame(self._tips, slanted_views(self._points)[0], self._margins)

    def _add_body(self, body: MeshResult, colour: str) -> Any:
        facets = Facets(body.nodes, outer_triangles(body.tets))
        if len(creases := facets.edges()[1]):
            self._stage.add(lines_of(facets.points[creases]), color="#59616d", lighting=False)
        actor = self._stage.add(surface_of(facets), color=colour, ambient=0.25, diffuse=0.75)
        actor.prop.interpolation = "phong"
        return actor

    def _add(self, shape: pyvista.PolyData, colour: str, lift: int) -> None:
        actor = self._stage.add(shape, color=colour)
        actor.prop.interpolation = "phong"
        actor.mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(-lift, -8 * lift)
        self._actors.append(actor)


def _described(load: Load) -> str:
    match load:
        case Force() | Bearing():
            return f"{load.kind} {format_number(math.hypot(*load.force) / 1000, 3)} kN"
        case Moment():
            return f"moment {format_number(math.hypot(*load.moment) / 1000, 3)} N·m"
        case Pressure():
            return f"pressure {format_number(load.pressure, 3)} MPa"
        case Acceleration():
            return f"{format_point(np.array(load.acceleration))} m/s²"
    return load.kind


def _anchor(face: Facets) -> Floats:
    """The face's own point that is nearest to its middle."""
    middle = (face.points.min(axis=0) + face.points.max(axis=0)) / 2
    return np.asarray(face.points[np.linalg.norm(face.points - middle, axis=1).argmin()])


def _rim_point(nodes: Floats) -> Floats:
    return np.asarray(nodes[(nodes @ (0, -1, 0.3)).argmax()])


def _shortened(name: str) -> str:
    return name if len(name) <= 32 else name[:31] + "…"
