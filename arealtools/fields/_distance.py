"""A field whose correlation falls with distance (chapter 11)."""

from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg, sparse

from .._linalg import Array
from .._messages import check_dense, check_positive, counted, listing, refuse_values
from ..weights._internal import align, as_values, unique_ids
from ._gaussian import GaussianField


@dataclass(frozen=True, eq=False, repr=False)
class ExponentialField(GaussianField):
    """Cov(Y_i, Y_j) = sigma2 exp(-r_ij / range), equation (11.8), plus `nugget` when i = j.

    `distances` is the table of the r_ij, such as `at.weights.distances(areas)`, and `range` is
    in its units: the distance over which the covariance falls by a factor of e. Nothing here is
    sparse, so the limit is 10,000 areas.

    >>> field = ExponentialField([[0, 50], [50, 0]], range=100, sigma2=3, nugget=1)
    >>> field.covariance().round(3).to_numpy().tolist()
    [[4.0, 1.82], [1.82, 4.0]]
    """

    distances: Any
    range: float
    _: KW_ONLY
    sigma2: float = 1.0
    nugget: float = 0.0

    def __post_init__(self) -> None:
        check_positive("sigma2", self.sigma2)
        check_positive("range", self.range)
        check_positive("nugget", self.nugget, zero=True)
        object.__setattr__(self, "distances", _distance_table(self.distances))
        i, j = np.nonzero(np.triu(self.distances.to_numpy() == 0, 1))
        if len(i) and not self.nugget:
            raise ValueError(
                f"The distance is 0 for {counted(len(i), 'pair')} of areas, which makes the "
                f"covariance singular: {listing(zip(self.ids[i], self.ids[j], strict=True), 3)}. "
                "Merge those areas, or pass a positive nugget."
            )

    @property
    def ids(self) -> pd.Index:
        return self.distances.index.copy()

    def precision(self) -> sparse.csr_array:
        """Q = Sigma^-1. It is stored like the other fields' but has, in general, no zeros."""
        return sparse.csr_array(linalg.cho_solve((self._root, True), np.eye(len(self.ids))))

    def logpdf(self, y: Any) -> float:
        """The log density of one map, found without inverting the covariance."""
        white = linalg.solve_triangular(self._root, as_values(y, self.ids), lower=True)
        return float(self._logdet() - len(white) * np.log(2 * np.pi) - white @ white) / 2

    def __repr__(self) -> str:
        settings = f"range={self.range:g}, sigma2={self.sigma2:g}, nugget={self.nugget:g}"
        return f"ExponentialField({counted(len(self.ids), 'area')}, {settings})"

    def _covariance(self) -> Array:
        r = self.distances.to_numpy()
        return self.sigma2 * np.exp(-r / self.range) + self.nugget * np.eye(len(r))

    def covariance(self) -> pd.DataFrame:
        """The covariance matrix, labeled, once it is known to be positive definite."""
        self._logdet()
        return super().covariance()

    @cached_property
    def _root(self) -> Array:
        try:
            return np.linalg.cholesky(self._covariance())
        except np.linalg.LinAlgError:
            raise ValueError(
                f"With range={self.range:g} these distances give a covariance that is not positive "
                "definite, as travel times or counts of steps can. Use straight-line or "
                "great-circle distances, a shorter range or a larger nugget."
            ) from None

    def _logdet(self) -> float:
        return float(-2 * np.log(self._root.diagonal()).sum())

    def _color(self, noise: Array) -> Array:
        return noise @ self._root.T


def _distance_table(distances: Any) -> pd.DataFrame:
    """A labeled copy of the distances, with its columns in the order of its rows."""
    shape = np.shape(distances)
    if len(shape) != 2 or shape[0] != shape[1] or shape[0] == 0:
        raise ValueError(
            f"The distances have shape {shape}. Pass a square table with a row and a column per "
            "area, such as at.weights.distances(areas)."
        )
    check_dense(shape[0], "An exponential field", "Use a sparse field, such as at.fields.DAGAR.")
    table = pd.DataFrame(distances)
    ids = unique_ids(table.index)
    table = align(table.T, ids, "the columns", "the rows").T
    r = as_values(table, ids, "The distance", columns=True)
    bad = ((r < 0) | ~np.isclose(r, r.T, rtol=1e-9, atol=0)).any(axis=1) | (r.diagonal() != 0)
    remedy = "Make it symmetric and nonnegative, with zeros on the diagonal."
    refuse_values(ids[bad], "The table does not hold distances for", remedy)
    return pd.DataFrame(r, ids, ids, copy=True)
