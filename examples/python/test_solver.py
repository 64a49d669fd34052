"""Holding a NumPy solver to the oracle, with exact-mdp on the PATH: pytest examples/python"""

import json
import subprocess

import numpy as np

P = np.array([[[0.1, 0.9, 0], [0.1, 0, 0.9], [0.1, 0, 0.9]], [[1, 0, 0]] * 3])
R = np.array([[0, 0], [0, 1], [4, 2]])


def value_iteration(discount, sweeps):
    v = np.zeros(len(R))
    for _ in range(sweeps):
        q = R + discount * (P @ v).T
        v = q.max(axis=1)
    return v, q.argmax(axis=1)


def verify(folder, discount, values, policy):
    np.savez(folder / "model.npz", P=P, R=R, discount=discount)
    np.savez(folder / "answer.npz", values=values, policy=policy)
    command = ["exact-mdp", "verify", "model.npz", "answer.npz", "--tolerance", "1e-9", "--json"]
    command += ["--strict", "--index-base", "0"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert run.returncode in (0, 1), run.stderr
    return json.loads(run.stdout)


def test_enough_sweeps_pass(tmp_path):
    assert verify(tmp_path, 0.96, *value_iteration(0.96, 1000))["verdict"] == "pass"


def test_four_sweeps_are_caught(tmp_path):
    report = verify(tmp_path, 0.96, *value_iteration(0.96, 4))
    assert [found["code"] for found in report["diagnoses"]] == ["stopped-early", "constant-offset"]
