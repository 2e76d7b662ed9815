"""Fields that mix innovations once, with no feedback (chapter 9).

Their covariances are sparse and their precisions dense, so they work from the covariance.
"""

from abc import abstractmethod
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from .._linalg import Array, Cholesky, lu_logdet
from .._messages import check_dense, check_finite, check_positive, tally
from ..weights._internal import (
    Weights,
    as_values,
    check_islands,
    check_rho,
    check_weights,
    rho_bounds,
)
from ._conditioning import Mask, schur_diagonal
from ._gaussian import FieldOnWeights


class _MovingAverage(FieldOnWeights):
    def precision(self) -> sparse.csr_array:
        """The inverse of the covariance. Few of its entries are zero: up to 10,000 areas."""
        remedy = "Use .sample() and .logpdf(), which work from the sparse covariance."
        check_dense(self.w.n, "The precision of a moving average", remedy)
        q = self._solve(np.eye(self.w.n))
        return sparse.csr_array((q + q.T) / 2)

    def logpdf(self, y: Any) -> float:
        """The log density of one map: -(log det Sigma + n log 2 pi + y' Sigma^-1 y) / 2."""
        values = as_values(y, self.ids)
        quadratic = values @ self._solve(values)
        return float(self._logdet() - len(values) * np.log(2 * np.pi) - quadratic) / 2

    @abstractmethod
    def _solve(self, b: Array) -> Array:
        """Sigma^-1 b."""

    @property
    @abstractmethod
    def _sigma(self) -> sparse.csr_array:
        """The covariance."""

    def _covariance(self) -> Array:
        return self._sigma.toarray()

    def _condition(self, y: Array, gaps: Mask) -> tuple[Array, Array]:
        """Simple kriging, (20.1)."""
        rows, seen = self._sigma[~gaps], y[~gaps]
        solved = _factor(rows[:, ~gaps]).solve(seen) if len(seen) else seen
        return rows[:, gaps].T @ solved, schur_diagonal(self._sigma, ~gaps)


@dataclass(frozen=True, eq=False)
class SMA(_MovingAverage):
    """The spatial moving average Y = (I + rho W) eps, with independent N(0, sigma2) innovations.

    By (9.9), areas more than two steps apart are independent. I + rho W must be invertible, so
    the admissible interval is that of `rho_bounds` reflected about zero.

    >>> import arealtools as at
    >>> SMA(at.weights.grid(1, 4), 0.5).covariance()[0].tolist()
    [1.25, 1.0, 0.25, 0.0]
    """

    w: Weights
    rho: float
    _: KW_ONLY
    sigma2: float = 1.0

    def __post_init__(self) -> None:
        check_weights(self.w)
        check_positive("sigma2", self.sigma2)
        check_finite("rho", self.rho)
        try:
            check_rho(self.w, -self.rho)
        except ValueError:
            low, high = rho_bounds(self.w)
            raise ValueError(
                f"rho={self.rho:.10g} is outside the open interval ({-high:.6g}, {-low:.6g}) that "
                f"these {self.w.style} weights admit for a moving average. Choose a value "
                "strictly inside it."
            ) from None

    @cached_property
    def _mixer(self) -> sparse.csc_array:
        mixer = sparse.eye_array(self.w.n) + self.rho * self.w.matrix
        return sparse.csc_array(np.sqrt(self.sigma2) * mixer)

    @cached_property
    def _lu(self) -> SuperLU:
        return splu(self._mixer)

    def _solve(self, b: Array) -> Array:
        return self._lu.solve(self._lu.solve(b), trans="T")

    @cached_property
    def _sigma(self) -> sparse.csr_array:
        return sparse.csr_array(self._mixer @ self._mixer.T)

    def _logdet(self) -> float:
        return -2 * lu_logdet(self._lu)

    def _color(self, noise: Array) -> Array:
        return (self._mixer @ noise.T).T


@dataclass(frozen=True, eq=False)
class Langford(_MovingAverage):
    """Y = W eps: each area mixes its neighbors' independent N(0, sigma2) innovations.

    The covariance is sigma2 W W' + nugget I, where `nugget` is the variance of an independent
    term added to each area. With no nugget it is singular whenever W is; the field can then
    be drawn, but has no density or precision. An island needs a nugget, its only variance.

    >>> import arealtools as at
    >>> Langford(at.weights.grid(1, 4)).covariance()[0].tolist()
    [1.0, 0.0, 1.0, 0.0]
    """

    w: Weights
    _: KW_ONLY
    sigma2: float = 1.0
    nugget: float = 0.0
    islands: str = "raise"

    def __post_init__(self) -> None:
        check_islands(self.w, self.islands)
        check_positive("sigma2", self.sigma2)
        check_positive("nugget", self.nugget, zero=True)
        if self.nugget == 0 and (found := self.w.islands):
            fault = tally(found, "island", "would have no variance")
            raise ValueError(f"With no neighbors to mix, {fault}. Pass a positive nugget.")

    @cached_property
    def _sigma(self) -> sparse.csr_array:
        w = self.w.matrix
        return sparse.csr_array(self.sigma2 * w @ w.T + self.nugget * sparse.eye_array(self.w.n))

    @cached_property
    def _sigma_factor(self) -> Cholesky:
        return _factor(self._sigma)

    def _solve(self, b: Array) -> Array:
        return self._sigma_factor.solve(b)

    def _logdet(self) -> float:
        return -self._sigma_factor.logdet()

    def _color(self, noise: Array) -> Array:
        if self.nugget == 0:
            return np.sqrt(self.sigma2) * (self.w.matrix @ noise.T).T
        # If X has covariance Sigma^-1, then Sigma X has covariance Sigma.
        return (self._sigma @ self._sigma_factor.color(noise).T).T


def _factor(sigma: sparse.csr_array) -> Cholesky:
    singular = ValueError(
        "Some areas' values are fixed by the others', because the covariance is singular to "
        "working precision, so they have no density or precision. Pass a larger nugget or, for "
        "an SMA, a rho farther from its bound."
    )
    try:
        factor = Cholesky(sigma)
        factor.logdet()
    except ValueError:
        raise singular from None
    # Rounding can leave a zero pivot slightly positive; two solves expose the null direction.
    probe = factor.solve(np.random.default_rng(0).standard_normal(sigma.shape[0]))
    growth = np.linalg.norm(factor.solve(probe)) / np.linalg.norm(probe)
    if not growth * sigma.diagonal().max() < 1e13:
        raise singular
    return factor
