"""Models as functions, with claims and results in the user's own states and actions."""

import math
import pickle
import runpy
from collections import defaultdict, namedtuple
from dataclasses import dataclass, make_dataclass
from enum import Enum, IntEnum
from fractions import Fraction

import pytest

from exact_mdp import InputError, LimitError, discounts, evaluate, explore, solve, verify
from support import BEST, EXACT, MODEL, ROOT, VALUES, Q, functions


@dataclass(frozen=True)
class Cell:
    x: int
    tag: str = "it's"


class Opaque:
    """Its instances differ, and all print alike."""

    def __repr__(self):
        return "Opaque"


Colour = Enum("Colour", "RED GREEN BLUE")
Level = IntEnum("Level", "LOW MID HIGH")
Word = Enum("Word", {"A": "a", "B": "b", "C": "c"}, type=str)
Point = namedtuple("Point", "x y")

KINDS = {
    "tuples": [(0, 1), (1, 0), (0, 0)],
    "nested": [((0, 1), "a"), (Colour.RED,), ()],
    "dataclasses": [Cell(0), Cell(1), Cell(2)],
    "enums": list(Colour),
    "int enums": list(Level),
    "str enums": list(Word),
    "named tuples": [Point(0, 1), Point(1, 0), Point(2, 2)],
    "frozensets": [frozenset(), frozenset({1}), frozenset({1, 2})],
    "lookalikes": [1, "1", "(1,)"],
    "others": [None, "", 0.5],
    "numbers": [True, Fraction(1, 3), 10**20],
    "alike in print": [Opaque(), Opaque(), Opaque()],
}


def is_same(found, expected):
    return len(found) == len(expected) and all(x is y for x, y in zip(found, expected, strict=True))


@pytest.mark.parametrize("kind", KINDS)
def test_states_and_actions_come_back_as_they_went_in(kind):
    states, (good, bad, _) = KINDS[kind], KINDS[kind]
    model = functions(states, [good, bad])
    solution = solve(model, strict=True)
    assert is_same(solution.states, states) and is_same(model.states, states)
    assert is_same(solution.policy, [good] * 3) and solution.optimal_actions == [[good]] * 3
    assert solution.values == EXACT
    assert solve(model, horizon=2).stages[1].policy[0] is good
    assert discounts(model).pieces[0].policy[0] is good
    assert verify(model, solution, tolerance=0)

    wrong = verify(model, policy=lambda state: bad if state is states[2] else good).policy
    assert wrong.worst_state is states[2] and is_same(wrong.suboptimal_states, states[2:])
    rows = {state: {good: Q[s][0], bad: Q[s][1] - (s == 1)} for s, state in enumerate(states)}
    worst = verify(model, q=rows).values
    assert worst.worst_state is states[1] and worst.worst_action is bad
    for start in (states[1], [states[1]]):
        assert solve(model, from_states=start).start_value == EXACT[1]


STATES, (RUN, IDLE) = KINDS["dataclasses"], [(0, 1), (1, 0)]
VALUE = dict(reversed(list(zip(STATES, VALUES, strict=True))))
BY_PAIR = {(x, y): Q[s][a] for s, x in enumerate(STATES) for a, y in enumerate((RUN, IDLE))}


@pytest.mark.parametrize(
    "claim",
    [
        {"values": VALUE},
        {"values": VALUE.get},
        {"values": VALUES},
        {"policy": dict.fromkeys(STATES, RUN)},
        {"policy": [RUN] * 3},
        {"policy": lambda _: {RUN: 1, IDLE: 0}},
        {"policy": lambda _: {RUN}},
        {"policy": [[RUN]] * 3},
        {"q": BY_PAIR},
        {"q": defaultdict(float, BY_PAIR)},
        {"q": lambda state: tuple(Q[state.x])},
        {"claim": VALUE},
        {"claim": BY_PAIR},
        {"claim": make_dataclass("Answer", ["policy", "values"])([RUN] * 3, VALUE)},
        {"claim": lambda _: RUN},
        {"claim": (VALUE, lambda _: RUN)},
        {"claim": {"V": VALUE, "pi": dict.fromkeys(STATES, RUN)}},
    ],
)
def test_a_claim_is_in_the_users_own_terms(claim):
    model = functions(STATES, [RUN, IDLE])
    assert verify(model, **claim)
    assert not verify(model, **claim, minimize=True)


@pytest.mark.parametrize("action", [(5, 5), Colour.RED, Opaque(), "run", 0, None])
def test_an_illegal_action_is_a_failing_verdict_that_names_the_state(action):
    model = functions(STATES, [RUN, IDLE])
    result = verify(model, policy=lambda state: action if state is STATES[1] else RUN)
    (illegal,) = result.policy.illegal_actions
    assert not result and (illegal.state, illegal.action) == (STATES[1], action)
    assert "Cell(x=1" in str(result)


