"""Frames and series are matched by their labels, in whatever order they come."""

from collections import namedtuple

import pytest

import support
from exact_mdp import InputError, solve, verify
from support import BEST, EXACT, MODEL, VALUES

np = pytest.importorskip("numpy")
pd = pytest.importorskip("pandas")
sparse = pytest.importorskip("scipy.sparse")

P, R = np.array(support.P), np.array(support.R)
SPARSE = [sparse.csr_matrix(matrix) for matrix in P]
STATES, ACTIONS = ["low", "mid", "high"], ["run", "idle"]
NAMES = {"states": STATES, "actions": ACTIONS}


def shuffled(labelled):
    """The same frame or series, with its rows and columns in other orders."""
    rows = np.roll(np.arange(len(labelled)), 1)
    return labelled.iloc[rows] if labelled.ndim == 1 else labelled.iloc[rows, ::-1]


def payoff_forms(states, actions):
    frame = pd.DataFrame(R, states, actions)
    by_transition = [pd.DataFrame(np.tile(R[:, [a]], 3), states, states) for a in (0, 1)]
    return [
        shuffled(frame),
        shuffled(frame.T),
        shuffled(frame.stack()),
        list(map(shuffled, by_transition)),
        {actions[a]: shuffled(by_transition[a]) for a in (1, 0)},
    ]


def values_of(model):
    solution = solve({"discount": 0.9, **model})
    return dict(zip(solution.states, solution.values, strict=True))


@pytest.mark.parametrize("transitions", [P, SPARSE])
@pytest.mark.parametrize("form", range(5))
def test_payoffs_follow_their_labels_beside_dense_and_sparse_transitions(transitions, form):
    numbered = {"P": transitions, "R": payoff_forms([0, 1, 2], [0, 1])[form]}
    assert values_of(numbered) == dict(enumerate(EXACT))
    named = {"P": transitions, "R": payoff_forms(STATES, ACTIONS)[form], **NAMES}
    assert values_of(named) == dict(zip(STATES, EXACT, strict=True))


@pytest.mark.parametrize("transitions", [P, SPARSE])
def test_a_payoff_for_each_state_follows_its_label(transitions):
    expected = values_of({"P": P, "R": [5, 7, 1]})
    for payoffs in (pd.Series([5, 7, 1]), pd.DataFrame({"reward": [5, 7, 1]})):
        assert values_of({"P": transitions, "R": shuffled(payoffs)}) == expected


FRAMES = {action: pd.DataFrame(P[a], STATES, STATES) for a, action in enumerate(ACTIONS)}
BY_PAIR = pd.concat(FRAMES).swaplevel()


@pytest.mark.parametrize(
    "model",
    [
        {"P": {"idle": shuffled(FRAMES["idle"]), "run": FRAMES["run"]}},
        {"P": [FRAMES["run"], shuffled(FRAMES["idle"])], "actions": pd.Series(ACTIONS)},
        {"P": [SPARSE[0], shuffled(FRAMES["idle"])], **NAMES},
        {"P": {"idle": SPARSE[1], "run": SPARSE[0]}, "states": pd.Index(STATES)},
        {"P": shuffled(BY_PAIR)},
    ],
)
@pytest.mark.parametrize("form", [0, 2])
def test_transitions_follow_their_labels(model, form):
    model = {**model, "R": payoff_forms(STATES, ACTIONS)[form]}
    assert values_of(model) == dict(zip(STATES, EXACT, strict=True))
    assert solve(model, discount=0.9).policy == ["run"] * 3


def test_a_chain_has_payoffs_by_state_or_by_transition():
    by_state = pd.Series(R[:, 0], STATES)
    for payoffs in (by_state, pd.DataFrame(dict.fromkeys(STATES, by_state))):
        model = {"P": FRAMES["run"].iloc[:, ::-1], "R": shuffled(payoffs)}
        assert values_of(model) == dict(zip(STATES, EXACT, strict=True))


