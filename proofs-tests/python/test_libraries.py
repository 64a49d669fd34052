"""NumPy's and SciPy's data, and stand-ins with the attributes of other libraries' objects."""

from fractions import Fraction
from types import SimpleNamespace as Stand

import pytest

import support
from exact_mdp import InputError, assert_solves, solve, verify
from support import BEST, EXACT, MODEL, command

np = pytest.importorskip("numpy")
sparse = pytest.importorskip("scipy.sparse")

P, R, V, Q = (np.array(x, float) for x in (support.P, support.R, support.VALUES, support.Q))
SPARSE = [sparse.csr_matrix(matrix) for matrix in P]
BY_TRANSITION = R.T[:, :, None] * (P > 0)
STATES, ACTIONS = np.divmod(np.arange(6), 2)
ROWS = P[ACTIONS, STATES]


@pytest.mark.parametrize(
    "transitions",
    [
        P,
        P.astype(">f4"),
        np.asfortranarray(P),
        np.repeat(P, 2, axis=2)[:, :, ::2],
        np.vectorize(Fraction)(P),
        list(P),
        SPARSE,
        np.array(SPARSE, object),
        (sparse.coo_array(P[0]), P[1]),
        [sparse.csc_matrix(P[0]), sparse.eye(3)],
    ],
)
@pytest.mark.parametrize(
    "rewards",
    [
        R.astype("i1"),
        R.T,
        sparse.csr_matrix(R),
        BY_TRANSITION,
        list(map(sparse.lil_matrix, BY_TRANSITION)),
    ],
)
def test_arrays_of_any_kind_make_the_same_model(transitions, rewards):
    assert solve({"P": transitions, "R": rewards, "discount": np.array(0.9)}).values == EXACT


@pytest.mark.parametrize("key", ["R", "c"])
@pytest.mark.parametrize("payoffs", [[[1, 2], [7, 4]], [1, 5], [[Fraction(1, 3)], [2]]])
def test_with_as_many_states_as_actions_sparse_and_dense_agree(key, payoffs):
    dense = np.array([[[0.25, 0.75], [1, 0]], [[0, 1], [0.5, 0.5]]])
    one, other = (
        solve({"P": each, key: payoffs, "discount": 0.5}).values
        for each in (dense, list(map(sparse.csr_matrix, dense)))
    )
    assert one == other


def test_arrays_read_as_the_command_reads_them_from_files(tmp_path):
    model, claim = {"P": P, "R": R, "discount": 0.9}, {"values": V.astype("f4")}
    np.savez(tmp_path / "model.npz", **model)
    np.savez(tmp_path / "claim.npz", **claim)
    report = command("verify", tmp_path / "model.npz", tmp_path / "claim.npz", "--tolerance=1e-9")
    assert report.returncode == 1
    for values in (claim["values"], list(claim["values"]), claim["values"][:, None]):
        assert str(verify(model, values=values, tolerance=1e-9)) == report.stdout


@pytest.mark.parametrize("numbers", ["decimal", "double"])
def test_a_float32_means_the_same_alone_as_in_an_array(numbers):
    tenth = np.float32(0.1)
    expected = Fraction(1, 10) if numbers == "decimal" else Fraction(float(tenth))
    for reward in (tenth, np.array([tenth]), [[tenth]]):
        assert solve({"P": [[1]], "R": reward, "discount": 0}, numbers=numbers).values == [expected]


class Tensor:
    """PyTorch's tensor of bfloat16, which NumPy cannot take as it is."""

    def __init__(self, array, dtype="torch.bfloat16"):
        self.array = array
        self.dtype = dtype

    def detach(self):
        return self

    cpu = detach

    def double(self):
        return Tensor(self.array, "torch.float64")

    def numpy(self):
        assert self.dtype == "torch.float64"
        return self.array


def test_a_half_precision_float_means_its_exact_value():
    # It prints as 0.1562, by which a claim that is exactly right would fail.
    half = np.float16(0.15625)
    model = {"P": [[1]], "R": 0.15625, "discount": 0}
    for given in (np.array([half]), [half], {0: half}, Tensor(np.array([0.15625]))):
        assert verify(model, values=given, tolerance=0)
    assert solve({**model, "R": np.array([half])}).values == [Fraction(5, 32)]


def test_rows_in_half_precision_are_repaired_but_no_others():
    thirds = np.full((3, 3), 1 / 3, "f2")
    solution = solve({"P": thirds, "R": [0, 3, 6], "discount": 0.5})
    assert solution.values == [3, 6, 9] and solution.notes[0].code == "rows-repaired"
    for rows in (thirds.astype(float), thirds * np.float16(0.99)):
        with pytest.raises(InputError, match="sums? to"):
            solve({"P": rows, "R": [0, 3, 6], "discount": 0.5})


