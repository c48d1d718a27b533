import dataclasses
import functools
import sys

import numpy as np
import pytest
import specimens
from helpers import lever_mesh
from specimens import BENDING, bar

import bogiefem
from bogiefem.loadcases.loads import Force, Pressure
from bogiefem.results.fields import FIELDS
from bogiefem.runtime.isolation import call_isolated
from bogiefem.views.drawing.arrows import Arrows
from bogiefem.views.drawing.facets import Facets, outer_triangles
from bogiefem.views.drawing.scales import Scale
from bogiefem.views.drawing.views import Views


def facets_of(mesh):
    return Facets(mesh.nodes, outer_triangles(mesh.tets))


def test_a_case_as_a_grid():
    grid = bar().grid(BENDING)
    assert grid.volume == pytest.approx(6000)
    np.testing.assert_allclose(grid["stress"][:, 0], 60 * (grid.points[:, 2] - 5), atol=0.01)
    grid["von_mises"][:] = grid.points[:] = 0
    assert bar().cases[1].von_mises.any(), "the grid must be a copy"
    assert bar().mesh.nodes.any()


def test_the_envelope_as_a_grid():
    grid = bar().grid()
    bending = 60 * (grid.points[:, 2] - 5)
    np.testing.assert_allclose(grid["von_mises"], np.maximum(abs(bending), 100), atol=0.01)
    np.testing.assert_allclose(grid["max_principal"], np.maximum(bending, 100), atol=0.01)
    np.testing.assert_allclose(grid["min_principal"], np.minimum(bending, 0), atol=0.01)


def test_a_grid_that_is_not_there():
    with pytest.raises(bogiefem.InputError, match="Did you mean 'pull'"):
        bar().grid("pul")
    with pytest.raises(bogiefem.InputError, match="hand calculation"):
        dataclasses.replace(bar(), mesh=None).grid()


@pytest.mark.parametrize("peak", [150, 201, 700, 1e6])
def test_red_is_all_that_is_above_the_allowable_and_nothing_else(peak):
    scale = Scale.of(FIELDS["von_mises"], np.array([0, peak]), 200)
    colours, top = scale.table()
    values = (np.arange(len(colours)) + 0.5) * top / len(colours)
    np.testing.assert_array_equal(colours[:, 0] > 3.0 * colours[:, 1], values > 200)


def test_facets_follow_the_curved_surface():
    mesh = lever_mesh()
    facets = facets_of(mesh)
    corners = facets.points[facets.cells]
    assert np.linalg.det(corners).sum() / 6 == pytest.approx(mesh.volume, rel=1e-3)
    bore = Facets(mesh.nodes, mesh.face("near").triangles)
    radial = mesh.cylinder("near").radial(bore.points)
    np.testing.assert_allclose(bore.normals, -radial, atol=0.02)


def test_the_creases_of_a_bar_are_its_twelve_edges():
    facets = facets_of(bar().mesh)
    steps = np.diff(facets.points[facets.edges()[1]], axis=1)
    assert np.linalg.norm(steps, axis=2).sum() == pytest.approx(4 * (60 + 10 + 10))


def test_a_point_is_seen_from_its_own_side_or_else_through_a_cut():
    views = Views(facets_of(bar().mesh))
    view, needs_cut = views.close_up(np.array([60.0, 10, 0]))
    assert view @ (1, 1, -1) > 1
    assert not needs_cut
    assert views.close_up(np.array([30.0, 5, 5]))[1]


def test_arrows_start_where_a_force_acts_and_end_where_a_pressure_does():
    mesh = bar().mesh
    faces, arrows = {"z1": Facets(mesh.nodes, mesh.faces["z1"])}, Arrows(100)
    *_, arrow = arrows.of([Force(on="z1", force=(0, -5, 0), at=(90, 0, 40))], faces, None)
    assert arrow.center[::2] == pytest.approx((90, 40), abs=0.1)
    assert arrow.bounds.y_max == pytest.approx(0, abs=1e-4)
    for pressure, tip in ((1, np.argmin), (-1, np.argmax)):
        for arrow in arrows.of([Pressure(on="z1", pressure=pressure)], faces, None):
            heights = arrow.points[:, 2]
            assert heights.min() == pytest.approx(10, abs=1e-4)
            at_tip = arrow.points[np.isclose(heights, heights[tip(heights)])]
            assert np.ptp(at_tip, axis=0).max() < 1e-4


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="reads the memory in Linux's unit")
def test_a_hundred_results_do_not_grow_memory():
    job = functools.partial(specimens.peak_memory_after_each_of, 100, bar())
    peaks = call_isolated(job, name="PyVista", time_limit=1800, cure="")
    assert peaks[-1] - peaks[19] < 30_000  # kB
