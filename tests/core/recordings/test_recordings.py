"""Files of channels: the ways in which they are written, and what is wrong with them."""

import sys

import numpy as np
import openpyxl
import pytest
import pyuff
import rpc3

from bogiefem.core.errors import InputError
from bogiefem.core.recordings import recording, tabular
from bogiefem.core.recordings.files import read_recording
from bogiefem.core.spreadsheets.source import TableOptions

WANTED = {"pull": "N", "Tíha": "g"}
PULL, WEIGHT = np.random.default_rng(0).normal(size=(2, 300)).round(4)
HEADINGS = ["Time [ms]", "pull [kN]", "speed [km/h]", "tíha [m/s²]"]
ROWS = [[2 * n, *values] for n, values in enumerate(zip(PULL, 0 * PULL, WEIGHT, strict=True))]


@pytest.fixture(autouse=True)
def _small_blocks(monkeypatch):
    monkeypatch.setattr(tabular, "_FIRST_BYTES", 900)
    monkeypatch.setattr(tabular, "_FURTHER_BYTES", 700)


def read(path, wanted=WANTED, **options):
    return read_recording(path, TableOptions(**options), wanted)


def lines(delimiter=","):
    return [delimiter.join(map(str, row)) for row in (HEADINGS, *ROWS)]


def saved(folder, rows, end="\n", encoding="utf-8"):
    (folder / "run.csv").write_bytes((end.join(rows) + end).encode(encoding))
    return folder / "run.csv"


def assert_whole(found, tolerance=1e-6):
    assert found.values["pull"] == pytest.approx(1000 * PULL, abs=1000 * tolerance)
    assert found.values["Tíha"] == pytest.approx(WEIGHT / 9.81, abs=tolerance)
    assert (found.step, found.unused) == (pytest.approx(0.002), ["speed"])


