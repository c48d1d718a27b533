"""What twelve channels of a load history add to a run of the bogie frame."""

import argparse
import json
import tempfile
import tomllib
from pathlib import Path

import numpy as np
import tomlkit
from scipy.signal import butter, sosfilt
from verdicts import REPOSITORY, timed

EXAMPLES = REPOSITORY / "src" / "bogiefem" / "examples"
RATE, CUTOFF = 1000, 50  # Hz


def study(folder: Path, samples: int, cutoff: float) -> dict[str, object]:
    """The frame with its plain cycles and unit cases, and with the history if it has samples."""
    plain, found = (
        tomllib.loads((EXAMPLES / f"{name}.toml").read_text(encoding="utf-8"))
        for name in ("bogie-frame", "bogie-frame-history")
    )
    channels = found["checks"]["fatigue"]["histories"][0]["channels"]
    found["checks"] = plain["checks"]
    found["mesh"]["max_unknowns"] = 700_000
    if not samples:
        return found
    rng, columns = np.random.default_rng(0), {"time [s]": np.arange(samples) / RATE}
    for name, channel in channels.items():
        (rms, unit), signal = channel.pop("noise")["rms"].split(), rng.normal(size=samples)
        if cutoff < RATE / 2:
            signal = sosfilt(butter(4, cutoff, fs=RATE, output="sos"), signal)
        columns[f"{name} [{unit}]"] = float(rms) * signal / signal.std()
    heading, values = ",".join(columns), np.column_stack(list(columns.values()))
    np.savetxt(folder / "run.csv", values, "%.9g", ",", header=heading, comments="")
    repeats = 1e8 / (cutoff * samples / RATE)  # about as much damage as the plain cycles do
    history = {"name": "run", "file": "run.csv", "repeats": repeats, "channels": channels}
    found["checks"]["fatigue"]["histories"] = [history]
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=float, nargs="+", default=[0, 1e6, 1e7])
    parser.add_argument("--cutoff", type=float, default=CUTOFF, help="Hz; 500 is white noise")
    options = parser.parse_args()
    print("| samples | unknowns of the last mesh | s | of that in fatigue | GB | GB on one mesh |")
    print("|--:|--:|--:|--:|--:|--:|")
    for samples in map(int, options.samples):
        with tempfile.TemporaryDirectory() as scratch:
            folder, path = Path(scratch), Path(scratch) / "frame.toml"
            path.write_text(tomlkit.dumps(study(folder, samples, options.cutoff)), encoding="utf-8")
            # The solver's memory depends on the meshes far more, and they depend on the history.
            one_mesh = timed(REPOSITORY / "src", path, folder / "one", "--set", "mesh.refine=false")
            timing = timed(REPOSITORY / "src", path, folder)
            summary = json.loads((folder / "result" / "summary.json").read_bytes())
        seconds = f"{timing.seconds:.0f} | {summary['timings_s']['fatigue']:.0f}"
        memory = f"{timing.gigabytes:.1f} | {one_mesh.gigabytes:.1f}"
        print(f"| {samples} | {summary['mesh']['dofs']} | {seconds} | {memory} |", flush=True)


if __name__ == "__main__":
    main()
