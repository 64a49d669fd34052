"""Judging a run of the paper's algorithm that was made in Python."""

import json
import math
from collections import namedtuple
from enum import Enum
from fractions import Fraction

import pytest

from exact_mdp import InputError, check_trace, explore
from support import command

# By hand: both values rise to 1 / (1 - 0.9) = 10, where state 0 becomes tight. Then state 1 rises
# alone, by 20, until it is worth 3 / (1 - 0.9). State 0's second action is never tight.
MODEL = {"P": [[[1, 0], [0, 1]], [[0, 1], [0, 1]]], "c": [[1, 3], [2, 4]], "discount": 0.9}


def run(states=(0, 1), action=0):
    first, second = ((state, action) for state in states)
    theta = 1 / (1 - 0.9)
    return [
        {"v": [0.0, 0.0], "direction": [1, 1], "theta": theta, "H": set(), "entering": first},
        {
            "v": [theta, theta],
            "theta": 2 * theta,
            "H": {first},
            "entering": second,
            "leaving": None,
        },
    ]


def test_a_right_run_in_floats_passes_with_its_drift_and_margin(tmp_path):
    result = check_trace(MODEL, run(), tolerance=1e-9)
    assert result and result.step is None
    assert (result.drift, result.margin) == (Fraction("4e-15"), 10)
    assert not check_trace(MODEL, run(), tolerance=1e-15)

    model, trace = tmp_path / "model.json", tmp_path / "trace.json"
    model.write_text(json.dumps(MODEL))
    trace.write_text(json.dumps(run(), default=list))
    report = command("check", model, trace, "--tolerance", "1e-9").stdout
    assert str(result) == str(check_trace(model, trace, tolerance=1e-9)) == report
    assert "<pre>" in result._repr_html_()


def test_steps_may_be_records_from_a_generator():
    Step = namedtuple("Step", "entering theta")
    steps = lambda: (Step(step["entering"], step["theta"]) for step in run())
    assert check_trace(MODEL, steps(), tolerance=1e-9)
    assert check_trace(MODEL, {"steps": steps(), "values": [10, 30]}, tolerance=1e-9)


def test_numpys_arrays_and_integers():
    np = pytest.importorskip("numpy")
    steps = [{"v": np.array(s["v"]), "entering": np.array(s["entering"])} for s in run()]
    steps[0]["entering"] = np.unravel_index(0, (2, 2))
    assert check_trace(MODEL, steps, tolerance=1e-9)


@pytest.mark.parametrize(
    ("change", "field", "expected", "found"),
    [
        ({"theta": 20.5}, "theta", Fraction(20), Fraction(41, 2)),
        ({"theta": math.inf}, "theta", Fraction(20), math.inf),
        ({"entering": (1, 1)}, "entering", (1, 0), (1, 1)),
        ({"H": []}, "H", [(0, 0)], []),
    ],
)
def test_a_wrong_run_fails_at_its_first_wrong_step(change, field, expected, found):
    first, second = run()
    result = check_trace(MODEL, [first, second | change], tolerance=1e-9)
    assert not result
    assert (result.step, result.field, result.expected, result.found) == (2, field, expected, found)


def test_the_pairs_of_an_explored_model_are_the_users_own():
    Move = Enum("Move", "STAY LEAVE")
    home, away = (0, "a"), frozenset({1})
    costs = {(home, Move.STAY): 1, (home, Move.LEAVE): 2, (away, Move.STAY): 3}

    def outcomes(state, move):
        return [(1, state if move is Move.STAY else away, costs.get((state, move), 4))]

    model = explore([home], lambda _: Move, outcomes, discount=0.9, minimize=True)
    steps = run((home, away), Move.STAY)
    assert check_trace(model, steps, tolerance=1e-9)
    assert check_trace(model, steps[:1], tolerance=1e-9).expected == (away, Move.STAY)


def test_a_malformed_trace_is_refused_with_its_step():
    with pytest.raises(InputError, match="step 2"):
        check_trace(MODEL, [run()[0], {"theta": 20}], tolerance=1e-9)
    with pytest.raises(InputError, match="the trace is None"):
        check_trace(MODEL, None)
