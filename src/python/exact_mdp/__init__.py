"""Solve Markov decision processes exactly, and verify other solvers' answers.

    assert_solves(env, q=Q, discount=0.99)

A model is a path, a dict with the keys of the JSON forms, a pandas frame, a Gymnasium environment,
a QuantEcon DiscreteDP, a pymdptoolbox solver, or what `explore` makes of your own functions.
The options are the flags of the exact-mdp command in snake case,
such as `relative_tolerance=1e-9` and `minimize=True`, and `--from` is `from_states`.
The work is done by the command's own code, in a Node process that this package starts.
"""

from collections.abc import Callable, Iterable
from typing import Any

from . import _worker
from ._audit import Solver
from ._call import Call
from ._errors import InputError, LimitError, Skip
from ._explore import Actions, ExploredModel, Outcomes, Search
from ._libraries import is_toolbox_solver
from ._message import Message
from ._results import (
    AllDiscounts,
    AuditReport,
    Evaluation,
    Fields,
    Solution,
    TraceCheck,
    Verification,
)

__all__ = [
    "AllDiscounts",
    "AuditReport",
    "Evaluation",
    "ExploredModel",
    "Fields",
    "InputError",
    "LimitError",
    "Skip",
    "Solution",
    "TraceCheck",
    "Verification",
    "assert_solves",
    "audit",
    "check_trace",
    "discounts",
    "evaluate",
    "explore",
    "solve",
    "verify",
]


def __getattr__(name: str) -> str:
    """`__version__` is looked up only when it is asked for, since that would slow every import."""
    if name != "__version__":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from importlib.metadata import version

    return version("exact-mdp")


def explore(
    start: Iterable[Any],
    actions: Actions,
    outcomes: Outcomes,
    *,
    max_states: int = 1_000_000,
    **options: object,
) -> ExploredModel:
    """A model of every state that the functions reach from `start`, which is a list of states.

    `actions(state)` lists the actions, and none means that the state is terminal.
    `outcomes(state, action)` lists `(probability, next, payoff)`. States and actions are any hashable
    values, and results give them back as they went in. The options, such as `discount=0.9` and
    `objective="maximize"`, serve every later call that does not give its own.
    """
    for name, function in (("actions", actions), ("outcomes", outcomes)):
        if not callable(function):
            raise InputError(f"{name} is of the class {type(function).__name__}. Give a function.")
    if not isinstance(max_states, int | float) or not max_states >= 1:
        raise InputError(f"max_states is {max_states!r}. Give a count above 0.")
    search = Search(actions, outcomes, max_states)
    search.run(start)
    model = ExploredModel(search, options)
    if model._is_worth_checking():
        Call("solve", model, options, "explore").read_model("check")
    return model


def solve(model: object, **options: object) -> Solution:
    """The exact optimal values and actions. They have passed an exact check of optimality."""
    return Call("solve", model, options).result(Solution)


def discounts(model: object, **options: object) -> AllDiscounts:
    """The solution at every discount at once: where the policy changes, and the values as formulas."""
    return Call("discounts", model, options).result(AllDiscounts)


def evaluate(model: object, policy: object, **options: object) -> Evaluation:
    """The exact values of a policy: a function, an action or probabilities for each state, or a Q table."""
    if policy is None:
        raise InputError("the policy is None. Give an action for each state.")
    return Call("evaluate", model, options).result(Evaluation, claim=policy)


def verify(
    model: object,
    claim: object = None,
    *,
    values: object = None,
    policy: object = None,
    q: object = None,
    occupancy: object = None,
    **options: object,
) -> Verification:
    """Judges a solver's answer against the exact optimum. The result is true only if it passed.

    The claim is a path, a dict, an array, QuantEcon's result or a pymdptoolbox solver that has run.
    Or give any of its parts by name: `values`, `policy`, `q` as [state][action], and `occupancy`.
    Each may be keyed by state, or be a function of the state. `start_value` is one number.
    """
    inputs = {"claim": claim, "values": values, "policy": policy, "q": q, "occupancy": occupancy}
    if all(each is None for each in (*inputs.values(), options.get("start_value"))):
        if not is_toolbox_solver(model):
            raise InputError(
                "there is no claim. Give one, or give values=, policy=, q=, occupancy= or start_value=."
            )
        inputs["claim"] = model
    return Call("verify", model, options).result(Verification, **inputs)


def assert_solves(
    model: object,
    claim: object = None,
    *,
    values: object = None,
    policy: object = None,
    q: object = None,
    occupancy: object = None,
    **options: object,
) -> Verification:
    """Like `verify`, but raises AssertionError with the report unless the verdict is pass."""
    __tracebackhide__ = True  # pytest then shows the caller's line, and not this function.
    result = verify(model, claim, values=values, policy=policy, q=q, occupancy=occupancy, **options)
    if not result:
        raise AssertionError(str(result).rstrip())
    return result


def check_trace(model: object, trace: object, **options: object) -> TraceCheck:
    """Judges a run of the paper's primal-dual algorithm. The result is true only if it passed.

    The trace is a path or a list of steps. A step is a dict with the pair `entering`, and any of
    `v`, `direction`, `theta`, `J`, `H` and `leaving`, in costs. With `tolerance` the run may be in
    floating point: its choices are judged exactly, and its numbers within the tolerance.
    """
    if trace is None:
        raise InputError("the trace is None. Give a list of steps.")
    return Call("check", model, options).result(TraceCheck, trace=trace)


def audit(solver: Callable[..., object], **options: object) -> AuditReport:
    """Tests a solver on hundreds of models. The result is true only if it passed them all.

    `solver(P, R, discount)` gets P[action][state][next] and rewards R[state][action] to maximise,
    and `tolerance` if it has a parameter of that name. It returns `(values, policy)` or a dict
    that is a claim. An exception counts as a crash, and raising `Skip` skips the model.
    """
    asked = Solver(solver)
    message = Message()
    request = {
        "command": "audit",
        "options": message.data(options, "options"),
        "folder": _worker.folder(),
        "page": True,
    }
    # With a worker of its own, the audit holds up no other call, not even one by the solver.
    worker = _worker.Worker()
    try:
        reply = worker.ask(message.chunks(request))
        while "model" in reply:
            reply = worker.ask(asked.reply(reply["model"], reply["seconds"]))
    finally:
        worker.stop()
    return AuditReport(reply["json"], reply["text"], reply["page"])
