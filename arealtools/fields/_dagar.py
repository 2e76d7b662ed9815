"""The directed acyclic graph autoregression of Datta, Banerjee, Hodges and Gao (chapter 11)."""

from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import spsolve_triangular

from .._linalg import Array
from .._messages import check_number, check_positive
from ..weights._internal import Weights, check_weights, ordering
from ._gaussian import FieldOnWeights


@dataclass(frozen=True, eq=False)
class DAGAR(FieldOnWeights):
    """The areas are taken in turn, and each is regressed on its n_i earlier neighbors (11.7).

    Y_i = b_i (their sum) + eps_i, where b_i = rho / (1 + (n_i - 1) rho^2), the innovation has
    variance sigma2 (1 - rho^2) / (1 + (n_i - 1) rho^2), and 0 <= rho < 1. `order` lists every id
    once; the default is the order of the rows. The field depends on it, so prefer one that sweeps
    across the map. The weights must be binary and symmetric before any row standardization.
    An island is independent of the rest, with variance sigma2.

    >>> import arealtools as at
    >>> DAGAR(at.weights.grid(1, 3), rho=0.5).correlation()[0].round(3).tolist()
    [1.0, 0.5, 0.25]
    """

    w: Weights
    rho: float
    _: KW_ONLY
    order: Any = field(default=None, repr=False)
    sigma2: float = 1.0

    def __post_init__(self) -> None:
        check_weights(self.w)
        if self.w.original.style != "binary" or not self.w.original.is_symmetric:
            raise ValueError(
                f"A DAGAR needs to know only who neighbors whom, but got {self.w.original}. Pass "
                "symmetric binary weights, such as at.weights.contiguity(areas)."
            )
        check_positive("sigma2", self.sigma2)
        check_number("rho", self.rho, lambda x: 0 <= x < 1, "a value in [0, 1)")
        if self.order is not None:
            object.__setattr__(self, "order", pd.Index(list(self.order)))
            ordering(self.ids, self.order)

    def precision(self) -> sparse.csr_array:
        """Q = (I - B)' F (I - B), where F holds the innovations' precisions."""
        lower, f = self._regressions
        back = np.argsort(self._turns)
        return sparse.csr_array(lower.T @ sparse.diags_array(f) @ lower)[back][:, back]

    @cached_property
    def _turns(self) -> NDArray[np.intp]:
        return np.arange(self.w.n) if self.order is None else ordering(self.ids, self.order)

    @cached_property
    def _regressions(self) -> tuple[sparse.csr_array, Array]:
        """I - B and the diagonal of F, with the areas in their turns so that B is triangular."""
        earlier = sparse.tril(self.w.original.matrix[self._turns][:, self._turns], format="csr")
        divisor = 1 + (earlier.sum(axis=1) - 1) * self.rho**2
        b = sparse.diags_array(self.rho / divisor) @ earlier
        lower = sparse.csr_array(sparse.eye_array(self.w.n) - b)
        return lower, divisor / (self.sigma2 * (1 - self.rho**2))

    def _logdet(self) -> float:
        # I - B is triangular with ones on its diagonal, so its determinant is 1.
        return float(np.log(self._regressions[1]).sum())

    def _color(self, noise: Array) -> Array:
        lower, f = self._regressions
        return spsolve_triangular(lower, (noise / np.sqrt(f)).T)[np.argsort(self._turns)].T
