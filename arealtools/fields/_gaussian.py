"""What every Gaussian field on a map can do, given its sparse precision matrix."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.linalg import splu

from .._linalg import Array, Cholesky
from .._messages import check_count, check_dense
from .._progress import progress
from ..weights._internal import Weights, as_values, positions, unique_ids
from ._autoregression import Autoregression, conditional_form, simultaneous_form
from ._conditioning import Mask, complete
from ._selected_inverse import diagonal_of_inverse


class GaussianField(ABC):
    """A zero-mean normal distribution N(0, Q^-1), with one variable per area."""

    @property
    @abstractmethod
    def ids(self) -> pd.Index:
        """The areas, in the order of the rows of every matrix."""

    @abstractmethod
    def precision(self) -> sparse.csr_array:
        """The precision matrix Q, sparse, in the order of `ids`."""

    def covariance(self) -> pd.DataFrame:
        """The covariance matrix Q^-1, labeled. Dense: up to 10,000 areas."""
        check_dense(
            len(self.ids),
            "A covariance matrix",
            "Use the sparse .precision(), or .sample() and .logpdf(), which work from it.",
        )
        sigma = self._covariance()
        return pd.DataFrame((sigma + sigma.T) / 2, self.ids, self.ids)

    def correlation(self) -> pd.DataFrame:
        """The correlation matrix, labeled. Dense: up to 10,000 areas."""
        sigma = self.covariance()
        sd = np.sqrt(np.diag(sigma))
        return sigma / np.outer(sd, sd)

    def logpdf(self, y: Any) -> float:
        """The log density of one map: (log det Q - n log 2 pi - y'Qy) / 2."""
        values = as_values(y, self.ids)
        quadratic = values @ (self.precision() @ values)
        return float(self._logdet() - len(values) * np.log(2 * np.pi) - quadratic) / 2

    def sample(self, size: int = 1, *, rng: Any = None) -> pd.DataFrame:
        """Exact independent draws: a row per draw, a column per area."""
        check_count("size", size)
        noise = np.random.default_rng(rng).standard_normal((size, len(self.ids)))
        return pd.DataFrame(self._color(noise), columns=self.ids)

    def condition(self, observed: Any) -> pd.DataFrame:
        """The `mean` and `sd` of every other area, given the values in some (chapter 20).

        `observed` is a Series or dictionary by area, in which NaN counts as not observed. The
        field has mean 0, so subtract any trend first. By (20.2), the missing areas m have

            mean = -Q_mm^-1 Q_mo y_o,    covariance = Q_mm^-1.

        >>> import arealtools as at
        >>> at.CAR(at.weights.grid(1, 3), 0.4).condition({0: 1, 2: 4}).to_dict("index")
        {1: {'mean': 2.0, 'sd': 1.0}}
        """
        ids = self.ids
        if not isinstance(observed, dict | pd.Series):
            if np.shape(observed) != (len(ids),):
                raise ValueError(
                    f"observed has shape {np.shape(observed)}, but there are {len(ids):,} areas. "
                    "Pass a Series by area, or one value per area with NaN for the missing ones."
                )
            observed = pd.Series(observed, ids)
        given, y = pd.Series(observed).dropna(), np.full(len(ids), np.nan)
        if len(given):
            y[positions(ids, unique_ids(given.index))] = as_values(given, given.index, "observed")
        gaps = np.isnan(y)
        mean, variance = self._condition(y, gaps) if gaps.any() else (y[gaps], y[gaps])
        # Rounding can leave a variance just below 0 where the observed areas fix the value.
        return pd.DataFrame({"mean": mean, "sd": np.sqrt(variance.clip(0))}, ids[gaps])

    def gibbs(self, sweeps: int, *, start: Any = None, rng: Any = None) -> pd.DataFrame:
        """A Gibbs sampler's map after each sweep: a row per sweep, a column per area (chapter 7).

        A sweep visits the areas in the order of `ids` and redraws each from its full
        conditional (7.1), whose b_ij and tau_i come from the precision by (7.4):

            y_i = sum_j b_ij y_j + tau_i e_i,    e_i ~ N(0, 1).

        The chain begins at `start` (default: zeros). Rows are dependent, and early ones remember
        the start; `sample` has neither fault.

        >>> import arealtools as at
        >>> at.CAR(at.weights.grid(2, 3), 0.3).gibbs(100, rng=1).shape
        (100, 6)
        """
        check_count("sweeps", sweeps)
        ids, conditionals, generator = self.ids, self.as_car(), np.random.default_rng(rng)
        b, tau = conditionals.coefficients.matrix, np.sqrt(conditionals.variances.to_numpy())
        y = np.zeros(len(ids)) if start is None else as_values(start, ids, "start")
        redraw_in_turn = _forward_substitution(b)
        chain = np.empty((sweeps, len(ids)))
        for sweep in progress(range(sweeps), "Gibbs sweeps"):
            y = redraw_in_turn(y, tau * generator.standard_normal(len(ids)))
            y = chain[sweep] = self._constrain(y)
        return pd.DataFrame(chain, pd.RangeIndex(1, sweeps + 1, name="sweep"), ids)

    def as_car(self) -> Autoregression:
        """The field's full conditionals: its one form as a general CAR (chapter 9).

        The result has `.coefficients`, the Weights b_ij = -Q_ij / Q_ii, and `.variances`, 1 / Q_ii,
        as in (7.4).

        >>> import arealtools as at
        >>> at.SAR(at.weights.grid(1, 5), 0.4).as_car().coefficients.neighbors(0)
        [1, 2]
        """
        return conditional_form(self.precision(), self.ids)

    def as_sar(self, *, order: Iterable[Any] | None = None) -> Autoregression:
        """One of the many general SARs, Y = B Y + eps, with this distribution (chapter 9).

        Each area depends only on those before it in `order`, a list of all the ids (dense: up
        to 10,000 areas). By default an order is chosen that keeps B sparse. The result has
        `.coefficients`, B as Weights, and `.variances`, those of the innovations.

        >>> import arealtools as at
        >>> car = at.CAR(at.weights.grid(1, 2), 0.5)
        >>> car.as_sar(order=[0, 1]).coefficients.to_frame().round(2).to_numpy().tolist()
        [[0.0, 0.0], [0.5, 0.0]]
        """
        return simultaneous_form(self.precision(), self.ids, order)

    @cached_property
    def _cholesky(self) -> Cholesky:
        return Cholesky(self.precision())

    def _covariance(self) -> Array:
        return np.linalg.inv(self.precision().toarray())

    def _logdet(self) -> float:
        return self._cholesky.logdet()

    def _color(self, noise: Array) -> Array:
        return self._cholesky.color(noise)

    def _condition(self, y: Array, gaps: Mask) -> tuple[Array, Array]:
        """The means and variances in the gaps, of which there is at least one."""
        q = self.precision()
        return complete(q, y, gaps)[0][gaps], diagonal_of_inverse(q[gaps][:, gaps])

    def _constrain(self, maps: Array) -> Array:
        """Impose the field's linear constraints, if it has any."""
        return maps

    def __getstate__(self) -> dict[str, Any]:
        # Cached factorizations cannot be pickled, and are rebuilt on demand.
        cached = {k for k in vars(self) if isinstance(getattr(type(self), k, 0), cached_property)}
        return {name: value for name, value in vars(self).items() if name not in cached}


class FieldOnWeights(GaussianField):
    """A field whose areas are those of its weights."""

    w: Weights

    @property
    def ids(self) -> pd.Index:
        return self.w.ids


def _forward_substitution(b: sparse.csr_array) -> Callable[[Array, Array], Array]:
    """The function of y and noise that does `for i in range(n): y[i] = b[i] @ y + noise[i]`.

    Area i sees new values before it and old ones after it. So with L and U the two triangles of
    B, the loop is one triangular solve: (I - L) new = U old + noise.
    """
    lower = sparse.csc_array(sparse.eye_array(b.shape[0]) - sparse.tril(b))
    visited = splu(lower, permc_spec="NATURAL", diag_pivot_thresh=0)
    waiting = sparse.triu(b, format="csr")
    return lambda y, noise: visited.solve(waiting @ y + noise)
