import numpy as np
import pytest
from helpers import lever_mesh

from bogiefem.meshes.faces.places import place_in_words


def words_at(point, *names):
    mesh = lever_mesh()
    node = np.linalg.norm(mesh.nodes - point, axis=1).argmin()
    return place_in_words(mesh.with_faces({name: mesh.faces[name] for name in names}), node)


@pytest.mark.parametrize(
    ("point", "names", "words"),
    [
        ([200, 5, 0], ["end", "top"], "on 'end'"),
        ([200, 5, 20], ["end", "top"], "on 'end' and 'top'"),
        ([100, 5, -20], ["end", "top"], "on a plane, 40 mm from 'top'"),
        ([20, 0, 10], ["top"], "where a bore Ø20 meets a plane, 10 mm from 'top'"),
        ([20, 5, 10], [], "on a bore Ø20"),
        ([100, 5, 0], [], "inside the part"),
    ],
)
def test_a_place_is_its_face_or_the_nearest_named_one(point, names, words):
    assert words_at(point, *names) == words