def test_a_mask_is_not_taken_for_the_states_0_and_1():
    mask = np.array([False, False, True])
    for given in (mask, list(mask)):
        with pytest.raises(InputError, match="no label or state false"):
            solve(MODEL, reach=given, maximize=True)
        with pytest.raises(InputError, match="false"):
            solve(MODEL, from_states=given)


def test_numpys_scalars_masks_and_names():
    names = np.array(["a", "b", "c"])
    model = {**MODEL, "states": names, "terminals": np.array([False, False, True])}
    options = {"terminals": "zero", "strict": np.True_, "max_iterations": np.int64(99)}
    assert solve(model, **options).values == [*EXACT[:2], 0]
    assert_solves(MODEL, policy={np.int64(s): np.int32(0) for s in range(3)})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"R": R + 1j}, r"model\['R'\] is an array of complex128"),
        ({"R": R.astype(np.longdouble)}, r"model\['R'\].*astype\(float\)"),
        ({"R": np.ma.masked_less(R, -5)}, r"R\[2\]\[1\]"),
        ({"P": sparse.csr_matrix(ROWS)}, "Give s_indices and a_indices"),
        ({"P": [SPARSE[0], sparse.eye(2)]}, r"P\[1\] has the shape \(2, 2\)"),
        ({"P": SPARSE, "R": np.ones((4, 2))}, r"R has the shape \(4, 2\)"),
        ({"P": SPARSE, "R": [[1, 2], [3]]}, r"R has the shape \(2,\)"),
    ],
)
def test_arrays_that_cannot_be_used_are_named(changes, message):
    with pytest.raises(InputError, match=message):
        solve({**MODEL, **changes})


def test_100000_sparse_states_are_never_made_dense():
    ring = sparse.csr_matrix(sparse.eye(100_000, k=1) + sparse.eye(100_000, k=-99_999))
    model = {"P": [ring], "R": [ring], "discount": 0.5}
    assert_solves(model, values=np.full(100_000, 2.0))


def environment():
    outcomes = lambda s, a: [(P[a, s, j], j, R[s, a], np.False_) for j in P[a, s].nonzero()[0]]
    table = {s: {a: outcomes(s, a) for a in (0, 1)} for s in (0, 1, 2)}
    core = Stand(P=table, initial_state_distrib=np.array([0, 0.0, 1]))
    core.unwrapped = core
    return Stand(unwrapped=core, env=core)


def test_gymnasium():
    assert_solves(environment(), q=Q, discount=0.9, strict=True)
    assert not verify(environment(), q=-Q, discount=0.9)
    assert solve(environment(), discount=0.9, from_start=True).start_value == EXACT[2]


def test_an_environment_whose_table_is_not_the_whole_story_is_refused():
    class TransformReward(Stand):
        pass

    with pytest.raises(InputError, match="TransformReward changes rewards"):
        solve(TransformReward(**vars(environment())), discount=0.9)
    with pytest.raises(InputError, match="has no table P"):
        solve(Stand(unwrapped=Stand()), discount=0.9)


@pytest.mark.parametrize(
    "ddp",
    [
        Stand(Q=P.transpose(1, 0, 2), R=np.where(R < -5, -np.inf, R), s_indices=None),
        Stand(Q=ROWS, R=R.ravel(), s_indices=STATES, a_indices=ACTIONS),
        Stand(Q=sparse.csr_matrix(ROWS), R=R.ravel(), s_indices=STATES, a_indices=ACTIONS),
    ],
)
def test_quantecon(ddp):
    ddp.beta = 0.9
    assert_solves(ddp, Stand(v=V, sigma=np.array(BEST), mc=object()), strict=True)
    assert not verify(ddp, Stand(v=V, sigma=np.array([1, 1, 0])))


@pytest.mark.parametrize("transitions", [P, SPARSE])
def test_pymdptoolbox(transitions):
    solver = Stand(P=tuple(transitions), R=tuple(R.T), discount=0.9, V=None, policy=None, time=None)
    assert solve(solver).values == EXACT
    with pytest.raises(InputError, match=r"Call its run\(\)"):
        verify(solver)
    solver.V, solver.policy, solver.time = tuple(V), tuple(BEST), 0.1
    assert_solves(solver, strict=True)
    solver.policy = (1, 1, 1)
    assert verify(solver).policy.verdict == "fail"


def test_pymdptoolbox_under_a_horizon_and_the_average():
    common = {"P": tuple(P), "R": tuple(R.T), "time": 0.1}
    values = np.array([[17.0, 10], [14, 20], [27, 40]])
    staged = Stand(**common, discount=0.9, N=1, V=values, policy=np.array([[0], [1], [1]]))
    assert_solves(staged)
    assert solve(staged).values == [17, 14, 27]
    average = Stand(**common, discount=1, V=(0, -0.5, 0.25), policy=BEST, average_reward=-1.5)
    assert assert_solves(average).gain.verdict == "pass"
