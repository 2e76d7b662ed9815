"""Weights from data about the areas instead of their positions (chapter 3)."""

from typing import Any

import numpy as np
import pandas as pd

from .._linalg import Array
from .._messages import check_option, refuse_areas, refuse_values
from ._checks import check_weights
from ._labels import align, as_values, unique_ids
from ._links import base_links, from_links
from ._weights import Weights

_SPARSE = "Pass base= to weight only the links of a sparse rule."


def inverse_difference(x: Any, *, base: Weights | None = None) -> Weights:
    """Weights 1 / |x_i - x_j|, equation (3.6): large for areas that are alike in x.

    Given `base` weights, they are multiplied by those. Otherwise every pair is linked, for up
    to 5,000 areas.

    >>> inverse_difference([1, 3, 7]).to_frame().loc[1].tolist()
    [0.5, 0.0, 0.25]
    """
    ids, x = _attribute(x, base)
    i, j, factor = base_links(base, ids, _SPARSE)
    tied = x[i] == x[j]
    refuse_areas(
        ids[np.union1d(i[tied], j[tied])],
        "with the same x as another, which makes a weight infinite",
        "Use unrounded values, or a rule that allows ties: at.weights.exponential_decay on the "
        "coordinates (x, 0).",
    )
    return from_links(ids, i, j, factor / abs(x[i] - x[j]))


def attribute_product(x: Any, *, base: Weights | None = None) -> Weights:
    """Weights x_i x_j, equation (3.6): large for two large areas.

    `base` is as in `inverse_difference`. With populations for x and `inverse_distance` as the
    base, these are gravity weights.

    >>> attribute_product([1, 3, 7]).to_frame().loc[1].tolist()
    [3.0, 0.0, 21.0]
    """
    ids, x = _attribute(x, base)
    refuse_values(ids[x < 0], "x is negative in", "Use a measure of size, such as population.")
    i, j, factor = base_links(base, ids, _SPARSE)
    return from_links(ids, i, j, factor * x[i] * x[j])


def flows(table: Any, *, direction: str = "export") -> Weights:
    """Row-standardized weights from flows f_ij: a row per origin, a column per destination.

    By equation (3.7), "export" gives f_ij / sum_m f_im, the share of what leaves i that goes to j.
    "import" gives f_ji / sum_m f_mi, the share of what reaches i that comes from j. The diagonal,
    which counts what stays, is not used. `DataFrame.pivot` makes the table from a list of flows.

    >>> flows([[90, 1, 3], [2, 80, 2], [5, 0, 70]]).to_frame().loc[0].tolist()
    [0.0, 0.25, 0.75]
    """
    check_option("direction", direction, ["export", "import"])
    if np.ndim(table) != 2 or np.shape(table)[0] != np.shape(table)[1]:
        raise ValueError(
            f"The table of flows has shape {np.shape(table)}, and must be square. From a list of "
            "flows, make it with table.pivot(index=origin, columns=destination, values=count)."
        )
    table = pd.DataFrame(table)
    ids = unique_ids(table.index).set_names([None] * table.index.nlevels)
    table = align(table.T, ids, "the destinations", "the origins").T
    f = table.mask(np.eye(len(ids), dtype=bool), 0)
    gaps = ids[f.isna().any(axis=1).to_numpy()]
    remedy = "If a missing flow means none, pass table.fillna(0)."
    refuse_values(gaps, "Flows are missing from", remedy)
    f = as_values(f, ids, "The table of flows", columns=True)
    negative = ids[(f < 0).any(axis=1)]
    refuse_values(negative, "Flows are negative from", "Pass gross flows, not net ones.")
    return Weights(f if direction == "export" else f.T, ids).row_standardize()


def _attribute(x: Any, base: Weights | None) -> tuple[pd.Index, Array]:
    x = pd.Series(x) if isinstance(x, dict) else x
    if base is not None:
        check_weights(base)
        ids = base.ids
    else:
        ids = unique_ids(x.index) if isinstance(x, pd.Series) else pd.RangeIndex(np.size(x))
    return ids, as_values(x, ids, "x")
