"""The objects of other libraries, as the dicts that exact-mdp reads.

Each is known by its attributes, so none of those libraries is imported unless it is in use.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields as dataclass_fields
from dataclasses import is_dataclass
from importlib import import_module
from typing import Any, NamedTuple

from ._errors import InputError
from ._frames import is_frame, model_csv
from ._gymnasium import Assumption, assumptions_about, grid_of, table_of
from ._labelled import PAYOFFS_KEY, TRANSITIONS_KEY, in_model_order
from ._message import is_sparse
from ._results import Evaluation

Options = dict[str, object]

# The fields of a named tuple that say it does not begin with the values.
NO_VALUES_FIELD = re.compile(r"pol|pi|sigma|action|^q", re.IGNORECASE)


class ModelData(NamedTuple):
    """A model as the worker takes it."""

    data: object
    """A path or plain data."""
    implied: Options
    """The options that follow from the habits of the model's library."""
    assumptions: Sequence[Assumption] = ()
    is_explored: bool = False


def _has(value: object, *attributes: str) -> bool:
    return all(hasattr(value, name) for name in attributes)


def is_toolbox_solver(value: object) -> bool:
    return _has(value, "P", "R", "discount")


def model_data(model: Any, options: Options) -> ModelData:
    if is_frame(model):
        return ModelData(model_csv(model, options.get("columns")), {})
    if hasattr(model, "unwrapped"):
        table = table_of(model)
        return ModelData(table, {"index_base": 0, "grid": grid_of(model)}, assumptions_about(model))
    if model is None or isinstance(model, tuple) or hasattr(model, "shape"):
        raise InputError(
            f"the model is of the class {type(model).__name__}. Give a dict such as "
            '{"P": P, "R": R}, a path, a frame, an environment, a DiscreteDP or a pymdptoolbox solver.'
        )
    data: object = model
    implied: Options = {}
    if _has(model, "Q", "R", "beta"):
        data, implied = _quantecon(model)
    elif is_toolbox_solver(model):
        data, implied = _toolbox(model)
    if isinstance(data, Mapping):
        data = _with_compressed_rows(in_model_order(data))
    return ModelData(data, implied)


def claim_data(claim: Any) -> object:
    """The answer in (values, policy), a result or a solver. Any other claim stays as it is."""
    # A tuple of two numbers is no such pair: pymdptoolbox gives the values of two states that way.
    if isinstance(claim, tuple) and len(claim) == 2 and any(hasattr(x, "__len__") for x in claim):
        if hasattr(claim, "_fields") and NO_VALUES_FIELD.search(claim._fields[0]):
            return dict(zip(claim._fields, claim, strict=True))
        parts = zip(("values", "policy"), claim, strict=True)
        return {name: part for name, part in parts if part is not None}
    if is_dataclass(claim) and not _has(claim, "v", "sigma"):
        return _as_dict(claim)
    if isinstance(claim, Evaluation):
        return _own_result(claim)
    if _has(claim, "v", "sigma"):
        return {"values": claim.v, "policy": claim.sigma}
    if not is_toolbox_solver(claim):
        return claim
    if getattr(claim, "time", True) is None or getattr(claim, "policy", None) is None:
        raise InputError("the solver holds no answer yet. Call its run() first.")
    gain = {"gain": claim.average_reward} if hasattr(claim, "average_reward") else {}
    return {"values": claim.V, "policy": claim.policy, **gain}


def _as_dict(record: Any) -> Any:
    """The fields of a dataclass or a named tuple. Anything else stays as it is."""
    if is_dataclass(record):
        return {field.name: getattr(record, field.name) for field in dataclass_fields(record)}
    return record._asdict() if hasattr(record, "_asdict") else record


def trace_data(trace: Any) -> Any:
    """A run's steps may come from a generator, and each may be a dataclass or a named tuple."""
    if isinstance(trace, Mapping) and "steps" in trace:
        return {**trace, "steps": trace_data(trace["steps"])}
    return list(map(_as_dict, trace)) if isinstance(trace, list | tuple | Iterator) else trace


def _own_result(result: Evaluation) -> object:
    fields = vars(result)
    claim = {part: fields[part] for part in ("values", "policy", "gain") if part in fields}
    if "stages" not in fields:
        return claim
    stages = [{part: vars(stage)[part] for part in claim} for stage in fields["stages"]]
    return {"stages": stages}


def _quantecon(ddp: Any) -> tuple[object, Options]:
    model = {"Q": ddp.Q, "R": ddp.R, "beta": ddp.beta}
    if getattr(ddp, "s_indices", None) is None:
        return model, {"index_base": 0, "layout": "state-first"}
    return {**model, "s_indices": ddp.s_indices, "a_indices": ddp.a_indices}, {"index_base": 0}