def test_an_action_that_only_other_states_have_is_illegal_in_any_model():
    barred = {**MODEL, "R": [[-1, -3], [-2, -math.inf], [-1, -9]]}
    (illegal,) = verify(barred, policy=[0, 1, 0], index_base=0).policy.illegal_actions
    assert (illegal.state, illegal.action) == (1, 1)


def test_the_optimal_actions_of_a_solution_are_a_policy():
    stakes = lambda capital: range(1, min(capital, 16 - capital) + 1)
    flip = lambda capital, stake: [(0.4, capital + stake, 0), (0.6, capital - stake, 0)]
    model = explore([8], stakes, flip, reach=[16], maximize=True)
    best = solve(model).optimal_actions
    assert max(map(len, best)) > 1
    assert verify(model, policy=best) and verify(model, policy=list(map(set, best)))
    assert not verify(model, policy=lambda capital: set(stakes(capital)))


@pytest.mark.parametrize("actions", [[RUN, IDLE], [True, False]])
def test_the_q_table_and_the_corrections_are_in_the_users_own_terms(actions):
    (good, bad), model = actions, functions(STATES, actions)
    solution = solve(model, q=True)
    assert is_same(solution.actions, model.actions)
    row = dict(zip(solution.actions, solution.q[0], strict=True))
    assert row == {good: EXACT[0], bad: -3 + Fraction(9, 10) * EXACT[0]}
    assert solution.least_gap == row[good] - row[bad]
    assert verify(model, q=solution.q, tolerance=0).policy.optimal is True

    policy = dict.fromkeys(STATES, good) | {STATES[2]: bad}
    (mend,) = verify(model, policy=policy).policy.corrections
    assert mend.state is STATES[2] and mend.claimed is bad and is_same(mend.optimal, [good])
    assert mend.loss.upper == 90 + EXACT[2]
    assert verify(model, policy=policy | {mend.state: mend.optimal[0]})


def test_a_policy_is_evaluated_in_the_users_own_terms():
    model = functions(STATES, [RUN, IDLE])
    for policy in (lambda _: IDLE, dict.fromkeys(STATES, IDLE), [IDLE] * 3):
        assert evaluate(model, policy).values == [-30, -40, -90]


def test_a_policy_is_a_function_for_any_model(tmp_path):
    assert verify(MODEL, policy=BEST.__getitem__) and not verify(MODEL, policy=lambda _: 1)
    step = {Colour.RED: [(1, (0, 1), 3, False)], Colour.BLUE: [(1, (0, 1), 1, False)]}
    grid = {"P": {(0, 0): step, (0, 1): {}}, "discount": 0.5}
    assert verify(grid, policy={(0, 0): Colour.RED}.__getitem__)
    assert evaluate(grid, {(0, 0): Colour.BLUE}.__getitem__).values == [1, 0]
    with pytest.raises(InputError, match=r"state \(0, 0\): the policy raised KeyError") as raised:
        verify(grid, policy={}.__getitem__)
    assert isinstance(raised.value.__cause__, KeyError)


def line(**changes):
    """Three steps from 0 to the terminal state 3."""
    model = {
        "start": [0],
        "actions": lambda state: ["go"] if state != 3 else [],
        "outcomes": lambda state, _: [(1, state + 1, 1)],
        "discount": 0.5,
        "minimize": True,
    }
    return explore(**model | changes)


def in_state_2(outcomes):
    return {"outcomes": lambda state, _: outcomes() if state == 2 else [(1, state + 1, 1)]}


def test_whole_numbers_are_in_rising_order_and_the_start_is_kept():
    model = line(start=[2, 0])
    solution = solve(model, from_start=True)
    assert model.states == solution.states == [0, 1, 2, 3]
    assert (solution.start_value, solution.policy[3], solution.notes) == (Fraction(11, 8), None, [])
    assert verify(model, [1.75, 1.5, 1, 0])


def test_repeated_outcomes_are_merged_and_impossible_ones_are_not_followed():
    third = Fraction(1, 3)
    split = lambda s, _: [(third, s + 1, 6), (0, "nowhere", 9), (2 * third, s + 1, True)]
    model = line(outcomes=split, discount=0)
    assert solve(model).values == [Fraction(8, 3)] * 3 + [0]


def test_a_long_integer_keeps_its_digits():
    for payoff in (2**53 + 1, 10**400):
        model = line(outcomes=lambda s, _: [(1.0, s + 1, payoff if s else 0.5)], discount=0)  # noqa: B023
        assert solve(model).values[:2] == [Fraction(1, 2), payoff]


