"""One function that fits every linear model of chapters 13 to 15."""

from typing import Any

import pandas as pd

from ..._linalg import Array
from ..._messages import check_count, check_option, listing, warn
from ...fields._car import check_symmetry
from ...weights._internal import Weights, check_islands
from .._design import Design, build_design, check_noise
from ._estimators import by_instruments, by_least_squares, by_likelihood, by_moments
from ._marginal import likelihood_of
from ._models import METHODS, MODELS
from ._results import Fit
from ._sandwich import SANDWICHES, warn_if_few_areas


def fit(
    formula: str,
    data: pd.DataFrame,
    w: Weights | None = None,
    *,
    model: str = "error",
    method: str = "ml",
    case_weights: Any = None,
    islands: str = "raise",
    instruments: int = 2,
    robust: str | None = None,
    missing: str = "raise",
) -> Fit:
    """Fit a regression, such as "y ~ x1 + I(x1**2)", to the areas of `w` (chapters 13 to 15).

    Rows of `data` are matched to areas by their index. With independent normal innovations eps,
    `model` is one of

        "ols"           y = X beta + eps; it needs no `w`
        "error"         y = X beta + u, with SAR errors u = rho W u + eps
        "car"           y = X beta + u, with u distributed as at.CAR(w, rho)
        "sma"           y = X beta + u, with the moving average u = eps + rho W eps
        "lag"           y = rho W y + X beta + eps
        "slx"           y = X beta + W X theta + eps
        "durbin"        y = rho W y + X beta + W X theta + eps
        "durbin_error"  y = X beta + W X theta + u, with u = rho W u + eps
        "sac"           y = rho W y + X beta + u, with u = lam W u + eps

    The terms of WX are named "lag.x1" and so on. The intercept is not lagged, so if the rows of W
    have unequal sums, a model with W y or W X depends on where 0 is for y and X. Row-standardize,
    or add `w.row_sums` to the data and the formula.

    `case_weights`, a column name or Series, makes the variance of eps_i equal sigma2 / weight_i.
    Do not fit rates of unequal populations with neither it nor `robust`: the intervals are wrong.

    `method="ml"` maximizes the likelihood (13.4) over the admissible interval, and warns at an end
    of it. sigma2 has the divisor n, except that "ols" and "slx" use n - p and t tests. Standard
    errors come from the expected information, (13.7) and (13.8): exactly up to 500 areas, and
    beyond that to within 1%, repeatably and with no dense matrix.

    `method="2sls"` fits "lag" and "durbin" with the instruments [X, WX, ..., W^instruments X],
    where for "durbin" X includes the lagged terms. The intercept is lagged if row sums differ.
    `method="gm"` fits "error", "durbin_error" and "sac" by Kelejian and Prucha's moments.

    `robust` allows for unequal variances of unknown form. It is "hc0" to "hc4" for "ols" and
    "slx". For "2sls" it is "hc0", or "gmm" to re-estimate the coefficients efficiently too.
    Do not use it for a slope that rests on a few areas; it warns of those.

    `missing="marginalize"` keeps areas whose response is NaN in the map, and maximizes the
    likelihood (20.4) of the others, for any model but "sma" and "sac". Standard errors then come
    from the observed information, and `Fit.predict` fills the gaps. Covariates and case weights
    must be complete. Do not use it if values are missing because they are small or large.

    With a spatial parameter, tests and intervals are large-sample approximations. On 100 areas
    those of "sma", "durbin", "durbin_error", "sac", "2sls", "gm" and fits with gaps err up to
    twice as often as they claim, so below 200 areas the report prints a caution. Rest no
    borderline conclusion on them, and for rho prefer `lr_test` and `profile_interval`.

    >>> import arealtools as at
    >>> states = at.datasets.sat1999()
    >>> w = at.weights.contiguity(states).row_standardize()
    >>> car = fit("VERBAL ~ PERCENT + I(PERCENT**2)", states, w, model="car")
    >>> round(car.rho, 2), round(car.llf, 1)
    (0.83, -180.0)
    """
    _check_options(model, method, case_weights, instruments, robust)
    check_option("missing", missing, ["raise", "marginalize"])
    _check_weights_suit(w, model, islands)
    ids = None if w is None else w.ids
    design = build_design(formula, data, ids, case_weights=case_weights, missing=missing)
    if w is not None and MODELS[model].lagged_x:
        design = design.with_lags(w.matrix)
    names = MODELS[model].parameters
    _check_estimable(design.observed, names)
    if design.gaps.any() and (method != "ml" or model in ("sma", "sac")):
        raise ValueError(
            f"model={model!r} with method={method!r} cannot marginalize missing responses. Use "
            'method="ml" and any model but "sma" and "sac".'
        )
    p = len(design.terms)
    if w is None or not names:
        estimate = by_least_squares(design.observed, robust)
        innovations: Array = design.y - design.x @ estimate.values
        precisions = design.case_weights
    else:
        likelihood = likelihood_of(design, w, MODELS[model])
        if method == "ml":
            estimate = by_likelihood(likelihood)
        elif method == "2sls":
            estimate = by_instruments(likelihood, instruments, robust)
        else:
            estimate = by_moments(likelihood, instruments)
        for name, value in zip(names, estimate.values[p:], strict=True):
            likelihood.search.warn_at_bound(name, value)
        innovations = likelihood.innovations(estimate.values[:p], *estimate.values[p:])
        precisions = likelihood.errors.precisions
    if robust:
        warn_if_few_areas(design.observed)
    if model == "sac" and not design.varying:
        warn("With no covariate, rho cannot be told from lam. Add one, or fit another model.")
    return Fit(
        model=model,
        method=method,
        w=w,
        robust=robust,
        sigma2=estimate.sigma2,
        llf=estimate.llf,
        _design=design,
        _values=pd.Series(estimate.values, design.terms + names),
        _root=estimate.root,
        _innovations=innovations,
        _precisions=precisions,
        _first_residuals=estimate.first_residuals,
    )


