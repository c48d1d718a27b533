"""Renders the pictures of a result, one after another on one viewport."""

import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageDraw

from bogiefem.checks.display import Layer
from bogiefem.core.arrays import Floats
from bogiefem.loadcases.cases import Case, Loading
from bogiefem.results.fields import FIELDS
from bogiefem.results.mesh_result import MeshResult
from bogiefem.views.drawing.loading import LoadingScene
from bogiefem.views.drawing.part import Cut, Part, magnification
from bogiefem.views.drawing.scales import Scale, font
from bogiefem.views.drawing.subjects import CasePictures, Limits, Subject
from bogiefem.views.drawing.viewport import Ring, Viewport, open_viewport

_WIDE, _NARROW, _HEIGHT, _TEXT = 1080, 720, 600, 23
_MARGINS = (40, 24, 24)


@dataclass(frozen=True, eq=False)
class _Shots:
    """The pictures of one case or layer, before they are compressed."""

    caption: tuple[str, str]
    views: Sequence[Image.Image]  # the overview, and any close-up
    close_up_caption: str
    deflection: Image.Image | None = None
    magnification: float = 0
    contact_pressure: Image.Image | None = None

    def encoded(self) -> CasePictures:
        views = [_encoded(view, "webp") for view in self.views]
        return CasePictures(
            stress=views[0],
            close_up=views[-1],
            close_up_caption=self.close_up_caption,
            deflection=_encoded(self.deflection, "webp") if self.deflection else None,
            magnification=self.magnification,
            contact_pressure=(
                _encoded(self.contact_pressure, "webp") if self.contact_pressure else None
            ),
            png=_encoded(_captioned(self.caption, *self.views), "png"),
        )


def warm_up() -> None:
    """PyVista and OpenGL load most of their code with the first picture."""
    with open_viewport((_WIDE, _HEIGHT)) as viewport:
        Ring(viewport, 1)
        viewport.snapshot()


def draw_loading(mesh: MeshResult, loading: Loading, case: Case) -> bytes:
    with open_viewport((1800, 900)) as viewport:
        scene = LoadingScene(viewport, mesh, loading, _TEXT, (330, 30, 30))
        scene.show(case, all_faces=False)
        scene.frame()
        viewport.add_axes((0.17, 0, 0.27, 0.19))
        return _encoded(viewport.snapshot(), "webp")


def draw_cases(mesh: MeshResult, subjects: Sequence[Subject], limits: Limits) -> list[CasePictures]:
    with open_viewport((_WIDE, _HEIGHT)) as viewport:
        renderer = _Renderer(viewport, mesh, limits)
        return _all_encoded(map(renderer.of_subject, subjects))


def draw_layers(
    mesh: MeshResult, layers: Mapping[tuple[str, str], Layer], limits: Limits
) -> dict[str, CasePictures]:
    """`layers` are given by their two lines of caption, and are returned by their names."""
    with open_viewport((_WIDE, _HEIGHT)) as viewport:
        renderer = _Renderer(viewport, mesh, limits)
        drawn = _all_encoded(map(renderer.of_layer, layers.values(), layers))
        return {layer.name: each for layer, each in zip(layers.values(), drawn, strict=True)}


def _all_encoded(shots: Iterable[_Shots]) -> list[CasePictures]:
    """Each is compressed while the next is rendered."""
    with ThreadPoolExecutor(1) as pool:
        return list(pool.map(_Shots.encoded, shots))


