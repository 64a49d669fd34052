"""A Gymnasium environment's table of transitions, and what may make it act otherwise."""

import re
from collections.abc import Iterator
from typing import Any, TypedDict

from ._errors import InputError

# The classes of Gymnasium and Gym whose step and reset pass on what they are given. A time limit
# is among them, since `make` adds one to most environments, and a solver of the table ignores it.
TRANSPARENT = {
    "Wrapper",
    "TimeLimit",
    "OrderEnforcing",
    "PassiveEnvChecker",
    "RecordEpisodeStatistics",
    "RecordVideo",
    "RenderCollection",
    "HumanRendering",
    "StepAPICompatibility",
}


class Assumption(TypedDict):
    """A note that `strict` refuses. The settlement says how to leave no doubt."""

    code: str
    message: str
    settlement: str


def _wrappers(env: Any) -> Iterator[Any]:
    while env is not env.unwrapped and hasattr(env, "env"):
        yield env
        env = env.env


def _is_gymnasiums(kind: type) -> bool:
    return kind.__module__.partition(".")[0] in ("gymnasium", "gym")


def table_of(env: Any) -> dict[str, object]:
    for wrapper in _wrappers(env):
        if any(re.search("Reward|Action", kind.__name__) for kind in type(wrapper).__mro__):
            raise InputError(
                f"the wrapper {type(wrapper).__name__} changes rewards or actions, and the "
                "environment's table P does not show that. To use P as it is, give env.unwrapped."
            )
    core = env.unwrapped
    if not hasattr(core, "P"):
        raise InputError(
            f"the environment {type(core).__name__} has no table P of its transitions, as "
            "FrozenLake, CliffWalking and Taxi have. Give the model as a dict."
        )
    start = getattr(core, "initial_state_distrib", None)
    return {"P": core.P} if start is None else {"P": core.P, "initial_state_distrib": start}


def grid_of(env: Any) -> str | None:
    """The option grid for FrozenLake and CliffWalking, which number their cells row by row."""
    core = env.unwrapped
    stock = {kind.__name__ for kind in type(core).__mro__ if _is_gymnasiums(kind)}
    if "FrozenLakeEnv" in stock:
        rows, columns = core.nrow, core.ncol
    elif "CliffWalkingEnv" in stock:
        rows, columns = core.shape
    else:
        return None
    return f"{rows}x{columns}" if rows * columns == len(core.P) else None


def _wrapper_changes(wrapper: Any) -> Iterator[str]:
    name = f"the wrapper {type(wrapper).__name__}"
    kinds = [
        kind
        for kind in type(wrapper).__mro__
        if not (_is_gymnasiums(kind) and kind.__name__ in (*TRANSPARENT, "Env"))
    ]
    own = {attribute for each in (wrapper, *kinds) for attribute in vars(each)}
    if "observation" in own and "step" in own:
        yield f"{name} changes the observations"
    elif "step" in own:
        yield f"{name} has its own step"
    elif "reset" in own:
        yield f"{name} has its own reset"
    if "P" in own and wrapper.P is not wrapper.unwrapped.P:
        yield f"{name} has another table P"


def _core_changes(core: Any) -> Iterator[str]:
    """Whoever writes a whole environment writes its table too. A subclass may inherit the table."""
    kinds = type(core).__mro__
    stock = next((kind for kind in kinds if _is_gymnasiums(kind) and "step" in vars(kind)), None)
    is_stock = stock is not None and stock.__name__ != "Env"
    changed = [core, *kinds[: kinds.index(stock)]] if stock and is_stock else [core]
    for method in ("step", "reset"):
        if any(method in vars(each) for each in changed):
            yield f"{type(core).__name__} has its own {method}"
            break
    if getattr(core, "fickle_passenger", False):
        yield "fickle_passenger changes the destination"


def assumptions_about(env: Any) -> list[Assumption]:
    """A note if the environment has code that the table may not show."""
    changes = [change for wrapper in _wrappers(env) for change in _wrapper_changes(wrapper)]
    changes += _core_changes(env.unwrapped)
    if not changes:
        return []
    message = (
        f"Read only the table P of the unwrapped environment, although {', and '.join(changes)}. "
        "The result does not cover what that changes."
    )
    settlement = 'Give the table that is meant as a dict, such as {"P": env.unwrapped.P}.'
    return [{"code": "unwrapped-table", "message": message, "settlement": settlement}]
