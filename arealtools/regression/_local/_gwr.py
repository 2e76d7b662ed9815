"""Geographically weighted regression (chapter 18)."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..._linalg import Array, orthogonalize
from ..._messages import check_dense, check_number, tally, warn
from ..._peaks import highest_peak
from ..._progress import progress
from ..._report import Report, rounded
from .._algebra import condition_numbers, gram, solve
from .._counts._poisson import (
    Counts,
    deviance,
    poisson_regressions,
    read_family,
    warn_if_overdispersed,
)
from .._design import Design
from .._locations import distance_matrix

_MOST_AREAS = 4_000
_TRACE = 1e-8  # The weight of an area about six bandwidths away.


@dataclass(frozen=True, eq=False)
class LocalFits:
    """A regression at every area, with the weights exp(-r_ij^2 / (2 h^2))."""

    model: Counts | Design
    r: Array

    @cached_property
    def basis(self) -> tuple[Array, Array]:
        """Z = X B and B. The fits run on Z, which does not feel the units or centers of X."""
        return orthogonalize(self.model.x)

    def kernel(self, bandwidth: float) -> Array:
        return np.exp(-((self.r / bandwidth) ** 2) / 2)

    def coefficients(self, weights: Array) -> Array:
        """(18.5), (X'KX)^-1 X'Ky, for the weights K or for each row of them. NaN if it fails."""
        beta = self.fit(self.widened(np.atleast_2d(weights))[0]) @ self.basis[1].T
        return beta if weights.ndim == 2 else beta[0]

    def widened(self, weights: Array) -> tuple[Array, np.ndarray]:
        """Give every area a trace of weight in the rows that would not determine a fit; name them.

        What the nearby areas can determine stays theirs, and the whole map settles the rest.
        """
        # A count of zero bounds a rate from above only.
        informative = self.model.y > 0 if isinstance(self.model, Counts) else 1
        least = np.linalg.eigvalsh(gram(self.basis[0], weights * informative))[:, 0]
        thin = least < _TRACE * weights.sum(axis=1) + 1e-200
        return weights + _TRACE * thin[:, None], thin

    def fit(self, weights: Array) -> Array:
        """A row of coefficients on Z for each row of weights; NaN where they are not determined."""
        z, y = self.basis[0], self.model.y
        if isinstance(self.model, Counts):
            return poisson_regressions(z, y, self.model.expected, weights)
        overall = z.T @ y / len(y)  # Taking this out first keeps the level of y from the rounding.
        return overall + solve(gram(z, weights), (weights * (y - z @ overall)) @ z)

    def fitted(self, beta: Array) -> Array:
        """Each area's mean under its own row of coefficients on Z."""
        eta = (self.basis[0] * beta).sum(axis=1)
        return self.model.expected * np.exp(eta) if isinstance(self.model, Counts) else eta

    def score(self, bandwidth: float) -> float:
        """Squared error, or Poisson deviance, when each area is left out of its own fit."""
        y, guess = self.model.y[self._scored], self._left_out(bandwidth)[self._scored]
        with np.errstate(all="ignore"):
            loss = deviance(y, guess) if isinstance(self.model, Counts) else sum((y - guess) ** 2)
        return float(loss) if np.isfinite(loss) else np.inf

    def candidates(self, count: int) -> Array:
        """Bandwidths from the spacing of the areas to three times the width of the map."""
        nearest = np.where(self.r > 0, self.r, np.inf).min(axis=1)
        return np.geomspace(np.median(nearest) / 2, 3 * self.r.max(), count)

    def best_bandwidth(self) -> float:
        """The minimum of the score, which is infinite if nothing beats the global model."""
        low, high = np.log(self.candidates(2))
        grid = np.r_[low - 1, np.linspace(low, high, max(20, int(2 * (high - low)))), high + 3]
        score = cache(lambda t: self.score(np.exp(t)))
        if self.score(np.inf) <= min(score(t) for t in progress(grid[1:-1], "Bandwidths")):
            return np.inf
        best = highest_peak(lambda t: -score(t), grid, 1e-4)
        if best < grid[0] + 0.01:
            warn(
                f"The best bandwidth, {np.exp(best):.4g}, is the narrowest tried, at which each "
                "area is predicted by its nearest neighbors alone. Look for repeated rows, or "
                "a trend that the formula omits."
            )
        return float(np.exp(best))

    def _left_out(self, bandwidth: float) -> Array:
        others = ~np.eye(len(self.r), dtype=bool)
        with np.errstate(all="ignore"):
            return self.fitted(self.fit(self.widened(self.kernel(bandwidth) * others)[0] * others))

    @cached_property
    def _scored(self) -> np.ndarray:
        """The areas that the rest of the map can predict: not the only one of a category, say."""
        leverage = (self.basis[0] ** 2).sum(axis=1) / len(self.r)
        return (leverage < 1 - _TRACE) & np.isfinite(self._left_out(np.inf))


@dataclass(frozen=True, repr=False, eq=False)
class GWR(Report):
    """The result of `gwr`. `params` and `bse` have a row per area and a column per term.

    `cv` is the leave-one-out score and `cv_global` that of one regression for the whole map.
    `effective_parameters` is the trace of the hat matrix. `condition` is the condition number of
    each area's weighted X, with columns of unit length; above 30 is the usual warning.
    """

    formula: str
    family: str
    bandwidth: float
    params: pd.DataFrame
    bse: pd.DataFrame
    fitted: pd.Series
    condition: pd.Series
    effective_parameters: float
    cv: float
    cv_global: float
    _local: LocalFits

    def cross_validate(self, bandwidths: Any) -> pd.Series:
        """The leave-one-out score at each bandwidth; infinite where some local fit fails."""
        bandwidths = np.ravel(bandwidths).tolist()
        for bandwidth in bandwidths:
            _check_bandwidth(bandwidth)
        scores = [self._local.score(h) for h in progress(bandwidths, "Bandwidths")]
        return pd.Series(scores, pd.Index(bandwidths, name="bandwidth"), name="cv")

    def _report(self) -> tuple[str, dict[str, Any], pd.DataFrame | None]:
        finite = np.isfinite(self.bandwidth)
        facts = {
            "formula": self.formula,
            "family": self.family,
            "bandwidth": f"{self.bandwidth:.4g}" if finite else "infinite: one global regression",
            "cross-validation": f"{self.cv:.5g} (global {self.cv_global:.5g})",
            "effective parameters": f"{self.effective_parameters:.1f}",
        }
        if finite:
            facts["caution"] = "correlated errors can pass for varying coefficients"
        table = rounded(self.params.agg(["min", "median", "max"]).T)
        return "Geographically weighted regression", facts, table


def gwr(
    formula: str,
    data: pd.DataFrame,
    *,
    bandwidth: float | None = None,
    family: str = "gaussian",
    expected: Any = None,
    points: Any = None,
) -> GWR:
    """At each area i, fit (18.5): regress with the weights exp(-r_ij^2 / (2 bandwidth^2)).

    With no `bandwidth`, leave-one-out cross-validation chooses one, and may choose infinity.
    `family` is "gaussian", or "poisson" with `expected` counts. Distances are between the
    centroids of `data`, as in `at.weights.distances`, unless `points` gives another map or table
    of coordinates. Dense: up to 4,000 areas.

    Where the nearby areas cannot determine every coefficient, as around a remote area or far from
    a rare category, the whole map settles the rest, with a warning. The scores leave out an area
    that the others cannot predict at all, such as the only one of its category.

    Standard errors ignore the bias of smoothing. Do not trust them, or a finite bandwidth, when
    the errors are correlated or unequal in variance, which GWR mistakes for varying coefficients,
    or when counts are overdispersed, of which it warns.

    >>> import arealtools as at
    >>> gwr("Z ~ PEXPOSURE + PCTAGE65P + PCTOWNHOME", at.datasets.ny8()).bandwidth
    inf
    """
    model = read_family(formula, data, None, family, expected)
    x, y, ids = model.x, model.y, model.ids
    check_dense(len(y), "GWR", "Work on one region of the map at a time.", _MOST_AREAS)
    local = LocalFits(model, distance_matrix(data, points, ids))
    bandwidth = local.best_bandwidth() if bandwidth is None else bandwidth
    _check_bandwidth(bandwidth)
    (weights, thin), (z, back) = local.widened(local.kernel(bandwidth)), local.basis
    beta = local.fit(weights)
    alone = thin & (weights.sum(axis=1) < 1 + 2 * len(y) * _TRACE)
    if (failed := np.isnan(beta).any(axis=1) | (alone & (alone.mean() > 0.5))).any():
        raise ValueError(
            f"At bandwidth={bandwidth:g} too few areas carry weight to fit the regression at "
            f"{tally(ids[failed])}. Use a larger one; "
            f"in these units the map is {local.r.max():.4g} across."
        )
    if thin.any():
        warn(
            f"At bandwidth={bandwidth:.4g} the nearby areas are too few or too alike to determine "
            f"every coefficient at {tally(ids[thin])}. The whole map settles the rest, so do not "
            "read those as local. A larger bandwidth avoids this, as does dropping a remote area "
            "or a rare category."
        )

    # Row i holds the variance of each response, up to the dispersion, under the fit at area i.
    poisson = isinstance(model, Counts)
    variances = np.ones_like(weights)
    if isinstance(model, Counts):
        variances = model.expected * np.exp(np.minimum(beta @ z.T, 100))
    inverse = np.linalg.inv(gram(z, weights * variances))
    trace = float(np.einsum("i,ia,iab,ib->", variances.diagonal(), z, inverse, z))
    fitted = local.fitted(beta)
    if poisson:
        warn_if_overdispersed(y, fitted, len(y) - trace)
    dispersion = 1 if poisson else ((y - fitted) ** 2).sum() / (len(y) - trace)
    # Each coefficient is a weighted sum of the responses, so its variance is a sum of squares.
    rows = np.moveaxis(back @ inverse, 1, 0)
    spread = np.transpose([((row @ z.T * weights) ** 2 * variances).sum(axis=1) for row in rows])
    condition = condition_numbers(gram(x, weights * variances))
    return GWR(
        formula,
        family,
        float(bandwidth),
        params=pd.DataFrame(beta @ back.T, ids, model.terms),
        bse=pd.DataFrame(np.sqrt(dispersion * spread), ids, model.terms),
        fitted=pd.Series(fitted, ids, name="fitted"),
        condition=pd.Series(condition, ids, name="condition"),
        effective_parameters=trace,
        cv=local.score(bandwidth),
        cv_global=local.score(np.inf),
        _local=local,
    )


def _check_bandwidth(bandwidth: Any) -> None:
    check_number("bandwidth", bandwidth, lambda h: h > 0, "a positive number, or infinity")