SPELLINGS = {
    "plain": (lines(),),
    "Windows": (lines(), "\r\n", "utf-8-sig"),
    "doubled returns": (lines(), "\r\r\n"),
    "old Mac": (lines(), "\r"),
    "Unicode text": (lines("\t"), "\r\n", "utf-16"),
    "German": ([line.replace(".", ",") for line in lines(";")], "\r\n", "cp1252"),
    "quoted": (['"' + line.replace(".", ",") + '"' for line in lines('","')],),
    "with a title": (["Run 7", "", *lines()],),
    "a row of units": (["Time,pull,speed,tíha", "ms,kN,km/h,m/s^2", *lines()[1:]],),
    "dashes for units": ([lines()[0], "ms,-,-,-", *lines()[1:]],),
    "NumPy": (["# " + lines()[0], *lines()[1:]],),
    "pandas": ([f"{n - 1 if n else ''},{line}" for n, line in enumerate(lines())],),
    "closing delimiters": ([f"{line};" for line in lines(";")],),
    "paged": ([*lines()[:200], "", lines()[0], *lines()[200:], "", ""],),
    "true minus signs": ([line.replace("-", "−") for line in lines()],),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_text_files(spelling, tmp_path):
    assert_whole(read(saved(tmp_path, *SPELLINGS[spelling])))


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in (HEADINGS, *ROWS):
        book.active.append(row)
    book.save(tmp_path / "run.xlsx")
    assert_whole(read(tmp_path / "run.xlsx"))


@pytest.mark.parametrize("row", [10, 250])
@pytest.mark.parametrize(
    ("written", "message"),
    [
        ("{t},,0,1", r"cell B{row} .pull.: it is empty"),
        ("{t},1,0", r"cell D{row} .tíha.: it is empty"),
        ("{t},NaN,0,1", r"cell B{row} .pull.: 'NaN' is no value"),
        ("{t},1,0,-inf", r"cell D{row} .tíha.: '-inf' is no value"),
        ("{t},9.9e37,0,1", r"cell B{row} .* missing"),
        ("{t},#N/A,0,1", r"cell B{row} .* an error"),
        ("{t},1,5,0,1", r"cell E{row}"),
        ("{t},3 mm,0,1", r"cell B{row} .* in mm, which cannot be converted"),
        ("", r"row {next}: the time goes from .* usual step is 2"),
        ("0,1,0,1", r"row {row}: .* must advance"),
    ],
)
def test_a_bad_row_is_named(row, written, message, tmp_path):
    rows = lines()
    rows[row - 1] = written.format(t=2 * (row - 2))
    with pytest.raises(InputError, match=message.format(row=row, next=row + 1)):
        read(saved(tmp_path, rows))


@pytest.mark.parametrize(
    ("wanted", "message"),
    [
        ({"pul": "N"}, "no channel 'pul'. Did you mean 'pull'"),
        ({"pull": "mm"}, r"\(pull\): it is in kN, which cannot be converted to the mm"),
        ({"pull": "g"}, "cannot be converted"),
        ({"pull": ""}, "Give `per` its unit"),
    ],
)
def test_a_wrong_channel_is_named(wanted, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read(saved(tmp_path, lines()), wanted)


@pytest.mark.parametrize(
    ("rows", "end", "message"),
    [
        (lines(" "), "\n", "blanks part its columns"),
        ([lines()[0], "2027-01-02 10:00:00,1,0,1"], "\n", "list that column under `ignore`"),
        (["\n".join(lines())], "\n\0\0", "writing broke off"),
    ],
)
def test_a_file_that_is_no_such_table(rows, end, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read(saved(tmp_path, rows, end))


def test_without_times_an_empty_row_is_a_gap(tmp_path):
    assert read(saved(tmp_path, ["pull [N]", "1", "2", ""]), {"pull": "N"}).step is None
    with pytest.raises(InputError, match="row 3 has no values"):
        read(saved(tmp_path, ["pull [N]", "1", '""', "2"]), {"pull": "N"})


@pytest.mark.parametrize("rate", [300, 800, 1024])
def test_rounded_times_are_no_gaps(rate, tmp_path):
    rows = ["t [s],pull [N]", *(f"{n / rate:.3f},{n % 7}" for n in range(900))]
    assert read(saved(tmp_path, rows), {"pull": "N"}).step == pytest.approx(1 / rate, rel=0.001)


def test_the_limit_on_samples(tmp_path, monkeypatch):
    assert min(recording.MOST_SAMPLES, recording.MOST_VALUES / 12) > 4 * 3600 * 1000
    monkeypatch.setattr(recording, "MOST_SAMPLES", 299)
    with pytest.raises(InputError, match="over 299 samples"):
        read(saved(tmp_path, lines()))


CHANNELS = [("pull", "kN", PULL), ("speed", "km/h", 0 * PULL), ("Tíha", "m/s^2", WEIGHT)]


def rpc_file(folder, datatype=float):
    channels = [rpc3.Channel(name, unit, 0.002, values) for name, unit, values in CHANNELS]
    rpc3.write(str(folder / "run.rsp"), channels, datatype=datatype)
    return folder / "run.rsp"


def uff_file(folder, binary=0, **last):
    common = {"type": 58, "binary": binary, "func_type": 1, "rsp_node": 1, "rsp_dir": 1}
    common |= {"ref_node": 0, "ref_dir": 0, "abscissa_spacing": 1, "abscissa_spec_data_type": 17}
    common |= {"ordinate_spec_data_type": 0, "orddenom_spec_data_type": 0}
    common |= {"rsp_ent_name": "NONE", "ref_ent_name": "NONE"}
    sets = [
        common
        | {
            "id1": name,
            "ordinate_axis_units_lab": unit,
            "data": values,
            "x": 0.002 * np.arange(300),
        }
        for name, unit, values in CHANNELS
    ]
    pyuff.UFF(str(folder / "run.uff")).write_sets([*sets[:2], sets[2] | last])
    return folder / "run.uff"


@pytest.mark.parametrize("datatype", [float, int])
def test_rpc_iii(datatype, tmp_path):
    assert_whole(read(rpc_file(tmp_path, datatype)), 1e-6 if datatype is float else 2e-4)


def test_nan_in_rpc_iii(tmp_path):
    path, nan = rpc_file(tmp_path), np.float32("nan").tobytes()
    path.write_bytes(path.read_bytes().replace(np.float32(PULL[4]).tobytes(), nan))
    with pytest.raises(InputError, match="channel 'pull': sample 5 is nan"):
        read(path)


@pytest.mark.parametrize("binary", [0, 1])
def test_uff_58(binary, tmp_path):
    assert_whole(read(uff_file(tmp_path, binary)))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"data": np.r_[WEIGHT[:9], 9.9e37, WEIGHT[10:]]}, "channel 'Tíha': sample 10 is 9.9e"),
        ({"x": 0.001 * np.arange(300)}, "not sampled at the same times"),
        ({"data": WEIGHT + 1j}, "complex"),
        ({"func_type": 4}, "no channel 'Tíha'"),
        ({"ordinate_axis_units_lab": "NONE"}, "channel 'Tíha': it has no unit"),
    ],
)
def test_a_wrong_data_set(change, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read(uff_file(tmp_path, **change))


@pytest.mark.parametrize(("write", "library"), [(rpc_file, "rpc3"), (uff_file, "pyuff")])
def test_a_file_that_is_cut_short_or_lacks_its_library(write, library, tmp_path, monkeypatch):
    path = write(tmp_path)
    path.write_bytes(path.read_bytes()[:-500])
    with pytest.raises(InputError, match=r"truncated|no channel"):
        read(path)
    monkeypatch.setitem(sys.modules, library, None)
    with pytest.raises(InputError, match=r"bogiefem\[histories\]"):
        read(path)
