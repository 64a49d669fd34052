"""Name one of MDPSolver's algorithms: pi, mpi or vi."""

import json, sys
import mdpsolver

for line in sys.stdin:
    model = json.loads(line)
    solver = mdpsolver.model()
    by_state = [list(rows) for rows in zip(*model["P"])]
    solver.mdp(discount=model["discount"], rewards=model["R"], tranMatWithZeros=by_state)
    solver.solve(algorithm=sys.argv[1], tolerance=model["tolerance"])
    print(json.dumps({"values": solver.getValueVector(), "policy": solver.getPolicy()}), flush=True)
