"""What a user of SciPy or pandas spends on the same files.

make FOLDER STATES npz|csv    a random model in doubles, with a claim that passes
iterate MODEL.npz             value iteration to 1e-6
read MODEL.csv                pandas.read_csv, with round-trip floats
"""

import sys

import numpy as np

ACTIONS, SUCCESSORS, DISCOUNT = 4, 5, 0.95


def value_iteration(Q, R, tolerance):
    v = np.zeros(Q.shape[1])
    while True:
        q = (R + DISCOUNT * (Q @ v)).reshape(-1, ACTIONS)
        v, last = q.max(axis=1), v
        if np.abs(v - last).max() <= tolerance * (1 - DISCOUNT) / DISCOUNT:
            return v, q.argmax(axis=1)


def make(folder, states, kind):
    from scipy.sparse import csr_matrix

    random, states = np.random.default_rng(1), int(states)
    pairs = states * ACTIONS
    weights = random.random((pairs, SUCCESSORS))
    data = (weights / weights.sum(axis=1, keepdims=True)).ravel()
    indices = random.integers(states, size=data.size, dtype=np.int32)
    indptr = np.arange(0, data.size + 1, SUCCESSORS, dtype=np.int32)
    R = random.random(pairs)
    s, a = np.divmod(np.arange(pairs), ACTIONS)
    if kind == "npz":
        rows = dict(data=data, indices=indices, indptr=indptr, s_indices=s, a_indices=a)
        np.savez(f"{folder}/model.npz", R=R, beta=DISCOUNT, **rows)
    else:
        import pandas

        each = lambda column: np.repeat(column, SUCCESSORS)
        columns = dict(
            state=each(s), action=each(a), next=indices, probability=data, reward=each(R)
        )
        pandas.DataFrame(columns).to_csv(f"{folder}/model.csv", index=False)
    v, sigma = value_iteration(csr_matrix((data, indices, indptr), (pairs, states)), R, 5e-7)
    np.savez(f"{folder}/claim.npz", v=v, sigma=sigma)


def iterate(path):
    from scipy.sparse import csr_matrix

    file = np.load(path)
    R = file["R"]
    Q = csr_matrix((file["data"], file["indices"], file["indptr"]), (R.size, R.size // ACTIONS))
    value_iteration(Q, R, 1e-6)


def read(path):
    import pandas

    pandas.read_csv(path, float_precision="round_trip")


{"make": make, "iterate": iterate, "read": read}[sys.argv[1]](*sys.argv[2:])
