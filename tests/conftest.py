import sys
from types import SimpleNamespace

import pytest

from bogiefem.cli.main import main


@pytest.fixture(autouse=True)
def _own_mesh_cache(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("BOGIEFEM_CACHE", str(tmp_path_factory.mktemp("meshes")))


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """The command line in an empty folder, and in this process to save its start-up."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("BUILD_LOG", str(tmp_path / "builds.log"))

    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["bogiefem", *map(str, arguments)])
        with pytest.raises(SystemExit) as exit:
            main()
        out, err = capsys.readouterr()
        assert "Traceback" not in err, err
        return SimpleNamespace(status=exit.value.code, out=out, err=err)

    return call


@pytest.fixture
def run(command):
    return lambda *arguments: command("run", *arguments, "--no-report")
