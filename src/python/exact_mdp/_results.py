"""The command's JSON as objects, with names in snake case and exact numbers as Fractions."""

import re
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING, Any, Literal

from ._fractions import read_fraction, read_integer
from ._names import Label
from ._notebook import notebook_html

ByLabel = dict[Label, Any]
Verdict = Literal["pass", "fail", "undecided"]
# The page that --html writes, or a function that makes it, if either is to be had.
Page = str | Callable[[], str | None] | None

# The JSON has both exact numbers and labels as text, so only a field's name tells them apart.
EXACT_FIELDS = {
    "values",
    "gain",
    "start_value",
    "occupancy",
    "q",
    "least_gap",
    "lower",
    "upper",
    "drift",
    "margin",
}
# Where a trace is wrong, each of these holds a number, a pair or a list of pairs.
STEP_FIELDS = {"expected", "found", "pair"}
INTEGER_FIELDS = {"numerator", "denominator", "polynomial"}
STATE_FIELDS = {
    "state",
    "states",
    "worst_state",
    "residual_state",
    "suboptimal_states",
    "unbounded_states",
}
ACTION_FIELDS = {
    "action",
    "actions",
    "policy",
    "optimal_actions",
    "worst_action",
    "claimed",
    "optimal",
}
# A counterexample's model and claim stay as they were sent.
PLAIN_FIELDS = {"model", "claim"}


@cache
def snake_case(name: str) -> str:
    words = re.sub("[A-Z]", lambda capital: f"_{capital[0].lower()}", name)
    # "from" is a reserved word.
    return "from_" if words == "from" else words


def _is_pair(value: Any) -> bool:
    return isinstance(value, list) and len(value) == 2 and not isinstance(value[0], list)


class Reader:
    """Reads the fields of one result. It may know the user's own value for each label."""

    def __init__(self, states: ByLabel | None = None, actions: ByLabel | None = None) -> None:
        self._denominators: dict[str, int] = {}
        self._states = states
        self._actions = actions

    def read(self, name: str, value: Any) -> Any:
        if name in PLAIN_FIELDS:
            return value
        if name in STEP_FIELDS and _is_pair(value):
            return self.read("state", value[0]), self.read("action", value[1])
        if isinstance(value, list):
            return [self.read(name, item) for item in value]
        if isinstance(value, dict):
            if all(key.isidentifier() for key in value):
                return Fields(value, self)
            return {key: self.read(name, item) for key, item in value.items()}
        if (name in EXACT_FIELDS or name in STEP_FIELDS) and isinstance(value, str):
            is_finite = not value.endswith(("Infinity", "NaN"))
            return read_fraction(value, self._denominators) if is_finite else float(value)
        if name in INTEGER_FIELDS:
            return read_integer(value)
        names = self._states if name in STATE_FIELDS else name in ACTION_FIELDS and self._actions
        # No label is a bool, and True would be found as 1.
        return names.get(value, value) if names and not isinstance(value, bool) else value


class Fields:
    """An object of the JSON. Each field is an attribute, and `vars` gives them all."""

    def __init__(self, fields: dict[str, Any], reader: Reader | None = None) -> None:
        reader = reader or Reader()
        for key, value in fields.items():
            name = snake_case(key)
            setattr(self, name, reader.read(name, value))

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

    def __init__(
        self, fields: dict[str, Any], text: str, page: Page, reader: Reader | None = None
    ) -> None:
        super().__init__(fields, reader)
        self._text = text
        self._page = page

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        headline = " ".join(self._text.partition("\n\n")[0].split())
        return f"<{type(self).__name__} {headline}>"

    def _repr_html_(self) -> str:
        if callable(self._page):
            self._page = self._page()
        return notebook_html(self._page, self._text)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """What IPython shows in a terminal, and keeps in a notebook for readers without HTML."""
        printer.text(self._text.rstrip())


class Evaluation(Result):
    """The exact values of a policy."""

    states: list[Any]
    """Names or numbers. Those of a model from `explore` are the user's own values."""
    values: list[Fraction]
    """One for each state. An infinite one is `math.inf` or `-math.inf`.

    From a start, `evaluate` gives None where the policy does not say enough to know it.
    """
    start_value: Fraction | None = None
    """The expected value at the start, under `from_states` or `from_start`."""
    gain: list[Fraction] | None = None
    """Each state's long-run average, under `average`. `values` is then the bias."""
    occupancy: list[Fraction] | None = None
    """Under `occupancy=True`: each state's discounted visits, or its long-run share of time."""


class Solution(Evaluation):
    """The exact optimal values and actions."""

    policy: list[Any]
    """An optimal action for each state, or None in a terminal state."""
    optimal_actions: list[list[Any]]
    actions: list[Any] | None = None
    q: list[list[Fraction | None]] | None = None
    """Under `q=True`: a row for each state, in the order of `actions`, with None for one it lacks."""
    least_gap: Fraction | None = None
    """Under `q=True`: the least amount by which a worse action trails the best, if any is worse."""
    stages: list[Fields] | None = None
    """Under a horizon, each stage's `values`, `policy` and `optimal_actions`."""


class AllDiscounts(Result):
    """The solution at every discount from 0 up to 1."""

    states: list[Any]
    pieces: list[Fields]
    """In rising order of discount, each with `from_`, `to`, `policy`, `optimal_actions` and `values`.

    A value has the coefficients of its `numerator` and its `denominator`, from the constant term up.
    """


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
    """Its `corrections` each have a `state`, the `claimed` action, the `optimal` ones and the `loss`."""
    gain: Fields | None = None
    occupancy: Fields | None = None
    start_value: Fields | None = None
    start: Fields | None = None
    proved: bool = False
    """Whether the checker that is proved in Lean confirmed the verdict, as `proved=True` asks."""


class TraceCheck(Result):
    """The verdict on a run of the paper's algorithm. It is true only if the run passed."""

    verdict: Verdict
    message: str
    step: int | None = None
    """On a failure: the first wrong step, counted from 1."""
    field: str | None = None
    """What is wrong in that step, or "end" if the run stops too soon or goes on."""
    expected: Any = None
    found: Any = None
    """Each is a Fraction, a pair (state, action), a list of pairs, or None."""
    drift: Fraction | None = None
    """On a pass: the greatest error of any number."""
    margin: Fraction | None = None
    """On a pass: the least gap between the best ratio and the next that differs, if any does."""

    def __bool__(self) -> bool:
        return self.verdict == "pass"


class AuditReport(Judged):
    """How a solver did on each suite of models, and its smallest failures."""

    suites: list[Fields]
    counterexamples: list[Fields]