class _Renderer:
    def __init__(self, viewport: Viewport, mesh: MeshResult, limits: Limits) -> None:
        self._limits, self._bodies = limits, mesh.bodies.values()
        self._viewport, self._part = viewport, Part(viewport, mesh.nodes, mesh.tets)
        self._ring = Ring(viewport, 15)
        viewport.add_axes((0, 0, 0.15, 0.27))

    def of_subject(self, subject: Subject) -> _Shots:
        spot = np.array(subject.spot_mm)
        view = self._part.views.overview(spot)
        field, limit = FIELDS[subject.field], subject.allowable or self._limits[subject.field]
        scale = Scale.of(field, subject.stress, limit)
        stress = self._overview(subject.stress, scale, view, spot)
        scale = Scale.of(field, subject.stress, limit, to_peak=True)
        close_up, words = self._close_up(subject.stress, scale, spot)
        deflection, factor, contact = None, 0.0, None
        if subject.displacement is not None:
            deflection, factor = self._deflection(subject.displacement, view)
        if (pressure := subject.contact_pressure) is not None:
            contact = self._contact(pressure)
        return _Shots(subject.caption, (stress, close_up), words, deflection, factor, contact)

    def of_layer(self, layer: Layer, caption: tuple[str, str]) -> _Shots:
        (key, array), spot = next(iter(layer.arrays.items())), np.array(layer.peak_at_mm)
        field, views = FIELDS[key], self._part.views
        values, words, limit = field.reduce(array), "", self._limits.get(key)
        if field.is_shape:
            shift, scale = views.extent / 15 * array, Scale.of(field, values, None)
            across = min(views.slanted, key=lambda view: np.sum((shift @ view) ** 2))
            shots = [self._overview(values, scale, across, None, shift)]
        else:
            shots = [
                self._overview(values, Scale.of(field, values, limit), views.overview(spot), spot)
            ]
            close_up, words = self._close_up(
                values, Scale.of(field, values, limit, to_peak=True), spot
            )
            shots.append(close_up)
        return _Shots(caption, shots, words)

    def _deflection(self, moves: Floats, view: Floats) -> tuple[Image.Image, float]:
        field, factor = FIELDS["deflection"], magnification(moves, self._part.views.extent)
        values, shift = field.reduce(moves), factor * moves
        scale = Scale.of(field, values, self._limits.get("deflection"), to_peak=True)
        furthest = (self._part.nodes + shift)[values.argmax()]
        return self._overview(values, scale, view, furthest, shift), factor

    def _overview(
        self,
        values: Floats,
        scale: Scale,
        view: Floats,
        mark: Floats | None,
        shift: Floats | None = None,
    ) -> Image.Image:
        self._part.show(values, scale, shift=shift)
        self._viewport.frame(self._part.nodes + (0 if shift is None else shift), view, _MARGINS)
        return self._shot(scale, mark, _WIDE)

    def _contact(self, pressure: Floats) -> Image.Image:
        nodes, scale = self._part.nodes, Scale.of(FIELDS["contact_pressure"], pressure, None)
        highest = nodes[pressure.argmax()]
        with self._body_alone(highest, pressure):
            view, extent = self._part.views.overview(highest), self._part.views.extent
            distances = np.linalg.norm(nodes - highest, axis=1)
            shown = (distances < extent / 20) | ((pressure > 0) & (distances < extent / 3))
            self._part.show(pressure, scale)
            self._viewport.frame(nodes[shown], view, ((_WIDE - _NARROW) / 2 + 70, 70, 70))
            return self._shot(scale, highest, _NARROW)

    def _close_up(self, values: Floats, scale: Scale, spot: Floats) -> tuple[Image.Image, str]:
        """With its caption."""
        with self._body_alone(spot, values):
            view, size, is_hidden = self._part.close_up(spot, sees_through=scale.is_on_edges)
            cut = Cut(spot + 0.002 * size * view, view) if is_hidden else None
            self._part.show(values, scale, cut=cut, with_mesh=not scale.is_on_edges)
            self._viewport.look(view, spot, size)
            words = "The peak, closer." if scale.is_on_edges else "The peak, with the mesh."
            words += " The part is cut open to show it." * is_hidden
            return self._shot(scale, spot, _NARROW), words

    @contextmanager
    def _body_alone(self, spot: Floats, values: Floats) -> Iterator[None]:
        """Its neighbours would hide the spot. Of two bodies there, it has the higher value."""
        distances = np.abs(self._part.nodes - spot).sum(axis=1)
        node = np.where(distances == distances.min(), values, -np.inf).argmax()
        for body in (each for each in self._bodies if each.start <= node < each.stop):
            self._part.isolate(body)
        yield
        self._part.isolate()

    def _shot(self, scale: Scale, mark: Floats | None, width: int) -> Image.Image:
        """The middle of the viewport, over the legend."""
        self._ring.place(mark)
        legend = scale.legend(width, _TEXT)
        picture = Image.new("RGB", (width, _HEIGHT + 10 + legend.height), "white")
        picture.paste(self._viewport.snapshot(), ((width - _WIDE) // 2, 0))
        picture.paste(legend, (0, _HEIGHT + 10))
        return picture


def _captioned(caption: tuple[str, str], *shots: Image.Image) -> Image.Image:
    page = Image.new("RGB", (sum(shot.width for shot in shots), shots[0].height + 116), "white")
    for index, shot in enumerate(shots):
        page.paste(shot, (index * _WIDE, 116))
    for line, top, size in zip(caption, (16, 66), (32, 24), strict=True):
        ImageDraw.Draw(page).text((24, top), line, "black", font(size))
    return page


def _encoded(picture: Image.Image, file_format: str) -> bytes:
    content = io.BytesIO()
    picture.save(content, file_format, quality=88, method=2, compress_level=3)
    return content.getvalue()
