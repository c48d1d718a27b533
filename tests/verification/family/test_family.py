"""bogiefem's stated errors and verdicts, on members that it was not tuned on."""

import os

import pytest
from verification.family import collapse
from verification.family.figures import figures
from verification.family.members import REPORTED_SEED, draw
from verification.family.runs import HEAD, run_all


@pytest.mark.slow
def test_notched_family(request, record_row, monkeypatch):
    """A family of notched members, drawn at random.

    Bars, plates, tubes and shafts have U grooves, V notches, slots, shoulders and shallow arcs,
    under tension, bending, torsion, inner pressure and mixtures. The seed is one that bogiefem was
    not tuned on. Half of the members are 0.5 to 8 % over the allowable, so a pass is wrong; the
    sound ones use 50 to 95 % of it.

    A rounded member's reference is the peak of a plane-strain or axisymmetric model on scikit-fem,
    which is converged to 0.1 % and checked against Neuber's and Lamé's solutions. Root radii go
    down to 1 % of the wall in slices and sectors, 4 % in bent shafts and tubes, and 15 % in twisted
    ones. A sharp member is modelled whole and run with `singular = "structural"`. Its reference is
    statics on the net section, a lower bound: the structural stress plus its error must reach it.

    There must be no wrong pass, 95 % must lie within their stated error, no sound rounded member
    may fail, and no structural stress may be over twice that of statics.
    """
    seed = request.config.getoption("--family-seed")
    members = draw(REPORTED_SEED if seed is None else seed)
    # The shares are of the whole family, so it is one test, which takes as many cores as `-n` does.
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    outcomes = run_all(members, int(os.environ.get("PYTEST_XDIST_WORKER_COUNT", 1)))
    print(HEAD, *outcomes, sep="\n")
    for row in figures(outcomes):
        record_row("| | rounded | sharp |\n|---|--:|--:|", row)

    def numbers(is_found):
        return [each.member.number for each in outcomes if is_found(each)]

    assert not numbers(lambda each: each.is_wrong_pass)
    assert len(numbers(lambda each: each.is_within_error)) >= 0.95 * len(members)
    assert not numbers(lambda each: each.is_wrong_fail)
    assert not numbers(lambda each: each.member.is_sharp and each.stress > 2 * each.reference)


@pytest.mark.slow
def test_limit_loads(request, record_row, monkeypatch):
    """Limit load: members of the family.

    The sharp shafts and tubes are twisted, and collapse at (2π/3)·(a³ − b³)·Re/√3 of their net
    section. The slices with one notch are pulled through the middle of their ligament, and collapse
    at (2/√3)·Re times its area. The meshes are kept under 100 000 unknowns. There must be no wrong
    pass and no wrong fail, and every true factor must lie within the stated error.
    """
    seed = request.config.getoption("--family-seed")
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    members = list(collapse.variants(REPORTED_SEED if seed is None else seed))
    found = run_all(members, int(os.environ.get("PYTEST_XDIST_WORKER_COUNT", 1)), collapse.run)
    head = "| member | exact | found | off | stated error | verdict |\n|---|--:|--:|--:|--:|---|"
    for member, (factor, error, verdict) in zip(members, found, strict=True):
        exact = collapse.SAFETY_FACTOR / member.utilisation
        off, stated = f"{100 * (factor / exact - 1):+.1f} %", f"{100 * error:.1f} %"
        print(
            row := record_row(
                head, [str(member), f"{exact:.3f}", f"{factor:.3f}", off, stated, verdict]
            )
        )
        assert verdict != ("pass" if member.utilisation > 1 else "fail"), row
        assert abs(factor / exact - 1) <= error, row
