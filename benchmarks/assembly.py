"""The time and memory of one mesh of 20 bodies with a million unknowns."""

import json
import tempfile
from pathlib import Path

import tomlkit
from verdicts import REPOSITORY, timed

COUNT, LENGTH, SIDE, SIZE = 20, 60, 60, 4.6
SCRIPT = f"""import gmsh
def build():
    for n in range({COUNT}):
        gmsh.model.occ.addBox({LENGTH} * n, 0, 0, {LENGTH}, {SIDE}, {SIDE})
"""


def study(kinds: list[str]) -> dict[str, object]:
    """A row of blocks under compression, whose joints are of these kinds in turn."""
    faces = {
        f"{end}_{n}": {"body": f"block_{n}", "plane": {"x": LENGTH * (n + index)}}
        for n in range(COUNT)
        for index, end in enumerate(("start", "end"))
    }
    joints = [
        {"name": str(n), "kind": kind, "between": [f"end_{n}", f"start_{n + 1}"]}
        | ({"stiffness": [1e6] * 6} if kind == "spring" else {})
        for n, kind in zip(range(COUNT - 1), kinds * COUNT, strict=False)
    ]
    push = {"on": f"end_{COUNT - 1}", "kind": "pressure", "pressure": 10}
    return {
        "format": 1,
        "part": {"kind": "script", "file": "blocks.py"},
        "material": {"grade": "S355"},
        "bodies": [{"name": f"block_{n}", "solid": n + 1} for n in range(COUNT)],
        "faces": faces,
        "connections": joints,
        "supports": [{"on": "start_0", "kind": "held"}],
        "cases": [{"name": "pushed", "loads": [push]}],
        "mesh": {"size": SIZE, "refine": False},
    }


def main() -> None:
    print("| connections | unknowns | s | GB |\n|---|--:|--:|--:|")
    for kinds in (["bonded", "spring"], ["bonded", "spring", "contact"]):
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            (folder / "blocks.py").write_text(SCRIPT, encoding="utf-8")
            (folder / "blocks.toml").write_text(tomlkit.dumps(study(kinds)), encoding="utf-8")
            timing = timed(REPOSITORY / "src", folder / "blocks.toml", folder)
            summary = json.loads((folder / "result" / "summary.json").read_bytes())
        figures = f"{summary['mesh']['dofs']} | {timing.seconds:.0f} | {timing.gigabytes:.1f}"
        print(f"| {', '.join(kinds)} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
