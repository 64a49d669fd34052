"""Claims and options in the user's own states and actions, as the labels that the worker knows."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Set
from functools import cached_property
from numbers import Number
from typing import Any

from ._errors import InputError
from ._message import is_pandas, keyed_by_index, label_text
from ._names import Label, Names, label_of, shown

# The options that name states.
STATE_OPTIONS = ("from_states", "reach", "avoid", "until")

# The parts of a claim whose entries are never actions.
NUMBER_PARTS = ("values", "q", "gain", "occupancy", "terminal_values")

# For each state: the user's value for it, and whether it has actions.
StateList = Iterable[tuple[Any, bool]]


def with_functions_called(claim: Any, name: str, states: Callable[[], StateList]) -> Any:
    """The claim with a dict for each function of the state. A bare function is a policy."""
    if isinstance(claim, Mapping) and name == "claim":
        parts = {key: part for key, part in claim.items() if callable(part)}
        called = {key: with_functions_called(part, key, states) for key, part in parts.items()}
        return {**claim, **called} if called else claim
    if not callable(claim):
        return claim
    is_policy = name.lower() not in (*NUMBER_PARTS, "value", "v")
    answers = {}
    for state, has_actions in states():
        if has_actions or (not is_policy and name != "q"):
            try:
                answers[state] = claim(state)
            except Exception as error:
                what = "the policy" if is_policy else name
                raise InputError(f"state {shown(state)}: {what} raised {error!r}") from error
    return {"policy": answers} if name == "claim" else answers


def own_states(model: Any, labels: Iterable[Label]) -> list[Any]:
    """The values, such as tuples, that a model given as a dict has for these labels."""
    given: list[Any] = []
    if isinstance(model, Mapping):
        table = model.get("P", model)
        given += table if isinstance(table, Mapping) else []
        given += model["states"] if isinstance(model.get("states"), list | tuple) else []
        for choice in model.get("choices", []):
            given += [choice["state"], *(choice.get("next") or [])]
    values = {label_text(each): tuple(each) if isinstance(each, list) else each for each in given}
    return [values.get(str(label), label) for label in labels]


class Labeller:
    """Puts the labels of an explored model in place of its states and actions."""

    def __init__(self, states: Names, actions: Names) -> None:
        self._states = states
        self._actions = actions
        self.unknown_actions: dict[Label, Any] = {}
        """What a policy took that is none of the model's actions, by the label that it was given."""

    def option(self, given: Any) -> Any:
        """One state or several, as a list of labels."""
        label = self._states.find(given)
        if label is not None:
            return [label]
        if isinstance(given, list | Set | range) or hasattr(given, "__array__"):
            return [self._key(state) for state in given]
        if isinstance(given, tuple) and all(self._states.find(each) is not None for each in given):
            return [self._key(state) for state in given]
        return given if given is None or isinstance(given, str) else [label_of(given)]

    def claim(self, given: Any, name: str) -> Any:
        """A whole claim, or the part that has this name."""
        if is_pandas(given):
            given = keyed_by_index(given, name)
        has_actions = name not in NUMBER_PARTS
        if isinstance(given, list | tuple) or getattr(given, "dtype", None) == "O":
            return [self._entry(item, has_actions) for item in given]
        if not isinstance(given, Mapping):
            return given
        if name == "claim" and all(self._is_part(key) for key in given):
            return {key: self.claim(part, key) for key, part in given.items()}
        if name == "values" and given.keys() == self._states.by_value.keys():
            # The worker need not match a list, and takes floats as bytes.
            values = [given[state] for state in self._states.in_model_order()]
            return array("d", values) if all(isinstance(x, float) for x in values) else values
        if given and all(map(self._is_pair, given)):
            given = self._nested(given)
        return self._dict(given, has_actions)

    def frame(self, frame: Any) -> Any:
        """A frame whose index or cells hold states and actions."""
        label = lambda cell: cell if isinstance(cell, float) else self._key(cell)
        if all(self._states.find(each) is not None for each in frame.index):
            frame = frame.set_axis(list(map(self._key, frame.index)), axis=0)
        return frame.apply(lambda column: column.map(label) if column.dtype == "O" else column)

    def trace(self, trace: Any) -> Any:
        """A run of the paper's algorithm, whose pairs are (state, action)."""
        if isinstance(trace, list):
            return list(map(self.trace, trace))
        if not isinstance(trace, Mapping):
            return trace
        named = dict(trace)
        for key, field in trace.items():
            if key == "steps":
                named[key] = self.trace(field)
            elif key in ("entering", "leaving"):
                named[key] = self._pair(field)
            elif key in ("J", "H", "minimizers") and isinstance(field, Iterable):
                named[key] = list(map(self._pair, field))
        return named

    def _pair(self, pair: Any) -> Any:
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            return pair
        state, action = pair
        # None stands for the one pair of a terminal state, unless it is an action.
        is_terminal = action is None and self._actions.find(None) is None
        return [self._key(state), None if is_terminal else self._key(action)]

    def _is_part(self, key: object) -> bool:
        return isinstance(key, str) and self._states.find(key) is None

    def _is_pair(self, key: Any) -> bool:
        is_two = isinstance(key, tuple) and len(key) == 2
        return is_two and self._states.find(key) is None and self._states.find(key[0]) is not None

    def _nested(self, by_pair: Mapping[Any, Any]) -> Mapping[Any, Any]:
        """A table keyed by (state, action), as a row for each state."""
        default = getattr(by_pair, "default_factory", None)
        rows: dict[Any, Any] = {
            state: defaultdict(default) for state in self._states.values if default
        }
        for (state, action), entry in by_pair.items():
            rows.setdefault(state, defaultdict(default))[action] = entry
        return rows

    @cached_property
    def _labels(self) -> dict[Any, Label]:
        return self._actions.by_value | self._states.by_value

    def _key(self, key: Any) -> Label:
        value = tuple(key) if isinstance(key, list) else key
        label = self._labels.get(value)
        return label_of(value) if label is None else label

    def _dict(self, given: Mapping[Any, Any], has_actions: bool) -> Any:
        labelled: dict[Label, Any] = defaultdict(getattr(given, "default_factory", None))
        for key, entry in given.items():
            labelled[self._key(key)] = self._entry(entry, has_actions)
        return labelled

    def _entry(self, entry: Any, has_actions: bool) -> Any:
        """What a claim says of one state or one stage. With `has_actions`, it may be an action."""
        if type(entry) is float and not has_actions:
            return entry
        label = self._actions.find(entry) if has_actions else None
        if label is not None:
            return label
        if isinstance(entry, Mapping):
            return self._dict(entry, has_actions)
        if isinstance(entry, Set):
            return {self._key(action) for action in entry}
        if isinstance(entry, list):
            return [self._entry(item, has_actions) for item in entry]
        if has_actions and self._is_unknown_action(entry):
            self.unknown_actions[label_of(entry)] = entry
            return label_of(entry)
        return entry

    def _is_unknown_action(self, entry: Any) -> bool:
        """Numbers, texts and arrays need no label. A tuple is a row, unless actions are tuples."""
        if isinstance(entry, tuple):
            return self._has_tuple_actions
        is_plain = entry is None or isinstance(entry, Number | str | range)
        return not is_plain and not hasattr(entry, "__array__")

    @cached_property
    def _has_tuple_actions(self) -> bool:
        return any(isinstance(action, tuple) for action in self._actions.values)
