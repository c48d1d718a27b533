"""Times whole commands on the shipped examples, start-up included."""

import sys
import tempfile
from pathlib import Path

from measuring import measure

COMMANDS = {"--help": 7, "calc axle-beam.toml": 7, "demo --fresh": 1}  # with their runs


def main() -> None:
    program = [sys.executable, "-m", "bogiefem"]
    with tempfile.TemporaryDirectory() as folder:
        measure([*program, "init", "axle-beam"], Path(folder), limit=60, runs=1)
        print("| command | runs | median, s | memory, GB |\n|---|--:|--:|--:|")
        for arguments, runs in COMMANDS.items():
            timing = measure([*program, *arguments.split()], Path(folder), 3600, runs)
            figures = f"{timing.runs} | {timing.seconds:.3g} | {timing.gigabytes:.2f}"
            print(f"| `bogiefem {arguments}` | {figures} |", flush=True)


if __name__ == "__main__":
    main()