def _toolbox(solver: Any) -> tuple[object, Options]:
    # Every solver but QLearning keeps its rewards as a tuple with a vector for each action.
    rewards = solver.R
    if isinstance(rewards, tuple) and len(rewards) == len(solver.P) and _depth(rewards) == 2:
        rewards = import_module("numpy").array(rewards).T
    model = {"P": solver.P, "R": rewards, "discount": solver.discount}
    implied: Options = {"index_base": 0, "layout": "action-first"}
    if hasattr(solver, "N"):
        model |= {"horizon": solver.N, "terminal_values": solver.V[:, solver.N]}
        implied["stage_axis"] = "last"
    if hasattr(solver, "average_reward"):
        implied["average"] = True
    return model, implied


def _depth(value: Any) -> int:
    if isinstance(value, list | tuple):
        return 1 + (_depth(value[0]) if value else 0)
    return int(getattr(value, "ndim", 0))


def _holds_sparse(value: Any) -> bool:
    """Whether this is a sparse matrix, or a list with one for some action."""
    is_list = isinstance(value, list | tuple) or getattr(value, "dtype", None) == "O"
    return is_sparse(value) or (is_list and any(map(is_sparse, value)))


def _with_compressed_rows(model: Mapping[Any, Any]) -> Mapping[Any, Any]:
    """Sparse transitions as one compressed row for each state-action pair. None is made dense."""
    names = [key for key in model if isinstance(key, str)]
    key = next((k for k in names if TRANSITIONS_KEY.fullmatch(k) and _holds_sparse(model[k])), None)
    if key is None:
        return model
    fields = dict(model)
    given = fields.pop(key)
    rows = _stacked(given, key)
    by_action = fields.get("s_indices") is None and fields.get("a_indices") is None
    if by_action:
        pairs, states = rows.shape
        if is_sparse(given) and pairs != states:
            raise InputError(
                f"{key} is a sparse matrix of {pairs} × {states}. Give s_indices and a_indices, "
                "the state and action of each row, or a list with a square matrix for each action."
            )
        numpy = import_module("numpy")
        fields["a_indices"], fields["s_indices"] = numpy.divmod(numpy.arange(pairs), states)
    for name in filter(PAYOFFS_KEY.fullmatch, names):
        fields[name] = _payoffs(name, fields[name], rows, by_action)
    compressed = {part: getattr(rows, part) for part in ("data", "indices", "indptr", "shape")}
    return fields | compressed


def _stacked(matrices: Any, name: str) -> Any:
    """A matrix in compressed rows, or each action's square matrix below the one before."""
    if is_sparse(matrices):
        return matrices.tocsr()
    sparse = import_module("scipy.sparse")
    blocks = [sparse.csr_matrix(matrix) for matrix in matrices]
    for action, block in enumerate(blocks):
        if block.shape != (blocks[0].shape[0],) * 2:
            raise InputError(
                f"{name}[{action}] has the shape {block.shape}. Give each action a square matrix, "
                "with a row and a column for each state."
            )
    return sparse.vstack(blocks, format="csr")


def _payoffs(name: str, given: Any, rows: Any, by_action: bool) -> Any:
    """A payoff for each row, or for each stored entry if they are given by transition."""
    if not by_action and _depth(given) < 2:
        return given
    numpy = import_module("numpy")
    pairs, states = rows.shape
    actions = pairs // states
    if _depth(given) == 3 or _holds_sparse(given):
        table = _stacked(given, name)
    else:
        # As objects, Fractions and long integers keep their digits, and ragged rows are no error.
        table = numpy.asarray(given, None if hasattr(given, "dtype") else object)
    if table.shape == rows.shape:
        entries = rows.tocoo()
        return numpy.asarray(table[entries.row, entries.col]).ravel()
    if not by_action and table.shape in [(pairs, 1), (1, pairs)]:
        return _dense(table).ravel()
    if by_action and table.shape in [(states,), (states, 1), (1, states)]:
        return numpy.tile(_dense(table).ravel(), actions)
    if by_action and table.shape in [(states, actions), (actions, states)]:
        # As in a dense model, square costs are [action][state] and rewards [state][action].
        action_first = name[0] in "cC" if states == actions else table.shape[0] == actions
        return _dense(table).ravel("C" if action_first else "F")
    raise InputError(
        f"{name} has the shape {table.shape}, for {states} states and {pairs} state-action pairs. "
        "Give one payoff for each pair, or for each transition."
    )


def _dense(table: Any) -> Any:
    return table.toarray() if is_sparse(table) else table
