"""Testing a NumPy solver with exact_mdp. After `pip install .`, run: pytest examples/python"""

import numpy as np

from exact_mdp import assert_solves, audit, verify

P = np.array([[[0.1, 0.9, 0], [0.1, 0, 0.9], [0.1, 0, 0.9]], [[1, 0, 0]] * 3])
R = np.array([[0, 0], [0, 1], [4, 2]])


def value_iteration(P, R, discount, sweeps=1000):
    v = np.zeros(len(R))
    for _ in range(sweeps):
        q = R + discount * (P @ v).T
        v = q.max(axis=1)
    return v, q.argmax(axis=1)


def test_the_forest_is_solved():
    values, policy = value_iteration(P, R, 0.96)
    assert_solves({"P": P, "R": R}, values=values, policy=policy, discount=0.96, tolerance=1e-9)


def test_four_sweeps_are_too_few():
    result = verify({"P": P, "R": R}, value_iteration(P, R, 0.96, sweeps=4), discount=0.96)
    assert not result
    assert result.diagnoses[0].code == "stopped-early"


def test_a_thousand_sweeps_are_enough_up_to_a_discount_of_090():
    report = audit(value_iteration, max_discount=0.9, runs=5)
    assert report, str(report)


def test_they_are_not_enough_at_every_discount():
    report = audit(value_iteration, runs=5)
    assert not report
    assert report.counterexamples[0].model["discount"] > 0.9
