"""The gambler's problem: Sutton and Barto, Reinforcement Learning, second edition, Example 4.3."""

from exact_mdp import explore, solve, verify

GOAL = 100
HEADS = 0.4


def stakes(capital):
    return range(1, min(capital, GOAL - capital) + 1)


def flip(capital, stake):
    won = capital + stake
    return [(HEADS, won, int(won == GOAL)), (1 - HEADS, capital - stake, 0)]


model = explore([50], stakes, flip, discount=1, objective="maximize")
solution = solve(model)
chance = dict(zip(solution.states, solution.values, strict=True))
best = dict(zip(solution.states, solution.optimal_actions, strict=True))
print("From 25, the chance of winning is", chance[25])
print("From 51, the best stakes are", best[51])
print("Bold play:", verify(model, policy=lambda capital: max(stakes(capital))).verdict)
print("Timid play:", verify(model, policy=lambda capital: 1).verdict)
