"""Times bogiefem and its peers from the same mesh to nodal stresses, each as a whole process."""

import argparse
import os
import sys
import tempfile
from pathlib import Path

import numpy as np
from measuring import measure
from problems import PROBLEMS, write
from solvers import calculix_files

HERE = Path(__file__).parent
SOLVERS = {
    "bogiefem": ["with_bogiefem.py"],
    "CalculiX": [],
    "NGSolve, Cholesky": ["with_ngsolve.py", "cholesky"],
    "NGSolve, BDDC": ["with_ngsolve.py", "bddc"],
    "scikit-fem": ["with_skfem.py"],
}
_AGREEMENT = {"displacement": 1e-4, "stress": 0.05}  # each program has its own way to the nodes


def command_of(solver: str, cases: int) -> list[str]:
    if solver == "CalculiX":
        return ["env", f"OMP_NUM_THREADS={os.cpu_count()}", "ccx", "deck"]
    script, *rest = SOLVERS[solver]
    return [sys.executable, str(HERE / "solvers" / script), str(cases), f"{solver}.npz", *rest]


def answer_of(solver: str, folder: Path) -> dict[str, np.ndarray]:
    if solver == "CalculiX":
        return calculix_files.read_answer(folder)
    return dict(np.load(folder / f"{solver}.npz"))


def difference(theirs: np.ndarray, ours: np.ndarray) -> float:
    """Relative, as a root mean square over the nodes that they give."""
    return float(np.linalg.norm(theirs - ours[: len(theirs)]) / np.linalg.norm(ours[: len(theirs)]))


def compare(problems: list[str], solvers: list[str], limit: float, folder: Path) -> None:
    print(f"| model | unknowns | cases | {' | '.join(solvers)} |\n|---|--:|--:|", end="")
    print("--:|" * len(solvers))
    too_slow, differences = set(), {}
    for name in problems:
        write(name, folder)
        unknowns = np.load(folder / "problem.npz")["nodes"].size
        for cases in (1, 12):
            # What ran out of time is not tried on a model with more unknowns and cases.
            slow = {solver for solver, n, c in too_slow if n <= unknowns and c <= cases}
            commands = {s: command_of(s, cases) for s in solvers if s not in slow}
            if "CalculiX" in commands:
                calculix_files.write_deck(folder, cases)
            cells, ours = dict.fromkeys(solvers, "not run"), {}
            for solver, timing in measure(commands, folder, limit, runs=5).items():
                if timing is None:
                    too_slow.add((solver, unknowns, cases))
                    cells[solver] = f"over {limit:g} s"
                    continue
                cells[solver] = f"{timing.seconds:.1f} s, {timing.gigabytes:.2f} GB"
                answer = answer_of(solver, folder)
                ours = ours or answer
                for field, values in answer.items():
                    off = difference(values, ours[field])
                    differences[solver, field] = max(off, differences.get((solver, field), 0))
            print(f"| {name} | {unknowns} | {cases} | {' | '.join(cells.values())} |", flush=True)
    for (solver, field), off in differences.items():
        if solver != solvers[0]:
            print(f"{solver}: the {field} differs by up to {off:.1e}.")
    if any(off > _AGREEMENT[field] for (_, field), off in differences.items()):
        sys.exit("The answers do not agree.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--model", action="append", choices=PROBLEMS, help="default: all")
    parser.add_argument("--peer", action="append", choices=SOLVERS, help="default: all")
    parser.add_argument("--limit", type=float, default=60, help="seconds for one run")
    given = parser.parse_args()
    solvers = list(dict.fromkeys(["bogiefem", *(given.peer or SOLVERS)]))
    with tempfile.TemporaryDirectory() as folder:
        compare(given.model or list(PROBLEMS), solvers, given.limit, Path(folder))


if __name__ == "__main__":
    main()
