import pytest
from helpers import mesh_of, study

from bogiefem import InputError, RunError
from bogiefem.geometry import kernel


@pytest.mark.parametrize(
    ("shape", "parameters", "message"),
    [
        ("broken", {}, r"shapes.py, line \d+: ZeroDivisionError"),
        ("absent", {}, "has no function 'absent'"),
        ("block", {"colour": 1}, "unexpected keyword argument 'colour'"),
        ("disc", {}, "no solid"),
        ("two_blocks", {"gap": 5}, "2 separate bodies"),
        ("two_blocks", {"gap": 0}, "2 separate bodies"),
    ],
)
def test_a_bad_script_is_bad_input(shape, parameters, message):
    with pytest.raises(InputError, match=message):
        mesh_of(study(shape, parameters, size=5))


def test_a_missing_library_gets_its_cure(monkeypatch):
    def fail(name):
        raise OSError("libGLU.so.1: cannot open shared object file")

    monkeypatch.setattr(kernel.importlib, "import_module", fail)
    with pytest.raises(RunError, match=r"libGLU.so.1.*sudo apt-get install libglu1-mesa"):
        kernel.gmsh.__wrapped__()
