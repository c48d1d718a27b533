"""Times whole runs from study to report, side by side with the first release."""

import argparse
import io
import json
import statistics
import subprocess
import sys
import tarfile
import tempfile
from collections import defaultdict
from pathlib import Path

from measuring import Timing, measure

REPOSITORY = Path(__file__).parents[1]
RELEASE = "4199c55"
# Each example, and a change of its loads alone.
EXAMPLES = {
    "axle-beam": "forces.lateral_ratio=0.7",
    "link": "forces.adhesion=0.3",
    "pallet": "forces.adhesion=0.25",
}
FRAME = REPOSITORY / "benchmarks" / "frame" / "frame.toml"
LIMIT = 900  # s


def release_in(folder: Path) -> Path:
    archive = subprocess.check_output(["git", "archive", RELEASE, "src"], cwd=REPOSITORY)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder / "src"


def command(source: Path, study: Path, folder: Path, *options: str) -> list[str]:
    """The mesh cache and the result are in the folder."""
    settings = [f"PYTHONPATH={source}", f"BOGIEFEM_CACHE={folder / 'cache'}"]
    run = [sys.executable, "-m", "bogiefem", "run", str(study), "-o", str(folder / "result")]
    return ["env", *settings, *run, *options]


def timed(source: Path, study: Path, folder: Path, *options: str) -> Timing:
    folder.mkdir(parents=True, exist_ok=True)
    timing = measure({"run": command(source, study, folder, *options)}, folder, LIMIT, 1)["run"]
    return timing or sys.exit(f"{study.name} took more than {LIMIT} s.")


def peaks(folder: Path) -> list[tuple[float, float]]:
    cases = json.loads((folder / "result" / "summary.json").read_text(encoding="utf-8"))["cases"]
    return [(case["peak_von_mises_mpa"], case["peak_error"]) for case in cases]


def megabytes(folder: Path) -> float:
    return sum(file.stat().st_size for file in (folder / "result").iterdir()) / 1e6


def compare(name: str, sources: dict[str, Path], folder: Path, rounds: int) -> list[float]:
    """Prints an example's row. Returns the times of the release and of now [s]."""
    studies = {
        key: path / "bogiefem" / "examples" / f"{name}.toml" for key, path in sources.items()
    }
    for key, source in sources.items():  # so that Numba has compiled its loops
        run = command(source, studies[key], folder / "warm", "--set", "mesh.refine=false")
        subprocess.run([*run, "--no-report"], capture_output=True, check=False)  # any verdict
    times = defaultdict[str, list[float]](list)
    for number in range(rounds):
        old, new = places = [folder / f"{key}-{number}" for key in sources]
        for (key, source), place in zip(sources.items(), places, strict=True):
            times[key].append(timed(source, studies[key], place).seconds)
        pairs = zip(peaks(old), peaks(new), strict=True)
        apart = max(abs(b / a - 1) / (a_error + b_error) for (a, a_error), (b, b_error) in pairs)
        sizes = f"{megabytes(old):.0f} → {megabytes(new):.0f}"
        again = timed(sources["now"], studies["now"], new, "--set", EXAMPLES[name])
        times["again"].append(again.seconds)
    before, now, changed = map(statistics.median, times.values())
    figures = (
        f"{before:.0f} | {now:.0f} | {before / now:.2f} | {changed:.0f} | {apart:.0%} | {sizes}"
    )
    print(f"| {name} | {figures} |", flush=True)
    return [before, now]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=1, help="of which the median is taken")
    rounds = parser.parse_args().rounds
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        sources = {"release": release_in(folder), "now": REPOSITORY / "src"}
        print(
            f"| study | {RELEASE}, s | now, s | times as fast | other loads, s "
            "| peaks differ by, of their errors | folder, MB |\n|---|--:|--:|--:|--:|--:|--:|"
        )
        rows = [compare(name, sources, folder / name, rounds) for name in EXAMPLES]
        before, now = map(sum, zip(*rows, strict=True))
        print(f"| together | {before:.0f} | {now:.0f} | {before / now:.2f} | | | |\n", flush=True)
        frame = timed(sources["now"], FRAME, folder / "frame")
        print(f"The welded frame: {frame.seconds:.0f} s and {frame.gigabytes:.1f} GB.")


if __name__ == "__main__":
    main()
