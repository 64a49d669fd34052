"""A small model with a known optimum, and ways to run the command and another Python."""

import random
import subprocess
import sys
import time
from fractions import Fraction
from pathlib import Path

import exact_mdp

ROOT = Path(__file__).resolve().parents[2]

# P[action][state][next] and R[state][action]. Action 0 is best everywhere, so with a discount of
# 9/10, v0 = -1 + 0.9 v1, v1 = -2 + 0.9 v0 and v2 = -1 + 0.45 (v0 + v1).
P = [[[0, 1, 0], [1, 0, 0], [0.5, 0.5, 0]], [[1, 0, 0], [0, 1, 0], [0, 0, 1]]]
R = [[-1, -3], [-2, -4], [-1, -9]]
MODEL = {"P": P, "R": R, "discount": 0.9}
EXACT = [Fraction(-280, 19), Fraction(-290, 19), Fraction(-29, 2)]
VALUES = [float(value) for value in EXACT]
BEST = [0, 0, 0]
Q = [
    [R[s][a] + 0.9 * sum(p * v for p, v in zip(P[a][s], VALUES, strict=True)) for a in (0, 1)]
    for s in (0, 1, 2)
]


def functions(states, actions, **options):
    """The same model, with these values for its states and actions."""

    def outcomes(state, action):
        s, a = states.index(state), actions.index(action)
        return [(p, target, R[s][a]) for p, target in zip(P[a][s], states, strict=True)]

    options = {"discount": 0.9, "objective": "maximize", **options}
    return exact_mdp.explore(states, lambda _: actions, outcomes, **options)


def command(*words):
    program = ["node", ROOT / "dist/exact-mdp.cjs"]
    return subprocess.run([*program, *words], capture_output=True, encoding="utf-8")


def python(code, *flags, **settings):
    """Starts another Python, which has imported this module's names and the package."""
    here = str(Path(__file__).parent)
    start = f"import sys; sys.path.insert(0, {here!r}); from support import *; import exact_mdp\n"
    return subprocess.Popen(
        [sys.executable, *flags, "-c", start + code],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        **settings,
    )


def solve_slowly():
    """Keeps the worker busy for minutes: the paper's algorithm, on a large model."""
    draw = random.Random(1)
    outcomes = lambda: [(0.25, draw.randrange(3000), draw.random(), False) for _ in range(4)]
    table = [[outcomes(), outcomes()] for _ in range(3000)]
    exact_mdp.solve({"P": table, "discount": 0.99}, method="primal-dual")


def worker_pid():
    exact_mdp.solve(MODEL)
    return exact_mdp._worker._shared._process.pid


def wait_until_ended(pid):
    """A process that has ended stays in the table, as a zombie, until someone collects it."""
    for _ in range(300):
        state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True).stdout
        if state.strip()[:1] in (b"", b"Z"):
            return
        time.sleep(0.05)
    raise AssertionError(f"process {pid} is still running")
