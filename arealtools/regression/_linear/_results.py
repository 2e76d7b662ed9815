"""A fitted spatial regression, and the questions one can put to it (chapters 13 to 15)."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._algebra import span
from .._estimates import CAUTION
from . import _hypotheses, _impacts, _moments, _prediction, _profile
from ._fitted import Fitted
from ._hypotheses import ChiSquareTest
from ._models import METHODS


@dataclass(frozen=True, repr=False, eq=False)
class Fit(Fitted):
    """The result of `at.fit`.

    `params`, `bse` and `pvalues` are Series by term. `rho` is the spatial parameter of any
    model that has one, and NaN otherwise; "sac" adds `lam` for its errors. `llf` is the full
    Gaussian log-likelihood, which is NaN for estimates that rest on instruments.

    The response is `trend + signal + innovations`, as in (13.5). The signal is rho W u for SAR and
    CAR errors u = y - trend, rho W eps for a moving average of innovations eps, and rho W y in a
    lag model. Signal and innovation are NaN wherever they depend on a missing response.
    """

    def profile(self, rhos: Iterable[float] | None = None) -> pd.DataFrame:
        """The profile likelihood (13.4): a row per rho, with llf, sigma2 and the coefficients.

        By default it is taken at 101 values that span the admissible interval.
        """
        return _profile.curve(self, rhos)

    def profile_interval(self, *, level: float = 0.95) -> tuple[float, float]:
        """The values of rho around the estimate that a likelihood-ratio test would not reject."""
        return _profile.interval(self, level)

    def lr_test(self, restricted: "Fit | None" = None) -> ChiSquareTest:
        """The likelihood-ratio test of a special case of this model, by default rho = 0.

        Where `at.fit` says that a small map needs caution, it warns of a borderline rejection.
        """
        return _hypotheses.cautioned(self, _hypotheses.likelihood_ratio(self, restricted))

    def wald_test(self, terms: str | Iterable[str] | None = None) -> ChiSquareTest:
        """The Wald test that some rows of `table()` are all 0, by default the spatial ones.

        On a small map it rejects rho = 0 too often, so it warns if `lr_test` would not reject.
        """
        return _hypotheses.wald(self, terms)

    def common_factor_test(self) -> ChiSquareTest:
        """For a "durbin" fit: the test of theta = -rho beta, the "error" model (15.7).

        On a small map it rejects too often, so there it warns of a borderline rejection.
        """
        return _hypotheses.common_factor(self)

    def breusch_pagan(self, against: Any = None) -> ChiSquareTest:
        """Koenker's form of the test for unequal variance (chapter 14).

        It is n R^2 from regressing the squared standardized innovations on the covariates, or
        on `against`, a Series or DataFrame by area.
        """
        return _hypotheses.breusch_pagan(self, against)

    def impacts(self) -> pd.DataFrame:
        """The average direct, indirect and total impact of each covariate (chapter 15).

        Entry (i, j) of P = (I - rho W)^-1 (beta I + theta W), (15.3), is the change in E y_i per
        unit of x_j. By (15.5) the direct impact is the mean of its diagonal, and the total is its
        mean row sum. Each column of X counts as a covariate of its own, even x and I(x**2).
        """
        return _impacts.averages(self)

    def impact_intervals(
        self, *, level: float = 0.95, draws: int = 10_000, rng: Any = None
    ) -> pd.DataFrame:
        """The estimate, lower and upper limit of each impact: a row per (term, impact).

        The limits are percentiles over draws of the parameters from their approximate normal
        distribution. Draws of rho outside the admissible interval are dropped.
        """
        return _impacts.intervals(self, level, draws, rng)

    def predict(self, data: pd.DataFrame | None = None) -> pd.DataFrame:
        """The `mean` and `sd` of each missing response, given the observed ones, by (20.2).

        The estimates are taken as known, so on a small map the sd is a little too small.

        With `data`, new covariates for the whole map, it gives a what-if for every area, (20.5):
        the response had the covariates been these and the errors the same. The sd then includes
        the standard error of the change, which in a lag model on a small map is rough. Write
        center(x) in the formula, since I(x - x.mean()) would be centered afresh.
        """
        return _prediction.predict(self, data)

    def loo(self) -> pd.DataFrame:
        """The `mean` and `sd` of each observed response given all the others, by (20.6).

        The estimates stay those of the whole fit, which flatters a model with many terms. For
        "ols" and "slx" the means are therefore the fitted values.
        """
        return _prediction.leave_one_out(self)

    def gm_surface(self, rhos: Iterable[float], sigma2s: Iterable[float]) -> pd.DataFrame:
        """The sum of squares that method="gm" minimized: a row per rho, a column per sigma2."""
        if self._first_residuals is None or self.w is None:
            raise ValueError('Only generalized moments have this surface. Fit with method="gm".')
        return _moments.surface(self._first_residuals, self.w, rhos, sigma2s)

    def _report(self) -> tuple[str, dict[str, Any], pd.DataFrame]:
        facts: dict[str, Any] = {"formula": self.formula}
        facts |= {"areas": len(self._design.y)} if self.w is None else {"weights": repr(self.w)}
        if gaps := int(self._design.gaps.sum()):
            facts["responses"] = f"{self.n:,} observed, {gaps:,} missing and marginalized"
        if (self._design.case_weights != 1).any():
            facts["case weights"] = "yes: each variance is divided by its weight"
        if self.robust:
            facts["standard errors"] = f"robust ({self.robust})"
        if self.w is not None and (self._model.lag or self._model.lagged_x):
            sums = self.w.row_sums.to_numpy()
            if span(np.column_stack([self._design.x, sums])).shape[1] > len(self._design.terms):
                facts["note"] = "the rows of W have unequal sums, so centering x or y matters"
        facts["sigma2"] = self.sigma2
        if np.isfinite(self.llf):
            facts |= {"log-likelihood": f"{self.llf:.2f}", "AIC": f"{self.aic:.2f}"}
        if not self._model.parameters:
            facts["R squared"] = self.r_squared
        if self._overconfident:
            facts["caution"] = CAUTION
        method = METHODS[self.method] if self._model.parameters else "least squares"
        return f"{self._model.title}, by {method}", facts, self.table()
