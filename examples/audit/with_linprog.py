import json, sys
import numpy as np
from scipy.optimize import linprog

TIGHT = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}

for line in sys.stdin:
    model = json.loads(line)
    P, R = np.array(model["P"]), np.array(model["R"])
    rows = (model["discount"] * P - np.eye(len(R))).reshape(-1, len(R))
    result = linprog(np.ones(len(R)), rows, -R.T.ravel(), bounds=(None, None), options=TIGHT)
    reply = {"values": result.x.tolist()} if result.success else {"error": result.message}
    print(json.dumps(reply), flush=True)
