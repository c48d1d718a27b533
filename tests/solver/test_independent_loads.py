import numpy as np
import pytest
from helpers import STEEL, block_mesh

from bogiefem.loadcases.building import build_model
from bogiefem.loadcases.cases import Case, Loading
from bogiefem.loadcases.loads import Acceleration, Force, Moment
from bogiefem.loadcases.supports import Displacement, Elastic, Fixed
from bogiefem.solver import independent_loads
from bogiefem.solver.statics import solve
from bogiefem.solver.supported import assemble


def model_of(supports, count):
    """Five independent loads of very different sizes, and two cases that are nearly alike."""
    sizes = np.random.default_rng(0).uniform(-1, 1, (count, 5)) * [1e4, 100, 100, 1e4, 1]
    sizes[1] = sizes[0] * [1, 1 + 1e-7, 1, 1, 1]
    cases = tuple(
        Case(
            name=str(number),
            loads=(
                Force(on="x1", force=(x, y, z)),
                Moment(on="x1", moment=(torque, 0, 0)),
                Acceleration(acceleration=(0, 0, fall)),
            ),
        )
        for number, (x, y, z, torque, fall) in enumerate(sizes.tolist())
    )
    return build_model(block_mesh(), [STEEL], Loading(supports, cases))


@pytest.mark.parametrize(
    ("supports", "count", "solved"),
    [
        ((Fixed(on="x0"),), 200, 5),
        ((Fixed(on="x0"), Elastic(on="z0", stiffness=500)), 14, 5),
        ((Fixed(on="x0"), Displacement(on="x1", z=0.1)), 14, 14),
    ],
)
def test_a_solve_for_each_independent_load_gives_every_case(monkeypatch, supports, count, solved):
    counts = []
    monkeypatch.setattr(
        independent_loads, "solve", lambda m, k: counts.append(len(m.case_names)) or solve(m, k)
    )
    model = model_of(supports, count)
    summed = independent_loads.solve_cases(model, assemble(model))
    assert counts in ([solved], [solved + 1])  # rounding in the two alike may cost one more
    for case, alone in zip(summed.cases, solve(model, assemble(model)).cases, strict=True):
        assert case.name == alone.name
        largest = np.abs(alone.displacement).max()
        assert np.abs(case.displacement - alone.displacement).max() < 1e-7 * largest
        for face, reaction in alone.balance.reactions.items():
            assert case.balance.reactions[face] == pytest.approx(reaction, rel=1e-6, abs=0.01)
