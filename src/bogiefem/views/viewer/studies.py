"""The window on a study that is not yet solved: its faces, supports and loads."""

from bogiefem.loadcases.cases import Loading
from bogiefem.results.mesh_result import MeshResult
from bogiefem.views.drawing.loading import LoadingScene
from bogiefem.views.drawing.viewport import Viewport
from bogiefem.views.viewer.window import (
    HEADING_HEIGHT,
    KEYS_HEIGHT,
    Keys,
    Window,
    stepped,
    stepping,
)


class StudyWindow(Window):
    def __init__(
        self, viewport: Viewport, title: str, mesh: MeshResult, loading: Loading, case: str | None
    ) -> None:
        self._cases = {each.name: each for each in loading.cases}
        self._title, self._case = title, case or loading.cases[0].name
        self._all_faces, self._see_through = True, True
        self._scene = LoadingScene(viewport, mesh, loading, 15, (230, HEADING_HEIGHT, KEYS_HEIGHT))
        keys = [
            stepping("[← →]  case", self._step_case, "Left", "Right"),
            Keys("[f]  all faces, or those in use", {"f": self._toggle_faces}),
            Keys("[t]  see through the part", {"t": self._toggle_see_through}),
        ]
        super().__init__(viewport, keys)
        self.refresh()
        self.reset_view()

    def refresh(self) -> None:
        case = self._cases[self._case]
        self._scene.show(case, all_faces=self._all_faces, see_through=self._see_through)
        place = f"Case {list(self._cases).index(self._case) + 1} of {len(self._cases)}"
        colours = "Supports are blue, loads orange, connections purple, other faces green."
        self.announce(f"{self._case} · {self._title}", [f"{place}, not solved.", colours])

    def reset_view(self) -> None:
        self._scene.frame()

    def _step_case(self, step: int) -> None:
        self._case = stepped(list(self._cases), self._case, step)

    def _toggle_faces(self) -> None:
        self._all_faces = not self._all_faces

    def _toggle_see_through(self) -> None:
        self._see_through = not self._see_through
