"""Smoothers, and the rates of small areas (chapters 5 and 19)."""

from typing import Any

import numpy as np
import pandas as pd

from .._linalg import Array
from .._messages import check_count, check_number, check_positive, refuse_areas
from .._progress import progress
from ..weights._internal import Weights, align, as_values, check_islands, unique_ids
from ._global import Autocorrelation, quadratic_form
from ._inference import BLOCK, check_links, normal_test, permutation_p, unit_deviations
from ._table import headed


def smooth(y: Any, w: Weights, alpha: float, *, islands: str = "raise") -> pd.Series:
    """(1 - alpha) y_i + alpha (the weighted average of i's neighbors), equation (5.4).

    The average divides by the row sum, so `w` need not be row-standardized. With
    `islands="keep"` an island, having nobody to borrow from, keeps its own value.

    >>> from arealtools.weights import grid
    >>> smooth([0, 8, 0, 4], grid(1, 4), 0.5).tolist()
    [4.0, 4.0, 3.0, 2.0]
    """
    check_islands(w, islands)
    check_number("alpha", alpha, lambda x: 0 <= x <= 1, "a number from 0 to 1")
    values = as_values(y, w.ids)
    average = np.where(w.degrees > 0, w.row_standardize().matrix @ values, values)
    return pd.Series((1 - alpha) * values + alpha * average, w.ids, name=getattr(y, "name", None))


def freeman_tukey(events: Any, population: Any, *, per: float = 1000) -> pd.Series:
    """Equation (5.5): sqrt(per y_i / m_i) + sqrt(per (y_i + 1) / m_i), for y_i events among m_i.

    For Poisson counts its variance is near per / m_i whatever the true rate. It still depends
    on the population.

    >>> freeman_tukey([0, 3], [1000, 1000]).round(3).tolist()
    [1.0, 3.732]
    """
    ids, y, size = _counts(events, population, per)
    return pd.Series(np.sqrt(per * y / size) + np.sqrt(per * (y + 1) / size), ids)


def empirical_bayes(events: Any, population: Any, *, per: float = 1) -> pd.DataFrame:
    """Rates shrunk toward the overall rate mu, most where the population is small, as in (5.6).

    `estimate` is (1 - alpha_i) raw_i + alpha_i mu, with alpha_i = mu / (mu + sigma2 m_i). The
    variance sigma2 of the true rates is Marshall's (1991) moment estimate. If the rates vary no
    more than Poisson noise would make them, it is 0 and every estimate is mu. Rates are per `per`
    people.

    >>> empirical_bayes([0, 30, 10], [100, 1000, 1000], per=100)["estimate"].round(2).tolist()
    [1.31, 2.8, 1.16]
    """
    ids, y, size = _counts(events, population, per)
    raw, (mu, sigma2) = y / size, _risk_moments(y, size)
    alpha = mu / (mu + sigma2 * size) if sigma2 else np.ones(len(y))
    table = {"raw": per * raw, "estimate": per * ((1 - alpha) * raw + alpha * mu), "alpha": alpha}
    facts = {"overall rate": f"{per * mu:.4g}", "s.d. of true rates": f"{per * sigma2**0.5:.4g}"}
    title = "Empirical Bayes rates" + ("" if per == 1 else f" per {per:,}")
    return headed(pd.DataFrame(table, ids), title, **facts)


def rate_moran(
    cases: Any,
    population: Any,
    w: Weights,
    *,
    simulations: int = 999,
    rng: Any = None,
    islands: str = "raise",
) -> Autocorrelation:
    """Test whether neighbors' risks are alike, by Assunção and Reis's (1999) index.

    It is Moran's I of (y_i / m_i - mu) / sqrt(sigma2 + mu / m_i), with mu and sigma2 as in
    `empirical_bayes`. `p_value` ranks it among simulated maps. Each draws independent gamma risks
    with that mean and variance, and shares the cases out in proportion to population times risk.
    `population` may hold expected counts instead.

    >>> from arealtools.weights import grid
    >>> round(rate_moran([1, 9, 20, 8], [100, 400, 500, 100], grid(1, 4)).statistic, 2)
    0.29
    """
    check_links(w, islands)
    check_count("simulations", simulations)
    y, size = as_values(cases, w.ids, "cases"), as_values(population, w.ids, "population")
    _counts(pd.Series(y, w.ids), size)
    unit_deviations(y / size, w)  # refuses one rate everywhere
    rng, zwz, width = np.random.default_rng(rng), quadratic_form(w.matrix), max(1, BLOCK // w.n)
    (mu, sigma2), total = _risk_moments(y, size), round(np.clip(y.sum(), 1, 1e18))

    def index(maps: Array) -> Array:
        mu, sigma2 = _risk_moments(maps, size)
        z = (maps.T / size[:, None] - mu) / np.sqrt(sigma2 + mu / size[:, None])
        z -= z.mean(axis=0)
        return w.n / w.row_sums.sum() * zwz(z) / np.maximum((z**2).sum(axis=0), 1e-300)

    def draw(count: int) -> Array:
        risks = rng.gamma(mu**2 / sigma2, size=(count, w.n)) if sigma2 else np.ones((count, w.n))
        shares = size * (risks + 1e-300)  # very skewed risks can all round to zero
        return rng.multinomial(total, shares / shares.sum(axis=1, keepdims=True))

    starts = progress(range(0, simulations, width), "Simulating")
    simulated = np.concatenate([index(draw(min(width, simulations - k))) for k in starts])
    observed, expected, variance = map(float, [*index(y[None]), simulated.mean(), simulated.var()])
    return Autocorrelation(
        name="Moran's I of standardized rates",
        statistic=observed,
        expected=expected,
        variance=variance,
        z=float(normal_test(observed - expected, variance, "greater")[0]),
        p_value=permutation_p(observed, [simulated], 1, "greater"),
        p_permutation=None,
        simulated=simulated,
        null="the areas' risks are independent, and each count is Poisson",
        alternative="greater",
        weights=w,
    )


def _risk_moments(y: Array, size: Array) -> tuple[Any, Any]:
    """The mean and variance of the true rates, for a map of counts or for each row of maps."""
    mu = y.sum(axis=-1) / size.sum()
    spread = np.average((y / size - mu[..., None]) ** 2, axis=-1, weights=size)
    return mu, np.maximum(0, spread - mu / size.mean())


def _counts(events: Any, population: Any, per: float = 1) -> tuple[pd.Index, Array, Array]:
    """Events and populations, matched by label if they have labels."""
    check_positive("per", per)
    given = [pd.Series(x) if isinstance(x, dict) else x for x in (events, population)]
    labels = [x.index for x in given if isinstance(x, pd.Series)]
    ids = unique_ids(labels[0] if labels else pd.RangeIndex(np.size(events)))
    if ids.empty:
        raise ValueError("There are no areas. Pass one count and one population for each.")
    if len(labels) == 2:
        population = align(given[1], ids, "population", "events")
    y, size = as_values(events, ids, "events"), as_values(population, ids, "population")
    remedy = "Correct those values or drop the areas."
    refuse_areas(ids[y < 0], "with a negative count, and so no rate", remedy)
    refuse_areas(ids[size <= 0], "with a population of 0 or less, and so no rate", remedy)
    return ids, y, size
