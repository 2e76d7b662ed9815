"""The simultaneous autoregressive model (chapter 9)."""

from dataclasses import KW_ONLY, dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from .._linalg import Array, lu_logdet
from .._messages import check_option, check_positive
from ..weights._internal import Weights, check_islands, check_rho, check_weights
from ._gaussian import FieldOnWeights


@dataclass(frozen=True, eq=False)
class SAR(FieldOnWeights):
    """Y = rho W Y + eps, with independent normal innovations eps_i.

    With `variance="constant"` each eps_i has variance sigma2. With "inverse_degree" it has
    sigma2 / d_i, as in Wall (2004), where d_i is the row sum before any standardization;
    an island then needs `islands="keep"`, which gives it d_i = 1.

    >>> import arealtools as at
    >>> w = at.weights.contiguity(at.datasets.sat1999()).row_standardize()
    >>> sar = SAR(w, rho=0.60, variance="inverse_degree")
    >>> print(round(sar.correlation().loc["Tennessee", "Missouri"], 3))
    0.241
    """

    w: Weights
    rho: float
    _: KW_ONLY
    variance: str = "constant"
    sigma2: float = 1.0
    islands: str = "raise"

    def __post_init__(self) -> None:
        check_weights(self.w)
        check_option("variance", self.variance, ["constant", "inverse_degree"])
        if self.variance == "inverse_degree" or self.islands != "raise":
            check_islands(self.w, self.islands)
        if self.variance == "inverse_degree" and (self.w.original.row_sums < 0).any():
            raise ValueError('Negative row sums cannot divide a variance. Use variance="constant".')
        check_positive("sigma2", self.sigma2)
        check_rho(self.w, self.rho)

    def precision(self) -> sparse.csr_array:
        """Q = (I - rho W)' Omega^-1 (I - rho W), equation (9.3); Omega is Var(eps)."""
        inverse = sparse.diags_array(1 / self._variances)
        return sparse.csr_array(self._filter.T @ inverse @ self._filter)

    @cached_property
    def _variances(self) -> Array:
        if self.variance == "constant":
            return np.full(self.w.n, float(self.sigma2))
        d = self.w.original.row_sums.to_numpy()
        return self.sigma2 / np.where(d > 0, d, 1)

    @cached_property
    def _filter(self) -> sparse.csc_array:
        return sparse.csc_array(sparse.eye_array(self.w.n) - self.rho * self.w.matrix)

    # Working from I - rho W, not Q, avoids squaring its condition number near a bound.
    @cached_property
    def _lu(self) -> SuperLU:
        return splu(self._filter)

    def _covariance(self) -> Array:
        root = self._lu.solve(np.diag(np.sqrt(self._variances)))
        return root @ root.T

    def _logdet(self) -> float:
        return 2 * lu_logdet(self._lu) - float(np.log(self._variances).sum())

    def _color(self, noise: Array) -> Array:
        return self._lu.solve((noise * np.sqrt(self._variances)).T).T
