import json

import numpy as np
from scipy import sparse


def save_rows(Q, R, states, actions, discount):
    """Q has a row for each pair. R has a reward for each pair, or for each entry of a CSR Q."""
    Q = sparse.csr_matrix(Q) if len(R) == Q.shape[0] else Q
    rows = dict(format=Q.format, data=Q.data, indices=Q.indices, indptr=Q.indptr, shape=Q.shape)
    np.savez("model.npz", R=R, s_indices=states, a_indices=actions, discount=discount, **rows)


def save_pymdptoolbox(P, R, solver):
    """After solver.run(), with the P and R that the solver was given."""
    Q = sparse.vstack([sparse.csr_matrix(p) for p in P], format="csr")
    actions, states = np.divmod(np.arange(Q.shape[0]), Q.shape[1])
    if not sparse.issparse(R) and np.ndim(R[0]) == 2:
        by_transition = sparse.vstack([sparse.csr_matrix(r) for r in R], format="csr")
        entries = Q.tocoo()
        rewards = np.asarray(by_transition[entries.row, entries.col]).ravel()
    else:
        table = (R.toarray() if sparse.issparse(R) else np.asarray(R)).reshape(Q.shape[1], -1)
        rewards = table[states, actions % table.shape[1]]
    save_rows(Q, rewards, states, actions, solver.discount)
    np.savez("answer.npz", V=solver.V, policy=solver.policy)


def save_quantecon(ddp, result):
    """After result = ddp.solve(), for a DiscreteDP in either of its forms."""
    if ddp.Q.ndim == 3:
        states, actions = np.nonzero(-np.inf < ddp.R)
        Q, R = ddp.Q[states, actions], ddp.R[states, actions]
    else:
        states, actions, Q, R = ddp.s_indices, ddp.a_indices, ddp.Q, ddp.R
    save_rows(Q, R, states, actions, ddp.beta)
    np.savez("answer.npz", v=result.v, sigma=result.sigma)


def save_gymnasium(env, discount, **answer):
    """The answer is V, pi or Q, each an array or a dict, as bettermdptools returns them."""
    start = getattr(env.unwrapped, "initial_state_distrib", None)
    model = {"P": env.unwrapped.P, "discount": discount, "initial_state_distrib": start}
    with open("model.json", "w") as file:
        json.dump(model, file, default=lambda x: x.tolist())
    in_order = lambda x: [x[state] for state in env.unwrapped.P] if isinstance(x, dict) else x
    np.savez("answer.npz", **{name: in_order(part) for name, part in answer.items()})
