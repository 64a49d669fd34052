"""A model from the user's own functions, by a breadth-first search from its start.

The worker builds the model, in src/model/explore/build.ts. It knows states and actions only by
their labels, so the user's own values stay here.
"""

from array import array
from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from fractions import Fraction
from itertools import accumulate
from math import isfinite
from numbers import Integral
from operator import sub
from typing import Any

from ._errors import InputError, LimitError
from ._message import LARGEST_EXACT_DOUBLE, Encoded, Message
from ._names import Names, shown

Actions = Callable[[Any], Iterable[Any]]
Outcomes = Callable[[Any, Any], Iterable[tuple[Any, Any, Any]]]

LAST_SHOWN = 3
LARGE_OUTCOMES = 50_000


class ExploredModel:
    """What `explore` makes. Give it to `solve`, `evaluate`, `verify` or `discounts`."""

    def __init__(self, search: "Search", options: dict[str, object]) -> None:
        self._states = Names(search.states)
        self._actions = Names(search.actions)
        self._options = options
        self._space: dict[str, Any] = {
            "states": Encoded(self._states.labels),
            "actions": Encoded(self._actions.labels),
            **search.columns(doubles=options.get("numbers") == "double"),
        }
        ends = search.first_pair
        self._has_actions = [start < end for start, end in zip(ends, ends[1:], strict=False)]

    @property
    def states(self) -> list[Any]:
        """In the order of every list of values: that of the search, or rising for whole numbers."""
        return self._states.in_model_order()

    @property
    def actions(self) -> list[Any]:
        """Every action that any state has."""
        return self._actions.in_model_order()

    def _is_worth_checking(self) -> bool:
        """Whether the worker should read the model at once, so that `explore` itself reports a fault.

        Every later call reads it anyway. A large model that looks right in floats is spared that.
        """
        chances, payoffs = self._space["probability"], self._space["payoff"]
        if not (isinstance(chances, array) and isinstance(payoffs, array)):
            return True
        if len(chances) < LARGE_OUTCOMES or min(chances) < 0 or not isfinite(sum(payoffs)):
            return True
        running = list(accumulate(chances, initial=0.0))
        ends = list(map(running.__getitem__, self._space["firstOutcome"]))
        sums = list(map(sub, ends[1:], ends))
        return not (isfinite(ends[-1]) and 1 - 1e-7 < min(sums) <= max(sums) < 1 + 1e-7)

    def __repr__(self) -> str:
        states = len(self._states.labels)
        actions = len(self._actions.labels)
        return f"<ExploredModel states={states:,} actions={actions:,}>"


def _could_be_probability(number: Any) -> bool:
    """Many programs list the next state first. The search must not go on from a probability."""
    try:
        return not bool((Fraction(number) if isinstance(number, str) else number) >= 2)
    except (TypeError, ValueError, ZeroDivisionError):
        return False


def _fault_in(outcome: Any) -> str:
    """Why an outcome could not be taken."""
    if not isinstance(outcome, list | tuple) or len(outcome) != 3:
        return f"expected each outcome as (probability, next, payoff), found {shown(outcome)}."
    probability, state, _ = outcome
    if not _could_be_probability(probability):
        order = "Give each outcome in the order (probability, next, payoff)."
        return f"the probability is {shown(probability)}. {order}"
    return _unhashable("next state", state)


def _unhashable(what: str, value: object) -> str:
    return (
        f"the {what} {shown(value)} is not hashable. Use a tuple, a frozenset, a frozen dataclass "
        "or an enum."
    )


def _numbers(column: list[Any], doubles: bool) -> object:
    """An array of doubles where they hold the numbers exactly, and otherwise a list."""
    kinds = set(map(type, column))
    if all(issubclass(kind, float | Integral) for kind in kinds):
        with suppress(OverflowError):
            packed = array("d", column)
            is_float = all(issubclass(kind, float) for kind in kinds)
            if is_float or max(max(packed), -min(packed)) < LARGEST_EXACT_DOUBLE:
                return packed
    message = Message(doubles)
    known: dict[int, object] = {}

    def encoded(number: Any) -> object:
        try:
            plain = message.data(number, "a number")
        except InputError:
            plain = None
        if isinstance(plain, bool):
            return int(plain)
        # The worker refuses what is no number, and names its state and action.
        return plain if isinstance(plain, int | float | str) else str(number)

    for number in column:
        if id(number) not in known:
            known[id(number)] = encoded(number)
    return Encoded([known[id(number)] for number in column])


