import contextlib
import itertools
import json
import os
import shutil
import sys
import threading

import pytest

from bogiefem.results import staging

OLD, NEW = ("both.vtu", "old.png", "report.html"), ("both.vtu", "new.png", "report.html")


def write(folder, names, text):
    with staging.replacing(folder) as draft:
        for name in names:
            (draft / name).write_text(text)
        summary = {"versions": {"bogiefem": text}, "cases": [], "files": names}
        (draft / "summary.json").write_text(json.dumps(summary))


def content(folder):
    return {path.name: path.is_dir() or path.read_text() for path in folder.iterdir()}


@contextlib.contextmanager
def before_each_step(action):
    """Calls `action` before each file is moved or deleted."""
    is_acting = []

    def watched(step):
        def wrapper(*arguments, **options):
            if not is_acting:
                is_acting.append(True)
                try:
                    action()
                finally:
                    is_acting.pop()
            return step(*arguments, **options)

        return wrapper

    with pytest.MonkeyPatch.context() as patch:
        for name in ("replace", "rename", "unlink", "rmdir"):
            patch.setattr(os, name, watched(getattr(os, name)))
        yield


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "mine.vtu").write_text("mine")
    write(tmp_path / "out", OLD, "old")
    return tmp_path / "out"


def test_a_kill_at_any_step_even_of_the_recovery_loses_nothing(folder):
    numbers = itertools.count()

    def as_kills_would_leave(place, action):
        copies = []
        with before_each_step(
            lambda: copies.append(shutil.copytree(place, place.with_name(str(next(numbers)))))
        ):
            action(place)
        return copies

    old = content(folder)
    once = as_kills_would_leave(folder, lambda place: write(place, NEW, "new"))
    new = content(folder)
    assert sorted(new) == sorted([*NEW, "mine.vtu", "summary.json"])
    assert len(once) > len(OLD + NEW)
    for place in once:
        visible = {name: text for name, text in content(place).items() if name[0] != "."}
        assert "summary.json" not in visible or visible in (old, new)
        for again in [*as_kills_would_leave(place, staging.recover), place]:
            staging.recover(again)
            assert content(again) == (new if visible == new else old)


@pytest.mark.parametrize("error", [KeyboardInterrupt, PermissionError])
def test_an_error_at_any_step_of_the_swap_restores_the_old_result(folder, error):
    old = content(folder)
    for failing in range(len(OLD + NEW) + 3):
        steps = itertools.count()

        def fail(steps=steps, failing=failing):
            if next(steps) == failing:
                raise error

        with before_each_step(fail), pytest.raises(error):
            write(folder, NEW, "new")
        assert content(folder) == old


def test_a_file_of_the_users_with_a_name_that_we_need_is_kept(folder):
    (folder / "new.png").write_text("precious")
    (folder / "new.png.bak").write_text("older")
    write(folder, NEW, "new")
    kept = [content(folder)[f"new.png{end}"] for end in ("", ".bak", ".bak.bak")]
    assert kept == ["new", "older", "precious"]


def test_a_summary_cannot_have_other_files_deleted(folder):
    (folder.parent / "outside.png").write_text("mine")
    (folder / "notes.txt").write_text("mine")
    summary = {"versions": {"bogiefem": ""}, "cases": [{"files": ["../outside.png", "notes.txt"]}]}
    (folder / "summary.json").write_text(json.dumps(summary))
    write(folder, NEW, "new")
    assert (folder.parent / "outside.png").exists()
    assert (folder / "notes.txt").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot lock a folder")
def test_a_second_run_waits_for_the_first(folder):
    second = threading.Thread(target=write, args=(folder, NEW, "second"))
    with staging.replacing(folder) as draft:
        second.start()
        second.join(0.2)
        shutil.copytree(folder, draft, ignore=shutil.ignore_patterns(".*"), dirs_exist_ok=True)
        assert content(draft)["both.vtu"] == "old"
    second.join()
    assert {content(folder)[name] for name in NEW} == {"second"}
