"""A Markov chain of two blocks that are barely coupled, where a tiny residual proves nothing."""

import numpy as np

from exact_mdp import verify

# The chain leaves the first block with a chance of 1e-12, and the second with one of 3e-12.
P = np.array(
    [
        [0.7, 0.299999999999, 1e-12, 0],
        [0.4, 0.6, 0, 0],
        [0, 0, 0.1, 0.9],
        [0, 3e-12, 0.5, 0.499999999997],
    ]
)

eigenvalues, eigenvectors = np.linalg.eig(P.T)
vector = eigenvectors[:, np.argmin(abs(eigenvalues - 1))].real
guess = vector / vector.sum()
print(f"NumPy's distribution has a residual of {abs(guess @ P - guess).max():.0e}")
print(verify({"P": P}, occupancy=guess, average=True))
