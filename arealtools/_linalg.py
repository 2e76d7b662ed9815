"""Sparse factorizations: Cholesky's for a positive definite matrix, and LU for any other."""

from functools import cached_property
from typing import Any

import numpy as np
import qdldl
from numpy.typing import NDArray
from scipy import sparse

Array = NDArray[np.floating]


class Cholesky:
    """Q = P (I + L) diag(d) (I + L)' P', with P a permutation that keeps L sparse."""

    def __init__(self, matrix: sparse.sparray) -> None:
        self._solver = qdldl.Solver(sparse.csc_matrix(matrix))

    @cached_property
    def factors(self) -> tuple[sparse.csc_matrix, Array, NDArray[np.intp]]:
        """L, d and the order of elimination."""
        lower, pivots, order = self._solver.factors()
        if not (pivots > 0).all():
            raise ValueError(
                "The precision matrix is not positive definite, so there is no such normal "
                "distribution. Move the spatial parameter inside its admissible interval."
            )
        return lower, pivots, order

    def logdet(self) -> float:
        """log det Q."""
        return float(np.log(self.factors[1]).sum())

    def solve(self, b: Array) -> Array:
        """Q^-1 b, for a vector or for each column of a matrix."""
        if b.ndim == 1:
            return self._solver.solve(b)
        return np.column_stack([self._solver.solve(column) for column in b.T])

    def color(self, z: Array) -> Array:
        """Turn each row of independent N(0, 1) noise into a draw from N(0, Q^-1)."""
        # With Q = R R', the vector R z has covariance Q, so Q^-1 R z has covariance Q^-1.
        lower, pivots, order = self.factors
        scaled = (z * np.sqrt(pivots)).T
        rooted = np.empty_like(scaled)
        rooted[order] = scaled + lower @ scaled
        return self.solve(rooted).T


def lu_logdet(lu: Any) -> float:
    """log |det M|, from the result of SciPy's splu(M)."""
    return float(np.log(abs(lu.U.diagonal())).sum())
