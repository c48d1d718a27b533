import numpy as np
import pytest
from helpers import STEEL, E, block_mesh, lever_mesh, mesh_of, study

from bogiefem import InputError, RunError
from bogiefem.loadcases.building import build_model
from bogiefem.loadcases.cases import Case, Loading
from bogiefem.loadcases.loads import Acceleration, Bearing, Force, Moment, Pressure
from bogiefem.loadcases.supports import Displacement, Elastic, Fixed, Pinned, Sliding
from bogiefem.solver import balance, statics
from bogiefem.solver.supported import assemble
from bogiefem.stresses.nodal.recovery import recover
from bogiefem.stresses.nodal.tensors import von_mises

PULL = Force(on="x1", force=(1000, 0, 0))
LEVER_SPRING = Elastic(on="end", stiffness=(0, 0, 50), swivel=True)


@pytest.fixture(params=["direct", "two-level CG"], autouse=True)
def method(request, monkeypatch):
    """Every test here holds for both solvers."""
    monkeypatch.setattr(statics, "DIRECT_BELOW", 10**9 if request.param == "direct" else 0)
    monkeypatch.setattr(statics, "_WORTH_FACTORISING", 0)
    return request.param


def solve_all(mesh, supports, cases):
    named = tuple(Case(name=f"case {i}", loads=loads) for i, loads in enumerate(cases))
    model = build_model(mesh, [STEEL], Loading(tuple(supports), named))
    return statics.solve(model, assemble(model))


def solve(mesh, supports, *loads):
    return solve_all(mesh, supports, [loads]).cases[0]


def mean_motion(mesh, case, face):
    return case.displacement[mesh.face(face).triangles[:, 3:]].mean(axis=(0, 1))


def test_the_method_asked_for_is_used(method):
    solution = solve_all(block_mesh(), [Fixed(on="x0")], [[PULL]])
    assert solution.method == method
    assert solution.iterations < 100


def test_a_clamp_reacts_with_force_and_moment_about_the_origin():
    case = solve(block_mesh(), [Fixed(on="x0")], Force(on="x1", force=(0, 0, -100)))
    assert case.balance.reactions["x0"] == pytest.approx([0, 0, 100, 500, -10_000, 0], abs=0.01)


def test_a_prescribed_displacement_stretches_a_bar_by_hookes_law():
    case = solve(block_mesh(), [Sliding(on="x0"), Displacement(on="x1", x=0.1)])
    force = E * 100 * 0.1 / 100
    assert (case.balance.reactions["x1"][0], case.balance.reactions["x0"][0]) == pytest.approx(
        (force, -force)
    )


def test_a_slender_bar_moved_at_its_tip_reacts_as_beam_theory_says():
    mesh = block_mesh((1000, 10, 10), 10)
    case = solve(mesh, [Fixed(on="x0"), Displacement(on="x1", z=10)])
    assert case.balance.reactions["x1"][2] == pytest.approx(
        3 * E * (10**4 / 12) * 10 / 1000**3, rel=0.01
    )


def test_supports_that_share_nodes_each_report_their_own_direction():
    supports = [Sliding(on="x0"), Sliding(on="y0"), Sliding(on="z0")]
    case = solve(block_mesh(), supports, PULL, Pressure(on="y1", pressure=2))
    forces = np.array([case.balance.reactions[face][:3] for face in ("x0", "y0", "z0")])
    np.testing.assert_allclose(forces, np.diag([-1000, 2000, 0]), atol=0.01)


@pytest.mark.parametrize("swivel", [False, True])
@pytest.mark.parametrize("rate", [1e-2, 1e3, 1e9])
def test_a_spring_adds_its_travel_to_the_stretch(rate, swivel):
    mesh = block_mesh()
    case = solve(mesh, [Elastic(on="x0", stiffness=rate, swivel=swivel)], PULL)
    root, tip = (mean_motion(mesh, case, face)[0] for face in ("x0", "x1"))
    assert (root, tip - root) == pytest.approx((1000 / rate, 1000 / E), rel=1e-4)


