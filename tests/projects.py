"""A user's folder of studies, and the command line in it."""

import csv
import json
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil

from bogiefem.pipeline import examples

# A bar in tension: σ = 10 kN / (width × height), against 355 / 1.5 MPa.
BAR = """format = 1
material = { grade = "S355NL", thickness = 10 }
faces = { root = { plane = { x = 0 } }, tip = { plane = { x = 20 } } }
supports = [{ on = "root", kind = "sliding" }]
cases = [{ name = "pull", loads = [{ on = "tip", kind = "force", force = [10000, 0, 0] }] }]
mesh = { size = 8, refine = false }

[part]
kind = "script"
file = "bar.py"
parameters = { width = 10 }  # mm
"""
BAR_SCRIPT = """import os, time
import gmsh
from sizes.section import HEIGHT

def build(width, fault=None):
    if log := os.environ.get("BUILD_LOG"):
        with open(log, "a") as file:
            print(os.getpid(), file=file)
    if fault == "crash":
        os._exit(11)
    if fault == "greed":
        hoard = b"x" * 700_000_000
    while fault in ("hang", "greed") or fault == "wait" and not os.access(log + ".go", os.F_OK):
        time.sleep(0.05)
    gmsh.model.occ.addBox(0, 0, 0, 20, width, HEIGHT)
"""
_LINK = examples.path_of("link").read_text(encoding="utf-8")
# A hand calculation: the pin's shear is 62.77 MPa, against 70.
HAND = "format = 1\n" + _LINK[_LINK.index("[forces]") : _LINK.index("[checks]")]


def write(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text, encoding="utf-8")


def write_bar(name="bar", fault=None, width=10):
    parameters = f"width = {width}" + (f', fault = "{fault}"' if fault else "")
    write(f"studies/{name}.toml", BAR.replace("width = 10", parameters))
    write("studies/bar.py", BAR_SCRIPT)
    write("studies/sizes/section.py", "HEIGHT = 10\n")


def edit(path, old, new):
    text = Path(path).read_text(encoding="utf-8")
    assert old in text
    write(path, text.replace(old, new))


def summary(folder):
    return json.loads(Path(folder, "summary.json").read_bytes())


def rows(folder="results"):
    with Path(folder, "results.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def builds():
    """The process of each time that gmsh built the bar."""
    log = Path("builds.log")
    return [int(line) for line in log.read_text().split()] if log.exists() else []


def start(*arguments):
    command = [sys.executable, "-m", "bogiefem", *arguments]
    # A background job ignores Ctrl-C, and hands that down to what it starts.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        return subprocess.Popen(command, stdout=subprocess.DEVNULL)
    finally:
        signal.signal(signal.SIGINT, before)


def wait_until(condition, patience=300):
    deadline = time.monotonic() + patience
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
