"""The window of `bogiefem faces --view`: a click on a face gives its selector."""

from collections.abc import Sequence

import numpy as np
from vtkmodules.vtkRenderingCore import vtkCellPicker

from bogiefem.core.arrays import Floats, Indices
from bogiefem.views.drawing.facets import Facets, slanted_views
from bogiefem.views.drawing.shapes import lines_of, surface_of
from bogiefem.views.drawing.viewport import Viewport
from bogiefem.views.viewer.window import HEADING_HEIGHT, KEYS_HEIGHT, Keys, Window, stepping

Entry = tuple[Indices, str, str]  # a face's triangles, what it is, and its line for a study
_PASTELS = np.array(
    [(166, 206, 227), (178, 223, 138), (202, 178, 214), (200, 205, 212), (141, 211, 199)], np.uint8
)
_CHOSEN = (230, 120, 0)


class FaceWindow(Window):
    def __init__(
        self, viewport: Viewport, title: str, nodes: Floats, faces: Sequence[Entry]
    ) -> None:
        self._title, self._nodes, self._faces = title, nodes, faces
        self._chosen: int | None = None
        self._see_through = False
        self.clicked: list[int] = []
        triangles = np.concatenate([face[0] for face in faces])
        owners = np.repeat(np.arange(len(faces)), [len(face[0]) for face in faces])
        facets = Facets(nodes, triangles)
        self._owners = np.repeat(owners, len(facets.cells) // len(triangles))
        self._skin = surface_of(facets)
        self._skin.cell_data["colour"] = _PASTELS[self._owners % len(_PASTELS)]
        self._actor = viewport.add(self._skin, scalars="colour", rgb=True)
        self._actor.mapper.SetInputData(self._skin)
        self._actor.mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(1, 0)
        self._actor.prop.interpolation = "phong"
        viewport.add(lines_of(nodes[_borders(triangles, owners)]), color="#10141a", lighting=False)
        keys = [
            Keys("[click]  choose a face", {}),
            stepping("[← →]  go through the faces", self._step, "Left", "Right"),
            Keys("[t]  see through the part", {"t": self._toggle_see_through}),
        ]
        super().__init__(viewport, keys)
        self.refresh()
        self.reset_view()

    def refresh(self) -> None:
        is_chosen = self._owners == self._chosen
        colours = np.where(is_chosen[:, None], _CHOSEN, _PASTELS[self._owners % len(_PASTELS)])
        opacities = np.where(is_chosen | (not self._see_through), 255, 70)
        self._skin.cell_data["colour"] = np.c_[colours, opacities].astype(np.uint8)
        status = ["Click a face. Its selector shows here, and is printed when you quit."]
        if self._chosen is not None:
            status = list(self._faces[self._chosen][1:])
        self.announce(f"{len(self._faces)} faces · {self._title}", status)

    def reset_view(self) -> None:
        margins = 40, HEADING_HEIGHT, KEYS_HEIGHT
        self.viewport.frame(self._nodes, slanted_views(self._nodes)[0], margins)

    def click(self, x: int, y: int) -> None:
        picker = vtkCellPicker()
        picker.SetTolerance(0)
        picker.PickFromListOn()
        picker.AddPickList(self._actor)
        if picker.Pick(x, y, 0, self.viewport.renderer) and picker.GetCellId() >= 0:
            self._chosen = int(self._owners[picker.GetCellId()])
            self.clicked += [] if self._chosen in self.clicked else [self._chosen]
            self.refresh()

    def _step(self, step: int) -> None:
        before = min(-step, 0) if self._chosen is None else self._chosen
        self._chosen = (before + step) % len(self._faces)

    def _toggle_see_through(self) -> None:
        self._see_through = not self._see_through


def _borders(triangles: Indices, owners: Indices) -> Indices:
    """The three nodes of each edge between two faces. A mid-edge node is in just two triangles."""
    edges = triangles[:, [[0, 3, 1], [1, 4, 2], [2, 5, 0]]].reshape(-1, 3)
    first, second = np.argsort(edges[:, 1]).reshape(-1, 2).T
    return np.asarray(edges[first[owners[first // 3] != owners[second // 3]]])
