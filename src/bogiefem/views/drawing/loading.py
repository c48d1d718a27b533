"""The bodies with all that holds and joins them, and one case's loads as arrows."""

import itertools
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyvista

from bogiefem.core.errors import InputError, suggest
from bogiefem.core.formatting import format_number, format_point
from bogiefem.loadcases.cases import Case, Loading
from bogiefem.loadcases.connections.tables import Connection, Spring
from bogiefem.loadcases.masses import Mass
from bogiefem.loadcases.supports import Displacement
from bogiefem.results.mesh_result import MeshResult
from bogiefem.views.drawing import labels
from bogiefem.views.drawing.arrows import Arrows
from bogiefem.views.drawing.callouts import Callout, Callouts
from bogiefem.views.drawing.facets import Facets, outer_triangles, slanted_views
from bogiefem.views.drawing.shapes import lines_of, surface_of
from bogiefem.views.drawing.viewport import Margins, Viewport

# A face's colour and its label's, after Okabe and Ito.
_HELD, _LOADED = ("#0072b2", "#005a8c"), ("#e69f00", "#a34700")
_NAMED, _INSERT = ("#009e73", "#00694c"), ("#cc79a7", "#8f3d6b")
_GREYS = "#c9ced6", "#d9cdb4", "#a9bcc4"  # of the bodies in turn


