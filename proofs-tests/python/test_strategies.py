"""The Hypothesis strategy, and the properties that it holds the package to."""

from fractions import Fraction

import pytest

from exact_mdp import InputError, assert_solves, explore, solve, verify
from support import python

hypothesis = pytest.importorskip("hypothesis")
np = pytest.importorskip("numpy")

from exact_mdp.strategies import mdps  # noqa: E402

SEEDED = hypothesis.settings(derandomize=True, deadline=None, database=None, max_examples=40)


def policy_iteration(P, R, discount):
    states, policy = np.arange(len(R)), np.zeros(len(R), int)
    for _ in range(50):
        values = np.linalg.solve(np.eye(len(R)) - discount * P[policy, states], R[states, policy])
        policy = (R + discount * (P @ values).T).argmax(axis=1)
    return values, policy


@SEEDED
@hypothesis.given(mdps())
def test_a_sound_solver_passes(model):
    result = assert_solves(model, policy_iteration(**model))
    assert "rows-repaired" not in [note.code for note in result.notes]


def test_a_failure_shrinks_to_the_least_model():
    def fails(model):
        """A solver whose maximum starts from 0 is wrong wherever a value is below 0."""
        values, _ = policy_iteration(**model)
        return not verify(model, values=np.maximum(values, 0))

    least = hypothesis.find(mdps(), fails, settings=SEEDED)
    assert (least["P"].tolist(), least["R"].tolist(), least["discount"]) == ([[[1]]], [[-1]], 0.5)


@SEEDED
@hypothesis.given(mdps(max_states=2, max_actions=1, discount=hypothesis.strategies.just(0.25)))
def test_the_limits_are_kept(model):
    assert model["P"].shape in [(1, 1, 1), (1, 2, 2)] and model["discount"] == 0.25


def test_a_limit_below_1_is_refused():
    with pytest.raises(InputError, match="max_states is 0"):
        mdps(max_states=0)


@SEEDED
@hypothesis.given(mdps())
def test_a_random_model_written_as_functions_has_the_same_solution(model):
    P, R = model["P"], model["R"]

    def outcomes(state, action):
        for target, p in enumerate(P[action, state[0]]):
            for shift in (1, -1):
                yield Fraction(p) / 2, (target,), R[state[0], action] + shift

    start = [(state,) for state in range(len(R))]
    options = {"discount": model["discount"], "maximize": True}
    found, expected = (
        solve(explore(start, lambda _: range(len(P)), outcomes, **options)),
        solve(model),
    )
    assert (found.values, found.optimal_actions) == (expected.values, expected.optimal_actions)


def test_hypothesis_and_pandas_are_optional():
    code = """if True:
        assert not {"hypothesis", "pandas", "numpy"} & set(sys.modules)
        sys.modules.update(hypothesis=None, pandas=None, numpy=None)
        model = exact_mdp.explore([0], lambda s: [0], lambda s, a: [(1.0, 0, 1.0)], maximize=True)
        assert exact_mdp.solve(model, discount=0.5).values == [2]
        import exact_mdp.strategies
    """
    assert python(code).communicate()[0].endswith("needs Hypothesis: pip install hypothesis\n")
