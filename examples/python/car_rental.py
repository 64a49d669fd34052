"""Jack's car rental: Sutton and Barto, Reinforcement Learning, second edition, Example 4.2."""

from collections import Counter
from functools import cache
from math import exp, factorial

from exact_mdp import explore, solve


def poisson(rate, most):
    """Each count with its chance. The last stands for that many or more."""
    chances = [exp(-rate) * rate**count / factorial(count) for count in range(most)]
    return list(enumerate([*chances, max(1 - sum(chances), 0)]))


@cache
def day(cars, requests, returns):
    """At one place: the expected income, and the chance of each number of cars in the evening."""
    evening = Counter()
    for rented, p in poisson(requests, cars):
        for returned, q in poisson(returns, 20 - cars + rented):
            evening[cars - rented + returned] += p * q
    return sum(10 * rented * p for rented, p in poisson(requests, cars)), evening.items()


def outcomes(cars, moved):
    income1, evening1 = day(min(cars[0] - moved, 20), requests=3, returns=3)
    income2, evening2 = day(min(cars[1] + moved, 20), requests=4, returns=2)
    profit = income1 + income2 - 2 * abs(moved)
    return [(p * q, (first, second), profit) for first, p in evening1 for second, q in evening2]


moves = lambda cars: range(-min(cars[1], 5), min(cars[0], 5) + 1)
solution = solve(explore([(0, 0)], moves, outcomes, discount=0.9, objective="maximize"))
value = dict(zip(solution.states, solution.values, strict=True))
print(f"From {float(value[0, 0]):.6f} with no cars to {float(value[20, 20]):.6f} with 40")