class Search:
    """The states and actions that have been met, each with an id, and their outcomes in columns."""

    def __init__(self, actions: Actions, outcomes: Outcomes, max_states: int) -> None:
        self._actions_of = actions
        self._outcomes_of = outcomes
        self._max_states = max_states
        self.states: dict[Hashable, int] = {}
        self.actions: dict[Hashable, int] = {}
        self.first_pair = [0]
        self._queue: list[Hashable] = []
        self._start_count = 0
        self._action: list[int] = []
        self._first_outcome = [0]
        self._next: list[int] = []
        self._probability: list[Any] = []
        self._payoff: list[Any] = []

    def run(self, start: Iterable[Any]) -> None:
        if isinstance(start, str | bytes) or not isinstance(start, Iterable):
            raise InputError(f"start is {shown(start)}. Give a list of states, even if it is one.")
        for state in start:
            try:
                if state not in self.states:
                    self._add(state)
            except TypeError:
                raise InputError(_unhashable("start state", state)) from None
        self._start_count = len(self._queue)
        if not self._queue:
            raise InputError("start has no state. Give at least one.")
        try:
            # The queue grows while it is read.
            for state in self._queue:
                self._visit(state)
        except InputError as error:
            if not isinstance(start, tuple):
                raise
            hint = f"Each item of start was taken as a state. If it is one, write [{shown(start)}]."
            raise InputError(f"{error}\n{hint}") from error.__cause__

    def _add(self, state: Hashable) -> int:
        found = self.states[state] = len(self._queue)
        self._queue.append(state)
        if found < self._max_states:
            return found
        last = ", ".join(map(shown, self._queue[-LAST_SHOWN:]))
        raise LimitError(
            f"found more than {self._max_states:,} states, of which the last are {last}. If these "
            "should not occur, bound the states in outcomes. Otherwise raise max_states."
        )

    def _own_actions(self, state: Hashable) -> Iterable[Any]:
        try:
            given = self._actions_of(state)
            if type(given) in (list, tuple, range):
                return given
            if isinstance(given, Iterable) and not isinstance(given, str | bytes):
                return list(given)
        except Exception as error:
            raise InputError(f"state {shown(state)}: actions raised {error!r}") from error
        raise InputError(
            f"state {shown(state)}: actions gave {shown(given)}. Give a list of actions, or [] if "
            "there are none."
        )

    def _visit(self, state: Hashable) -> None:
        """This loop runs once for each outcome of the model, so it looks each method up only once."""
        find = self.states.get
        targets = self._next
        add_probability = self._probability.append
        add_payoff = self._payoff.append
        for action in self._own_actions(state):
            try:
                self._action.append(self.actions.setdefault(action, len(self.actions)))
            except TypeError:
                raise InputError(f"state {shown(state)}: {_unhashable('action', action)}") from None
            for outcome in self._own_outcomes(state, action):
                try:
                    probability, target, payoff = outcome
                    if probability == 0:
                        continue
                    found = find(target)
                    if found is None and not _could_be_probability(probability):
                        raise ValueError
                except (TypeError, ValueError):
                    raise InputError(f"{_pair(state, action)}: {_fault_in(outcome)}") from None
                targets.append(self._add(target) if found is None else found)
                add_probability(probability)
                add_payoff(payoff)
            self._first_outcome.append(len(targets))
        self.first_pair.append(len(self._action))

    def _own_outcomes(self, state: Hashable, action: Hashable) -> Iterable[Any]:
        try:
            given = self._outcomes_of(state, action)
            if type(given) is list:
                return given
            if hasattr(given, "__iter__") and not hasattr(given, "keys"):
                return list(given)
        except Exception as error:
            raise InputError(f"{_pair(state, action)}: outcomes raised {error!r}") from error
        raise InputError(
            f"{_pair(state, action)}: outcomes gave {shown(given)}. Give a list of "
            "(probability, next, payoff)."
        )

    def columns(self, doubles: bool) -> dict[str, object]:
        """The fields of the worker's StateSpace, all but the labels."""
        return {
            "startCount": self._start_count,
            "firstPair": array("i", self.first_pair),
            "action": array("i", self._action),
            "firstOutcome": array("i", self._first_outcome),
            "next": array("i", self._next),
            "probability": _numbers(self._probability, doubles),
            "payoff": _numbers(self._payoff, doubles),
        }


def _pair(state: object, action: object) -> str:
    return f"state {shown(state)}, action {shown(action)}"
