"""The audit of a Python function. The solvers here work on lists and on arrays alike."""

import json
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec

import pytest

from exact_mdp import InputError, Skip, audit, solve, verify

SMALL = {"runs": 2, "max_states": 4}


def exact(P, R, discount, **criterion):
    """It calls the package from within an audit."""
    model = {"P": P, "R": R, "discount": discount}
    return solve(model, numbers="double", layout="action-first", **criterion)


def sound(P, R, discount):
    solution = exact(P, R, discount)
    return [float(value) for value in solution.values], solution.policy


def myopic(P, R, discount):
    return {"values": [max(row) for row in R]}


def total(report, outcome):
    return sum(getattr(suite, outcome) for suite in report.suites)


def test_a_sound_solver_passes():
    report = audit(sound, **SMALL)
    assert report and report.verdict == "pass" and report.counterexamples == []
    assert total(report, "passed") == total(report, "models") > 0
    assert str(report).startswith("PASS") and "<iframe" in report._repr_html_()


def test_a_faulty_solver_fails_with_a_case_that_can_be_replayed():
    report = audit(myopic, **SMALL)
    assert not report and total(report, "failed") > 0
    case = report.counterexamples[0]
    assert myopic(case.model["P"], case.model["R"], case.model["discount"]) == case.claim
    assert not verify(case.model, case.claim, numbers="double", layout="action-first")
    assert "Case 1" in str(report) and "replay" not in str(report)


def test_a_case_of_arrays_is_kept_as_lists_and_can_be_saved(tmp_path, monkeypatch):
    pytest.importorskip("numpy")
    monkeypatch.chdir(tmp_path)
    report = audit(lambda P, R, discount: (R.max(1), R.argmax(1)), save="cases", **SMALL)
    claim = report.counterexamples[0].claim
    assert {type(action) for action in claim["policy"]} == {int}
    assert json.loads((tmp_path / "cases/case-1.claim.json").read_text()) == claim


def test_the_solver_gets_floats_and_the_tolerance_only_if_it_names_it():
    seen = set()

    def solver(P, R, discount, tolerance):
        seen.add((type(P).__name__, str(getattr(R, "dtype", None)), type(discount), tolerance))
        return sound(P, R, discount)

    assert audit(solver, tolerance=0.125, **SMALL)
    arrays = ("ndarray", "float64") if find_spec("numpy") else ("list", "None")
    assert seen == {(*arrays, float, 0.125)}


def test_a_suite_of_another_criterion_needs_its_parameter():
    assert audit(exact, suite=["horizon", "average"], **SMALL)
    with pytest.raises(InputError, match="a parameter named horizon"):
        audit(sound, suite="horizon", **SMALL)


def test_skip_skips():
    def solver(P, R, discount):
        if discount > 0.9:
            raise Skip("too patient")
        return sound(P, R, discount)

    report = audit(solver, **SMALL)
    assert report and total(report, "skipped") > 0 and total(report, "passed") > 0


@pytest.mark.parametrize(
    ("answer", "error"),
    [
        (lambda: 1 / 0, "ZeroDivisionError: division by zero"),
        (lambda: exit(3), "SystemExit: 3"),
        (lambda: None, "null"),
        (object, "an object of the class object"),
    ],
)
def test_an_exception_or_a_reply_that_is_no_claim_is_a_crash(answer, error):
    def solver(P, R, discount):
        return answer() if len(R) > 2 else sound(P, R, discount)

    report = audit(solver, **SMALL)
    assert not report and total(report, "crashed") > 0
    assert error in report.counterexamples[0].error


def test_an_endless_loop_is_a_timeout_and_the_callers_alarm_is_kept():
    calls = []

    def solver(P, R, discount):
        calls.append(None)
        while len(calls) == 2:
            pass
        return myopic(P, R, discount)

    handler = signal.signal(signal.SIGALRM, signal.SIG_IGN)
    signal.alarm(1000)
    report = audit(solver, timeout=0.5, **SMALL)
    assert signal.alarm(0) > 900 and signal.signal(signal.SIGALRM, handler) == signal.SIG_IGN
    assert total(report, "timed_out") == 1


def test_a_solver_that_always_hangs_is_soon_given_up():
    with pytest.raises(InputError, match="in 3 models. On the first model, there was no reply in"):
        audit(lambda P, R, discount: time.sleep(60), timeout=0.05)


def test_an_audit_runs_in_any_thread():
    with ThreadPoolExecutor() as pool:
        assert pool.submit(audit, sound, **SMALL).result()


def test_an_interrupt_in_the_solver_ends_the_audit():
    def solver(P, R, discount):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        audit(solver)


def test_bad_arguments():
    with pytest.raises(InputError, match="Give a function"):
        audit("solver.py")
    with pytest.raises(InputError, match=r"solver\(P, R, discount\)"):
        audit(lambda model: None)
    with pytest.raises(InputError, match="runs is 1.5"):
        audit(sound, runs=1.5)
