"""The names, arguments, flags and exit statuses that programs rely on. They may only grow."""

import inspect
from importlib.metadata import entry_points

import pytest
import typer.main
from helpers import example

import bogiefem
from bogiefem.cli.main import app

NAMES = "BogiefemError InputError Result RunError Study Verdict calculate load_study run"
BATCH = "--output -o --set --no-report --fresh --jobs -j --memory --timeout --scheduler"
FLAGS = {
    "demo": "--output -o --no-report --fresh",
    "init": "--output -o --solid --bond --unit",
    "faces": "--solid --bond --unit --json --view --screenshot",
    "materials": "--table --json",
    "calc": "--json --set",
    "run": f"{BATCH} --baseline --junit --csv",
    "view": "--case --field --screenshot --set",
    "sweep": f"{BATCH} --vary --table --show --csv",
    "size": f"{BATCH} --vary --step --minimise --max-solves --write",
    "baseline": "--output -o --tolerance",
    "export": "--to --output -o --case --set",
}
ARGUMENTS = {"load_study": "path overrides", "calculate": "study", "run": "study output"}
SUMMARY = """title verdict mass_kg material allowable_mpa mesh solver convergence cases fatigue
modes buckling layers checks comparisons exclusions warnings calculation timings_s versions study"""


def test_names():
    assert set(NAMES.split()) <= set(bogiefem.__all__)


@pytest.mark.parametrize("function", ARGUMENTS)
def test_arguments(function):
    released = ARGUMENTS[function].split()
    parameters = list(inspect.signature(getattr(bogiefem, function)).parameters)
    assert parameters[: len(released)] == released
    assert function != "run" or {"report", "progress"} <= set(parameters)


@pytest.mark.parametrize("name", FLAGS)
def test_flags(name):
    options = typer.main.get_command(app).commands[name].params
    assert set(FLAGS[name].split()) <= {flag for option in options for flag in option.opts}


def test_exit_statuses():
    statuses = {verdict.value: verdict.exit_status for verdict in bogiefem.Verdict}
    assert statuses == {"pass": 0, "fail": 1, "inconclusive": 3}
    assert (bogiefem.InputError.exit_status, bogiefem.RunError.exit_status) == (2, 4)


def test_a_hand_calculation_has_every_key_of_the_summary_and_as_attributes():
    result = bogiefem.run(example("cardan-shaft"))
    assert {"format", *SUMMARY.split()} <= result.summary().keys()
    assert all(hasattr(result, key) for key in SUMMARY.split())
    assert (result.fatigue, result.modes, result.buckling, result.comparisons) == (None, (), (), ())


def test_the_pytest_plugin_keeps_its_name():
    (plugin,) = entry_points(group="pytest11", name="bogiefem.pipeline.pytest_plugin")
    assert hasattr(plugin.load(), "pytest_addoption")