def _check_options(
    model: str, method: str, case_weights: Any, instruments: int, robust: str | None
) -> None:
    check_option("model", model, MODELS)
    check_option("method", method, METHODS)
    if method not in MODELS[model].methods:
        able = [name for name, other in MODELS.items() if method in other.methods]
        raise ValueError(
            f"method={method!r} cannot fit model={model!r}; it fits {listing(able)}. "
            'Change the model, or use method="ml".'
        )
    if case_weights is not None and method != "ml":
        raise ValueError(f'method={method!r} takes no case weights. Use method="ml".')
    check_count("instruments", instruments)
    if instruments != 2 and (method == "ml" or not MODELS[model].lag):
        raise ValueError('This fit uses no instruments. Drop instruments=, or use method="2sls".')
    if robust is not None:
        if MODELS[model].parameters and method != "2sls":
            raise ValueError(
                'Robust standard errors are for "ols", "slx" and method="2sls". Drop robust=, '
                "and model the unequal variances with case_weights=."
            )
        check_option("robust", robust, ["hc0", "gmm"] if method == "2sls" else SANDWICHES)


def _check_weights_suit(w: Weights | None, model: str, islands: str) -> None:
    if w is not None:
        check_islands(w, islands)
        if model != "ols" and len(w.islands) == w.n:
            raise ValueError('The weights link no areas. Widen the rule, or use model="ols".')
        if model == "car":
            check_symmetry(w)
    elif model != "ols":
        raise ValueError(
            f"model={model!r} needs spatial weights. Pass w, such as at.weights.contiguity(areas), "
            'or use model="ols".'
        )


def _check_estimable(design: Design, names: list[str]) -> None:
    """Refuse data that cannot determine the coefficients and the spatial parameters `names`."""
    check_noise(design)
    if taken := [name for name in names if name in design.terms]:
        raise ValueError(f"The model has its own {listing(taken)}. Rename that column.")
    if len(design.ids) <= len(design.terms) + len(names):
        raise ValueError(
            f"{len(design.ids)} areas cannot determine {listing(design.terms + names)} and a "
            "variance. Drop some terms."
        )
