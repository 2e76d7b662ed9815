"""Likelihood-ratio, Wald, common-factor and Breusch-Pagan tests of a fit (chapters 13 to 15)."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.linalg import solve_triangular
from scipy.special import chdtrc

from ..._messages import listing, warn
from ..._report import Report
from ...weights._internal import as_values, positions
from .._algebra import lower_root, span
from .._compare import check_same_response
from .._estimates import FEW_AREAS
from ._fitted import Fitted
from ._marginal import likelihood_of
from ._models import MODELS


@dataclass(frozen=True, repr=False, eq=False)
class ChiSquareTest(Report):
    """A statistic that is about chi-square on `df` degrees of freedom if the null is true."""

    name: str
    null: str
    statistic: float
    df: int

    @property
    def p_value(self) -> float:
        """The chance, under the null, of a statistic at least this large."""
        return float(chdtrc(self.df, max(self.statistic, 0)))

    def _report(self) -> tuple[str, dict[str, Any], None]:
        facts = {"null": self.null, "statistic": self.statistic, "df": self.df, "p": self.p_value}
        return self.name, facts, None


def cautioned(fit: Fitted, test: ChiSquareTest) -> ChiSquareTest:
    """The test, with a warning if its rejection may be owed to the small size of the map."""
    if fit._overconfident and 0.01 < test.p_value < 0.05:
        warn(
            f"p = {test.p_value:.2g} is borderline: with {fit.n} areas, tests of this fit reject a "
            "true null up to twice as often as they claim. Trust only a p below 0.01."
        )
    return test


def likelihood_ratio(fit: Fitted, restricted: Fitted | None) -> ChiSquareTest:
    """Twice the log-likelihood that is lost by imposing the restriction."""
    fit._check_maximized()
    if restricted is None:
        names = _spatial_parameters(fit, "Pass the fit of a smaller model.")
        null, llf, df = " = ".join([*names, "0"]), fit._likelihood().solve(0, 0).llf, len(names)
    else:
        check_same_response({"this fit": fit, "the restricted fit": restricted})
        if reason := _why_not_nested(fit, restricted):
            raise ValueError(
                f"The restricted fit is not a special case of this one: {reason}. Call lr_test on "
                "the larger model, or compare the two by AIC with at.regression.compare."
            )
        restricted._check_maximized()
        null = f"{restricted.formula}, model={restricted.model!r}"
        llf, df = restricted.llf, fit.n_parameters - restricted.n_parameters
    return ChiSquareTest("Likelihood-ratio test", null, 2 * (fit.llf - llf), df)


def wald(fit: Fitted, terms: str | Iterable[str] | None) -> ChiSquareTest:
    """b' Cov(b)^-1 b, for the chosen estimates b."""
    if terms is None:
        terms = _spatial_parameters(fit, "Name the terms to test.")
    names = list(dict.fromkeys([terms] if isinstance(terms, str) else terms))
    known = fit.table()["se"].dropna().index
    if not names or not set(names) <= set(known):
        raise ValueError(
            f"Cannot test [{listing(names)}]. Choose among the estimates that have standard "
            f"errors: {listing(known, 12)}."
        )
    rows = fit._values.index.get_indexer(pd.Index(names))
    root = lower_root(fit._root[rows])
    if (np.diag(root) <= 1e-11 * fit._se[rows]).any():
        raise ValueError(
            f"The estimates of {listing(names)} have a singular covariance, as robust standard "
            "errors do when a term fits one area exactly. Test fewer terms, or drop robust=."
        )
    statistic = float(np.sum(solve_triangular(root, fit._values[names], lower=True) ** 2))
    test = ChiSquareTest("Wald test", " = ".join([*names, "0"]), statistic, len(names))
    checkable = (
        fit.n < FEW_AREAS and fit.method == "ml" and set(names) == set(fit._model.parameters)
    )
    if checkable and test.p_value < 0.05 <= (p := likelihood_ratio(fit, None).p_value):
        warn(
            f"The Wald test rejects {test.null} at 5%, but the likelihood-ratio test does not "
            f"(p = {p:.2g}). Use lr_test(), which holds its level better on a small map."
        )
        return test
    return cautioned(fit, test)