def test_options_may_come_later_and_a_later_one_wins():
    bare = functions(STATES, [RUN, IDLE], discount=None, objective=None)
    assert solve(bare, discount=0.9, maximize=True).values == EXACT
    with pytest.raises(InputError, match="no discount"):
        solve(bare, maximize=True)
    with pytest.raises(InputError, match="costs or rewards"):
        solve(bare, discount=0.9)
    assert solve(line(), discount=1, objective="maximize").values == [3, 2, 1, 0]
    goal = functions(STATES, [RUN, IDLE], reach=STATES[2:], discount=None)
    assert solve(goal).values == [0, 0, 1]
    assert solve(line(), horizon=1, terminal_values=lambda s: 10 * s).values[:2] == [6, 11]


def test_a_model_and_its_results_can_be_pickled():
    model = functions(STATES, [RUN, IDLE])
    twin, solution = pickle.loads(pickle.dumps((model, solve(model))))
    assert solve(twin) == solution and solution.states == STATES
    assert repr(twin) == "<ExploredModel states=3 actions=2>"


def test_a_space_with_no_end_stops_at_max_states():
    with pytest.raises(LimitError, match="more than 50 states, of which the last are 48, 49, 50"):
        line(actions=lambda _: ["go"], max_states=50)
    assert len(line(max_states=4).states) == 4


def test_a_large_model_is_refused_at_once_too():
    def ring(last):
        outcomes = lambda s, _: [(0.1 if s < 5999 else last, (s + 1) % 6000, 0.0)] * 10
        return line(actions=lambda _: ["go"], outcomes=outcomes)

    assert not ring(0.1)._is_worth_checking()
    with pytest.raises(InputError, match='state 5999, action "go": the probabilities sum to 0.99'):
        ring(0.099)


def test_a_function_that_raises_is_reported_with_its_place_and_its_own_error():
    def generator():
        yield 1 / 0

    with pytest.raises(InputError, match="state 2, action 'go': outcomes raised Zero") as raised:
        line(**in_state_2(generator))
    assert isinstance(raised.value.__cause__, ZeroDivisionError)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (in_state_2(lambda: [(0.5, 3, 0)]), 'state 2, action "go": the probabilities sum to 0.5'),
        (in_state_2(lambda: []), 'state 2, action "go": no outcome has a probability above 0'),
        (in_state_2(lambda: None), "state 2, action 'go': outcomes gave None"),
        (in_state_2(lambda: {(1, 3, 0): 1}), "outcomes gave {"),
        (in_state_2(lambda: [(1, 3, 0, False)]), r"payoff\), found \(1, 3, 0, False\)"),
        (in_state_2(lambda: [(3, 0.5, 0)]), "the probability is 3. Give each outcome in the order"),
        (in_state_2(lambda: [((0, 1), 0.5, 0)]), r"the probability is \(0, 1\). Give each"),
        (in_state_2(lambda: [("end", 0.5, 0)]), "the probability is 'end'. Give each"),
        (in_state_2(lambda: (1, 3, 0)), r"payoff\), found 1\."),
        (in_state_2(lambda: [(1, [3], 0)]), r"state 2.*the next state \[3\] is not hashable"),
        (in_state_2(lambda: [(1, 3, math.nan)]), 'state 2, action "go": expected a finite number'),
        (in_state_2(lambda: [(1, 3, None)]), 'state 2, action "go": expected a finite.*None'),
        ({"actions": lambda _: 1 / 0}, "state 0: actions raised ZeroDivisionError"),
        ({"actions": lambda _: "go"}, "state 0: actions gave 'go'"),
        ({"actions": lambda _: [[1]]}, r"state 0: the action \[1\] is not hashable"),
        ({"actions": ["go"]}, "actions is of the class list. Give a function"),
        ({"start": 0}, "start is 0. Give a list of states"),
        ({"start": []}, "start has no state"),
        ({"start": [[0]]}, r"start state \[0\] is not hashable"),
        ({"start": (0, 1), "actions": lambda s: s[0]}, r"If it is one, write \[\(0, 1\)\]"),
        ({"max_states": 0}, "max_states is 0"),
        ({"payoffs": [1, 2, 3, 4]}, "comes from functions, and no table. Drop payoffs="),
        ({"discount": 2}, "the discount is 2"),
        ({"gamma": 0.5}, '^explore has no option "gamma". Its name here is discount'),
    ],
)
def test_a_fault_is_refused_at_once_with_its_place(changes, message):
    with pytest.raises(InputError, match=message):
        line(**changes)


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        (
            "gambler",
            "is 4/25\nFrom 51, the best stakes are [1, 49]\nBold play: pass\nTimid play: fail",
        ),
        (
            "inventory",
            "order 5\nTo fill up every day loses up to 40.53, from Shop(stock=0, on_order=5)",
        ),
        ("car_rental", "From 421.414063 with no cars to 636.989607 with 40"),
    ],
)
def test_an_example_is_short_and_prints_its_answer(name, printed, capsys):
    path = ROOT / f"examples/python/{name}.py"
    runpy.run_path(str(path))
    assert printed in capsys.readouterr().out
    assert len(path.read_text().splitlines()) < 40
