"""Calls of the Python package. Each prints the seconds it took, with the worker's start included.

small MODEL.json...    verify on each model, with the claim beside it in MODEL.claim.json
large                  verify on model.npz and claim.npz, once they are SciPy's compressed rows
"""

import json
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "src/python"))


def small(*paths):
    read = lambda path: json.loads(path.read_text())
    return [(read(path), read(path.with_suffix(".claim.json"))) for path in map(Path, paths)]


def large():
    import numpy as np
    from scipy.sparse import csr_matrix

    model = dict(np.load("model.npz"))
    Q = csr_matrix(tuple(model.pop(name) for name in ("data", "indices", "indptr")))
    return [({**model, "Q": Q}, dict(np.load("claim.npz")))]


calls = {"small": small, "large": large}[sys.argv[1]](*sys.argv[2:])
start = time.perf_counter()
import exact_mdp  # noqa: E402 (the import is timed too)

for model, claim in calls:
    exact_mdp.assert_solves(model, claim)
print(time.perf_counter() - start)
