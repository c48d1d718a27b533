"""Writes CalculiX's deck and reads its answer. Neither is timed."""

from pathlib import Path

import numpy as np


def write_deck(folder: Path, cases: int) -> None:
    problem = dict(np.load(folder / "problem.npz"))
    lines = ["*NODE"]
    lines += [f"{n},{x:.12g},{y:.12g},{z:.12g}" for n, (x, y, z) in enumerate(problem["nodes"], 1)]
    lines += ["*ELEMENT,TYPE=C3D10,ELSET=PART"]
    lines += [",".join(map(str, (n, *tet))) for n, tet in enumerate(problem["tets"] + 1, 1)]
    lines += ["*MATERIAL,NAME=STEEL", "*ELASTIC", "210000,0.3"]
    lines += ["*SOLID SECTION,ELSET=PART,MATERIAL=STEEL", "*BOUNDARY"]
    lines += [f"{node + 1},1,3" for node in problem["fixed"]]
    for loads in problem["forces"][:cases]:
        lines += ["*STEP", "*STATIC", "*CLOAD,OP=NEW"]
        for node, force in zip(problem["loaded"], loads, strict=True):
            lines += [f"{node + 1},{axis},{part:.10g}" for axis, part in enumerate(force, 1)]
        lines += ["*NODE FILE", "U", "*EL FILE", "S,NOE", "*END STEP"]
    (folder / "deck.inp").write_text("\n".join([*lines, ""]))


def read_answer(folder: Path) -> dict[str, np.ndarray]:
    """Of the last case."""
    text = (folder / "deck.frd").read_text()

    def last(name: str) -> np.ndarray:
        lines = text[text.rindex(f" -4  {name}") :].partition("\n -3")[0].splitlines()
        rows = (line for line in lines if line.startswith(" -1"))
        return np.array([[float(r[i : i + 12]) for i in range(13, len(r), 12)] for r in rows])

    return {"displacement": last("DISP"), "stress": last("STRESS")}
