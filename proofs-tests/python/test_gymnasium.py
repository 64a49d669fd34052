"""Environments whose table may not be the whole story. The classes stand in for Gymnasium's."""

import pytest

from exact_mdp import InputError, solve, verify
from support import EXACT, VALUES, P, R


def gymnasiums(name, *bases, methods=("step", "reset")):
    own = {method: lambda self: None for method in methods}
    return type(name, bases, {"__module__": "gymnasium.core", **own})


Env = gymnasiums("Env")
Env.unwrapped = property(lambda self: self)
Wrapper = gymnasiums("Wrapper", Env)
Wrapper.__init__ = lambda self, env: setattr(self, "env", env)
Wrapper.unwrapped = property(lambda self: self.env.unwrapped)
TimeLimit = gymnasiums("TimeLimit", Wrapper)
ObservationWrapper = gymnasiums("ObservationWrapper", Wrapper, methods=("step", "observation"))
Lake = gymnasiums("Lake", Env)
Lake.P = [
    [[(p, j, R[s][a], False) for j, p in enumerate(P[a][s])] for a in (0, 1)] for s in (0, 1, 2)
]


def users(name, base, *methods):
    return type(name, (base,), {method: lambda self: None for method in methods})


def with_attributes(env, **attributes):
    vars(env).update(attributes)
    return env


@pytest.mark.parametrize(
    ("env", "change"),
    [
        (users("Shaped", Wrapper, "step")(Lake()), "the wrapper Shaped has its own step"),
        (TimeLimit(users("Inner", Wrapper, "step")(Lake())), "the wrapper Inner has its own step"),
        (users("Child", users("Parent", Wrapper, "step"))(Lake()), "Child has its own step"),
        (users("TimeLimit", TimeLimit, "step")(Lake()), "TimeLimit has its own step"),
        (gymnasiums("Autoreset", Wrapper)(Lake()), "Autoreset has its own step"),
        (users("OneHot", ObservationWrapper)(Lake()), "OneHot changes the observations"),
        (users("Anywhere", Wrapper, "reset")(Lake()), "Anywhere has its own reset"),
        (with_attributes(Wrapper(Lake()), P=[]), "Wrapper has another table P"),
        (with_attributes(TimeLimit(Lake()), step=print), "TimeLimit has its own step"),
        (users("Deep", Lake, "step")(), "Deep has its own step"),
        (with_attributes(Lake(), step=print), "Lake has its own step"),
        (with_attributes(Lake(), fickle_passenger=True), "fickle_passenger changes"),
    ],
)
def test_code_that_the_table_may_not_show_is_noted_and_is_refused_if_strict(env, change):
    result = verify(env, VALUES, discount=0.9)
    (note,) = result.notes
    assert note.code == "unwrapped-table" and change in note.message
    assert change in " ".join(str(result).split())
    with pytest.raises(InputError, match=change):
        solve(env, discount=0.9, strict=True)
    assert solve({"P": env.unwrapped.P}, discount=0.9, strict=True).values == EXACT


@pytest.mark.parametrize(
    "env",
    [
        TimeLimit(Lake()),
        users("Drawn", Wrapper, "render")(Lake()),
        users("Larger", Lake, "render")(),
        with_attributes(users("Whole", Env, "step", "reset")(), P=Lake.P),
        with_attributes(Wrapper(Lake()), P=Lake.P),
        with_attributes(Lake(), fickle_passenger=False),
    ],
)
def test_code_that_changes_nothing_gets_no_note(env):
    assert solve(env, discount=0.9, strict=True).notes == []


@pytest.mark.parametrize(
    ("name", "attributes", "grid"),
    [
        ("FrozenLakeEnv", {"nrow": 1, "ncol": 3}, "1x3"),
        ("CliffWalkingEnv", {"shape": (3, 1)}, "3x1"),
        ("FrozenLakeEnv", {"nrow": 4, "ncol": 4}, None),
        ("TaxiEnv", {"shape": (3, 1)}, None),
    ],
)
def test_only_a_known_grid_is_drawn_as_one(name, attributes, grid):
    env = with_attributes(gymnasiums(name, Lake)(), **attributes)
    pages = {
        each: verify({"P": Lake.P}, [0, 0, 0], discount=0.9, grid=each)._repr_html_()
        for each in ("1x3", "3x1", None)
    }
    assert len(set(pages.values())) == 3
    assert verify(env, [0, 0, 0], discount=0.9)._repr_html_() == pages[grid]
