"""Join counts for a map of zeros and ones (chapter 5)."""

from typing import Any

import numpy as np
import pandas as pd

from .._linalg import Array
from .._messages import listing, refuse_values, warn
from ..weights._internal import Weights, as_values
from ._global import NULLS, quadratic_form
from ._inference import (
    ALTERNATIVES,
    check_test,
    normal_test,
    permutation_p,
    shuffles,
    warn_if_skewed,
)
from ._moments import Sums, shuffle_moments, weight_sums
from ._table import headed


def join_counts(
    y: Any,
    w: Weights,
    *,
    alternative: str = "greater",
    permutations: int = 0,
    islands: str = "raise",
    rng: Any = None,
) -> pd.DataFrame:
    """The pairs of neighbors that are "1-1", "0-1" and "0-0", each tested (chapter 5).

    The count of 1-1 joins is sum w_ij y_i y_j / 2, so with other than binary weights it is a
    weighted count. The null shuffles the values. As in `geary`, a positive z and "greater" mean
    that neighbors are alike: more 1-1 and 0-0 joins than expected, and fewer 0-1 joins.
    The expected counts are (5.2). Do not rely on `p_value` if it is near your level, or if one of
    the two values is rare: pass `permutations`.

    >>> from arealtools.weights import grid
    >>> join_counts([1, 1, 1, 0], grid(1, 4))["statistic"].to_dict()
    {'1-1': 2.0, '0-1': 1.0, '0-0': 0.0}
    """
    check_test(w, alternative, permutations, islands)
    x, n, matrix = _as_binary(y, w.ids), w.n, w.matrix
    s, cross = weight_sums(matrix), quadratic_form(matrix)

    def counts(x: Array) -> Array:
        ones, zeros = cross(x) / 2, cross(1 - x) / 2
        return np.array([ones, s.s0 / 2 - ones - zeros, zeros])

    observed = counts(x[:, None])[:, 0]
    simulated = np.hstack([np.empty((3, 0)), *map(counts, shuffles(x, permutations, rng))])
    ones, zeros = x.sum(), n - x.sum()
    unlike = Sums(2 * ones * zeros, 4 * ones * zeros, 4 * ones * zeros * n)
    kinds = [("1-1", _alike(ones), +1), ("0-1", unlike, -1), ("0-0", _alike(zeros), +1)]

    half_join = matrix.data.mean() / 2
    rows, borderline = {}, []
    for (name, c, sign), count, shuffled in zip(kinds, observed, simulated, strict=True):
        mean, variance = shuffle_moments(s, c, n)
        mean, variance = mean / 2, variance / 4  # the double sum meets each pair twice
        departure = sign * (count - mean)
        z, p = map(float, normal_test(departure, variance, alternative))
        row = {"statistic": count, "expected": mean, "variance": variance, "z": z, "p_value": p}
        if permutations:
            chance = sign * (shuffled - mean)
            row["p_permutation"] = permutation_p(departure, [chance], variance, alternative)
        nearer = departure - np.sign(departure) * half_join  # the continuity correction
        if not permutations and p <= 0.05 < normal_test(nearer, variance, alternative)[1]:
            borderline.append(name)
        rows[name] = row
    if borderline:
        warn(
            f"Counts move by whole joins, and half a join nearer its mean, {listing(borderline)} "
            "would not reach p = 0.05. Pass permutations=9999, and use p_permutation."
        )
    elif not permutations:
        warn_if_skewed(x, min(row["p_value"] for row in rows.values()))
    return headed(
        pd.DataFrame(rows).T.rename_axis("join"),
        "Join counts",
        null=NULLS["randomization"],
        alternative=ALTERNATIVES[alternative],
        weights=w,
    )


def _alike(m: float) -> Sums:
    """The sums of c_ij = 1 if i and j both belong to a group of m areas."""
    return Sums(m * (m - 1), 2 * m * (m - 1), 4 * m * (m - 1) ** 2)


def _as_binary(y: Any, ids: pd.Index) -> Array:
    x = as_values(y, ids)
    remedy = "Make it binary with a comparison, such as y > y.median()."
    refuse_values(ids[(x != 0) & (x != 1)], "y is neither 0 nor 1 in", remedy)
    if x.min() == x.max():
        raise ValueError(
            f"y is constant ({x[0]:g} in all {len(x):,} areas), so there is no arrangement to "
            "test. Pass a variable with both zeros and ones."
        )
    return x
