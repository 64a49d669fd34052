"""A model whose arrays are pandas frames and series, as plain arrays in one order.

The model's states are its key `states`, or else the labels of its transitions, or else the numbers
from 0. The same goes for its actions. Every other array is put in that order, by its labels.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ._errors import InputError
from ._message import is_pandas, is_sparse, label_text, refuse_other_labels

TRANSITIONS_KEY = re.compile(r"[pqt]|transition.*", re.IGNORECASE)
PAYOFFS_KEY = re.compile(r"[rc]|(reward|cost)(s|_?matrix)?", re.IGNORECASE)
TERMINALS_KEY = re.compile(r"(is_?)?terminal(s|_?states?|_?mask)?", re.IGNORECASE)


def _quote_some(labels: Iterable[object]) -> str:
    texts = [f'"{each}"' if isinstance(each, str) else label_text(each) for each in labels]
    return ", ".join(texts[:6]) + (f" and {len(texts) - 6} more" if len(texts) > 6 else "")


def _places(labels: Sequence[object], wanted: Sequence[object]) -> list[int] | None:
    """Where each wanted label stands, if both lists hold the same labels, once each."""
    places = {label_text(label): k for k, label in enumerate(labels)}
    found = [places.get(label_text(label), -1) for label in wanted]
    return found if len(labels) == len(wanted) and -1 not in found else None


def _places_among(wanted: Iterable[object], labels: Sequence[object], place: str) -> list[int]:
    """Where each wanted label stands. It may be wanted often, and other labels need not be."""
    places = {label_text(label): k for k, label in enumerate(labels)}
    if len(places) < len(labels):
        raise InputError(f"{place} have a label twice. Keep one of each.")
    missing = [each for each in dict.fromkeys(wanted) if label_text(each) not in places]
    if missing:
        raise InputError(
            f"{place} lack {_quote_some(missing)}, which the transitions have. Add each."
        )
    return [places[label_text(each)] for each in wanted]


class _Axis:
    """The states or the actions of a model, which may have no names."""

    def __init__(self, key: str, given: Any) -> None:
        self.key = key
        is_listed = isinstance(given, list | tuple | range) or getattr(given, "ndim", 0) > 0
        self.names = list(given) if is_listed else None

    def adopt(self, labels: Sequence[object]) -> None:
        """Takes these labels as the names, unless there are names or the labels are positions."""
        if self.names is None and _places(labels, range(len(labels))) is None:
            self.names = list(labels)

    def is_named_by(self, labels: Sequence[object]) -> bool:
        return self.names is not None and _places(labels, self.names) is not None

    def order(self, labels: Sequence[object], place: str) -> list[int]:
        """Where each state or action stands among the labels. pandas' default labels are positions."""
        order = _places(labels, self.names or []) or _places(labels, range(len(labels)))
        if order is not None:
            return order
        found = f"{place} have the labels {_quote_some(labels)}"
        if self.names is None:
            raise InputError(
                f"{found}, and the model's {self.key} are only numbered, from 0. List their names "
                f'in the order of the transitions, under the key "{self.key}", or drop the labels '
                "with to_numpy()."
            )
        raise InputError(
            f"{found}, and the model's {self.key} are {_quote_some(self.names)}. "
            "Give each of those once."
        )


def _is_frame(value: Any) -> bool:
    """Whether this is a frame of numbers. One whose cells are lists is a Gymnasium table."""
    is_table = is_pandas(value) and value.ndim == 2 and value.size > 0
    return is_table and not isinstance(value.iloc[0, 0], list | tuple)


def _items(value: Any) -> list[Any]:
    """The arrays of a list or a dict that has one for each action."""
    if isinstance(value, Mapping):
        return list(value.values())
    is_list = isinstance(value, list | tuple)
    is_array = getattr(value, "dtype", None) == "O" and value.ndim == 1 and not is_pandas(value)
    return list(value) if is_list or is_array else []


def _is_by_action(value: Any) -> bool:
    """Whether this is a list or a dict of arrays in which something has labels."""
    is_keyed = isinstance(value, Mapping)
    return any(is_pandas(item) or (is_keyed and is_sparse(item)) for item in _items(value))


