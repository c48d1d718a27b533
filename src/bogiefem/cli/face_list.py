"""A part's faces as text, as JSON and in a window."""

import functools
import io
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from bogiefem.cli.own_part import connection_entries, inline
from bogiefem.cli.survey import Survey
from bogiefem.core.arrays import Floats
from bogiefem.core.formatting import format_point
from bogiefem.meshes.faces.descriptions import describe
from bogiefem.meshes.faces.listing import ListedFace
from bogiefem.meshes.mesh import Mesh
from bogiefem.runtime.atomic_writes import write_whole
from bogiefem.runtime.isolation import call_isolated
from bogiefem.views.pictures import OPENGL_CURE

_WEEKS = 2e6  # s
_NO_SELECTOR = "(too small to tell apart)"


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """Not one of rich's tables, which would fold a selector over several lines."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def as_text(survey: Survey) -> str:
    mesh, listed = survey.mesh, survey.faces
    rows = [("No.", "Type", "Size, mm", "Area, mm²", "Centre, mm", "Selector")]
    for number, face in enumerate(listed, 1):
        selector = inline(face.selector) if face.selector else _NO_SELECTOR
        selector += f"  # in {', '.join(face.names)}" if face.names else ""
        area, centre = f"{face.surface.area:.5g}", format_point(face.surface.centroid)
        rows.append((str(number), face.kind, face.size, area, centre, selector))
    low, high = map(format_point, mesh.skin.bounds)
    lines = [f"{len(listed)} faces, {mesh.volume:.6g} mm³, from {low} to {high} mm", ""]
    lines += aligned(rows)
    if mesh.faces:
        lines += ["", f"Named already: {', '.join(mesh.faces)}"]
    if survey.bodies:
        lines += ["", f"{len(survey.bodies)} bodies:"]
        for name, solid in survey.bodies.items():
            own = mesh.bodies[name].mesh
            found = f"{own.volume:.6g} mm³ round {format_point(own.centroid)}"
            lines.append(f"  {name}: {found}" + f", solid = {solid}" * bool(solid))
        lines += ["", "Connections where they touch:" if survey.connections else "None touches."]
    if connected := sorted({n for each in survey.connections for n in each.faces}):
        lines += ["", "[faces]"]
        lines += (f"{survey.face_name(n)} = {inline(listed[n].selector)}" for n in connected)
    lines += (f"\n{entry}" for entry in connection_entries(survey))
    return "\n".join([*lines, *(f"Note: {note}" for note in mesh.notes)])


def as_json(survey: Survey) -> str:
    mesh, listed = survey.mesh, survey.faces
    entries = [
        {
            "type": face.kind,
            "size": face.size,
            "area_mm2": face.surface.area,
            "centre_mm": face.surface.centroid.tolist(),
            "selector": face.selector,
            "names": face.names,
            "body": face.body,
        }
        for face in listed
    ]
    whole = {"format": 1, "volume_mm3": mesh.volume, "faces": entries, "notes": mesh.notes}
    bodies = [
        {"name": name, "solid": solid, "volume_mm3": mesh.bodies[name].mesh.volume}
        for name, solid in survey.bodies.items()
    ]
    connections = [
        {
            "name": survey.connection_name(each),
            "bodies": each.bodies,
            "kind": each.kind or None,
            "between": [listed[n].selector for n in each.faces],
        }
        for each in survey.connections
    ]
    return json.dumps(whole | {"bodies": bodies, "connections": connections}, indent=1)


def show(
    title: str, mesh: Mesh, listed: Sequence[ListedFace], screenshot: Path | None
) -> list[str]:
    """Returns when the window is closed, with a study's line for each face that was clicked."""
    entries = window_entries(listed)
    job = functools.partial(_show, title, mesh.nodes, entries, screenshot)
    limit = 600 if screenshot else _WEEKS
    clicked = call_isolated(job, name="PyVista", time_limit=limit, cure=OPENGL_CURE)
    return [entries[index][2] for index in clicked]


def window_entries(listed: Sequence[ListedFace]) -> list[Any]:
    return [
        (
            face.surface.triangles,
            f"No. {number}: {describe(face.surface)}",
            f"{face.kind}_{number} = {inline(face.selector) if face.selector else _NO_SELECTOR}",
        )
        for number, face in enumerate(listed, 1)
    ]


def _show(title: str, nodes: Floats, entries: list[Any], screenshot: Path | None) -> list[int]:
    """In the child, which alone loads VTK."""
    from bogiefem.views.drawing.viewport import open_viewport
    from bogiefem.views.face_window import FaceWindow
    from bogiefem.views.viewer.window import SIZE

    with open_viewport(SIZE, on_screen=screenshot is None) as stage:
        window = FaceWindow(stage, title, nodes, entries)
        if screenshot is None:
            window.interact()
        else:
            picture = io.BytesIO()
            stage.snapshot().save(picture, screenshot.suffix[1:].lower().replace("jpg", "jpeg"))
            write_whole(screenshot, picture.getvalue())
    return window.clicked
