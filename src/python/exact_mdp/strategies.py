"""Random models for property tests with Hypothesis, which only this module needs.

@given(mdps())
def test_my_solver(model):
    assert_solves(model, my_solver(model["P"], model["R"], model["discount"]))
"""

from importlib import import_module
from typing import Any

from ._errors import InputError

try:
    st: Any = import_module("hypothesis.strategies")
except ImportError as error:
    raise ImportError("exact_mdp.strategies needs Hypothesis: pip install hypothesis") from error

__all__ = ["mdps"]

DISCOUNTS = (0.5, 0.9, 0.0, 0.75, 0.95, 0.99)
LARGEST_REWARD = 20
# Eighths are exact as doubles and as decimals, so the solver and the verdict see the same rows.
SHARES = 8


def _row(shares: list[int], states: int) -> list[float]:
    """Each listed state gets an equal share of the probability, and the first gets the rest."""
    targets = [share % states for share in shares]
    targets += targets[:1] * (SHARES - len(targets))
    return [targets.count(state) / SHARES for state in range(states)]


def _model(plan: list[list[tuple[int, list[int]]]], actions: int, discount: Any) -> dict[str, Any]:
    states = len(plan)
    P = [[_row(choices[action][1], states) for choices in plan] for action in range(actions)]
    R = [[float(reward) for reward, _ in choices[:actions]] for choices in plan]
    return {"P": P, "R": R, "discount": discount}


def _as_arrays(model: dict[str, Any]) -> dict[str, Any]:
    try:
        numpy = import_module("numpy")
    except ImportError:
        return model
    return model | {"P": numpy.array(model["P"]), "R": numpy.array(model["R"])}


def mdps(*, max_states: int = 5, max_actions: int = 3, discount: Any = None) -> Any:
    """A strategy of small models that a sound float solver gets right.

    Each is a dict of `P[action][state][next]`, rewards `R[state][action]` to maximise, and
    `discount`, as `audit` passes them: NumPy arrays, or lists if there is no NumPy. A model shrinks
    towards one state, one action, certain outcomes and rewards of 0. `discount` is a number or a
    strategy, in place of the usual mix from 0 to 0.99.
    """
    for name, most in (("max_states", max_states), ("max_actions", max_actions)):
        if not isinstance(most, int) or most < 1:
            raise InputError(f"{name} is {most!r}. Give a whole number of 1 or more.")
    if discount is None:
        discount = st.sampled_from(DISCOUNTS)
    elif not isinstance(discount, st.SearchStrategy):
        discount = st.just(discount)
    # No draw depends on another, so Hypothesis can delete a state and keep all the others.
    shares = st.lists(st.integers(0, max_states - 1), min_size=1, max_size=SHARES)
    choice = st.tuples(st.integers(-LARGEST_REWARD, LARGEST_REWARD), shares)
    state = st.lists(choice, min_size=max_actions, max_size=max_actions)
    plan = st.lists(state, min_size=1, max_size=max_states)
    return st.builds(_model, plan, st.integers(1, max_actions), discount).map(_as_arrays)
