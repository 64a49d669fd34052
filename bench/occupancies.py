"""Writes a random model in doubles, with its values and occupancies: FOLDER STATES ACTIONS."""

import sys

import numpy as np
from scipy.sparse import csr_matrix

SUCCESSORS, DISCOUNT = 5, 0.95

folder = sys.argv[1]
states, actions = map(int, sys.argv[2:])
random = np.random.default_rng(1)
pairs = states * actions
weights = random.random((pairs, SUCCESSORS))
data = (weights / weights.sum(axis=1, keepdims=True)).ravel()
indices = random.integers(states, size=data.size, dtype=np.int32)
indptr = np.arange(0, data.size + 1, SUCCESSORS, dtype=np.int32)
R = random.random(pairs)
s, a = np.divmod(np.arange(pairs), actions)
rows = dict(data=data, indices=indices, indptr=indptr, s_indices=s, a_indices=a)
np.savez(f"{folder}/model.npz", R=R, beta=DISCOUNT, **rows)
Q = csr_matrix((data, indices, indptr), (pairs, states))

# On a model that mixes well, the changes of a sweep soon differ only by a constant.
v = np.zeros(states)
for _ in range(100):
    q = (R + DISCOUNT * (Q @ v)).reshape(-1, actions)
    change = q.max(axis=1) - v
    v += change
np.save(f"{folder}/values.npy", v + change.mean() * DISCOUNT / (1 - DISCOUNT))

policy = q.argmax(axis=1)
arriving = Q[np.arange(states) * actions + policy].T.tocsr()
visits = np.full(states, 1 / (1 - DISCOUNT))
shares = np.full(states, 1 / states)
for _ in range(100):
    visits = 1 + DISCOUNT * (arriving @ visits)
    shares = arriving @ shares
np.save(f"{folder}/visits.npy", visits[:, None] * (np.arange(actions) == policy[:, None]))
np.save(f"{folder}/shares.npy", shares)
