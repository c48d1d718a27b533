"""A part's sharp inside edges as text and as JSON, each with the key that names it in [[welds]]."""

import json
from dataclasses import dataclass

import numpy as np

from bogiefem.cli.face_list import aligned
from bogiefem.cli.survey import Survey
from bogiefem.core.formatting import format_point
from bogiefem.meshes.edges import SHARP_TURN
from bogiefem.meshes.queries.edge_runs import edge_runs

_BONDS = (
    "Where two bodies are bonded, each inside corner between them is a toe too. It is not listed: "
    "name it by a point on it, or by `all = true`."
)


@dataclass(frozen=True)
class ListedEdge:
    length_mm: float
    turn_deg: float  # of the surface
    faces: tuple[int, ...]  # their numbers in the list of faces
    near: tuple[float, ...]  # its middle
    start_mm: tuple[float, ...]
    end_mm: tuple[float, ...]

    @property
    def is_closed(self) -> bool:
        return self.start_mm == self.end_mm


def list_edges(survey: Survey) -> list[ListedEdge]:
    """The longest first."""
    mesh, edges = survey.mesh, survey.mesh.skin_edges
    edges = edges[np.asarray(edges.is_between_faces & (edges.angles > np.pi + SHARP_TURN))]
    numbers = {
        p: n for n, face in enumerate(survey.faces, 1) for p in face.surface.patches.tolist()
    }
    listed = [
        ListedEdge(
            run.length,
            float(np.degrees(np.median(edges.angles[run.edges])) - 180),
            tuple(sorted({numbers[p] for p in mesh.skin.patches[edges.sides[run.edges]].flat})),
            tuple(run.middle.round(2).tolist()),
            tuple(run.nodes[0, 0].tolist()),
            tuple(run.nodes[-1, 1].tolist()),
        )
        for run in edge_runs(mesh.nodes, edges)
    ]
    return sorted(listed, key=lambda edge: (-round(edge.length_mm), edge.near))


def as_text(survey: Survey) -> str:
    listed = list_edges(survey)
    rows = [("No.", "Length, mm", "Turn, °", "Faces", "From and to, mm", "For [[welds]]")]
    for number, edge in enumerate(listed, 1):
        ends = " ".join(format_point(np.round(end, 1)) for end in (edge.start_mm, edge.end_mm))
        rows.append(
            (
                str(number),
                f"{edge.length_mm:.4g}",
                f"{edge.turn_deg:.0f}",
                ", ".join(map(str, edge.faces[:3])) + ", …" * (len(edge.faces) > 3),
                "a closed loop" if edge.is_closed else ends,
                f"near = {format_point(edge.near)}",
            )
        )
    total = sum(edge.length_mm for edge in listed)
    lines = [f"{len(listed)} sharp inside edges, {total:.0f} mm in all"]
    lines += ["", *aligned(rows)] * bool(listed)
    lines += ["", _BONDS] * bool(survey.bodies)
    return "\n".join([*lines, *(f"Note: {note}" for note in survey.mesh.notes)])


def as_json(survey: Survey) -> str:
    edges = [vars(edge) for edge in list_edges(survey)]
    return json.dumps({"format": 1, "edges": edges, "notes": survey.mesh.notes}, indent=1)
