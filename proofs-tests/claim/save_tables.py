"""Saves one Q table in the ways that learners do. Usage: save_tables.py FOLDER"""

import collections
import datetime
import functools
import pathlib
import pickle
import sys

import numpy as np

folder = pathlib.Path(sys.argv[1])
# Entry (state, action) is (3 * state + action - 4) / 4, for 12 states and 3 actions.
Q = (np.arange(36).reshape(12, 3) - 4) / 4
cube = Q.reshape(2, 6, 3)
rows = dict(enumerate(Q))
pairs = {(np.int64(s), a): Q[s, a] for s in range(12) for a in range(3)}
nested = {s: collections.defaultdict(float, enumerate(Q[s].tolist())) for s in range(12)}

TABLES = {
    "array": Q,
    "float32": Q.astype(np.float32),
    "big-endian": Q.astype(">f8"),
    "fortran": np.asfortranarray(Q),
    "cube": cube,
    "transposed-cube": np.ascontiguousarray(cube.transpose(1, 2, 0)).transpose(2, 0, 1),
    "objects": Q.astype(object),
    "lists": Q.tolist(),
    "rows": rows,
    "ordered": collections.OrderedDict(rows),
    "defaultdict": collections.defaultdict(functools.partial(np.zeros, 3), rows),
    "nested": nested,
    "pairs": pairs,
    "float32-pairs": {key: np.float32(x) for key, x in pairs.items()},
    "sparse-pairs": collections.defaultdict(float, {key: x for key, x in pairs.items() if x}),
    "cells": {divmod(s, 6): Q[s] for s in range(12)},
    "checkpoint": {"env_id": np.str_("lake"), "seeds": [-(2**70), 7], "done": True, "qtable": Q},
}
for protocol in range(2, 6):
    for name, table in TABLES.items():
        (folder / f"{name}-{protocol}.pkl").write_bytes(pickle.dumps(table, protocol))
np.save(folder / "dict.npy", rows)
np.savez(folder / "dict.npz", Q=pairs)
for name in [
    "array",
    "float32",
    "cube",
    "objects",
    "lists",
    "rows",
    "pairs",
    "sparse-pairs",
    "cells",
]:
    for width in [12, 75]:
        with np.printoptions(linewidth=width):
            (folder / f"{name}-{width}.print.txt").write_text(f"Q table:\n{TABLES[name]}\n")
            (folder / f"{name}-{width}.repr.txt").write_text(repr(TABLES[name]))


class Agent:
    def __init__(self):
        self.Q = Q


class Command:
    def __reduce__(self):
        return open, (str(folder / "ran"), "w")


cycle = []
cycle.append(cycle)
repeated = [0.0] * 10
for _ in range(30):
    repeated = [repeated] * 10
REFUSED = {
    "agent": Agent(),
    "date": {"Q": Q, "saved": datetime.date(2020, 1, 1)},
    "command": Command(),
    "cycle": cycle,
    "repeated": repeated,
    "complex": Q * 1j,
}
for name, table in REFUSED.items():
    (folder / f"{name}.refused").write_bytes(pickle.dumps(table, 4))
(folder / "old.refused").write_bytes(pickle.dumps(Q, 0))
(folder / "two.refused").write_bytes(pickle.dumps(Q) * 2)
(folder / "cut.refused").write_text(repr(np.zeros((500, 6))))
(folder / "integers.data").write_bytes(
    pickle.dumps([-(2**32) - 1, 2**70, -70000, 65535, np.int8(-3)])
)