@pytest.mark.parametrize("key", ["R", "c"])
@pytest.mark.parametrize("layout", [np.array, lambda P: list(map(sparse.csr_matrix, P))])
def test_labels_settle_which_way_round_a_square_table_is(key, layout):
    stay = layout([np.eye(2), np.eye(2)])
    frame = pd.DataFrame([[1, 2], [30, 40]], ["a", "b"], ["x", "y"])
    expected = {"a": 20, "b": 400} if key == "R" else {"a": 10, "b": 300}
    for payoffs in (frame, frame.T):
        model = {"P": stay, key: payoffs, "states": ["a", "b"], "actions": ["x", "y"]}
        assert values_of(model) == expected


def test_rows_of_pairs_follow_the_index_of_s_indices():
    pairs = shuffled(pd.DataFrame({"s": [0, 0, 1, 1, 2, 2], "a": [0, 1] * 3, "r": R.ravel()}))
    rows = sparse.csr_matrix(P[pairs.a, pairs.s])
    model = {"Q": rows, "s_indices": pairs.s, "a_indices": pairs.a, "R": pairs.r.sort_index()}
    assert values_of(model) == dict(enumerate(EXACT))


def test_terminal_states_are_a_mask_or_a_list():
    mask = shuffled(pd.Series([False, False, True], STATES))
    for terminals in (mask, pd.Series(["high"])):
        model = {**MODEL, **NAMES, "terminals": terminals}
        assert solve(model, terminals="zero").values == [*EXACT[:2], 0]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"R": pd.Series([1, 2, 3], STATES)}, 'rows of R have the labels "low".* key "states"'),
        ({"R": pd.DataFrame(R, columns=ACTIONS)}, 'columns of R have .* key "actions"'),
        ({"R": pd.Series([1, 2, 3], [0, 1, 1])}, "rows of R have the labels 0, 1, 1"),
        ({"R": pd.Series([1, 2, 3], ["low", "mid", "top"]), **NAMES}, "Give each of those once"),
        ({"R": [pd.Series([1, 2, 3])] * 2}, "could be its rows or its columns"),
        ({"P": [FRAMES["run"], FRAMES["idle"].iloc[:2]]}, r"rows of P\[1\] have the labels"),
        ({"P": BY_PAIR, "R": pd.Series([1], ["low"])}, 'rows of R lack "mid", "high"'),
    ],
)
def test_labels_that_cannot_be_matched_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        solve({**MODEL, "P": SPARSE, **changes})


def test_two_columns_of_one_name_are_refused():
    with pytest.raises(InputError, match="two columns of one name"):
        verify(MODEL, q=pd.DataFrame(support.Q, columns=[0, 0]))


class Labelled:
    """An array with the attributes of xarray's DataArray or of Polars' DataFrame."""

    def __init__(self, array, **labels):
        vars(self).update(labels, array=array, ndim=array.ndim, dtype=array.dtype)

    def __array__(self, dtype=None, copy=None):
        return self.array


@pytest.mark.parametrize("labels", [{"indexes": {"state": [2, 0, 1]}}, {"columns": ACTIONS}])
def test_the_labels_of_other_libraries_are_not_dropped(labels):
    with pytest.raises(InputError, match="R is a Labelled with labels"):
        solve({**MODEL, "P": SPARSE, "R": Labelled(R, **labels)})
    with pytest.raises(InputError, match="q is a Labelled with labels"):
        verify(MODEL, q=Labelled(np.array(support.Q), **labels))


@pytest.mark.parametrize(
    "labels", [{"indexes": {"state": [0, 1, 2]}}, {"columns": ["column_0", "column_1"]}]
)
def test_their_default_labels_are_positions(labels):
    assert solve({**MODEL, "P": SPARSE, "R": Labelled(R, **labels)}).values == EXACT


def test_the_fields_of_a_named_tuple_are_not_dropped():
    assert verify(MODEL, namedtuple("Answer", "policy values")(BEST, VALUES))
    assert verify(MODEL, namedtuple("Answer", "first second")(VALUES, BEST))


