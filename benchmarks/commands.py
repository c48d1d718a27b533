"""Times whole commands on the shipped examples, start-up included."""

import subprocess
import sys
import tempfile
from pathlib import Path

from measuring import measure

COMMANDS = ("--help", "calc axle-beam.toml", "run axle-beam.toml --fresh", "demo --fresh")


def main() -> None:
    program = [sys.executable, "-m", "bogiefem"]
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([*program, "init", "axle-beam"], cwd=folder, check=True, capture_output=True)
        commands = {arguments: [*program, *arguments.split()] for arguments in COMMANDS}
        print("| command | runs | median, s | memory, GB |\n|---|--:|--:|--:|")
        for arguments, timing in measure(commands, Path(folder), limit=3600, runs=7).items():
            figures = f"{timing.runs} | {timing.seconds:.3g} | {timing.gigabytes:.2f}"
            print(f"| `bogiefem {arguments}` | {figures} |", flush=True)


if __name__ == "__main__":
    main()
