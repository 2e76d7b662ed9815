"""From a formula and a table to y and X, with a clear refusal of whatever cannot be fitted."""

import warnings
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from .._formula import check_table, evaluate
from .._linalg import Array
from .._messages import counted, listing, refuse_values
from ..weights._internal import Weights, align, as_values, column_of, positions, unique_ids
from ._algebra import NEGLIGIBLE, triangle, unit_columns


@dataclass(frozen=True, eq=False)
class Design:
    """The response y (n), the covariates X (n x p) and the case weights (n), in `ids` order."""

    formula: str
    ids: pd.Index
    y: Array
    x: Array
    terms: list[str]
    case_weights: Array
    lags: int = 0  # The last `lags` columns are WX.
    spec: Any = None  # How formulaic made X.

    @property
    def gaps(self) -> Any:
        """Whether each area's response is missing."""
        return np.isnan(self.y)

    @property
    def observed(self) -> "Design":
        """The rows that have a response."""
        rows = {name: getattr(self, name)[~self.gaps] for name in ("ids", "y", "x", "case_weights")}
        return replace(self, **rows)

    @property
    def varying(self) -> list[int]:
        """The columns of X other than the intercept."""
        return np.flatnonzero(np.ptp(self.x, axis=0) > 0).tolist()

    @property
    def unlagged(self) -> list[int]:
        """The columns of X that are neither the intercept nor a lag."""
        return [k for k in self.varying if k < len(self.terms) - self.lags]

    def with_lags(self, w: sparse.sparray) -> "Design":
        """Add the columns WX, named "lag.x1" and so on. The intercept is not lagged."""
        names = [f"lag.{self.terms[k]}" for k in self.varying]
        if taken := [name for name in names if name in self.terms]:
            raise ValueError(f"The model makes its own {listing(taken)}. Rename those columns.")
        x = np.column_stack([self.x, w @ self.x[:, self.varying]])
        check_rank(x[~self.gaps], self.terms + names)
        return replace(self, x=x, terms=self.terms + names, lags=len(names))

    def covariates(self, data: Any, w: Weights | None) -> Array:
        """X for another table of the same areas, with the levels and centers of this one."""
        check_table(data)
        data = align(data, self.ids, "the new data", "the fit")
        # formulaic writes to the spec, warns of a new level, and lets numbers replace categories.
        with warnings.catch_warnings(record=True, action="always") as caught:
            _, right = evaluate("1 ~" + self.formula.split("~")[1], data, spec=deepcopy(self.spec))
        old, new = self.spec.encoder_state, right.model_spec.encoder_state
        unknown = any(one.category.__name__ == "DataMismatchWarning" for one in caught)
        if unknown or any(old[name][0] != new[name][0] for name in old):
            raise ValueError(
                "The new data hold a category that the fit has no coefficient for. Use those of "
                f"the fitted data, whose terms are {listing(self.terms, 12)}."
            )
        x = as_values(right.to_numpy(float), self.ids, "A new covariate", columns=True)
        if w is None or not self.lags:
            return x
        return np.column_stack([x, w.matrix @ x[:, self.unlagged]])


def build_design(
    formula: str,
    data: Any,
    ids: pd.Index | None = None,
    *,
    case_weights: Any = None,
    missing: str | None = None,
) -> Design:
    """Evaluate a formula on the columns of `data`, whose rows are matched to `ids` by label.

    With `missing="marginalize"`, y is NaN where it is missing. With "raise", the refusal says so.

    >>> table = pd.DataFrame({"y": [1, 3, 2, 6], "x": [0, 1, 2, 4]})
    >>> build_design("y ~ x + I(x**2)", table).terms
    ['Intercept', 'x', 'I(x ** 2)']
    """
    check_table(data)
    ids = unique_ids(data.index) if ids is None else ids
    rows, data = data.index, align(data, ids, "the data")
    left, right = evaluate(formula, data, missing)
    if left.shape[1] != 1 or right.shape[1] == 0:
        raise ValueError(
            f"{formula!r} gives {counted(left.shape[1], 'column')} on the left of ~ and "
            f"{right.shape[1]} on the right. Use one numeric response and at least an intercept."
        )
    terms = [str(term) for term in right.columns]
    y, seen = np.full(len(ids), np.nan), left.index
    y[seen] = as_values(left.to_numpy(float)[:, 0], ids[seen], repr(left.columns[0]))
    x = right.to_numpy(float)
    for k, term in enumerate(terms):
        as_values(x[:, k], ids, repr(term))
    check_rank(x[seen], terms)
    weights: Array = np.ones(len(ids))
    if case_weights is not None:
        check_labeled(case_weights, rows, ids, "case_weights")
        weights = positive_column(case_weights, data, "case_weights")
    return Design(formula, ids, y, x, terms, weights, spec=right.model_spec)


def check_labeled(column: Any, rows: pd.Index, ids: pd.Index, name: str) -> None:
    """Refuse a bare array when it could follow either the table's `rows` or the weights' `ids`."""
    if isinstance(column, str | dict | pd.Series) or rows.equals(ids):
        return
    if (positions(rows, ids) != np.arange(len(ids))).any():
        raise ValueError(
            f"{name} has no labels, and the data and the weights list the areas in different "
            "orders, so it could follow either. Pass a column name or a Series."
        )


def positive_column(column: Any, data: pd.DataFrame, name: str) -> Array:
    """An option given as a column name, Series or array, as positive numbers in row order."""
    values = as_values(column_of(data, data.index, column, name), data.index, name)
    fault = f"{name} must be positive, but is 0 or less in"
    refuse_values(data.index[values <= 0], fault, "Correct those values or drop the areas.")
    return values.copy()  # A fit keeps these, and the caller may reuse the array.


def check_rank(x: Array, terms: list[str]) -> None:
    """Refuse columns whose coefficients the data cannot tell apart."""
    n, p = x.shape
    if p >= n:
        raise ValueError(
            f"There are {p:,} coefficients for {counted(n, 'area')}, which leaves nothing to "
            f"estimate a variance from. Drop some of {listing(terms)}."
        )
    r = triangle(unit_columns(x))
    for k in np.flatnonzero(abs(np.diag(r)) < NEGLIGIBLE):
        shares = np.linalg.solve(r[:k, :k], r[:k, k])
        others = [terms[j] for j in np.flatnonzero(abs(shares) > 1e-6)]
        nothing = "0 in every area that has a response"
        cause = f"a linear combination of {listing(others)}" if others else nothing
        raise ValueError(
            f"The terms are collinear: {terms[k]!r} is {cause}, so its coefficient cannot be "
            "estimated. Drop a term from the formula or, if a column varies little for its size, "
            "subtract its mean."
        )


def check_noise(design: Design) -> None:
    """Refuse a response that the covariates fit exactly: its likelihood has no maximum."""
    basis = np.linalg.qr(design.x)[0]
    left = design.y - basis @ (basis.T @ design.y)
    if np.linalg.norm(left) <= 1e-12 * np.linalg.norm(design.y):
        raise ValueError(
            f"In {design.formula!r} the response is constant or an exact function of the terms, "
            "so there are no errors to model. Check that it was not copied into a covariate."
        )