class _Aligner:
    """Orders the arrays of one model. The transitions must come first."""

    def __init__(self, model: Mapping[Any, Any]) -> None:
        self.fields = dict(model)
        self.states = _Axis("states", model.get("states"))
        self.actions = _Axis("actions", model.get("actions"))
        # If the model has a row for each state-action pair: the labels that such rows must have.
        self.pairs: Sequence[object] | None = None
        self.pairs_are_numbered = model.get("s_indices") is not None
        self.is_chain = False

    def _matrix(self, frame: Any, name: str) -> Any:
        """A frame with a row for each state and a column for each next state."""
        rows = self.states.order(frame.index, f"the rows of {name}")
        columns = self.states.order(frame.columns, f"the columns of {name}")
        return frame.to_numpy()[rows][:, columns]

    def _by_action(self, given: Any, name: str) -> list[Any]:
        """A list or a dict with a matrix or a series for each action."""
        keys = list(given) if isinstance(given, Mapping) else range(len(given))
        order = self.actions.order(keys, f"the items of {name}")
        return [self._item(given[keys[k]], f"{name}[{keys[k]!r}]") for k in order]

    def _item(self, item: Any, name: str) -> Any:
        if not is_pandas(item):
            return item
        if item.ndim == 2:
            return self._matrix(item, name)
        return item.to_numpy()[self.states.order(item.index, f"the rows of {name}")]

    def _pair_rows(self, given: Any, name: str) -> Any:
        """A series, or a frame with a column for each next state, that has a row for each pair."""
        pairs = range(len(given)) if self.pairs is None else self.pairs
        is_same = list(given.index) == list(pairs)
        rows = slice(None) if is_same else _places(given.index, pairs)
        if rows is None:
            raise InputError(
                f"the rows of {name} have the labels {_quote_some(given.index)}, and those of the "
                f"transitions are {_quote_some(pairs)}. Give each of those once, or drop the "
                "labels with to_numpy()."
            )
        if given.ndim == 1 or given.shape[1] == 1:
            return given.to_numpy()[rows].ravel()
        return given.to_numpy()[rows][:, self.states.order(given.columns, f"the columns of {name}")]

    def _index_pairs(self, frame: Any) -> None:
        """Makes s_indices and a_indices of a frame's index of (state, action)."""
        self.pairs = frame.index
        states, actions = (frame.index.get_level_values(level) for level in (0, 1))
        self.actions.adopt(actions.unique())
        for key, labels, names in (
            ("s_indices", states, self.states.names or range(frame.shape[1])),
            ("a_indices", actions, self.actions.names or range(actions.nunique())),
        ):
            kind = "states" if labels is states else "actions"
            self.fields[key] = _places_among(labels, names, f"the model's {kind}")

    def indices(self) -> None:
        """The keys s_indices and a_indices. If they are series, the other rows follow their index."""
        for key in ("s_indices", "a_indices"):
            given = self.fields.get(key)
            if given is not None and self.pairs is None:
                self.pairs = given.index if is_pandas(given) else range(len(given))
            if is_pandas(given):
                self.fields[key] = self._pair_rows(given, key)

    def transitions(self, given: Any, name: str) -> Any:
        self.is_chain = getattr(given, "ndim", 0) == 2
        if _is_frame(given):
            is_square = _places(given.index, given.columns) is not None
            self.states.adopt(given.index if is_square and self.pairs is None else given.columns)
            if self.pairs is None and given.index.nlevels == 2 and not is_square:
                self._index_pairs(given)
            return self._matrix(given, name) if self.pairs is None else self._pair_rows(given, name)
        frames = [item for item in _items(given) if _is_frame(item)]
        if not frames and not (isinstance(given, Mapping) and any(map(is_sparse, given.values()))):
            return given
        if frames:
            self.states.adopt(frames[0].index)
        if isinstance(given, Mapping):
            self.actions.adopt(list(given))
        return self._by_action(given, name)

    def payoffs(self, given: Any, name: str) -> Any:
        if is_pandas(given):
            return self._labelled_payoffs(given, name)
        items = _items(given)
        if not _is_by_action(given):
            return given
        if all(getattr(item, "ndim", 1) == 1 for item in items):
            raise InputError(
                f"{name} holds series, which could be its rows or its columns. Give one frame, "
                "with a row for each state and a column for each action."
            )
        return self._by_action(given, name)

    def _labelled_payoffs(self, given: Any, name: str) -> Any:
        if given.ndim == 2 and given.shape[1] == 1:
            given = given.iloc[:, 0]
        is_by_pair = given.index.nlevels == 2 and not self.states.is_named_by(given.index)
        if self.pairs is not None and (is_by_pair or self.pairs_are_numbered):
            return self._pair_rows(given, name)
        if self.pairs is not None:
            return self._spread_over(self.pairs, given, name)
        if given.ndim == 2:
            return self._table(given, name)
        return self._table(given.unstack(), name) if is_by_pair else self._item(given, name)

    def _spread_over(self, pairs: Any, given: Any, name: str) -> Any:
        """A payoff for each of these pairs, from a series by state or a frame by state and action."""
        rows = _places_among(pairs.get_level_values(0), given.index, f"the rows of {name}")
        if given.ndim == 1:
            return given.to_numpy()[rows]
        columns = _places_among(pairs.get_level_values(1), given.columns, f"the columns of {name}")
        return given.to_numpy()[rows, columns]

    def _table(self, frame: Any, name: str) -> Any:
        """Payoffs by state and action, either way round, or by state and next state in a chain."""
        if self.is_chain:
            return self._matrix(frame, name)
        are_states, are_actions = self.states.is_named_by, self.actions.is_named_by
        says_state_first = are_states(frame.index) or are_actions(frame.columns)
        says_action_first = are_states(frame.columns) or are_actions(frame.index)
        if says_action_first and not says_state_first:
            frame = frame.T
        rows = self.states.order(frame.index, f"the rows of {name}")
        columns = self.actions.order(frame.columns, f"the columns of {name}")
        table = frame.to_numpy()[rows][:, columns]
        # Without labels, square costs are read as [action][state].
        is_square_costs = name[0] in "cC" and len(rows) == len(columns)
        return table.T if is_square_costs and (says_state_first or says_action_first) else table

    def terminals(self, given: Any, name: str) -> Any:
        """A series is a mask if it holds booleans, and otherwise lists states."""
        if not is_pandas(given) or given.ndim > 1:
            return given
        return self._item(given, name) if given.dtype.kind == "b" else list(given)


def in_model_order(model: Mapping[Any, Any]) -> Mapping[Any, Any]:
    """The same model, with no labelled array among its transitions, payoffs and terminal states."""
    aligner = _Aligner(model)
    fields = aligner.fields
    aligner.indices()
    for pattern, align in (
        (TRANSITIONS_KEY, aligner.transitions),
        (PAYOFFS_KEY, aligner.payoffs),
        (TERMINALS_KEY, aligner.terminals),
    ):
        for key in model:
            if isinstance(key, str) and pattern.fullmatch(key):
                for each in (model[key], *_items(model[key])):
                    refuse_other_labels(each, key)
                fields[key] = align(model[key], key)
    for axis in (aligner.states, aligner.actions):
        given = model.get(axis.key)
        if axis.names is not None and (given is None or is_pandas(given)):
            fields[axis.key] = axis.names
    return fields
