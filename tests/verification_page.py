"""A pytest plugin: the `verify` fixture, and `--write-page`, which makes docs/verification.md."""

import inspect
import itertools
import json
from pathlib import Path

import pytest

_PREFACE = """\
# Verification

`make verification-page` writes this page from the tests in `tests/verification`, which
`make test` and `make verify` run. Each case is a whole run through the public interface, with the
default refinement unless it says otherwise. The NAFEMS figures and the fits of stress concentration
factors are second-hand, from public sources that quote them.

*Off by* is bogiefem's value against the reference. Where a row gives bogiefem's own *estimate* of
its error, the reference is exact and the test also requires the true error to lie within it.
"""
_HEAD = (
    "| quantity | reference | bogiefem | off by | allowed | estimate |\n|---|--:|--:|--:|--:|--:|"
)


def pytest_addoption(parser):
    parser.addoption("--write-page", type=Path, help="write the verified figures to this file")
    parser.addoption("--family-seed", type=int, help="draw the notched members from this seed")


def pytest_configure(config):
    if config.getoption("--write-page") and not hasattr(config, "workerinput"):
        config.pluginmanager.register(_Page(config.getoption("--write-page")))


@pytest.fixture
def record_row(request, record_property):
    """Records a row of the test's table on the page, whose first two lines are `head`."""

    def record(head, cells):
        place = request.node.path.name, request.function.__code__.co_firstlineno
        row = "| " + " | ".join(cells) + " |"
        record_property("row", json.dumps([place, inspect.getdoc(request.function), head, row]))
        return row

    return record


@pytest.fixture
def verify(record_row):
    """Asserts one figure and records it. A test's docstring gives its title, source and reasons."""

    def compare(quantity, value, reference, *, within, estimate=None):
        off = float(value / reference - 1)
        shown = "" if estimate is None else _percent(estimate)
        cells = quantity, f"{reference:.5g}", f"{value:.5g}", _percent(off, "+"), _percent(within)
        row = record_row(_HEAD, [*cells, shown])
        assert abs(off) <= within, row
        assert estimate is None or abs(reference / value - 1) <= estimate, row

    return compare


def _percent(share, sign=""):
    return f"{round(100 * share, 2) + 0.0:{sign}g} %".replace("-", "−")


class _Page:
    def __init__(self, path):
        self._path, self._rows = path, {}

    def pytest_runtest_logreport(self, report):
        rows = [json.loads(value) for key, value in report.user_properties if key == "row"]
        self._rows[report.nodeid] = rows

    def pytest_sessionfinish(self, exitstatus, session):
        skipped = session.config.pluginmanager.getplugin("terminalreporter").stats.get("skipped")
        if exitstatus or skipped:
            print(f"\n{self._path} is left as it was: a case failed or was skipped.")
            return
        rows = [row for _, of_test in sorted(self._rows.items()) for row in of_test]
        parts = [_PREFACE]
        for (_, text, head), group in itertools.groupby(
            sorted(rows, key=lambda r: r[0]), lambda r: r[:3]
        ):
            title, _, reasons = text.partition("\n\n")
            table = "\n".join(row for *_, row in group)
            parts.append(f"## {title.rstrip('.')}\n\n{reasons}\n\n{head}\n{table}\n")
        self._path.write_text("\n".join(parts), encoding="utf-8")
