import dataclasses
import os
import re
import shutil
import subprocess
import sys
import time

import numpy as np
import pytest
from assemblies import force, two_bars
from PIL import Image, ImageGrab
from specimens import BENDING, FACE, TITLE, bar, bar_with_everything, is_coloured, is_red
from typer.testing import CliRunner
from weld_studies import strip

import bogiefem
from bogiefem.cli.main import app
from bogiefem.loadcases.cases import Case, Loading
from bogiefem.loadcases.loads import Acceleration, Force
from bogiefem.loadcases.supports import Displacement, Fixed
from bogiefem.pipeline import examples
from bogiefem.pipeline.output import write_result
from bogiefem.views.drawing.viewport import open_viewport
from bogiefem.views.viewer.results import ResultWindow
from bogiefem.views.viewer.stored import StoredResult
from bogiefem.views.viewer.studies import StudyWindow
from bogiefem.views.viewer.window import SIZE

SCENE = (0, 120, 1100, 690)  # clear of the text, the legend and the axes


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    path = tmp_path_factory.mktemp("result")
    write_result(bar_with_everything(), path, report=False)
    return path


@pytest.fixture
def viewport():
    with open_viewport(SIZE) as opened:
        yield opened


def view(*arguments):
    return CliRunner().invoke(app, ["view", *map(str, arguments)], catch_exceptions=False)


def press(window, keys):
    for key in keys.split():
        window.press(key)
    return window.status


def from_the_side(viewport):
    """Ten pixels to the millimetre, with the middle of the bar in the middle."""
    viewport.look(np.array([0.0, -1, 0]), np.array([30.0, 5, 5]), SIZE[1] / 20)
    return viewport.snapshot().crop(SCENE)


