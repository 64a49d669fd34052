"""Saving a model and an answer from three Python libraries, for `exact-mdp verify`."""

import json

import numpy as np
from scipy.sparse import issparse


def dense(array):
    return array.toarray() if issparse(array) else np.asarray(array)


def save_pymdptoolbox(P, R, solver):
    """After solver.run(), with the P and R that the solver was given."""
    np.savez("model.npz", P=[dense(p) for p in P], R=R, discount=solver.discount)
    np.savez("answer.npz", V=solver.V, policy=solver.policy)


def save_quantecon(ddp, result):
    """After result = ddp.solve(), for a DiscreteDP in either of its forms."""
    pairs = {} if ddp.Q.ndim == 3 else {"s_indices": ddp.s_indices, "a_indices": ddp.a_indices}
    np.savez("model.npz", Q=dense(ddp.Q), R=ddp.R, beta=ddp.beta, **pairs)
    np.savez("answer.npz", v=result.v, sigma=result.sigma)


def save_gymnasium(env, discount, q_table):
    """For an environment with a transition table, such as FrozenLake or Taxi."""
    with open("model.json", "w") as file:
        json.dump({"P": env.unwrapped.P, "discount": discount}, file, default=lambda x: x.item())
    np.savez("answer.npz", q=q_table)
