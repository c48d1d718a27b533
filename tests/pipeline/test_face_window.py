import numpy as np
from helpers import lever_mesh

from bogiefem.meshes.listing import list_faces
from bogiefem.pipeline.face_list import window_entries
from bogiefem.pipeline.face_window import FaceWindow
from bogiefem.results.drawing.stage import open_stage
from bogiefem.results.viewer.window import SIZE


def test_a_click_gives_the_selector_of_the_face_under_it():
    mesh, middle = lever_mesh(), (SIZE[0] // 2, SIZE[1] // 2)
    entries = window_entries(list_faces(mesh))
    with open_stage(SIZE) as stage:
        window = FaceWindow(stage, "lever", mesh.nodes, entries)
        stage.look(np.array([1.0, 0, 0]), np.array([200.0, 5, 0]), 50)
        before = stage.snapshot().getpixel(middle)
        window.click(*middle)
        assert window.status.endswith(" = { plane = { x = 200 } }")
        red, _, blue = stage.snapshot().getpixel(middle)
        assert red > 100 + blue
        assert before[0] < 100 + before[2]
        window.click(5, middle[1])  # beside the part
        assert [entries[index][2] for index in window.clicked] == [window.status.split("\n")[-1]]
        window.press("Right")
        assert f"No. {window.clicked[0] + 2}:" in window.status
