"""Putting the audit's models to a solver that is a Python function."""

import inspect
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from ._errors import InputError, Skip
from ._libraries import claim_data
from ._message import Chunks, Message


class OutOfTime(BaseException):
    """It is no Exception, so that a solver's own `except Exception` lets it through."""


@contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    """Interrupts the work after so long, where Python can: in the main thread of a Unix process."""
    if sys.platform == "win32" or threading.current_thread() is not threading.main_thread():
        yield
        return
    # A test runner's own alarm that is due sooner is left to ring.
    other, interval = signal.getitimer(signal.ITIMER_REAL)
    if 0 < other <= seconds:
        yield
        return

    def ring(*_: object) -> None:
        raise OutOfTime

    start, handler = time.monotonic(), signal.signal(signal.SIGALRM, ring)
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds)
        yield
    finally:
        try:
            signal.setitimer(signal.ITIMER_REAL, 0)
        finally:
            signal.signal(signal.SIGALRM, handler)
            if other:
                left = max(other - (time.monotonic() - start), 1e-6)
                signal.setitimer(signal.ITIMER_REAL, left, interval)


def _parameters(function: Callable[..., object]) -> Mapping[str, inspect.Parameter]:
    try:
        signature = inspect.signature(function)
        signature.bind_partial("P", "R", "discount")
    except ValueError:
        # A function that is compiled from another language may not state its parameters.
        return {}
    except TypeError as error:
        raise InputError(
            f"the solver cannot be called as solver(P, R, discount): {error}. Give a function "
            "with those parameters."
        ) from None
    return signature.parameters


class Solver:
    """A function under audit."""

    def __init__(self, function: Callable[..., object]) -> None:
        self._function = function
        # The first reply gets more time, as from a command, since libraries load and compile then.
        self._patience = 3
        self._parameters = _parameters(function)
        try:
            self._numpy: Any = import_module("numpy")
        except ImportError:
            self._numpy = None

    def _keywords(self, model: dict[str, Any]) -> dict[str, object]:
        takes_any = any(each.kind == each.VAR_KEYWORD for each in self._parameters.values())
        keywords = {name: model[name] for name in ("horizon", "average") if name in model}
        for name in keywords:
            if name not in self._parameters and not takes_any:
                raise InputError(
                    f"the suite {name} needs a solver with a parameter named {name}. "
                    "Add one, with a default of None for the other suites."
                )
        if "tolerance" in self._parameters:
            keywords["tolerance"] = float(model["tolerance"])
        return keywords

    def reply(self, model: dict[str, Any], seconds: float) -> Chunks:
        """The message that gives the worker this solver's answer, or says why there is none."""
        keywords = self._keywords(model)
        P, R = (self._numpy.array(model[k], float) if self._numpy else model[k] for k in "PR")
        allowed, self._patience = seconds * self._patience, 1
        start = time.monotonic()
        try:
            with _alarm(allowed):
                answer = self._function(P, R, float(model["discount"]), **keywords)
            if time.monotonic() - start > allowed:
                raise OutOfTime
            message = Message(doubles=True)
            return message.chunks({"answer": message.data(claim_data(answer), "the answer")})
        except Skip as skip:
            reply = {"kind": "skip", "reason": str(skip) or "no reason was given"}
        except OutOfTime:
            return Message().chunks({"late": True})
        except (Exception, SystemExit) as error:
            frames = traceback.format_tb(error.__traceback__)[1:]
            said = traceback.format_exception_only(error)[-1].strip()
            reply = {"kind": "crash", "error": said, "output": "".join(frames).rstrip()}
        return Message().chunks({"other": reply})
