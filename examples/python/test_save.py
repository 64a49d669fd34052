"""Runs save.py on stand-ins that have the attributes of each library's objects."""

import subprocess
from types import SimpleNamespace as Stand

import numpy as np
import pytest
from scipy import sparse

import save

P = np.array([[[0, 1, 0], [1, 0, 0], [0.5, 0.5, 0]], [[1, 0, 0], [0, 1, 0], [0, 0, 1]]])
R = -np.array([[1.0, 3], [2, 4], [1, 9]])
V = -np.array([280, 290, 275.5]) / 19
BEST = (0, 0, 0)


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def exit_code(model):
    words = ["verify", model, "answer.npz", "--strict", "--index-base", "0"]
    return subprocess.run(["exact-mdp", *words]).returncode


BY_TRANSITION = R.T[:, :, None] * (P > 0)


@pytest.mark.parametrize("transitions", [P, [sparse.csr_matrix(p) for p in P]])
@pytest.mark.parametrize(
    "rewards",
    [R, sparse.csr_matrix(R), BY_TRANSITION, [sparse.coo_matrix(r) for r in BY_TRANSITION]],
)
def test_pymdptoolbox(transitions, rewards):
    save.save_pymdptoolbox(transitions, rewards, Stand(discount=0.9, V=tuple(V), policy=BEST))
    assert exit_code("model.npz") == 0


def test_pymdptoolbox_with_a_reward_for_each_state():
    save.save_pymdptoolbox(
        P, np.array([1.0, 1, 1]), Stand(discount=0.9, V=(10, 10, 9), policy=BEST)
    )
    assert exit_code("model.npz") == 1


def test_quantecon():
    Q, result = P.transpose(1, 0, 2), Stand(v=V, sigma=np.array(BEST))
    pairs = Stand(Q=sparse.csr_matrix(Q.reshape(6, 3)), R=R.ravel(), beta=0.9)
    pairs.s_indices, pairs.a_indices = np.divmod(np.arange(6), 2)
    for ddp in (Stand(Q=Q, R=np.where(R < -5, -np.inf, R), beta=0.9), pairs):
        save.save_quantecon(ddp, result)
        assert exit_code("model.npz") == 0


@pytest.mark.parametrize(
    "form", [np.array, sparse.csr_matrix, sparse.csc_matrix, sparse.coo_matrix]
)
def test_a_matrix_in_any_form_is_saved_by_rows(form):
    ring, rewards = np.roll(np.eye(3), 1, axis=1), np.array([7.0, 0, 0])
    save.save_rows(form(ring), rewards, np.arange(3), np.zeros(3, int), 0.5)
    np.savez("answer.npz", V=[8, 2, 4])
    assert exit_code("model.npz") == 0


def test_rewards_in_the_order_of_a_csc_matrix_are_refused():
    Q = sparse.csc_matrix([[0.5, 0.5, 0], [0, 0.5, 0.5], [0.5, 0, 0.5]])
    save.save_rows(Q, np.ones(Q.nnz), np.arange(3), np.zeros(3, int), 0.5)
    np.savez("answer.npz", V=[2, 2, 2])
    assert exit_code("model.npz") == 2


def test_100000_states_are_never_made_dense():
    states = np.arange(100_000)
    Q = sparse.csr_matrix((np.ones(states.size), (states, np.roll(states, 1))))
    ring = Stand(Q=Q, R=np.ones(states.size), beta=0.5, s_indices=states, a_indices=0 * states)
    save.save_quantecon(ring, Stand(v=2 * ring.R, sigma=ring.a_indices))
    assert exit_code("model.npz") == 0


def test_gymnasium():
    outcomes = lambda s, a: [(P[a, s, j], j, R[s, a], np.False_) for j in P[a, s].nonzero()[0]]
    env = Stand(unwrapped=Stand(P={s: {a: outcomes(s, a) for a in (0, 1)} for s in (0, 1, 2)}))
    for answer in ({"Q": R + 0.9 * (P @ V).T}, {"V": V, "pi": dict(enumerate(np.array(BEST)))}):
        save.save_gymnasium(env, 0.9, **answer)
        assert exit_code("model.json") == 0
