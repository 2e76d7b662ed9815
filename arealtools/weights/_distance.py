"""Neighbors by the distance between centroids (chapter 3).

Every rule takes a map or an n x 2 table of coordinates, and measures as `distances` does.
"""

from typing import Any

import numpy as np

from .._linalg import Array
from .._messages import check_count, check_positive, counted, refuse_areas, refuse_values
from ._links import base_links, from_links
from ._points import Points
from ._weights import Weights


def knn(areas: Any, k: int, *, metric: str | None = None) -> Weights:
    """Binary weights from each area to the k others nearest to it (chapter 3).

    They are seldom symmetric; see `symmetrize`. A tie for the last place goes to the area that
    comes first in the map's order. Distance is measured as in `distances`.

    >>> w = knn([[0, 0], [1, 0], [3, 0]], 1)
    >>> [w.neighbors(i) for i in w.ids]
    [[1], [0], [1]]
    """
    points = Points(areas, metric)
    check_count("k", k)
    if k >= points.n:
        raise ValueError(
            f"k={k!r} neighbors cannot be chosen among {counted(points.n, 'area')}. "
            "Pass a k less than the number of areas."
        )
    # Each point finds itself too. One place more than that shows whether the last is tied.
    gaps, nearest = points.tree.query(points.xyz, k + 2, p=points.norm)
    chosen, last = nearest[:, 1:-1], gaps[:, k]
    low, high = last - points.blur(last), last + points.blur(last)
    for i in np.flatnonzero((gaps[:, -1] <= high) | (gaps[:, 1] == 0)):
        near = np.array(points.tree.query_ball_point(points.xyz[i], high[i], points.norm))
        near = near[near != i]
        tied = points.between(i, near) >= points.to_distance(low[i])
        chosen[i] = near[np.lexsort((near, tied))[:k]]
    return from_links(points.ids, np.repeat(np.arange(points.n), k), chosen.ravel())


def distance_band(
    areas: Any, threshold: float, *, beyond: float | None = None, metric: str | None = None
) -> Weights:
    """Binary weights linking the areas with r_ij <= threshold, equation (3.2).

    With `beyond` they are the distance bin beyond < r_ij <= threshold. Distances are in
    kilometers for a map in degrees, and otherwise in the map's units; see `distances`.

    >>> distance_band([[0, 0], [1, 0], [3, 0]], 1).islands
    [2]
    """
    check_positive("threshold", threshold, zero=True)
    points = Points(areas, metric)
    i, j = points.within(threshold)
    if beyond is not None:
        check_positive("beyond", beyond, zero=True)
        if beyond >= threshold:
            raise ValueError(f"No distance is in ({beyond}, {threshold}]. Make beyond the smaller.")
        far = points.exceeds(points.between(i, j), beyond)
        i, j = i[far], j[far]
    return from_links(points.ids, i, j)


def smallest_band(areas: Any, *, metric: str | None = None) -> float:
    """The least threshold that leaves no island, equation (3.3): max over i of min over j of r_ij.

    The map may still fall into several components.

    >>> smallest_band([[0, 0], [1, 0], [3, 0]])
    2.0
    """
    points = Points(areas, metric)
    if points.n < 2:
        raise ValueError("A single area is an island at any distance. Pass two or more.")
    gaps = points.tree.query(points.xyz, 2, p=points.norm)[0]
    return float(points.to_distance(gaps[:, 1].max()))


def inverse_distance(
    areas: Any,
    *,
    power: float = 1.0,
    cutoff: float | None = None,
    base: Weights | None = None,
    metric: str | None = None,
) -> Weights:
    """Weights r_ij ** -power, equation (3.4).

    They are 0 past a `cutoff` distance. Given `base` weights, they are multiplied by those: pass
    `knn` to keep the nearest few, or `shared_border` for border times distance. With neither,
    every pair is linked, for up to 5,000 areas.

    >>> inverse_distance([[0, 0], [2, 0]], power=2).row_sums.tolist()
    [0.25, 0.25]
    """
    check_positive("power", power)
    points = Points(areas, metric)
    i, j, r, factor = _candidates(points, cutoff, base)
    twins = points.ids[np.union1d(i[r == 0], j[r == 0])]
    fault = "at distance 0 from another, where the inverse is infinite"
    refuse_areas(twins, fault, "Merge them, or use at.weights.exponential_decay.")
    return _decayed(points, i, j, factor * r ** -float(power), "a smaller power")


def exponential_decay(
    areas: Any,
    scale: float,
    *,
    cutoff: float | None = None,
    base: Weights | None = None,
    metric: str | None = None,
) -> Weights:
    """Weights exp(-r_ij / scale), equation (3.4), with the options of `inverse_distance`.

    `scale` is the distance over which a weight falls by a factor of e.

    >>> exponential_decay([[0, 0], [2, 0]], 2).row_sums.round(3).tolist()
    [0.368, 0.368]
    """
    check_positive("scale", scale)
    points = Points(areas, metric)
    i, j, r, factor = _candidates(points, cutoff, base)
    return _decayed(points, i, j, factor * np.exp(-r / scale), "a larger scale")


def _candidates(points: Points, cutoff: float | None, base: Weights | None) -> tuple[Any, ...]:
    """The links to be weighted: rows, columns, distances and base weights."""
    if cutoff is not None:
        check_positive("cutoff", cutoff)
    if cutoff is not None and base is None:
        i, j = points.within(cutoff)
        return i, j, points.between(i, j), 1.0
    i, j, factor = base_links(base, points.ids, "Pass cutoff= or base= to keep it sparse.")
    r = points.between(i, j)
    kept = ~points.exceeds(r, cutoff or np.inf)
    return i[kept], j[kept], r[kept], factor[kept]


def _decayed(points: Points, i: Any, j: Any, values: Array, option: str) -> Weights:
    lost = points.ids[np.setdiff1d(i, i[abs(values) >= np.finfo(float).tiny])]
    remedy = f"Check the units of distance, or pass {option}."
    refuse_values(lost, "Every weight rounds to 0 for", remedy)
    return from_links(points.ids, i, j, values)
