"""A shop orders stock that takes a day to come. Demand that it cannot meet is lost."""

from dataclasses import dataclass
from fractions import Fraction

from exact_mdp import explore, solve, verify

CAPACITY = 6
DEMAND = {0: Fraction(1, 6), 1: Fraction(1, 3), 2: Fraction(1, 3), 3: Fraction(1, 6)}


@dataclass(frozen=True)
class Shop:
    stock: int
    on_order: int


def orders(shop):
    return range(CAPACITY - shop.stock - shop.on_order + 1)


def day(shop, order):
    for demand, chance in DEMAND.items():
        left = max(shop.stock + shop.on_order - demand, 0)
        lost = max(demand - shop.stock - shop.on_order, 0)
        yield chance, Shop(left, order), (4 if order else 0) + left + 9 * lost


model = explore([Shop(0, 0)], orders, day, discount=0.95, objective="minimize")
solution = solve(model)
print(
    "An empty shop should order", dict(zip(model.states, solution.policy, strict=True))[Shop(0, 0)]
)

fill_up = verify(model, policy=lambda shop: max(orders(shop)))
loss = float(fill_up.policy.loss.upper)
print(f"To fill up every day loses up to {loss:.2f}, from {fill_up.policy.worst_state}")
