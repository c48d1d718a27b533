import numpy as np
from helpers import lever_mesh

from bogiefem.cli.face_list import window_entries
from bogiefem.meshes.faces.listing import list_faces
from bogiefem.views.drawing.viewport import open_viewport
from bogiefem.views.face_window import FaceWindow
from bogiefem.views.viewer.window import SIZE


def test_a_click_gives_the_selector_of_the_face_under_it():
    mesh, middle = lever_mesh(), (SIZE[0] // 2, SIZE[1] // 2)
    entries = window_entries(list_faces(mesh))
    with open_viewport(SIZE) as viewport:
        window = FaceWindow(viewport, "lever", mesh.nodes, entries)
        viewport.look(np.array([1.0, 0, 0]), np.array([200.0, 5, 0]), 50)
        before = viewport.snapshot().getpixel(middle)
        window.click(*middle)
        assert window.status.endswith(" = { plane = { x = 200 } }")
        red, _, blue = viewport.snapshot().getpixel(middle)
        assert red > 100 + blue
        assert before[0] < 100 + before[2]
        window.click(5, middle[1])  # beside the part
        assert [entries[index][2] for index in window.clicked] == [window.status.split("\n")[-1]]
        window.press("Right")
        assert f"No. {window.clicked[0] + 2}:" in window.status
