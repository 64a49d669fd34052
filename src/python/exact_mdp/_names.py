"""Labels for states and actions that may be any hashable values, and the way back from them."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable
from enum import Enum
from functools import cached_property
from numbers import Real
from typing import Any

from ._message import label_text

Label = str | int

# The worker reads such a text as a number, and a longer number as a text.
WHOLE_NUMBER = re.compile(r"0|-?[1-9]\d{0,14}")
LONGEST_SHOWN = 80


def shown(value: object) -> str:
    """A user's value as it appears in a message."""
    text = repr(value)
    return text if len(text) <= LONGEST_SHOWN else f"{text[: LONGEST_SHOWN - 3]}..."


def label_of(value: Any) -> Label:
    """A whole number or a text. Values that Python holds equal, as 1, 1.0 and True, have one."""
    if type(value) is tuple:
        text = repr(value)
        # An enum or one of NumPy's numbers has a shorter spelling.
        return label_text(value) if "<" in text or "np." in text else text
    if isinstance(value, str):
        text = str(value.value if isinstance(value, Enum) else value)
        return repr(text) if not text or WHOLE_NUMBER.fullmatch(text) else text
    if isinstance(value, Real) and abs(value) < 10**15 and value == int(value):  # type: ignore
        return int(value)  # type: ignore[call-overload, no-any-return]
    text = str(value)
    return text if text and not WHOLE_NUMBER.fullmatch(text) else f"{type(value).__name__}({text})"


def _distinct(labels: list[Label]) -> list[Label]:
    """Values that differ may print alike. Each after the first gets a number."""
    if len(set(labels)) == len(labels):
        return labels
    seen: Counter[Label] = Counter()
    distinct = []
    for label in labels:
        seen[label] += 1
        distinct.append(label if seen[label] == 1 else f"{label} #{seen[label]}")
    return distinct


class Names:
    """The states, or the actions, of one model."""

    def __init__(self, values: Iterable[Hashable]) -> None:
        self.values = list(values)
        self.labels = _distinct(list(map(label_of, self.values)))

    @cached_property
    def by_value(self) -> dict[Hashable, Label]:
        return dict(zip(self.values, self.labels, strict=True))

    @cached_property
    def by_label(self) -> dict[Label, Any]:
        return dict(zip(self.labels, self.values, strict=True))

    def find(self, value: object) -> Label | None:
        try:
            return self.by_value.get(value)
        except TypeError:
            return None

    def in_model_order(self) -> list[Any]:
        if all(isinstance(label, int) for label in self.labels):
            return [self.by_label[label] for label in sorted(self.labels)]
        return list(self.values)
