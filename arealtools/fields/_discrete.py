"""What the autologistic and Potts models share: enumeration and Gibbs chains (chapter 8)."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse
from scipy.special import logsumexp

from .._linalg import Array
from .._messages import check_count, check_finite, listing, refuse_values
from .._progress import progress
from ..weights._internal import Weights, align, check_weights, uneven_pairs
from ._coloring import color_groups

MOST_MAPS = 2**21

# Maps as positions among the categories: a row per area, a column per map.
Codes = NDArray[np.integer]
Blocks = list[tuple[NDArray[np.intp], sparse.csr_array]]


class DiscreteField(ABC):
    """p(y) = exp(sum_i eta_i(y_i) + psi K(y)) / Z, where K(y) = sum_{i<j} a_ij 1(y_i = y_j)."""

    w: Weights
    psi: float
    _labels: pd.Index
    _eta: Array  # a row per area, a column per category

    @abstractmethod
    def _sweeps(self, codes: Codes, rng: np.random.Generator) -> Iterator[Codes]:
        """The maps after each sweep of the Gibbs sampler, without end."""

    def matches(self, y: Any) -> float:
        """K(y): the number (or total weight) of neighbor pairs with equal values."""
        return float(self._matches(self._encode(y))[0])

    def log_constant(self) -> float:
        """log Z, by summing over every map: up to 2,097,152 maps, which is 21 binary areas."""
        return self._log_constant

    def logpmf(self, y: Any) -> float:
        """The exact log probability of one map. It needs Z, and so has the same size limit."""
        return float(self._exponent(self._encode(y))[0]) - self._log_constant

    def joint(self) -> pd.Series:
        """The probability of every map, with an index level per area. Limited as Z is."""
        exponents = self._exponent(self._every_map())
        index = pd.MultiIndex.from_product([self._labels] * self.w.n, names=list(self.w.ids))
        return pd.Series(np.exp(exponents - logsumexp(exponents)), index, name="probability")

    def sample(
        self, size: int = 1, *, sweeps: int = 200, start: Any = None, rng: Any = None
    ) -> pd.DataFrame:
        """The last map of each of `size` independent Gibbs chains: a row per draw.

        The chains begin at the map `start`, or at random. The draws are approximate, and under
        strong interaction no practical number of `sweeps` forgets the start: compare two starts.
        """
        check_count("size", size)
        for codes in self._run(size, sweeps, start, rng):
            last = codes
        return self._decode(last)

    def gibbs(self, sweeps: int, *, start: Any = None, rng: Any = None) -> pd.DataFrame:
        """One Gibbs chain, with nothing discarded: a row per sweep, a column per area."""
        return self._decode(np.hstack(list(self._run(1, sweeps, start, rng))))

    def _run(self, size: int, sweeps: int, start: Any, rng: Any) -> Iterator[Codes]:
        check_count("sweeps", sweeps)
        rng = np.random.default_rng(rng)
        if start is None:
            codes = rng.integers(len(self._labels), size=(self.w.n, size))
        else:
            codes = np.tile(self._encode(start, "start"), size)
        maps = self._sweeps(codes, rng)
        return (next(maps) for _ in progress(range(sweeps), "Sweeps"))

    @cached_property
    def _blocks(self) -> Blocks:
        return color_blocks(self.w.matrix)

    @cached_property
    def _log_constant(self) -> float:
        return float(logsumexp(self._exponent(self._every_map())))

    def _every_map(self) -> Codes:
        n, count = self.w.n, len(self._labels)
        if count**n > MOST_MAPS:
            raise ValueError(
                f"The normalizing constant is a sum over {count}^{n} maps, about "
                f"10^{n * np.log10(count):.0f}; the limit is {MOST_MAPS:,}. Use .conditional() "
                "or .sample(), which do not need it."
            )
        return np.indices([count] * n, dtype=np.min_scalar_type(count)).reshape(n, -1)

    def _matches(self, codes: Codes) -> Array:
        pairs = sparse.triu(self.w.matrix, format="coo")
        if codes.shape[1] == 1:
            return pairs.data @ (codes[pairs.row] == codes[pairs.col])
        # A pair at a time keeps memory low when there are millions of maps.
        total = np.zeros(codes.shape[1])
        for i, j, weight in zip(pairs.row, pairs.col, pairs.data, strict=True):
            total += weight * (codes[i] == codes[j])
        return total

    def _exponent(self, codes: Codes) -> Array:
        own = sum(eta[row] for eta, row in zip(self._eta, codes, strict=True))
        return own + self.psi * self._matches(codes)

    def _encode(self, y: Any, name: str = "y") -> Codes:
        return encode(y, self.w.ids, self._labels, name)[:, None]

    def _decode(self, codes: Codes) -> pd.DataFrame:
        return pd.DataFrame(self._labels.to_numpy()[codes.T], columns=self.w.ids)


def encode(y: Any, ids: pd.Index, labels: pd.Index, name: str) -> Codes:
    """The position of each area's value among the labels, in the order of the ids."""
    y = pd.Series(y) if isinstance(y, dict) else y
    values = np.asarray(align(y, ids, name) if isinstance(y, pd.Series) else y, dtype=object)
    if values.shape != (len(ids),):
        raise ValueError(
            f"{name} has shape {values.shape}, but there are {len(ids):,} areas. "
            "Pass one value per area."
        )
    known = {label: k for k, label in enumerate(labels)}
    codes = np.array([known.get(value, -1) for value in values])
    fault = f"{name} is missing or is none of {listing(labels)} in"
    refuse_values(ids[codes < 0], fault, "Recode those values.")
    return codes


def color_blocks(a: sparse.csr_array) -> Blocks:
    """Groups of areas that can be updated at once, each with its rows of A."""
    return [(group, a[group]) for group in color_groups(a)]


def check_interaction(w: Weights, psi: Any) -> None:
    """Refuse weights or a psi for which the conditionals have no joint distribution."""
    check_weights(w)
    if not w.is_symmetric:
        remedy = "w.original" if w.original.is_symmetric else "at.weights.symmetrize(w.original)"
        raise ValueError(
            "These conditionals are compatible only if w_ij = w_ji, but the two directions differ "
            f"in {uneven_pairs(w)}. Use {remedy}, and do not row-standardize."
        )
    check_finite("psi", psi)
