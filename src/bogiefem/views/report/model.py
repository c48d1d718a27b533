"""The data of the report's 3D view, which templates/view.js draws. It needs no OpenGL here."""

import base64
import io
import zlib
from dataclasses import dataclass

import numpy as np

from bogiefem.results.fields import FIELDS
from bogiefem.results.many_cases import ranked_cases
from bogiefem.results.result import Result
from bogiefem.stresses.case_result import CaseResult
from bogiefem.views.drawing.facets import outer_triangles, slanted_views
from bogiefem.views.drawing.scales import COLOUR_COUNT, Scale
from bogiefem.views.pictures import stress_envelope

_MOST_VALUES = 2_000_000  # a byte each: beyond this, the lesser cases are left out


@dataclass(frozen=True)
class Model:
    header: dict[str, object]
    arrays: str  # deflated, in base64: points, 6-node triangles, colours, then a field a name
    names: list[str]
    legend: bytes  # PNG


def model_of(result: Result, cases: list[CaseResult]) -> Model | None:
    if result.mesh is None:
        return None
    used, triangles = np.unique(outer_triangles(result.mesh.tets), return_inverse=True)
    points = result.mesh.nodes[used]
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    points = (points - centre) / np.linalg.norm(points - centre, axis=1).max()

    envelope = stress_envelope(result)
    field = result.stress_field
    scale = Scale.of(
        FIELDS[field], envelope, result.allowables_mpa[0] if field == "von_mises" else 1
    )
    kept = {case.name for case in ranked_cases(result)[: _MOST_VALUES // len(used)]}
    fields = [("Envelope of all cases", envelope)] if len(result.cases) > 1 else []
    fields += [(c.name, getattr(c, field)) for c in cases if c.name in kept or not fields]
    shades = [
        np.minimum(scale.position(values[used]) * COLOUR_COUNT, COLOUR_COUNT - 1).astype(np.uint8)
        for _, values in fields
    ]
    # Dropping the last bits of each coordinate, and storing steps, lets deflate do its work.
    whole = np.r_[np.round(points * 2**18).T.ravel(), triangles.ravel()]
    steps = np.diff(whole, prepend=0).astype("<i4")
    content = b"".join(array.tobytes() for array in (steps, scale.colours, *shades))

    legend = io.BytesIO()
    scale.legend(1080, 23).save(legend, "png")
    header: dict[str, object] = {
        "points": len(points),
        "triangles": triangles.size // 6,
        "unit": 2**18,
        "colours": COLOUR_COUNT,
        "limit": float(scale.position(scale.limit or 0)) * COLOUR_COUNT,
        "squeeze": _squeeze(scale),
        "view": slanted_views(points)[0].tolist(),
    }
    arrays = base64.b64encode(zlib.compress(content, 4)).decode()
    return Model(header, arrays, [name for name, _ in fields], legend.getvalue())


def _squeeze(scale: Scale) -> float:
    """How many times more stress a colour stands for above the limit than below it."""
    limit = scale.limit or scale.high
    share = float(scale.position(limit))
    return (scale.high - limit) / (1 - share) * share / (limit - scale.low)
