"""`bogiefem baseline`."""

from pathlib import Path
from typing import Annotated

import typer

from bogiefem.core.errors import InputError, suggest


def baseline(
    results: Annotated[
        Path, typer.Argument(metavar="DIR", help="A result folder, or a folder of them.")
    ],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE")] = Path("baseline.json"),
    tolerance: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KIND=SHARE",
            help="How far a value may move, as in stress=5%. "
            "KIND is the `kind` of a check, as the baseline lists it under `tolerances`.",
        ),
    ] = None,
) -> None:
    """Store each check's value and limit, for `run --baseline`."""
    from bogiefem.pipeline.regression import baseline as stored
    from bogiefem.pipeline.regression.records import records_in, with_own_tolerances

    # Reading it first also keeps us from replacing a file that is no baseline.
    earlier = stored.read(output) if output.exists() and output.stat().st_size else None
    tolerances = earlier.tolerances if earlier else stored.Tolerances()
    shares = dict(_read_tolerance(text, list(tolerances.model_dump())) for text in tolerance or ())
    studies = records_in(results, output.parent)
    if earlier:
        studies = with_own_tolerances(studies, earlier.studies)
    stored.write(
        stored.Baseline(format=1, tolerances=tolerances.model_copy(update=shares), studies=studies),
        output,
    )
    print(f"Wrote {output}. Commit it, and give it to `bogiefem run --baseline`.")
    for name, record in studies.items():
        verdicts = [entry.verdict for entry in record.checks.values() if entry.verdict]
        known = sum(verdict != "pass" for verdict in verdicts)
        note = "; the rest now count as known" if known else ""
        print(f"  {name}: {len(verdicts) - known} of {len(verdicts)} checks pass{note}")
    for name in sorted(earlier.studies.keys() - studies.keys()) if earlier else ():
        print(f"  {name}: dropped, as it has no current result in {results}")


def _read_tolerance(text: str, kinds: list[str]) -> tuple[str, float]:
    from bogiefem.core import units

    kind, _, written = text.partition("=")
    if kind not in kinds:
        raise InputError(f"--tolerance {text}: write KIND=SHARE. {suggest(kind, kinds)}")
    try:
        share = units.convert(written, "")
    except ValueError:
        share = -1
    if not 0 <= share < 1:
        raise InputError(f"--tolerance {text}: give a share below 1, such as 0.05 or 5%.")
    return kind, share
