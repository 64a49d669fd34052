"""A slippery grid as functions. Each run prints the seconds that it took.

functions SIDE    only calls the functions, once for each state and action
save SIDE         writes the same model to model.npz, and its values to claim.npz and claim.json
explore SIDE      explore and verify, with the values keyed by state, and the worker's start included
"""

import json
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "src/python"))

SIDE = int(sys.argv[2])
DISCOUNT = 0.95
STEPS = {"north": (-1, 0), "east": (0, 1), "south": (1, 0), "west": (0, -1)}
SLIPS = {"north": "east", "east": "south", "south": "west", "west": "north"}
CELLS = [(row, column) for row in range(SIDE) for column in range(SIDE)]


def actions(cell):
    return list(STEPS)


def moved(cell, direction):
    down, right = STEPS[direction]
    return min(max(cell[0] + down, 0), SIDE - 1), min(max(cell[1] + right, 0), SIDE - 1)


def outcomes(cell, action):
    reward = (7 * cell[0] + 13 * cell[1]) % 10
    return [
        (0.8, moved(cell, action), reward),
        (0.1, moved(cell, SLIPS[action]), reward),
        (0.1, cell, reward),
    ]


def only_functions():
    for cell in CELLS:
        for action in actions(cell):
            outcomes(cell, action)


def save():
    import numpy as np
    from scipy.sparse import csr_matrix

    rows = [outcomes(cell, action) for cell in CELLS for action in actions(cell)]
    data = [p for row in rows for p, _, _ in row]
    indices = [target[0] * SIDE + target[1] for row in rows for _, target, _ in row]
    Q = csr_matrix((data, indices, range(0, len(data) + 1, 3)))
    R = np.array([row[0][2] for row in rows], float)
    values = np.zeros(len(CELLS))
    for _ in range(500):
        values = (R + DISCOUNT * (Q @ values)).reshape(-1, len(STEPS)).max(axis=1)
    s_indices, a_indices = np.divmod(np.arange(len(rows)), len(STEPS))
    arrays = {"data": Q.data, "indices": Q.indices, "indptr": Q.indptr, "R": R}
    np.savez("model.npz", **arrays, s_indices=s_indices, a_indices=a_indices, beta=DISCOUNT)
    np.savez("claim.npz", values=values)
    Path("claim.json").write_text(json.dumps(values.tolist()))


def explore_and_verify(values):
    import exact_mdp

    model = exact_mdp.explore([(0, 0)], actions, outcomes, discount=DISCOUNT, maximize=True)
    exact_mdp.assert_solves(model, values=values)


work = {"functions": only_functions, "save": save, "explore": explore_and_verify}[sys.argv[1]]
given = []
if work is explore_and_verify:
    given = [dict(zip(CELLS, json.loads(Path("claim.json").read_text()), strict=True))]
start = time.perf_counter()
work(*given)
print(time.perf_counter() - start)
