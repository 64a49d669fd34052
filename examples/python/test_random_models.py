"""Testing the solver of test_solver.py on random models. It needs Hypothesis."""

from hypothesis import given, settings

from exact_mdp import assert_solves
from exact_mdp.strategies import mdps
from test_solver import value_iteration


@settings(deadline=None)
@given(mdps(discount=0.9))
def test_value_iteration_solves_any_small_model(model):
    assert_solves(model, value_iteration(model["P"], model["R"], model["discount"]))
