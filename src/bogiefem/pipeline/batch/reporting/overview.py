"""The files about a whole batch: batch.json, results.csv, index.html and a sweep's plots."""

import contextlib
import json
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from bogiefem.core.charts import Chart
from bogiefem.core.errors import InputError
from bogiefem.pipeline.batch.outcome import Outcome
from bogiefem.pipeline.batch.reporting import table
from bogiefem.pipeline.batch.reporting.table import Row
from bogiefem.results.folder import REPORT, SUMMARY, require_usable
from bogiefem.runtime.atomic_writes import write_whole

INDEX, CSV, _RECORD = "index.html", "results.csv", "batch.json"
_FORMAT = 1


def write(
    folder: Path, title: str, rows: Sequence[Row], charts: Mapping[str, Chart] | None = None
) -> None:
    """`charts` are by the name of their file. No file is replaced that we did not write."""
    charts = charts or {}
    require_usable(folder)
    earlier = read(folder)
    ours = [_RECORD, CSV, INDEX, *earlier["plots"]] if earlier else []
    for name in (_RECORD, CSV, INDEX, *charts):
        if name not in ours and (folder / name).exists():
            raise InputError(
                f"{folder / name} is not a result of bogiefem. Move it, or choose another folder."
            )
    for name in earlier["plots"] if earlier else ():
        if re.fullmatch(r"\w+\.png", name):
            with contextlib.suppress(OSError):
                (folder / name).unlink()
    plots = {name: chart.title for name, chart in charts.items()}
    record = {"format": _FORMAT, "written_by": "bogiefem", "title": title, "plots": plots}
    _write_tables(folder, record | {"rows": rows})
    for name, chart in charts.items():
        from bogiefem.views.plots import draw

        write_whole(folder / name, draw(chart, "png"))


def read(folder: Path) -> dict[str, Any] | None:
    try:
        record: dict[str, Any] = json.loads((folder / _RECORD).read_bytes())
        return record if (record["written_by"], record["format"]) == ("bogiefem", _FORMAT) else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def amend(outcome: Outcome) -> None:
    """When one study of an earlier batch runs again by itself, its row must not stay as it was."""
    place = outcome.job.folder.absolute()
    record = read(place.parent)
    for row in record["rows"] if record else ():
        if record and row["study"] == place.name:
            row.update(dict.fromkeys(row) | table.row_of(outcome) | {"study": place.name})
            _write_tables(place.parent, record)


def _write_tables(folder: Path, record: dict[str, Any]) -> None:
    rows = [{key: _for_json(cell) for key, cell in row.items()} for row in record["rows"]]
    write_whole(folder / _RECORD, json.dumps(record | {"rows": rows}, indent=1, default=str))
    write_whole(folder / CSV, table.as_csv(record["rows"]))
    write_whole(folder / INDEX, _page(folder, record))


def _for_json(cell: Any) -> Any:
    return None if cell == float("inf") else cell


def _page(folder: Path, record: dict[str, Any]) -> str:
    import jinja2

    def link(row: Row) -> str | None:
        if row["verdict"] == table.NOT_RUN:
            return None  # whatever is in its folder is from an earlier run
        name = REPORT if (folder / row["study"] / REPORT).exists() else SUMMARY
        return quote(f"{row['study']}/{name}", errors="replace")

    rows = record["rows"]
    titles = {row["title"] for row in rows if row["title"]}
    columns = table.filled_columns(rows, but=["title"] if len(titles) == 1 else [])
    text = Path(__file__).with_name("index.html.jinja").read_text(encoding="utf-8")
    template = jinja2.Environment(autoescape=True, trim_blocks=True).from_string(text)
    return template.render(
        record,
        columns=columns,
        headings=table.HEADINGS,
        numeric=[column for column in columns if table.is_numeric(rows, column)],
        counts=Counter(row["verdict"] for row in rows),
        shown=table.shown,
        link=link,
        csv=CSV,
    )