def click(window, right, up):
    window.click(SIZE[0] // 2 + right, SIZE[1] // 2 + up)
    value, place = re.search(r"Clicked: (\S+) MPa at (.*)", window.status).groups()
    return float(value), eval(place)


def test_keys_change_the_case_and_the_field(viewport, stored):
    window = ResultWindow(viewport, StoredResult(stored), None, "von_mises")
    assert window.status.startswith(
        f"envelope of 2 cases, von Mises stress · {TITLE}\nVerdict: FAIL"
    )
    assert re.search(r"pull.*This case: pass.*Highest: 100 MPa", press(window, "Right"), re.DOTALL)
    assert "Highest: 300 MPa" in press(window, "Right Down")
    assert "Lowest: -300 MPa" in press(window, "Down")
    assert "Highest: 1.5 at" in press(window, "Down")
    assert "Highest: 12 MPa" in press(window, "Down Down")


def test_the_outer_thirds_of_a_bent_bar_are_red_and_clicks_read_it(viewport, stored):
    window = ResultWindow(viewport, StoredResult(stored), BENDING, "von_mises")
    side = from_the_side(viewport)
    assert is_red(side).sum() / is_coloured(side).sum() == pytest.approx(1 / 3, abs=0.03)
    value, place = click(window, 100, 40)
    assert (value, place) == (pytest.approx(240, abs=7), pytest.approx([40, 0, 9], abs=0.11))

    press(window, "y period period")
    value, (_, y, z) = click(window, -100, -40)
    assert y == pytest.approx(2 * SIZE[1] / 20 / 25, abs=0.02), "the cut face, two steps in"
    assert value == pytest.approx(60 * (5 - z), abs=1)
    assert "Cut" in press(window, "y")
    assert "Cut" not in press(window, "y")


def test_the_deformation_the_mesh_and_the_hot_spots(viewport, stored):
    window = ResultWindow(viewport, StoredResult(stored), "pull", "von_mises")
    plain = from_the_side(viewport)
    factor = float(re.search(r"× (\d+)", press(window, "plus"))[1])
    length = np.ptp(is_coloured(from_the_side(viewport)).any(axis=0).nonzero()) / 10
    assert length == pytest.approx(60 * (1 + factor * 100 / 210_000), abs=0.4)
    assert "Undeformed" in press(window, "minus minus minus m")
    darker = (np.array(from_the_side(viewport)) < 0.9 * np.array(plain)).any(axis=2)
    assert 0.03 < darker.sum() / is_coloured(plain).sum() < 0.3, "thin dark lines"
    assert "Hot spot 1 of 2: von Mises 300 MPa at [30, 0, 10] in pull, singular" in press(
        window, "n"
    )
    assert "Hot spot 2 of 2" in press(window, "n")
    assert viewport.plotter.camera.focal_point == pytest.approx((0, 0, 0), abs=1e-6)


def test_a_study_shows_supports_loads_and_inserts(viewport):
    mesh = bar().mesh
    insert = dataclasses.replace(
        mesh, nodes=np.add(mesh.nodes, (0, 0, 20)), faces={"top": mesh.faces["z1"]}
    )
    mesh = dataclasses.replace(mesh, inserts={FACE: insert})
    cases = (
        Case(name="lift", loads=(Force(on="top", force=(0, 0, 1)),)),
        Case(name="weight", loads=(Acceleration(acceleration=(0, 0, -9.81)),)),
    )
    window = StudyWindow(viewport, TITLE, mesh, Loading((Fixed(on="y0"),), cases), None)

    def shares():
        red, green, blue = np.asarray(viewport.snapshot().crop(SCENE), dtype=int).T
        held, loaded = (blue > red + 80) & (blue > green + 25), red > blue + 100
        named = (green > blue + 20) & (red < 60)
        return [pixels.mean() > 0.01 for pixels in (held, loaded, named)]

    press(window, "t")
    assert shares() == [True, True, True]
    assert f"weight · {TITLE}\nCase 2 of 2" in press(window, "Right f")
    assert shares() == [True, False, False]
    edge = Displacement(on="y0", edge_with="z1", x=0)
    viewport.plotter.clear_actors()
    StudyWindow(viewport, TITLE, mesh, Loading((edge,), cases), "weight")
    assert not shares()[0], "only the edge is held, and not the face"
    with pytest.raises(bogiefem.InputError, match="no face named 'y00'"):
        StudyWindow(viewport, TITLE, mesh, Loading((Fixed(on="y00"),), cases), None)


def test_a_screenshot_needs_no_screen(stored, tmp_path, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    assert view(stored, "--case", BENDING, "--screenshot", tmp_path / "a" / "b.png").exit_code == 0
    assert is_red(Image.open(tmp_path / "a" / "b.png").crop(SCENE)).mean() > 0.05


@pytest.mark.slow
def test_a_screenshot_of_a_study(tmp_path):
    path = tmp_path / "link.jpg"
    view(examples.path_of("link"), "--set", "mesh.per_circle=7", "--screenshot", path)
    assert is_coloured(Image.open(path).crop(SCENE)).mean() > 0.03


def test_bad_arguments_are_refused(stored, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    shot = ("--screenshot", stored / "x.png")
    for arguments, message in (
        ((stored / "nowhere",), "there is no"),
        ((stored, "--screenshot", stored / "summary.json"), "no picture's name"),
        ((stored, *shot, "--set", "a=1"), "changes a study"),
        ((examples.path_of("link"), *shot, "--case", "x"), "no case named"),
        ((examples.path_of("cardan-shaft"), *shot), "no .part."),
        ((examples.path_of("link"), *shot, "--field", "deflection"), "no fields"),
        *([((stored,), "Use --screenshot")] if sys.platform == "linux" else []),
    ):
        with pytest.raises(bogiefem.InputError, match=message):
            view(*arguments)


@pytest.mark.filterwarnings("ignore:The VTK reader")
def test_a_folder_that_cannot_be_shown_says_why(viewport, stored, tmp_path):
    def refused(path, message, case=None, field="von_mises"):
        with pytest.raises(bogiefem.InputError, match=message):
            ResultWindow(viewport, StoredResult(path), case, field)

    refused(stored, "Did you mean 'pull'", case="pul")
    refused(stored, "Did you mean 'utilisation'", field="utilization")
    copy = shutil.copytree(stored, tmp_path / "one")
    refused(tmp_path, "Choose one in it")
    (copy / "pull.vtu").write_bytes((copy / "pull.vtu").read_bytes()[:500])
    refused(copy, "pull.vtu is damaged")
    (copy / "pull.vtu").unlink()
    refused(copy, "pull.vtu is missing")
    write_result(dataclasses.replace(bar(), cases=(), mesh=None), copy, report=False)
    refused(copy, "hand calculation")
    (copy / "summary.json").write_text("{")
    refused(copy, "summary.json is damaged")


@pytest.fixture
def display():
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        pytest.skip("needs Xvfb and xdotool")
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x860x24"]
    command.append("-noreset")  # or it restarts when its only client leaves, and drops the next
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield f":{server.stdout.readline().strip()}"
        finally:
            server.terminate()


def test_the_real_window_answers_keys_and_the_mouse(stored, display):
    environment = os.environ | {"DISPLAY": display}

    def send(words):
        subprocess.run(["xdotool", *words.split()], env=environment, check=True)

    def until(is_so, box=SCENE):
        for _ in range(1500):
            assert viewer.poll() is None
            if is_so(picture := ImageGrab.grab(xdisplay=display).crop(box)):
                return picture
            time.sleep(0.2)
        pytest.fail("the window never showed it")

    command = [sys.executable, "-m", "bogiefem", "view", stored]
    with subprocess.Popen(command, env=environment) as viewer:
        try:
            until(lambda seen: is_red(seen).mean() > 0.05)
            send("mousemove 640 400 key Right")
            pulled = until(lambda seen: not is_red(seen).any() and is_coloured(seen).mean() > 0.1)
            round_the_pointer = (620, 380, 660, 420)
            until(lambda seen: is_coloured(seen).mean() > 0.95, round_the_pointer)
            send("click 1")
            until(lambda seen: is_coloured(seen).mean() < 0.9, round_the_pointer)  # the ring
            send("mousedown 1 mousemove 800 500 mouseup 1")
            until(lambda seen: (is_coloured(seen) != is_coloured(pulled)).mean() > 0.1)
            send("key q")
            assert viewer.wait(300) == 0
        finally:
            viewer.kill()


def test_each_body_is_shown_alone(viewport, tmp_path):
    bogiefem.run(two_bars(length=60, loads=[force("tip", z=-100)]), tmp_path, report=False)
    window = ResultWindow(viewport, StoredResult(tmp_path), None, "deflection")
    widths = []
    for shown, end in (("Only inner", 30), ("Only outer", 60), ("Undeformed.\n", 60)):
        assert re.search(rf"{shown}.*Highest: .* at \[{end},", press(window, "b"), re.DOTALL)
        widths.append(is_coloured(from_the_side(viewport)).any(axis=0).sum() / 10)
    assert widths == pytest.approx([30, 30, 60], abs=0.5)


def test_welds_are_drawn_as_lines_and_ranked(viewport, tmp_path):
    write_result(bogiefem.run(strip(lift=1000, refine=False)), tmp_path, report=False)
    window = ResultWindow(viewport, StoredResult(tmp_path), None, "weld_utilisation")
    assert 0 < np.mean(is_red(viewport.snapshot().crop(SCENE))) < 0.02
    assert re.search(r"Hot spot 1 of 2: 'all', \d+% used.* at \[80, ", press(window, "n"))
    assert "at [88, " in press(window, "n")
