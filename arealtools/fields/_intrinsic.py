"""The intrinsic conditional autoregression (chapter 7)."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from .._linalg import Array, Cholesky
from .._messages import check_positive, counted, listing, warn
from ..weights._internal import Weights, as_values, check_islands, check_nonnegative
from ._car import check_symmetry
from ._conditioning import Mask, complete
from ._gaussian import FieldOnWeights
from ._selected_inverse import diagonal_of_inverse


@dataclass(frozen=True, eq=False)
class IntrinsicCAR(FieldOnWeights):
    """p(y) proportional to exp(-sum_{i<j} a_ij (y_i - y_j)^2 / (2 sigma2)), the CAR at rho = 1.

    This is (7.9). The precision, the graph Laplacian D - A over sigma2, is singular, so each
    component is constrained to sum to zero; covariances, densities, draws and `condition` are
    those of the constrained field. To predict data whose level is free, use at.CAR with rho just
    below 1. A is the matrix before any row standardization. With `scaled=True` the precision of
    each component is multiplied by the constant that makes the geometric mean of its variances
    sigma2. An island needs `islands="keep"`, and is then an independent, unconstrained
    N(0, sigma2).

    >>> field = IntrinsicCAR(Weights([[0, 1], [1, 0]]))
    >>> field.rank, field.covariance().round(2).to_numpy().tolist()
    (1, [[0.25, -0.25], [-0.25, 0.25]])
    """

    w: Weights
    _: KW_ONLY
    sigma2: float = 1.0
    scaled: bool = False
    islands: str = "raise"

    def __post_init__(self) -> None:
        check_symmetry(self.w)
        check_islands(self.w, self.islands)
        check_positive("sigma2", self.sigma2)
        check_nonnegative(self.w, "An intrinsic CAR")

    @property
    def rank(self) -> int:
        """The rank of the precision: n, less one for each component of two or more areas."""
        return self.w.n - int((self._sizes > 1).sum())

    def precision(self) -> sparse.csr_array:
        """Q = (D - A) / sigma2, scaled if asked, with 1 / sigma2 for an island. It is singular."""
        return sparse.csr_array(sparse.diags_array(self._multipliers) @ self._structure)

    def logpdf(self, y: Any) -> float:
        """The log density among maps that meet the constraints, which `y` must do.

        It is (log det* Q - rank log 2 pi - y'Qy) / 2, where det* multiplies the nonzero
        eigenvalues.
        """
        values = as_values(y, self.ids)
        off = abs(values - self._constrain(values)) > 1e-6 * abs(values).max()
        if off.any():
            _, first = np.unique(self._labels[off], return_index=True)
            raise ValueError(
                f"An intrinsic CAR sums to zero over each component, but y does not in "
                f"{counted(len(first), 'component')}, containing {listing(self.ids[off][first])}. "
                "Subtract from each component (see w.components) its own mean; leave islands alone."
            )
        quadratic = values @ (self.precision() @ values)
        return float(self._logdet() - self.rank * np.log(2 * np.pi) - quadratic) / 2

    def as_sar(self, *, order: Iterable[Any] | None = None) -> NoReturn:
        """Refuse: every SAR has an invertible precision, and this field does not."""
        raise ValueError(
            "An intrinsic CAR has a singular precision, so no SAR has its distribution. "
            "Use at.CAR with rho just below 1."
        )

    @cached_property
    def _labels(self) -> NDArray[np.intp]:
        return self.w.components.to_numpy()

    @cached_property
    def _sizes(self) -> NDArray[np.intp]:
        return np.bincount(self._labels)

    @cached_property
    def _linked(self) -> NDArray[np.bool_]:
        return self._sizes[self._labels] > 1

    @cached_property
    def _structure(self) -> sparse.csr_array:
        a = self.w.original.matrix
        return sparse.csr_array(sparse.diags_array(np.where(self._linked, a.sum(axis=1), 1)) - a)

    @cached_property
    def _anchors(self) -> Array:
        """Extra precision for the first area of each component, which ties down its level."""
        first = np.unique(self._labels, return_index=True)[1][self._sizes > 1]
        extra = np.zeros(self.w.n)
        extra[first] = self._structure.diagonal()[first]
        return extra

    # Anchoring leaves the distribution of the differences as it was, and makes the matrix
    # invertible. Centering an anchored field therefore gives the constrained one.
    @cached_property
    def _cholesky(self) -> Cholesky:
        return Cholesky(self._structure + sparse.diags_array(self._anchors))

    @cached_property
    def _multipliers(self) -> Array:
        """What each area's row of D - A is multiplied by; constant within a component."""
        if not self.scaled:
            return np.full(self.w.n, 1 / self.sigma2)
        return np.exp(self._means(np.log(self._variances))) / self.sigma2

    @cached_property
    def _variances(self) -> Array:
        """The variances when every multiplier is 1."""
        # Var(X_i - mean) = Var(X_i) - 2 Cov(X_i, mean) + Var(mean), for the anchored field X.
        with_mean = self._cholesky.solve(self._linked / self._sizes[self._labels])
        diagonal = diagonal_of_inverse(self._structure + sparse.diags_array(self._anchors))
        return diagonal - 2 * with_mean + self._means(with_mean)

    @cached_property
    def _averager(self) -> sparse.csr_array:
        shares = 1 / self._sizes[self._labels]
        return sparse.csr_array((shares, (self._labels, np.arange(self.w.n))))

    def _means(self, maps: Array) -> Array:
        """For each area, the mean over its component; `maps` is one map or a row per map."""
        return (self._averager @ maps.T)[self._labels].T

    def _constrain(self, maps: Array) -> Array:
        return maps - self._linked * self._means(maps)

    def _condition(self, y: Array, gaps: Mask) -> tuple[Array, Array]:
        """Condition on the observed areas by (20.2), then on each component's sum by (20.1)."""
        tied = gaps & (self._means(1.0 * ~gaps) > 0)  # The other gaps fill whole components.
        mean, variance = np.nan_to_num(y), np.zeros(len(y))
        if (gaps & ~tied).any():
            variance = self._variances / self._multipliers
        if tied.any():
            q, labels = self.precision(), self._labels[tied]
            mean, factor = complete(q, mean, tied)
            with_sum = factor.solve(np.ones(len(labels)))
            total, of_sum = np.bincount(self._labels, mean)[labels], np.bincount(labels, with_sum)
            if (total**2 > 36 * of_sum[labels]).any():
                warn(
                    "An intrinsic CAR sums to zero, which here forces the missing areas far from "
                    "their neighbors. If the level is free, use at.CAR with rho just below 1."
                )
            mean[tied] -= with_sum * total / of_sum[labels]
            variance[tied] = diagonal_of_inverse(q[tied][:, tied]) - with_sum**2 / of_sum[labels]
        return mean[gaps], variance[gaps]

    def _covariance(self) -> Array:
        anchored = self._cholesky.solve(np.eye(self.w.n))
        return self._constrain(self._constrain(anchored).T) / self._multipliers

    def _logdet(self) -> float:
        # For a component of m areas, det* = m det(anchored) / anchor, by the matrix-tree theorem.
        first = self._anchors > 0
        unanchor = np.log(self._sizes[self._labels[first]] / self._anchors[first]).sum()
        return self._cholesky.logdet() + unanchor + np.log(self._multipliers[~first]).sum()

    def _color(self, noise: Array) -> Array:
        return self._constrain(self._cholesky.color(noise)) / np.sqrt(self._multipliers)
