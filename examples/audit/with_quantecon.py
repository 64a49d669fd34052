"""Name a method of DiscreteDP.solve, such as pi, vi or mpi, and perhaps its max_iter."""

import json, sys
import numpy as np
from quantecon.markov import DiscreteDP

limit = int(sys.argv[2]) if sys.argv[2:] else None
for line in sys.stdin:
    model = json.loads(line)
    R, Q = np.array(model["R"], float), np.array(model["P"], float).transpose(1, 0, 2).copy()
    result = DiscreteDP(R, Q, model["discount"]).solve(sys.argv[1], None, model["tolerance"], limit)
    print(json.dumps({"values": result.v.tolist(), "policy": result.sigma.tolist()}), flush=True)
