"""Solve Markov decision processes exactly, and verify other solvers' answers.

    assert_solves(env, q=Q, discount=0.99)

A model is a path, a dict with the keys of the JSON forms, a Gymnasium environment, a QuantEcon
DiscreteDP or a pymdptoolbox solver. The options are the flags of the exact-mdp command in snake
case, such as `relative_tolerance=1e-9` and `minimize=True`, and `--from` is `from_states`.
The work is done by the command's own code, in a Node process that this package starts.
"""

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

from . import _worker
from ._audit import Solver
from ._errors import InputError, LimitError, Skip
from ._libraries import claim_data, is_toolbox_solver, model_data
from ._message import Message
from ._results import AuditReport, Evaluation, Fields, Result, Solution, Verification, snake_case

__all__ = [
    "AuditReport",
    "Evaluation",
    "Fields",
    "InputError",
    "LimitError",
    "Skip",
    "Solution",
    "Verification",
    "assert_solves",
    "audit",
    "evaluate",
    "solve",
    "verify",
]

_R = TypeVar("_R", bound=Result)
_MOST_BYTES_KEPT = 1 << 20


def __getattr__(name: str) -> str:
    """`__version__` is looked up only when it is asked for, since that would slow every import."""
    if name != "__version__":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from importlib.metadata import version

    return version("exact-mdp")


def solve(model: object, **options: object) -> Solution:
    """The exact optimal values and actions. They have passed an exact check of optimality."""
    return _call(Solution, "solve", model, {}, options)


def evaluate(model: object, policy: object, **options: object) -> Evaluation:
    """The exact values of a policy: an action or probabilities for each state, or a Q table."""
    if policy is None:
        raise InputError("the policy is None. Give an action for each state.")
    return _call(Evaluation, "evaluate", model, {"claim": policy}, options)


def verify(
    model: object,
    claim: object = None,
    *,
    values: object = None,
    policy: object = None,
    q: object = None,
    **options: object,
) -> Verification:
    """Judges a solver's answer against the exact optimum. The result is true only if it passed.

    The claim is a path, a dict, an array, QuantEcon's result or a pymdptoolbox solver that has run.
    Or give any of its parts by name: `values`, `policy`, and `q` as [state][action].
    """
    inputs = {"claim": claim, "values": values, "policy": policy, "q": q}
    if all(each is None for each in inputs.values()):
        if not is_toolbox_solver(model):
            raise InputError("there is no claim. Give one, or give values=, policy= or q=.")
        inputs["claim"] = model
    return _call(Verification, "verify", model, inputs, options)


def assert_solves(
    model: object,
    claim: object = None,
    *,
    values: object = None,
    policy: object = None,
    q: object = None,
    **options: object,
) -> Verification:
    """Like `verify`, but raises AssertionError with the report unless the verdict is pass."""
    __tracebackhide__ = True  # pytest then shows the caller's line, and not this function.
    result = verify(model, claim, values=values, policy=policy, q=q, **options)
    if not result:
        raise AssertionError(str(result).rstrip())
    return result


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


def _call(
    kind: type[_R], command: str, model: object, inputs: dict[str, Any], options: dict[str, object]
) -> _R:
    data, implied, assumptions = model_data(model)
    inputs = inputs | {
        "model": data,
        "claim": claim_data(inputs.get("claim")),
        "terminalValues": options.pop("terminal_values", None),
    }
    message = Message(doubles=options.get("numbers") == "double")
    request = {
        "command": command,
        "inputs": {k: message.data(x, snake_case(k)) for k, x in inputs.items() if x is not None},
        "options": message.data(options, "options"),
        "implied": implied,
        "assumptions": assumptions,
        "folder": _worker.folder(),
    }
    # A page can cost as much as the answer, so it comes with it only in a notebook, or if
    # a repeat of the call would write a file again.
    with_page = "ipykernel" in sys.modules or "html" in options or "lean" in options
    chunks = message.chunks(request | {"page": with_page})
    reply = _worker.ask(chunks)
    page = reply.get("page")
    if page is None and sum(map(len, chunks)) <= _MOST_BYTES_KEPT:
        again = b"".join(message.chunks(request | {"page": True}))
        page = partial(_page_of, again, reply["text"])
    return kind(reply["json"], reply["text"], page)


def _page_of(message: bytes, text: str) -> str | None:
    """Makes a call again for its page. There is none if one of its files has changed since."""
    with suppress(InputError):
        reply = _worker.ask([message])
        return str(reply["page"]) if reply["text"] == text else None
    return None
