import json, sys
import numpy as np


def policy_iteration(P, R, discount):
    states, policy = np.arange(len(R)), R.argmax(axis=1)
    while True:
        v = np.linalg.solve(np.eye(len(R)) - discount * P[policy, states], R[states, policy])
        q = R + discount * (P @ v).T
        better = q.max(axis=1) > q[states, policy] + 1e-13 * np.abs(v).max()
        if not better.any():
            return v, policy
        policy = np.where(better, q.argmax(axis=1), policy)


for line in sys.stdin:
    model = json.loads(line)
    v, policy = policy_iteration(np.array(model["P"]), np.array(model["R"]), model["discount"])
    print(json.dumps({"values": v.tolist(), "policy": policy.tolist()}), flush=True)
