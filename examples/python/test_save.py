"""Runs save.py on stand-ins that have the attributes of each library's objects."""

import subprocess
from types import SimpleNamespace as Stand

import numpy as np
import pytest
from scipy.sparse import csr_matrix

import save

P = np.array([[[0, 1], [1, 0]], [[1, 0], [0, 1]]])
R = -np.array([[1, 3], [2, 4]])
V = -np.array([280, 290]) / 19


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def passes(model):
    return subprocess.run(["exact-mdp", "verify", model, "answer.npz"]).returncode == 0


def test_pymdptoolbox():
    solver = Stand(discount=0.9, V=tuple(V), policy=(0, 0))
    save.save_pymdptoolbox([csr_matrix(p) for p in P], R, solver)
    assert passes("model.npz")


def test_quantecon():
    Q, result = P.transpose(1, 0, 2), Stand(v=V, sigma=np.array([0, 0]))
    pairs = Stand(Q=csr_matrix(Q.reshape(4, 2)), R=R.ravel(), beta=0.9)
    pairs.s_indices, pairs.a_indices = np.divmod(np.arange(4), 2)
    for ddp in (Stand(Q=Q, R=R, beta=0.9), pairs):
        save.save_quantecon(ddp, result)
        assert passes("model.npz")


def test_gymnasium():
    table = {s: {a: [(1.0, P[a, s].argmax(), R[s, a], np.False_)] for a in (0, 1)} for s in (0, 1)}
    save.save_gymnasium(Stand(unwrapped=Stand(P=table)), 0.9, R + 0.9 * (P @ V).T)
    assert passes("model.json")