def test_a_bed_of_springs_resists_tilting_by_its_radius_of_gyration():
    mesh, rate = block_mesh(), 1000
    case = solve(mesh, [Elastic(on="x0", stiffness=rate)], Moment(on="x1", moment=(0, 50, 0)))
    root = mesh.face("x0").node_indices
    tilt = np.polyfit(mesh.nodes[root, 2], case.displacement[root, 0], 1)[0]
    assert tilt == pytest.approx(50 / (rate * 10**2 / 12), rel=1e-3)


def test_a_pinned_lever_on_a_spring_follows_statics():
    mesh, load = lever_mesh(), Bearing(on="far", force=(0, 0, -900))
    case = solve(mesh, [Pinned(on="near"), LEVER_SPRING], load)
    assert case.balance.reactions["end"][:3] == pytest.approx([0, 0, 800], abs=0.01)
    assert case.balance.reactions["near"][:3] == pytest.approx([0, 0, 100], abs=0.01)
    assert mean_motion(mesh, case, "end")[2] == pytest.approx(-800 / 50, rel=1e-3)


def test_a_suspensions_travel_is_not_deflection():
    mesh, load = lever_mesh(), Bearing(on="far", force=(0, 0, -900))
    soft = LEVER_SPRING.model_copy(update={"suspension": True})
    rigid = LEVER_SPRING.model_copy(update={"stiffness": (0, 0, 1e13)})
    first, second = (solve(mesh, [Pinned(on="near"), spring], load) for spring in (soft, rigid))
    largest = np.abs(second.displacement).max()
    np.testing.assert_allclose(first.displacement, second.displacement, atol=1e-3 * largest)


def test_a_pin_only_pushes_on_its_bore():
    mesh, pull = lever_mesh(), Bearing(on="far", force=(1000, 0, 0))
    pinned = solve(mesh, [Pinned(on="near")], pull)
    loaded = solve(mesh, [], pull, Bearing(on="near", force=(-1000, 0, 0)))
    first, second = (
        von_mises(recover(mesh, STEEL, c.displacement).tensors) for c in (pinned, loaded)
    )
    np.testing.assert_allclose(first, second, atol=0.005 * second.max())


def test_a_pin_holds_tilt_unless_it_swivels():
    twist = Moment(on="end", moment=(500, 0, 0))
    assert solve(lever_mesh(), [Pinned(on="near")], twist).balance.reactions["near"][
        3
    ] == pytest.approx(-500)
    with pytest.raises(InputError, match="free to turn about x"):
        solve(lever_mesh(), [Pinned(on="near", swivel=True)], twist)


def test_inertia_relief_holds_a_balanced_part_without_straining_it():
    mesh = block_mesh()
    solution = solve_all(mesh, [], [[PULL, Force(on="x0", force=(-1000, 0, 0))]])
    assert solution.free_motions == 6
    expected = (mesh.nodes - [50, 5, 5]) * [1, -0.3, -0.3] * 10 / E
    np.testing.assert_allclose(solution.cases[0].displacement, expected, atol=1e-8)


def test_inertia_relief_takes_a_rounding_error_and_reports_it():
    case = solve(block_mesh(), [], PULL, Force(on="x0", force=(-999.5, 0, 0)))
    assert case.balance.relief[:3] == pytest.approx([-0.5, 0, 0], abs=1e-4)


def test_a_pinned_link_takes_a_force_that_rounding_has_turned_off_its_line():
    def reaction(across):
        load = Bearing(on="far", force=(10_000, 0, across))
        return solve(lever_mesh(), [Pinned(on="near")], load).balance.reactions["near"]

    assert reaction(8)[0] == pytest.approx(-10_000, rel=1e-3)
    with pytest.raises(InputError, match=r"free to turn about y.* 2400 N·mm"):
        reaction(15)


