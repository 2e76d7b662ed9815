"""Assembling the links that a rule finds into weights."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from .._linalg import Array
from .._messages import check_dense
from ._checks import check_weights
from ._labels import align
from ._weights import Weights


def from_links(ids: pd.Index, i: Any, j: Any, values: Any = 1.0) -> Weights:
    """Weights with w_ij = value for each pair of row numbers."""
    values = np.broadcast_to(values, len(i))
    return Weights(sparse.coo_array((values, (i, j)), shape=(len(ids), len(ids))), ids)


def from_pairs(ids: pd.Index, i: Any, j: Any) -> Weights:
    """Binary weights that link each pair of row numbers both ways."""
    once = sparse.csr_array((np.ones(len(i)), (i, j)), shape=(len(ids), len(ids)))
    return Weights((once + once.T) > 0, ids)


def base_links(base: Weights | None, ids: pd.Index, remedy: str) -> tuple[Any, Any, Array]:
    """Rows, columns and values of `base` in the order of the ids; with no base, every pair."""
    if base is None:
        check_dense(len(ids), "Weighting every pair", remedy, 5_000)
        i, j = np.nonzero(~np.eye(len(ids), dtype=bool))
        return i, j, np.ones(len(i))
    check_weights(base)
    row = align(pd.Series(np.arange(len(ids)), ids), base.ids, "the areas").to_numpy()
    links = base.matrix.tocoo()
    return row[links.row], row[links.col], links.data
