"""One call of a command: from Python's objects to the worker, and from its reply to a result."""

import sys
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

from . import _worker
from ._by_label import STATE_OPTIONS, Labeller, StateList, own_states, with_functions_called
from ._errors import InputError
from ._explore import ExploredModel
from ._frames import as_csv, has_role_headings, payoffs_csv
from ._libraries import ModelData, Options, claim_data, model_data, trace_data
from ._message import Message, is_pandas
from ._results import Reader, Result

_R = TypeVar("_R", bound=Result)

MOST_BYTES_KEPT = 1 << 20
OBJECTIVE_OPTIONS = ("objective", "minimize", "maximize")
# The options whose value is a path or the data itself.
INPUT_OPTIONS = ("terminal_values", "payoffs")


def _explored_data(model: ExploredModel, options: Options) -> ModelData:
    """The options of `explore` yield to those of the call."""
    says_objective = any(options.get(name) for name in OBJECTIVE_OPTIONS)
    dropped = INPUT_OPTIONS + (OBJECTIVE_OPTIONS if says_objective else ())
    implied = {name: x for name, x in model._options.items() if name not in dropped}
    return ModelData(model._space, {"index_base": 0, **implied}, is_explored=True)


class Call:
    """A command on a model, with its options."""

    def __init__(self, command: str, model: object, options: Options, caller: str = "") -> None:
        """`caller` is the Python function's name for messages, if that is not the command's."""
        self._command = command
        self._caller = caller or command
        self._options = {key: x for key, x in options.items() if key not in INPUT_OPTIONS}
        self._explored = model if isinstance(model, ExploredModel) else None
        inputs = (self._explored._options if self._explored else {}) | options
        self._terminal_values = inputs.get("terminal_values")
        payoffs = inputs.get("payoffs")
        self._payoffs = payoffs_csv(payoffs, model) if is_pandas(payoffs) else payoffs
        if self._explored:
            self._model = _explored_data(self._explored, options)
            self._labeller = Labeller(self._explored._states, self._explored._actions)
        else:
            self._model = model_data(model, options)

    def _labelled(self, options: Options) -> Options:
        if not self._explored:
            return options
        named = {
            key: self._labeller.option(options[key]) for key in STATE_OPTIONS if key in options
        }
        return options | named

    def _request(self, inputs: dict[str, Any]) -> tuple[Message, dict[str, object]]:
        options = self._labelled(self._options)
        implied = self._labelled(self._model.implied)
        message = Message(doubles=(implied | options).get("numbers") == "double")
        encoded = {"model": message.data(self._model.data, "model")}
        if message.coarsest_rounding:
            # Rounding each probability to half precision can move a row's sum by this much.
            implied = {"row_tolerance": 2 * message.coarsest_rounding, **implied}
        for name, given in (inputs | {"payoffs": self._payoffs}).items():
            if given is not None:
                encoded[name] = message.data(given, name)
        return message, {
            "command": self._command,
            "caller": self._caller,
            "inputs": encoded,
            "isExplored": self._model.is_explored,
            "options": message.data(options, "options"),
            "implied": message.data(implied, "options"),
            "assumptions": self._model.assumptions,
            "folder": _worker.folder(),
        }

    def read_model(self, task: str) -> Any:
        """Has the worker read the model, and do no more. The task "states" lists its states."""
        message, request = self._request({})
        return _worker.ask(message.chunks(request | {"task": task}))["json"]

    def _states(self) -> StateList:
        if self._explored:
            names = self._explored._states
            return zip(names.values, self._explored._has_actions, strict=True)
        listed = self.read_model("states")
        values = own_states(self._model.data, listed["states"])
        return zip(values, listed["hasActions"], strict=True)

    def _prepared(self, name: str, given: Any) -> Any:
        if name == "trace":
            steps = trace_data(given)
            return self._labeller.trace(steps) if self._explored else steps
        data = claim_data(given) if name == "claim" else given
        if has_role_headings(data):
            return as_csv(self._labeller.frame(data) if self._explored else data)
        data = with_functions_called(data, name, self._states)
        return self._labeller.claim(data, name) if self._explored else data

    def result(self, kind: type[_R], **inputs: Any) -> _R:
        inputs["terminal_values"] = self._terminal_values
        message, request = self._request({k: self._prepared(k, x) for k, x in inputs.items()})
        # A page can cost as much as the answer, so it comes with it only in a notebook, or if
        # a repeat of the call would write a file or prove the verdict again.
        writes = any(self._options.get(name) for name in ("html", "lean", "certificate", "proved"))
        chunks = message.chunks(request | {"page": writes or "ipykernel" in sys.modules})
        reply = _worker.ask(chunks)
        page = reply.get("page")
        if page is None and not writes and sum(map(len, chunks)) <= MOST_BYTES_KEPT:
            again = b"".join(message.chunks(request | {"page": True}))
            page = partial(_page_of, again, reply["text"])
        return kind(reply["json"], reply["text"], page, self._reader())

    def _reader(self) -> Reader:
        if not self._explored:
            return Reader()
        actions = self._labeller.unknown_actions | self._explored._actions.by_label
        return Reader(self._explored._states.by_label, actions)


def _page_of(message: bytes, text: str) -> str | None:
    """Makes a call again for its page. There is none if one of its files has changed since."""
    with suppress(InputError):
        reply = _worker.ask([message])
        return reply.get("page") if reply["text"] == text else None
    return None
