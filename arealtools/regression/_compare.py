"""Several fits to one response, side by side (chapter 13)."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._messages import listing
from ..weights._internal import align
from ._estimates import Estimates


def compare(fits: Mapping[Any, Any] | Iterable[Any], *, terms: Iterable[str] = ()) -> pd.DataFrame:
    """A row per fit, with rho, llf, the number of parameters, aic and its excess over the best.

    `fits` is a dictionary of named fits, or a list. Each of `terms` adds two columns, for its
    coefficient and standard error ("x1" and "se.x1"). The fits must share their observed responses.

    >>> import arealtools as at
    >>> states = at.datasets.sat1999()
    >>> w = at.weights.contiguity(states).row_standardize()
    >>> fits = [at.fit("VERBAL ~ PERCENT", states, w, model=m) for m in ["ols", "car"]]
    >>> compare(fits)["aic"].idxmin()
    'car'
    """
    named = _named(fits)
    check_same_response(named)
    terms = [terms] if isinstance(terms, str) else list(terms)
    known = list(dict.fromkeys(term for fit in named.values() for term in fit.params.index))
    if unknown := [term for term in terms if term not in known]:
        raise ValueError(f"No fit has the term {listing(unknown)}. Use {listing(known, 12)}.")

    def column(attribute: str) -> list[float]:
        return [getattr(fit, attribute, np.nan) for fit in named.values()]

    table = pd.DataFrame({"rho": column("rho"), "lam": column("lam")}, list(named))
    table = table.dropna(axis="columns", how="all")
    table = table.assign(llf=column("llf"), parameters=column("n_parameters"), aic=column("aic"))
    table["delta_aic"] = table["aic"] - table["aic"].min()
    for k, term in enumerate(terms):
        table.insert(2 * k, term, [fit.params.get(term, np.nan) for fit in named.values()], True)
        table.insert(2 * k + 1, f"se.{term}", [fit.bse.get(term, np.nan) for fit in named.values()])
    return table


def check_same_response(fits: Mapping[Any, Any]) -> None:
    """Refuse fits whose likelihoods are densities of different data."""
    for name, fit in fits.items():
        if not isinstance(fit, Estimates):
            raise ValueError(
                f"{name!r} is a {type(fit).__name__}. Pass results of at.fit or fit_exponential."
            )
    responses = {name: fit._by_area(fit._design.y, "y").dropna() for name, fit in fits.items()}
    (first, y), *others = responses.items()
    for name, other in others:
        if len(other) != len(y) or not np.allclose(
            align(other, y.index, repr(name), repr(first)), y, rtol=1e-14, atol=1e-9 * np.ptp(y)
        ):
            raise ValueError(
                f"{first!r} and {name!r} have different responses or areas, so their likelihoods "
                "cannot be compared. Fit the same response, on the same scale and the same areas."
            )


def _named(fits: Any) -> dict[Any, Any]:
    if not isinstance(fits, Mapping):
        fits = list(fits) if isinstance(fits, Iterable) else []
    if not fits:
        raise ValueError('There is nothing to compare. Pass fits like {"SAR": sar, "CAR": car}.')
    if isinstance(fits, Mapping):
        return dict(fits)
    names = [getattr(fit, "model", type(fit).__name__) for fit in fits]
    return {
        name if names.count(name) == 1 else f"{name} {k + 1}": fit
        for k, (name, fit) in enumerate(zip(names, fits, strict=True))
    }
