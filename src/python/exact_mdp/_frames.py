"""A pandas frame as CSV, so that its headings are read by the same rules as those of a file."""

import re
from typing import Any

from ._message import Text, is_pandas, label_text

# A heading that says what its column holds, where that of a Q table names an action.
ROLE_HEADING = re.compile(r"^(v|q|pi|states?|actions?)$|value|policy|(best|optimal).?action", re.I)


def is_frame(value: Any) -> bool:
    return is_pandas(value) and value.ndim == 2


def has_role_headings(claim: Any) -> bool:
    """Whether a claim is a frame with columns such as value and policy, or with one column."""
    if not is_frame(claim):
        return False
    headings = [each for each in claim.columns if isinstance(each, str)]
    return claim.shape[1] == 1 or any(map(ROLE_HEADING.search, headings))


def _says_something(frame: Any) -> bool:
    """An index of whole numbers with no name only counts the rows, if a column has the states."""
    index = frame.index
    if index.dtype.kind not in "iu" or index.name is not None:
        return True
    is_matrix = set(map(label_text, index)) == set(map(label_text, frame.columns))
    has_state_column = any(re.search("state|^s$|from|source", str(x), re.I) for x in frame.columns)
    is_default = list(index) == list(range(len(index)))
    return is_matrix or not (has_state_column or is_default)


def _with_pairs_named(table: Any, model: Any) -> Any:
    """An index of two levels without names is (state, action), unless the model's states are such."""
    if table.index.nlevels != 2 or any(table.index.names):
        return table
    is_state = is_frame(model) and table.index[0] in list(model.columns)
    return table if is_state else table.rename_axis(["state", "action"])


def model_csv(frame: Any, columns: object) -> Text:
    """A frame that is the model. The option `columns` may say what each of its columns is."""
    names = columns.split(",") if isinstance(columns, str) else columns
    if isinstance(names, list | tuple) and len(names) == frame.shape[1]:
        return Text(frame.to_csv(index=False))
    return as_csv(_with_pairs_named(frame, frame))


def payoffs_csv(table: Any, model: Any) -> Text:
    """A frame or a series of a model's payoffs."""
    is_unnamed = table.ndim == 1 and table.name is None
    return as_csv(_with_pairs_named(table.rename("payoff") if is_unnamed else table, model))


def as_csv(table: Any) -> Text:
    """An index with a name for each level becomes columns. Any other tuple is one state's name."""
    frame = table if is_frame(table) else table.to_frame()
    if frame.columns.nlevels > 1:
        frame = frame.set_axis(list(map(label_text, frame.columns)), axis=1)
    if frame.index.nlevels > 1 and None in frame.index.names:
        frame = frame.set_axis(list(map(label_text, frame.index)), axis=0)
    # Half precision prints with too few digits.
    frame = frame.astype({name: float for name, kind in frame.dtypes.items() if kind == "float16"})
    return Text(frame.to_csv(index=_says_something(frame)))
