"""Name a class of mdptoolbox.mdp, such as PolicyIteration or ValueIterationGS."""

import json, sys
import numpy as np
from mdptoolbox import mdp

for line in sys.stdin:
    model = json.loads(line)
    accuracy = {} if sys.argv[1] == "PolicyIteration" else {"epsilon": model["tolerance"]}
    try:
        P, R = np.array(model["P"], float), np.array(model["R"], float)
        solver = getattr(mdp, sys.argv[1])(P, R, model["discount"], **accuracy)
        solver.run()
        reply = {"values": solver.V, "policy": solver.policy}
    except Exception as error:
        reply = {"error": repr(error)}
    print(json.dumps(reply), flush=True)