def common_factor(fit: Fitted) -> ChiSquareTest:
    """The likelihood ratio of the Durbin model to the error model on the same covariates."""
    if fit.model != "durbin" or fit.w is None:
        raise ValueError('The common factor is a restriction on model="durbin". Fit that model.')
    fit._check_maximized()
    x = fit._design.x[:, : len(fit._design.terms) - fit._design.lags]
    # Unless every row of W has the same sum, the error model implies a lagged intercept too.
    both = span(np.column_stack([x, fit.w.matrix @ x]))
    if both.shape[1] == x.shape[1]:
        raise ValueError("With no covariate the two models are the same. Add one to the formula.")
    llf = []
    for columns, model in [(both, "lag"), (x, "error")]:
        likelihood = likelihood_of(replace(fit._design, x=columns), fit.w, MODELS[model])
        llf.append(likelihood.solve(*likelihood.maximize()).llf)
    null = "theta = -rho beta, the error model"
    df = both.shape[1] - x.shape[1]
    return cautioned(fit, ChiSquareTest("Common-factor test", null, 2 * (llf[0] - llf[1]), df))


def breusch_pagan(fit: Fitted, against: Any) -> ChiSquareTest:
    """n R^2 from the regression of squared standardized innovations on some variables."""
    if isinstance(against, str):
        raise ValueError(
            f"A fit does not keep its table. Pass the column itself, data[{against!r}]."
        )
    design = fit._design
    z = design.x if against is None else as_values(against, design.ids, "against", columns=True)
    known = ~np.isnan(fit._innovations)
    basis = span(np.column_stack([np.ones(len(z)), z])[known])
    if not known.all() and known.sum() <= basis.shape[1] + 1:
        raise ValueError(
            "Too few areas have a response in themselves and all their neighbors, which an "
            "innovation needs. Plot the errors of fit.loo() over their sd instead."
        )
    if basis.shape[1] == 1:
        raise ValueError("No variable here differs between areas. Pass one that does as against=.")
    squares = fit.standardized_innovations.to_numpy()[known] ** 2
    centered = squares - squares.mean()
    # Squares that differ only by rounding leave nothing to explain.
    varied = np.ptp(squares) > 1e-9 * squares.mean()
    r_squared = float(np.sum((basis.T @ centered) ** 2) / (centered @ centered)) if varied else 0.0
    null = "the standardized innovations have equal variances"
    return ChiSquareTest("Breusch-Pagan test", null, len(basis) * r_squared, basis.shape[1] - 1)


def _spatial_parameters(fit: Fitted, remedy: str) -> list[str]:
    if not fit._model.parameters:
        raise ValueError(f"model={fit.model!r} has no rho to test. {remedy}")
    return fit._model.parameters


def _why_not_nested(fit: Fitted, restricted: Fitted) -> str:
    if not isinstance(restricted, type(fit)):
        return "it is another kind of model"
    if len(restricted._design.ids) != len(fit._design.ids):
        return "its map has other areas"
    large, small, ids = fit._model, restricted._model, fit._design.ids
    order = positions(restricted._design.ids, ids)
    x = restricted._design.x[order]
    if restricted.n_parameters >= fit.n_parameters:
        return "it has no fewer parameters"
    if small.parameters and fit.w is not None and restricted.w is not None:
        theirs, ours = (m / abs(m).max() for m in (restricted.w.matrix, fit.w.matrix))
        if abs(theirs[order][:, order] - ours).max() > 1e-12:
            return "its spatial weights differ"
        if small.errors == "sar" and not small.lag and large.lag and large.errors != "sar":
            # An error model is a lag model on X and WX, with the common-factor restriction.
            x, small = np.column_stack([x, fit.w.matrix @ x]), MODELS["lag"]
    if small.lag > large.lag or small.errors not in ("independent", large.errors):
        return f"model={restricted.model!r} is not within model={fit.model!r}"
    ratio = restricted._precisions[order] / fit._precisions
    if not np.allclose(ratio / ratio[0], 1):
        return "its variances differ at rho = 0 (by case weights, or by a CAR's divisors d_i)"
    if span(np.column_stack([fit._design.x, x])).shape[1] > len(fit._design.terms):
        return "it implies terms that this one lacks"
    return ""
