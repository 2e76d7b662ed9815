"""Counts with expected values, and the Poisson regression that chapters 16 and 17 build on."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import xlogy

from ..._linalg import Array, orthogonalize
from ..._messages import check_option, refuse_values, tally, warn
from ...weights._internal import align, column_of
from .._algebra import gram, solve
from .._design import Design, build_design, check_labeled, check_noise, positive_column


@dataclass(frozen=True, eq=False)
class Counts:
    """The model E(Y_i) = E_i exp(x_i'beta) of (16.2). Counts may be fractions.

    Fits run on Z = X B, which does not feel the units or centers of X, and multiply their
    coefficients by B, which is `back`. A missing count is held as y = E = 0, whose likelihood is 1.
    """

    ids: pd.Index
    y: Array
    x: Array
    terms: list[str]
    expected: Array
    z: Array
    back: Array

    @property
    def seen(self) -> Any:
        return self.expected > 0

    def regression(self) -> Array:
        """The coefficients on Z of (16.2), or NaN if the likelihood has no maximum."""
        return poisson_regressions(self.z[self.seen], self.y[self.seen], self.expected[self.seen])


def read_counts(
    formula: str, data: Any, ids: pd.Index | None, expected: Any, missing: str | None = None
) -> Counts:
    """Evaluate a formula for counts, refusing any for which a coefficient would be infinite."""
    design = build_design(formula, data, ids, missing=missing)
    if expected is None:
        raise ValueError(
            "A Poisson model needs expected=, the expected counts or the populations at risk. "
            "Pass a column name or a Series, not its logarithm."
        )
    check_labeled(expected, data.index, design.ids, "expected")
    data = align(data, design.ids, "the data")
    column = column_of(data, design.ids, expected, "expected")
    if design.gaps.any() and isinstance(column, pd.Series):  # No count, so no E is needed.
        column = column.astype(object).mask(design.gaps, 1)
    y, sizes = np.nan_to_num(design.y), positive_column(column, data, "expected") * ~design.gaps
    fault = f"The response of {formula!r} is negative in"
    refuse_values(design.ids[design.y < 0], fault, "A Poisson model needs the counts themselves.")
    counts = Counts(design.ids, y, design.x, design.terms, sizes, *orthogonalize(design.x))
    if np.isnan(counts.regression()).any():
        raise ValueError(
            f"A coefficient of {formula!r} runs off to infinity, as when every count is 0, or "
            f"every count in one category. The count is 0 in {tally(design.ids[design.y == 0])}. "
            "Merge categories or drop a term."
        )
    return counts


def read_family(
    formula: str, data: Any, ids: pd.Index | None, family: str, expected: Any
) -> Counts | Design:
    """Counts for family="poisson", and a plain design for "gaussian"."""
    check_option("family", family, ["gaussian", "poisson"])
    if family == "poisson":
        return read_counts(formula, data, ids, expected)
    if expected is not None:
        raise ValueError('expected= belongs to counts. Pass family="poisson", or leave it out.')
    design = build_design(formula, data, ids)
    check_noise(design)
    return design


def poisson_regressions(
    x: Array, y: Array, expected: Array, weights: Any = 1.0, start: Array | None = None
) -> Array:
    """Fit (16.2): maximize sum_j weights_j (y_j eta_j - E_j exp(eta_j)), where eta = X beta.

    A matrix of weights gives a row of coefficients for each of its rows, NaN if there is no
    maximum. That is why this is not left to statsmodels: GWR needs thousands of small fits.
    """
    if start is None:
        start = solve(gram(x, y + 0.5), x.T @ ((y + 0.5) * np.log((y + 0.5) / expected)))
    rows = np.atleast_2d(weights)
    beta, moving = np.tile(start, (len(rows), 1)), np.arange(len(rows))
    for _ in range(50):  # Newton's method.
        # A local fit may be wild far away, where it has no weight; the cap keeps 0 x inf out.
        mu, k = expected * np.exp(np.minimum(beta[moving] @ x.T, 100)), rows[moving]
        step = solve(gram(x, k * mu), (k * (y - mu)) @ x)
        size = abs(step @ x.T).max(axis=1)
        beta[moving] += step / np.maximum(1, size / 3)[:, None]
        if not len(moving := moving[size > 1e-6]):
            break
    beta[moving] = np.nan
    return beta if np.ndim(weights) == 2 else beta[0]


def deviance(y: Array, mu: Array) -> Array:
    """2 sum_i (y_i log(y_i / mu_i) - y_i + mu_i), over the last axis."""
    return 2 * (xlogy(y, y) - xlogy(y, mu) - y + mu).sum(axis=-1)


def warn_if_overdispersed(y: Array, mu: Array, df: float) -> None:
    """Warn if Pearson's statistic is a third above its mean, and two standard errors above it."""
    mu = np.maximum(mu, 1e-12)
    pearson = ((y - mu) ** 2 / mu).sum()
    if pearson - df > max(df / 3, 2 * np.sqrt(2 * df + (1 / np.maximum(mu, 0.1)).sum())):
        warn(
            f"The counts are overdispersed (dispersion {pearson / df:.2f}), so these standard "
            "errors are too small, and the fit may follow noise. For inference, use "
            "at.regression.fit_poisson_glmm."
        )