@pytest.mark.parametrize(
    ("mesh", "supports", "loads", "message"),
    [
        (block_mesh, [], [PULL], "free to slide along x, and the loads push it with 1000 N"),
        (block_mesh, [], [PULL, Force(on="x0", force=(-990, 0, 0))], "push it with 10 N"),
        (block_mesh, [], [PULL, Force(on="x0", force=(-1000, 0, 1))], "slide along z"),
        (
            block_mesh,
            [Sliding(on="x0")],
            [PULL, Acceleration(acceleration=(0, 0, -9.81))],
            "slide along z",
        ),
        (
            block_mesh,
            [Sliding(on="x0")],
            [Moment(on="x1", moment=(70, 0, 0))],
            "turn about x.* 70 N·mm",
        ),
        (
            lever_mesh,
            [Pinned(on="near")],
            [Force(on="end", force=(0, 0, 10))],
            r"turn about y through \[20, 5, 0\].* 1800 N·mm",
        ),
        (lever_mesh, [Sliding(on="near")], [Force(on="end", force=(0, 0, 10))], "turn about y"),
        (
            lever_mesh,
            [],
            [Pressure(on="near", pressure=50), Force(on="end", force=(1, 0, 0))],
            "slide along x",
        ),
        (block_mesh, [Fixed(on="x0"), Displacement(on="y0", x=1)], [], "different displacements"),
        (
            lever_mesh,
            [Fixed(on="near"), Pinned(on="near")],
            [Pressure(on="top", pressure=1)],
            "also held",
        ),
        (
            lever_mesh,
            [Elastic(on="near", stiffness=5)],
            [Pressure(on="top", pressure=1)],
            "not flat",
        ),
    ],
)
def test_refuses(mesh, supports, loads, message):
    with pytest.raises(InputError, match=message):
        solve(mesh(), supports, *loads)


def test_sliding_is_refused_where_its_normals_would_lock():
    mesh = mesh_of(study("cone", faces={"side": {"near": [8, 0, 10]}}, size=6))
    with pytest.raises(InputError, match="flat or cylindrical"):
        solve(mesh, [Sliding(on="side")], Acceleration(acceleration=(0, 0, 1)))


def test_cases_of_very_different_size_keep_their_accuracy():
    small = Force(on="x1", force=(0, 1e-6, 0))
    cases = [[PULL], [small], [PULL, PULL], [PULL, small]]
    solved = solve_all(block_mesh(), [Fixed(on="x0")], cases).cases
    alone = solve(block_mesh(), [Fixed(on="x0")], small).displacement
    np.testing.assert_allclose(solved[1].displacement, alone, atol=1e-6 * np.abs(alone).max())
    np.testing.assert_allclose(solved[2].displacement, 2 * solved[0].displacement, atol=1e-10)


def test_the_number_of_cores_changes_no_digit(monkeypatch):
    cases, answers = [[PULL], [Force(on="x1", force=(0, 5, 0))]], []
    for cores in ("1", "3"):
        monkeypatch.setenv("OMP_NUM_THREADS", cores)
        answers.append(solve_all(block_mesh(), [Fixed(on="x0")], cases).cases[1].displacement)
    np.testing.assert_array_equal(*answers)


def test_a_stalled_iteration_is_rescued_or_fails_loudly(monkeypatch):
    monkeypatch.setattr(statics, "DIRECT_BELOW", 0)
    monkeypatch.setattr(statics, "MAX_ITERATIONS", 3)
    monkeypatch.setattr(statics, "_ITERATIONS_BEFORE_DIRECT", 3)
    assert solve_all(block_mesh(), [Fixed(on="x0")], [[PULL]]).method == "direct"
    monkeypatch.setattr(statics, "FITS_IN_MEMORY", 0)
    with pytest.raises(RunError, match="could not be solved accurately"):
        solve(block_mesh(), [Fixed(on="x0")], PULL)


def test_reactions_that_miss_the_loads_stop_the_run(monkeypatch):
    monkeypatch.setattr(balance, "resultant", lambda nodes, forces: np.zeros(6))
    with pytest.raises(RunError, match="reactions miss the loads"):
        solve(block_mesh(), [Fixed(on="x0")], PULL)
