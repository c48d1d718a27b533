"""Times whole commands, start-up included, and records their peak memory. Run by `make bench`."""

import os
import statistics
import subprocess
import sys
import tempfile
import time

COMMANDS = {
    ("--help",): 7,  # how many runs the median is taken of
    ("calc", "axle-beam.toml"): 7,
    ("run", "link.toml"): 3,
    ("run", "pallet.toml"): 3,
    ("run", "axle-beam.toml"): 1,
    ("demo",): 3,
}


def measure(arguments: tuple[str, ...], folder: str) -> tuple[float, float]:
    """Seconds, and GB in the largest process."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "bogiefem", *arguments]
    child = subprocess.Popen(
        command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(child.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        sys.exit(f"bogiefem {' '.join(arguments)} did not reach a verdict")
    bytes_per_unit = 1 if sys.platform == "darwin" else 1024
    return time.perf_counter() - start, usage.ru_maxrss * bytes_per_unit / 1e9


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name in ("axle-beam", "link", "pallet"):
            measure(("init", name), folder)
        print("| command | runs | median, s | memory, GB |\n|---|---|---|---|")
        for arguments, runs in COMMANDS.items():
            seconds, memory = zip(*(measure(arguments, folder) for _ in range(runs)), strict=True)
            figures = f"{runs} | {statistics.median(seconds):.3g} | {max(memory):.2f}"
            print(f"| `bogiefem {' '.join(arguments)}` | {figures} |", flush=True)


if __name__ == "__main__":
    main()
