"""Average direct, indirect and total impacts (chapter 15).

With G = W (I - rho W)^-1, the matrix of impacts (15.3) equals beta I + (rho beta + theta) G,
which is (15.4) summed. So for any weights its mean diagonal entry and mean row sum, (15.5),
follow from those of G.
"""

from typing import Any

import numpy as np
import pandas as pd

from ..._linalg import Array
from ..._messages import check_count, check_level
from ..._progress import progress
from ...weights._internal import check_rho, rho_bounds, row_norm
from .._algebra import lower_root
from ._fitted import Fitted
from ._jacobian import Jacobian

KINDS = ["direct", "indirect", "total"]


def averages(fit: Fitted) -> pd.DataFrame:
    """The three impacts at the estimates."""
    if fit._model.lag and fit.w is not None:
        check_rho(fit.w, fit.rho)
    values = _impacts(fit, fit._values.to_numpy()[None, :])[0]
    return pd.DataFrame(values, [fit._design.terms[k] for k in fit._design.unlagged], KINDS)


def intervals(fit: Fitted, level: float, draws: int, rng: Any) -> pd.DataFrame:
    """Percentiles of the impacts over simulated parameters."""
    check_level(level)
    check_count("draws", draws, 100)
    estimates = averages(fit)
    k = len(fit._design.terms) + fit._model.lag
    noise = np.random.default_rng(rng).standard_normal((draws, k))
    sample = fit._values.to_numpy()[:k] + noise @ lower_root(fit._root[:k]).T
    if fit._model.lag and fit.w is not None:
        rhos = sample[:, -1]
        if not abs(rhos).max() * row_norm(fit.w) < 1:
            low, high = rho_bounds(fit.w)
            sample = sample[(low < rhos) & (rhos < high)]
        if len(sample) < draws / 10:
            raise ValueError(
                f"rho has the standard error {fit.rho_se:.3g}, so few of its draws are admissible "
                "and the impacts are not determined. Fit a simpler model, or add a covariate."
            )
    lower, upper = np.quantile(_impacts(fit, sample), [(1 - level) / 2, (1 + level) / 2], axis=0)
    return pd.DataFrame(
        {"estimate": estimates.to_numpy().ravel(), "lower": lower.ravel(), "upper": upper.ravel()},
        pd.MultiIndex.from_product([estimates.index, KINDS], names=["term", "impact"]),
    )


def _impacts(fit: Fitted, sample: Array) -> Array:
    """For each row of parameters, an array with a row per covariate and a column per kind."""
    p, lags = len(fit._design.terms), fit._design.lags
    beta = sample[:, fit._design.unlagged]
    theta: Any = sample[:, p - lags : p] if lags else np.zeros_like(beta)
    if fit.w is not None and fit._model.lag:
        rho = sample[:, [p]]
        diagonal, row_sum = np.hsplit(_means_of_g(Jacobian(fit.w), rho[:, 0]), 2)
        spill = rho * beta + theta
        direct: Array = beta + spill * diagonal
        total: Array = beta + spill * row_sum
    else:  # At rho = 0, G is W, whose diagonal is 0.
        direct, total = beta, beta + theta * (0 if fit.w is None else fit.w.row_sums.mean())
    return np.stack([direct, total - direct, total], axis=-1)


def _means_of_g(jacobian: Jacobian, rhos: Array) -> Array:
    """The mean diagonal entry and mean row sum of G, in a row for each rho."""
    n, sums = jacobian.w.n, jacobian.w.row_sums.to_numpy()

    def exact(rho: float) -> list[float]:
        return [jacobian.traces(rho)[0] / n, float(jacobian.solve(rho, sums).mean())]

    if len(rhos) == 1:
        return np.array([exact(rhos[0])])
    from scipy.interpolate import PchipInterpolator

    # Both are smooth in rho, so a few dozen exact values serve thousands of draws.
    shares = np.sin(np.linspace(0, np.pi / 2, 65 if jacobian.small else 17)) ** 2
    knots = np.unique(np.quantile(rhos, shares))
    return PchipInterpolator(knots, [exact(rho) for rho in progress(knots, "Impacts")])(rhos)
