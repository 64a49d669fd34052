"""Trains Q-learning on a small frozen lake, saves the table, and asks exact-mdp for its verdict.

It needs only Python, and the command exact-mdp on the PATH. It writes lake.json and q.pkl into the
current folder. Usage: learn_lake.py [EPISODES]
"""

import collections
import json
import pickle
import random
import subprocess
import sys

# S is the start, H a hole and G the goal, which pays 1. A hole or the goal ends the episode.
LAKE = ["S....", "...H.", ".H...", "...H.", "H...G"]
SIDE, CELLS = len(LAKE), "".join(LAKE)
MOVES = [(0, -1), (1, 0), (0, 1), (-1, 0)]
ACTIONS = range(len(MOVES))
DISCOUNT = 0.9


def step(state, action):
    """Returns the next state, the reward, and whether the episode is over."""
    if CELLS[state] in "HG":
        return state, 0, True
    row, column = (
        min(max(now + move, 0), SIDE - 1)
        for now, move in zip(divmod(state, SIDE), MOVES[action], strict=True)
    )
    after = row * SIDE + column
    return after, int(CELLS[after] == "G"), CELLS[after] in "HG"


def learn(episodes, rate=0.5, exploration=0.2):
    dice = random.Random(1)
    Q = collections.defaultdict(float)
    for _ in range(episodes):
        state, over = 0, False
        while not over:
            best = max(Q[state, action] for action in ACTIONS)
            greedy = [action for action in ACTIONS if Q[state, action] == best]
            action = dice.choice(ACTIONS if dice.random() < exploration else greedy)
            after, reward, over = step(state, action)
            later = 0 if over else max(Q[after, each] for each in ACTIONS)
            Q[state, action] += rate * (reward + DISCOUNT * later - Q[state, action])
            state = after
    return Q


with open("q.pkl", "wb") as file:
    pickle.dump(learn(int(sys.argv[1]) if len(sys.argv) > 1 else 1000), file)

# The model, as Gymnasium lists it in env.unwrapped.P, with its start.
P = {state: {a: [(1, *step(state, a))] for a in ACTIONS} for state in range(len(CELLS))}
with open("lake.json", "w") as file:
    json.dump({"P": P, "start": [0], "discount": DISCOUNT}, file)

# The whole table fails, since the agent seldom left its path. Its policy is judged from the start.
for flags in [], ["--from-start", "--judge", "policy"]:
    command = ["exact-mdp", "verify", "lake.json", "q.pkl", *flags]
    print("\n$", *command, flush=True)
    status = subprocess.run(command).returncode
sys.exit(status)
