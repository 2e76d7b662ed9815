"""Neighbors that touch (chapter 2)."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import shapely
from scipy import sparse

from .._messages import check_option, check_positive, counted, listing
from ._links import from_pairs
from ._shapes import polygons
from ._weights import Weights

if TYPE_CHECKING:
    from geopandas import GeoDataFrame


def contiguity(areas: GeoDataFrame, rule: str = "queen", tolerance: float = 0.0) -> Weights:
    """Binary weights linking polygons that touch or overlap (chapter 2).

    "queen" asks for one common point, "rook" for more: a stretch of border, or an overlap.
    Borders need not share vertices. `tolerance`, in the map's own units (which may be degrees),
    treats gaps and overlaps up to that width as faults of drawing. It should be far smaller than
    the areas. Shapes are compared in the plane, so no link crosses the date line.

    >>> import arealtools as at
    >>> contiguity(at.datasets.sat1999()).neighbors("Maine")
    ['New Hampshire']
    """
    check_option("rule", rule, ["queen", "rook"])
    check_positive("tolerance", tolerance, zero=True)
    shapes = polygons(areas)
    tree = shapely.STRtree(shapes)
    reach = shapely.bounds(shapes) + tolerance * np.array([-1, -1, 1, 1])
    i, j = tree.query(shapely.box(*reach.T) if tolerance else shapes)
    i, j = i[i < j], j[i < j]

    # Of the pairs whose boxes meet, most are settled by a common vertex or edge. Only the rest
    # need the slow geometric test.
    linked = _have_in_common(shapes, i, j, edges=rule == "rook")
    first, second = shapes[i[~linked]], shapes[j[~linked]]
    if tolerance:
        touch = shapely.dwithin(first, second, tolerance)
    else:
        touch = shapely.intersects(first, second)
    if rule == "rook":
        touch[touch] = _share_border(first[touch], second[touch], tolerance)
    linked[~linked] = touch

    w = from_pairs(areas.index, i[linked], j[linked])
    _hint_at_gaps(w, shapes, tree, tolerance)
    return w


def _have_in_common(shapes: Any, i: Any, j: Any, edges: bool) -> Any:
    """For each pair, whether some vertex (or edge) is exactly the same in both outlines."""
    xy, owner = shapely.get_coordinates(shapes, return_index=True)
    item = pd.factorize(xy[:, 0] + 1j * xy[:, 1], use_na_sentinel=False)[0]
    if edges:
        # Rings are listed one after another, and no edge runs from one to the next.
        rings = shapely.get_rings(shapely.get_parts(shapes))
        edge = item != np.roll(item, -1)
        edge[np.cumsum(shapely.get_num_coordinates(rings)) - 1] = False
        ends = np.sort([item, np.roll(item, -1)], axis=0)[:, edge]
        item, owner = pd.factorize(ends[0] * len(xy) + ends[1])[0], owner[edge]
    has = sparse.csr_array((np.ones(len(item)), (owner, item)))
    return (has @ has.T)[i, j] > 0 if len(i) else np.zeros(0, bool)


def _share_border(first: Any, second: Any, tolerance: float) -> Any:
    # In a DE-9IM code, place 0 says how two interiors meet and place 4 how two boundaries do.
    codes = shapely.relate(first, second)
    line = np.array([code[4] == "1" for code in codes], bool)
    if not tolerance:
        return line | np.array([code[0] == "2" for code in codes], bool)

    def border(a: Any, b: Any) -> Any:
        # The length of a's outline that is near b grows with the reach. Extrapolated to no
        # reach, it is the length of their border, and 0 for a corner of any angle.
        near, wider = (
            shapely.length(shapely.intersection(shapely.boundary(a), shapely.buffer(b, reach)))
            for reach in (tolerance, 2 * tolerance)
        )
        return 2 * near - wider

    return line | (np.maximum(border(first, second), border(second, first)) > 2 * tolerance)


def _hint_at_gaps(w: Weights, shapes: Any, tree: shapely.STRtree, tolerance: float) -> None:
    """Warn of islands that miss another area by a hair: those are digitizing faults."""
    alone = np.flatnonzero(w.degrees.to_numpy() == 0)
    (found, _), gaps = tree.query_nearest(shapes[alone], exclusive=True, return_distance=True)
    hairline = (gaps > tolerance) & (gaps < 1e-4 * np.sqrt(shapely.area(shapes[alone[found]])))
    if hairline.any():
        ids = w.ids[np.unique(alone[found[hairline]])]
        warnings.warn(
            f"Found {counted(len(ids), 'island')} a hairline gap from another area: "
            f"{listing(ids)}. Pass tolerance={2 * gaps[hairline].max():.1g} to bridge the gaps.",
            stacklevel=3,
        )
