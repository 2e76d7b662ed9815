"""Changing the links that a rule gave (chapters 2 and 3).

Each function works on the weights as they were before any row standardization, and
standardizes its result afresh if there was one.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np

from .._messages import check_option, check_positive, listing
from ._checks import check_weights
from ._labels import align, positions
from ._points import Points
from ._weights import Weights


def symmetrize(w: Weights, *, how: str = "either") -> Weights:
    """Symmetric weights from one-way ones (chapter 3).

    "either" takes max(a_ij, a_ji), which keeps a link that either area chose; "both" takes the
    minimum, which can leave islands; "mean" takes (a_ij + a_ji) / 2. Row-standardized weights
    are symmetrized in their original form and standardized afresh, as a CAR needs them.

    >>> one_way = Weights.from_neighbors({"a": ["b"], "b": ["a"], "c": ["b"]})
    >>> symmetrize(one_way).neighbors("b"), symmetrize(one_way, how="both").islands
    (['a', 'c'], ['c'])
    """
    check_weights(w)
    check_option("how", how, ["either", "both", "mean"])
    a = w.original.matrix
    if how == "mean":
        return w._restyled((a + a.T) / 2, w.ids)
    return w._restyled(a.maximum(a.T) if how == "either" else a.minimum(a.T), w.ids)


def edit_links(
    w: Weights, *, add: Iterable[Any] = (), remove: Iterable[Any] = (), weight: float | None = None
) -> Weights:
    """New weights with some pairs of ids linked, and others unlinked, both ways (chapter 2).

    A new link gets `weight`, which is needed unless the weights were binary. Row-standardized
    weights are edited in their original form and standardized afresh.

    >>> import arealtools as at
    >>> edit_links(at.weights.grid(1, 3), add=[(0, 2)], remove=[(0, 1)]).neighbors(0)
    [2]
    """
    check_weights(w)
    a, added, removed = w.original.matrix.tolil(), pair_rows(w, add), pair_rows(w, remove)
    if absent := [tuple(w.ids[[i, j]].tolist()) for i, j in removed if a[i, j] == a[j, i] == 0]:
        raise ValueError(f"There is no link to remove between {listing(absent)}. Check w.pairs.")
    if loops := [i for i, j in added if i == j]:
        raise ValueError(
            f"An area cannot be its own neighbor: {listing(w.ids[loops])}. "
            "To count an area in its own lag, use w.lag(y, include_self=True)."
        )
    if weight is None and added and w.original.style != "binary":
        raise ValueError("These weights are not binary. Pass weight= to size the new links.")
    weight = 1.0 if weight is None else weight
    check_positive("weight", weight)
    for pairs, value in [(removed, 0.0), (added, weight)]:
        for i, j in pairs:
            a[i, j] = a[j, i] = value
    return w._restyled(a, w.ids)


def join_islands(
    w: Weights,
    areas: Any,
    *,
    components: bool = False,
    weight: float | None = None,
    metric: str | None = None,
) -> Weights:
    """Link each island, both ways, to the area with the nearest centroid (chapter 2).

    Two islands may choose each other. With `components`, the pieces of the map then go on
    being joined at their closest centroids until there is one piece. Ties go to the area that
    comes first in `w`. `weight` is as in `edit_links`, and `metric` as in `distances`.

    >>> import arealtools as at
    >>> line = [[0, 0], [1, 0], [3, 0]]
    >>> join_islands(at.weights.distance_band(line, 1), line).neighbors(2)
    [1]
    """
    check_weights(w)
    points = Points(align(areas, w.ids, "the map") if hasattr(areas, "iloc") else areas, metric)
    if points.n != w.n or w.n < 2:
        raise ValueError(
            f"There are {points.n:,} locations for {w.n:,} areas. Pass the map that the weights "
            "were built on, with two or more areas."
        )
    ids, rows = w.ids, np.arange(w.n)
    alone = np.flatnonzero(w.degrees.to_numpy() == 0)
    new = [ids[[i, _nearest(points, i)]] for i in alone]
    w = edit_links(w, add=new, weight=weight)
    while components and (piece := w.components.to_numpy()).max() > 0:
        # The largest piece is reached by the others, and needs no search of its own.
        smaller = np.argsort(np.bincount(piece), kind="stable")[:-1]
        new = [ids[_bridge(points, rows[piece == k], rows[piece != k])] for k in smaller]
        w = edit_links(w, add=new, weight=weight)
    return w


def _nearest(points: Points, i: Any) -> int:
    gap = points.tree.query(points.xyz[i], 2, p=points.norm)[0][1]
    tied = points.tree.query_ball_point(points.xyz[i], gap + points.blur(gap), points.norm)
    return min(j for j in tied if j != i)


def _bridge(points: Points, inside: Any, outside: Any) -> list[int]:
    """The closest pair with one area in each set."""
    from scipy.spatial import KDTree

    gaps, nearest = KDTree(points.xyz[inside]).query(points.xyz[outside], p=points.norm)
    return [inside[nearest[gaps.argmin()]], outside[gaps.argmin()]]


def pair_rows(w: Weights, pairs: Iterable[Any]) -> list[list[int]]:
    """Pairs of ids as pairs of row numbers."""
    pairs = list(pairs)
    for pair in pairs:
        if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) != 2:
            raise ValueError(f"{pair!r} is not a pair of ids. Pass a list such as [('a', 'b')].")
    return positions(w.ids, [area for pair in pairs for area in pair]).reshape(-1, 2).tolist()
