"""The diagonal of the inverse of a sparse matrix, without forming the inverse."""

import numpy as np

from .._linalg import Array, Cholesky


def inverse_diagonal(factor: Cholesky) -> Array:
    """diag(Z) for Z = Q^-1, exactly, by Takahashi's recursion on Q = (I + L) diag(d) (I + L)'.

    If column j of L has the entries l in the rows s, then Z[s, j] = -Z[s, s] l and
    Z[j, j] = 1 / d_j - l' Z[s, j]. The first row in s is called the parent of j. The block of Z
    found for the parent contains Z[s, s], so each block is handed down from parent to child.
    """
    lower, pivots, order = factor.factors
    lower = lower.sorted_indices()
    starts, n = lower.indptr.tolist(), len(pivots)
    children: list[list[int]] = [[] for _ in range(n + 1)]
    for j in range(n):
        children[lower.indices[starts[j]] if starts[j] < starts[j + 1] else n].append(j)

    diagonal = np.empty(n)
    waiting = [(root, np.empty(0, dtype=int), np.empty((0, 0))) for root in children[n]]
    while waiting:
        j, known_rows, known = waiting.pop()
        span = slice(starts[j], starts[j + 1])
        rows, column = lower.indices[span], lower.data[span]
        if len(rows) < len(known_rows):
            needed = known_rows.searchsorted(rows)
            known = known.take(needed, axis=0).take(needed, axis=1)
        cross = -(known @ column)
        diagonal[order[j]] = 1 / pivots[j] - column @ cross
        if children[j]:
            block = np.empty((len(rows) + 1, len(rows) + 1))
            block[0, 0], block[1:, 1:] = diagonal[order[j]], known
            block[0, 1:] = block[1:, 0] = cross
            block_rows = np.concatenate([[j], rows])
            waiting += [(child, block_rows, block) for child in children[j]]
    return diagonal