class LoadingScene:
    def __init__(
        self,
        viewport: Viewport,
        mesh: MeshResult,
        loading: Loading,
        text_size: int,
        margins: Margins,
    ) -> None:
        self._viewport, self._margins = viewport, margins
        self._callouts = Callouts(viewport, text_size, *margins[1:])
        bodies = (mesh, *mesh.inserts.values())
        self._points = np.concatenate([body.nodes for body in bodies])
        self._faces = {
            name: Facets(body.nodes, triangles)
            for body in bodies
            for name, triangles in body.faces.items()
        }
        _require_faces(loading, self._faces)
        self._own_faces = set(mesh.faces)
        own_tets = (
            mesh.tets[(mesh.tets[:, 0] >= b.start) & (mesh.tets[:, 0] < b.stop)]
            for b in mesh.bodies.values()
        )
        self._bodies = [
            self._add_body(replace(mesh, tets=tets), grey)
            for tets, grey in zip(own_tets if mesh.bodies else [mesh.tets], itertools.cycle(_GREYS))
        ]
        self._bodies += [self._add_body(insert, _INSERT[0]) for insert in mesh.inserts.values()]
        self._standing = [
            Callout(labels.label(name, ["in contact"]), labels.rim_point(insert.nodes), _INSERT[1])
            for name, insert in mesh.inserts.items()
        ]
        self._held: dict[str, list[str]] = {}
        for support in loading.supports:
            if isinstance(support, Displacement) and support.edge_with:
                self._add_held_edge(bodies, support.on, support.edge_with)
            else:
                self._held.setdefault(support.on, []).append(
                    support.kind + ", lifts" * support.may_lift
                )
        self._arrows = Arrows(float(np.linalg.norm(np.ptp(self._points, axis=0))))
        self._actors: list[Any] = []
        self._centre = (self._points.min(axis=0) + self._points.max(axis=0)) / 2
        for mass in loading.masses:
            self._add_mass(mass)
        self._connected = {name for each in loading.connections for name in each.between}
        for connection in loading.connections:
            self._add_connection(connection)
        self._tips = self._points

    def show(self, case: Case, *, all_faces: bool, see_through: bool = True) -> None:
        self._viewport.plotter.remove_actor(self._actors, render=False)
        self._actors, callouts = [], list(self._standing)
        for body in self._bodies:
            body.prop.opacity = 0.3 if see_through else 1
        roles = {name: list(kinds) for name, kinds in self._held.items()}
        for load in case.loads:
            roles.setdefault(getattr(load, "on", ""), []).append(labels.described(load))
        moves = {name: shift for name, shift in (case.move or {}).items() if any(shift)}
        for name, shift in moves.items():
            roles.setdefault(name, []).append(f"moved by {format_point(np.array(shift))} mm")
        for name, face in self._faces.items():
            is_held, is_used = name in self._held, name in roles
            if is_used or (all_faces and name not in self._connected):
                idle = _NAMED if name in self._own_faces else _INSERT
                colour, ink = _HELD if is_held else _LOADED if is_used else idle
                # Where faces overlap, a support shows over a load and a load over a mere name.
                opacity = 0.4 if see_through and not is_used else 1
                self._add(surface_of(face), colour, 2 + is_used + is_held, opacity)
                callouts.append(
                    Callout(labels.label(name, roles.get(name, [])), labels.anchor(face), ink)
                )
        if "" in roles:
            callouts.append(
                Callout(labels.label("whole part", roles[""]), self._centre, _LOADED[1])
            )
        arrows = self._arrows.of(case.loads, self._faces, self._centre)
        for arrow in arrows:
            self._add(arrow, "#d55e00", lift=0)
        for name, shift in moves.items():
            arrows.append(self._arrows.move(self._faces[name], shift))
            self._add(arrows[-1], _HELD[0], lift=0)
        self._tips = np.concatenate([self._points, *(arrow.points for arrow in arrows)])
        self._callouts.show(callouts)

    def frame(self) -> None:
        self._viewport.frame(self._tips, slanted_views(self._points)[0], self._margins)

    def _add_body(self, body: MeshResult, colour: str) -> Any:
        facets = Facets(body.nodes, outer_triangles(body.tets))
        if len(creases := facets.edges()[1]):
            self._viewport.add(lines_of(facets.points[creases]), color="#59616d", lighting=False)
        actor = self._viewport.add(surface_of(facets), color=colour, ambient=0.25, diffuse=0.75)
        actor.prop.interpolation = "phong"
        return actor

    def _add_mass(self, mass: Mass) -> None:
        centre = np.array(mass.at)
        for shape in self._arrows.mass(centre, (self._faces[name] for name in mass.on)):
            self._viewport.add(shape, color=_INSERT[0])
            self._points = np.concatenate([self._points, shape.points])
        label = labels.label(mass.name, [f"mass {format_number(mass.mass, 4)} kg"])
        self._standing.append(Callout(label, centre, _INSERT[1]))

    def _add_connection(self, connection: Connection) -> None:
        faces = [self._faces[name] for name in connection.between]
        if isinstance(connection, Spring):
            shapes = [*map(surface_of, faces), *self._arrows.spring(*faces)]
        else:  # the other face may reach far beyond the joint
            faces = [min(faces, key=lambda face: float(np.ptp(face.points, axis=0).sum()))]
            shapes = [surface_of(faces[0])]
        for shape in shapes:
            actor = self._viewport.add(shape, color=_INSERT[0])
            actor.mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(-1, -8)
        label = labels.label(connection.name, [connection.kind])
        self._standing.append(Callout(label, labels.anchor(faces[0]), _INSERT[1]))

    def _add_held_edge(self, bodies: Sequence[MeshResult], face: str, other: str) -> None:
        body = next(body for body in bodies if face in body.faces)
        points = body.nodes[np.intersect1d(body.faces[face], body.faces.get(other, [])).astype(int)]
        if not len(points):
            raise InputError(f"'{face}' shares no edge with '{other}'. Name a neighbour.")
        self._viewport.add(pyvista.PolyData(points), color=_HELD[0], point_size=9, lighting=False)
        label = labels.label(f"{face} at {other}", ["displacement of the edge"])
        self._standing.append(Callout(label, points[len(points) // 2], _HELD[1]))

    def _add(self, shape: pyvista.PolyData, colour: str, lift: int, opacity: float = 1) -> None:
        actor = self._viewport.add(shape, color=colour, opacity=opacity)
        actor.prop.interpolation = "phong"
        actor.mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(-lift, -8 * lift)
        self._actors.append(actor)


def _require_faces(loading: Loading, faces: Collection[str]) -> None:
    acting = (*loading.supports, *(load for case in loading.cases for load in case.loads))
    connected = (name for connection in loading.connections for name in connection.between)
    for name in filter(None, (*(getattr(each, "on", None) for each in acting), *connected)):
        if name not in faces:
            raise InputError(f"there is no face named '{name}'. {suggest(name, faces)}")
