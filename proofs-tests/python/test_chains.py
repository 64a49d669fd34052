"""Occupancy, stationary distributions, steps, deadlines and the value at the start."""

import runpy
from fractions import Fraction

import pytest

from exact_mdp import InputError, assert_solves, evaluate, solve, verify
from support import EXACT, MODEL, ROOT, functions

# By hand: nothing leads to state 2, and the other two share the remaining 3 / (1 - 0.9) - 1 visits.
VISITS = [Fraction(29, 2), Fraction(29, 2), 1]
WEATHER = {"P": [[0.9, 0.1], [0.5, 0.5]], "states": ["dry", "wet"]}


def test_solve_and_evaluate_give_the_occupancy_in_fractions():
    assert solve(MODEL).occupancy is None
    assert solve(MODEL, occupancy=True).occupancy == VISITS
    assert evaluate(MODEL, [1, 1, 1], occupancy=True, from_states=[2]).occupancy == [0, 0, 10]
    stationary = solve(WEATHER, average=True, occupancy=True).occupancy
    assert stationary == [Fraction(5, 6), Fraction(1, 6)]


def test_an_occupancy_is_judged_in_the_users_own_states():
    states, (run, idle) = [frozenset({k}) for k in range(3)], [(1, 0), (0, 1)]
    model = functions(states, [run, idle])
    visits = dict(zip(states, VISITS, strict=True))
    by_pair = {(state, run): x for state, x in visits.items()}
    for given in (visits, visits.get, by_pair, [(x, 0) for x in VISITS]):
        assert assert_solves(model, occupancy=given).occupancy.verdict == "pass"
    wrong = verify(model, occupancy=visits | {states[2]: 2}).occupancy
    assert (wrong.verdict, wrong.worst_state, wrong.error.upper) == ("fail", states[2], 1)


def test_steps_and_a_deadline():
    assert solve(WEATHER, until=["wet"], steps=True).values == [10, 0]
    assert solve(WEATHER, reach=["wet"], horizon=2).values == [Fraction(19, 100), 1]
    assert verify(WEATHER, [10, 0], until=["wet"], steps=True)
    assert not verify(WEATHER, [0.1, 1], reach=["wet"], horizon=2)


def test_one_number_is_judged_at_the_start():
    assert verify(MODEL, start_value=EXACT[0], from_states=[0], tolerance=0)
    assert verify(WEATHER, start_value=0, reach=["wet"], avoid=["dry"], from_states="dry")
    wrong = verify(MODEL, start_value=-14, from_states=[2]).start_value
    assert (wrong.verdict, wrong.error.upper) == ("fail", Fraction(1, 2))
    with pytest.raises(InputError, match="from_states"):
        verify(MODEL, start_value=-14)


@pytest.mark.parametrize("seed", range(10))
def test_linprogs_solution_of_the_primal_passes_and_fails_when_an_entry_is_moved(seed):
    np = pytest.importorskip("numpy")
    optimize = pytest.importorskip("scipy.optimize")
    draw = np.random.default_rng(seed)
    states, actions, discount = 4 + seed, 2 + seed % 2, [0.5, 0.9, 0.95][seed % 3]
    P = draw.multinomial(20, draw.dirichlet(np.ones(states)), (states, actions)) / 20
    costs = draw.integers(1, 100, (states, actions))
    flow = np.repeat(np.eye(states), actions, axis=0) - discount * P.reshape(-1, states)
    x = optimize.linprog(costs.ravel(), A_eq=flow.T, b_eq=np.ones(states)).x

    model = {"Q": P, "c": costs.T, "discount": discount}
    moved = x.copy()
    moved[draw.choice(np.flatnonzero(x > 0))] += 1e-4
    table = lambda flat: flat.reshape(states, actions)
    for shaped in (lambda flat: flat, table, lambda flat: table(flat).sum(axis=1)):
        assert_solves(model, occupancy=shaped(x))
        assert verify(model, occupancy=shaped(moved)).occupancy.verdict == "fail"


def test_a_complex_eigenvector_is_read_if_it_is_real():
    np = pytest.importorskip("numpy")
    cycle = np.roll(np.eye(3), 1, axis=1)
    eigenvalues, eigenvectors = np.linalg.eig(cycle.T)
    vector = eigenvectors[:, np.argmax(eigenvalues.real)]
    assert vector.dtype.kind == "c"
    assert verify({"P": cycle}, occupancy=vector / vector.sum(), average=True)


def test_on_the_nearly_split_chain_numpy_is_wrong_with_a_tiny_residual(capsys):
    pytest.importorskip("numpy")
    names = runpy.run_path(str(ROOT / "examples/python/nearly_split.py"))
    guess, P = names["guess"], names["P"]
    # As the coupling goes to 0, the blocks have 4/7, 3/7 and 5/14, 9/14, and weigh 27 to 8.
    exact = [108 / 245, 81 / 245, 20 / 245, 36 / 245]
    assert abs(guess @ P - guess).max() < 1e-15
    assert max(abs(x - y) for x, y in zip(exact, guess, strict=True)) > 1e-6
    assert "[nearly-split]" in capsys.readouterr().out
    assert verify({"P": P}, occupancy=exact, average=True, tolerance=1e-10)