LONG = pd.DataFrame(
    [
        (state, action, target, P[a, s, j], R[s, a])
        for s, state in enumerate(STATES)
        for a, action in enumerate(ACTIONS)
        for j, target in enumerate(STATES)
    ],
    columns=["state", "action", "next", "probability", "reward"],
)
NAMED = dict(zip(STATES, EXACT, strict=True))


def solved(model, **options):
    solution = solve(model, discount=0.9, **options)
    return dict(zip(solution.states, solution.values, strict=True))


@pytest.mark.parametrize(
    "frame",
    [LONG, shuffled(LONG), LONG[LONG.probability > 0], LONG.set_index(["state", "action"])],
)
def test_a_frame_is_a_model_as_its_csv_is(frame):
    assert solved(frame) == NAMED


def test_a_matrix_or_a_wide_table_has_its_payoffs_beside_it():
    by_state = shuffled(pd.Series(R[:, 0], STATES, name="reward"))
    assert solved(shuffled(FRAMES["run"]), payoffs=by_state) == NAMED
    numbered = shuffled(pd.DataFrame(P[0]))
    payoffs = shuffled(pd.Series(R[:, 0]))
    assert solved(numbered, payoffs=payoffs, maximize=True) == dict(enumerate(EXACT))
    table = shuffled(pd.DataFrame(R, STATES, ACTIONS))
    for wide in (BY_PAIR, BY_PAIR.rename_axis(["state", "action"])):
        for payoffs in (table, table.stack()):
            assert solved(wide, payoffs=payoffs, maximize=True) == NAMED


def test_a_matrix_may_have_tuples_for_states():
    cells = pd.MultiIndex.from_tuples([(0, 1), (1, 0), (0, 0)])
    payoffs = shuffled(pd.Series(R[:, 0], cells, name="reward"))
    found = solved(shuffled(pd.DataFrame(P[0], cells, cells)), payoffs=payoffs)
    assert found == dict(zip(map(str, cells), EXACT, strict=True))


def test_a_frame_of_outcomes_may_have_headings_of_its_own():
    frame = shuffled(LONG).iloc[:, ::-1].set_axis(list("vwxyz"), axis=1)
    assert solved(frame, columns=["state", "action", "next", "probability", "reward"]) == NAMED


def test_counts_from_crosstab_are_normalized():
    days = pd.Series(list("aabacab"))
    counts = pd.crosstab(days[:-1].to_numpy(), days[1:].to_numpy())
    assert solved(counts, normalize=True, reach=["b"], avoid=["c"])["a"] * 3 == 2


def claim_forms(states, actions):
    answer = pd.DataFrame({"value": VALUES, "policy": [actions[0]] * 3}, states)
    q = pd.DataFrame(support.Q, states, actions)
    long = [(x, y, support.Q[s][a]) for s, x in enumerate(states) for a, y in enumerate(actions)]
    return [
        {"values": shuffled(answer.value)},
        {"values": shuffled(answer[["value"]])},
        {"policy": shuffled(answer.policy)},
        {"claim": shuffled(answer)},
        {"claim": shuffled(answer.assign(state=list(states)).reset_index(drop=True))},
        {"claim": (shuffled(answer.value), shuffled(answer.policy))},
        {"q": shuffled(q)},
        {"claim": shuffled(q)},
        {"q": shuffled(pd.DataFrame(long, columns=["state", "action", "q"]))},
    ]


@pytest.mark.parametrize("form", range(9))
@pytest.mark.parametrize("states", [[0, 1, 2], STATES, [(0, 1), (1, 0), (0, 0)]])
def test_a_claim_follows_its_labels(states, form):
    index = pd.MultiIndex.from_tuples(states) if isinstance(states[0], tuple) else states
    claim = claim_forms(index, ACTIONS)[form]
    listed = {**MODEL, "states": states, "actions": ACTIONS}
    for model in (listed, support.functions(states, ACTIONS)):
        assert verify(model, **claim)
        assert not verify(model, **claim, minimize=True)
