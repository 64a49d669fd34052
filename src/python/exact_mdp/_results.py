"""The command's JSON as objects, with names in snake case and exact numbers as Fractions."""

import html
import re
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING, Any, Literal

from ._fractions import read_fraction

Label = str | int
Verdict = Literal["pass", "fail", "undecided"]
# The page that --html writes, or a function that makes it, if either is to be had.
Page = str | Callable[[], str | None] | None

# The JSON has both exact numbers and labels as text, so only a field's name tells them apart.
EXACT_FIELDS = {"values", "gain", "start_value", "lower", "upper"}
# A counterexample's model and claim stay as they were sent.
PLAIN_FIELDS = {"model", "claim"}


@cache
def snake_case(name: str) -> str:
    return re.sub("[A-Z]", lambda capital: f"_{capital[0].lower()}", name)


def _read(name: str, value: Any, denominators: dict[str, int]) -> Any:
    if name in PLAIN_FIELDS:
        return value
    if isinstance(value, list):
        return [_read(name, item, denominators) for item in value]
    if isinstance(value, dict):
        if all(key.isidentifier() for key in value):
            return Fields(value)
        return {key: _read(name, item, denominators) for key, item in value.items()}
    if name in EXACT_FIELDS and isinstance(value, str):
        return float(value) if value.endswith("Infinity") else read_fraction(value, denominators)
    return value


class Fields:
    """An object of the JSON. Each field is an attribute, and `vars` gives them all."""

    def __init__(self, fields: dict[str, Any]) -> None:
        denominators: dict[str, int] = {}
        for key, value in fields.items():
            name = snake_case(key)
            setattr(self, name, _read(name, value, denominators))

    def __repr__(self) -> str:
        return f"Fields({', '.join(f'{name}={value!r}' for name, value in vars(self).items())})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Fields) and vars(self) == vars(other)

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...


class Result(Fields):
    """What a call returns. `str` gives the command's report, and a notebook shows its page."""

    __slots__ = ("_page", "_text")
    notes: list[Fields]
    """What was assumed or repaired, each with a `code` and a `message`."""

    def __init__(self, fields: dict[str, Any], text: str, page: Page) -> None:
        super().__init__(fields)
        self._text, self._page = text, page

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        headline = " ".join(self._text.partition("\n\n")[0].split())
        return f"<{type(self).__name__} {headline}>"

    def _repr_html_(self) -> str:
        if callable(self._page):
            self._page = self._page()
        if self._page is None:
            return f"<pre>{html.escape(self._text)}</pre>"
        # In a frame of its own, the page's styles do not reach the notebook's.
        return (
            f'<iframe srcdoc="{html.escape(self._page)}" title="exact-mdp" sandbox="allow-scripts"'
            ' style="width: 100%; height: 36em; border: 0; resize: vertical"></iframe>'
        )


class Evaluation(Result):
    """The exact values of a policy."""

    states: list[Label]
    values: list[Fraction]
    """One for each state. An infinite one is `math.inf` or `-math.inf`.

    From a start, `evaluate` gives None where the policy does not say enough to know it.
    """
    start_value: Fraction | None = None
    """The expected value at the start, under `from_states` or `from_start`."""
    gain: list[Fraction] | None = None
    """Each state's long-run average, under `average`. `values` is then the bias."""


class Solution(Evaluation):
    """The exact optimal values and actions."""

    policy: list[Label | None]
    """An optimal action for each state, or None in a terminal state."""
    optimal_actions: list[list[Label]]
    stages: list[Fields] | None = None
    """Under a horizon, each stage's `values`, `policy` and `optimal_actions`."""


class Judged(Result):
    """A result that is true only if it passed."""

    verdict: Verdict
    diagnoses: list[Fields]
    """The likely causes of a failure, each with a `code` and a `message`."""

    def __bool__(self) -> bool:
        return self.verdict == "pass"


class Verification(Judged):
    """The verdict on a claim. A part that was not judged is None."""

    values: Fields | None
    policy: Fields | None
    gain: Fields | None = None
    start: Fields | None = None


class AuditReport(Judged):
    """How a solver did on each suite of models, and its smallest failures."""

    suites: list[Fields]
    counterexamples: list[Fields]
