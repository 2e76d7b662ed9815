"""Neighbors that touch (chapter 2)."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import shapely
from scipy import sparse

from .._messages import check_option, check_positive, tally, warn
from ._links import from_pairs
from ._shapes import check_globe, in_degrees, polygons
from ._weights import Weights

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

_HAIR = 1e-3  # A gap this narrow, as a share of the smaller area's width, looks like a fault.


def contiguity(areas: GeoDataFrame, rule: str = "queen", tolerance: float = 0.0) -> Weights:
    """Binary weights linking polygons that touch or overlap (chapter 2).

    "queen" asks for one common point, "rook" for more: a stretch of border, or an overlap.
    Borders need not share vertices. `tolerance`, in the map's own units (which may be degrees),
    treats gaps and overlaps up to that width as faults of drawing. It should be far smaller than
    the areas. A warning names the pairs that miss each other by a hair. Invalid polygons are
    repaired, and one that crosses the date line is cut there; no link is made across that line.

    >>> import arealtools as at
    >>> contiguity(at.datasets.sat1999()).neighbors("Maine")
    ['New Hampshire']
    """
    check_option("rule", rule, ["queen", "rook"])
    check_positive("tolerance", tolerance, zero=True)
    shapes = polygons(areas)
    check_globe(areas, refuse=False)
    tree = shapely.STRtree(shapes)
    reach = shapely.bounds(shapes) + tolerance * np.array([-1, -1, 1, 1])
    if tolerance:
        _check_tolerance(tolerance, reach, tree, areas.crs)
    i, j = tree.query(shapely.box(*reach.T) if tolerance else shapes)
    i, j = i[i < j], j[i < j]

    # Of the pairs whose boxes meet, most are settled by a common vertex or edge. Only the rest
    # need the slow geometric test.
    outlines = _Outlines(shapes)
    linked = outlines.have_in_common(i, j, edges=rule == "rook")
    first, second = shapes[i[~linked]], shapes[j[~linked]]
    if tolerance:
        touch = shapely.dwithin(first, second, tolerance)
    else:
        touch = shapely.intersects(first, second)
    if rule == "rook":
        touch[touch] = _share_border(first[touch], second[touch], tolerance)
    linked[~linked] = touch

    w = from_pairs(areas.index, i[linked], j[linked])
    _hint_at_gaps(w, outlines, tree, tolerance)
    return w


def _check_tolerance(tolerance: float, reach: Any, tree: shapely.STRtree, crs: Any) -> None:
    """Refuse a tolerance in the wrong units, judging from a sample of the areas."""
    n, sides = len(reach), reach[:, 2:] - reach[:, :2] - 2 * tolerance
    if tolerance <= (width := np.median(sides.max(axis=1))):
        return
    sample = shapely.box(*reach[:: n // 50 + 1].T)
    crowd = tree.query(sample).shape[1] / len(sample) - 1
    message = f"tolerance={tolerance:g} is wider than a typical area ({width:.2g})"
    units = "The tolerance is in the map's units"
    if in_degrees(crs):
        units += ", which are degrees: a meter is about 0.00001"
    whole_map = np.ptp(shapely.total_bounds(tree.geometries).reshape(2, 2), axis=0).max()
    if crowd > np.clip(n / 2, 20, 200) or tolerance > whole_map:
        raise ValueError(
            f"{message}, and would give each about {crowd:,.0f} neighbors. {units}. Pass the width "
            "of the gaps to be bridged, or use at.weights.distance_band."
        )
    if in_degrees(crs):
        warn(f"{message}. {units}.")


class _Outlines:
    """Every vertex and edge of a map, numbered so that identical ones get the same number."""

    def __init__(self, shapes: Any) -> None:
        self.xy, self.owner = shapely.get_coordinates(shapes, return_index=True)
        self.vertex = pd.factorize(self.xy[:, 0] + 1j * self.xy[:, 1])[0]
        # Rings are listed one after another, and no edge runs from one to the next.
        sizes = shapely.get_num_coordinates(shapes)
        several = shapely.get_type_id(shapes) != shapely.GeometryType.POLYGON
        if several.any() or shapely.get_num_interior_rings(shapes).any():
            sizes = shapely.get_num_coordinates(shapely.get_rings(shapely.get_parts(shapes)))
        starts = self.vertex != np.roll(self.vertex, -1)
        starts[np.cumsum(sizes) - 1] = False
        self.start = np.flatnonzero(starts)
        a, b = self.vertex[self.start], self.vertex[self.start + 1]
        self.edge = pd.factorize(np.minimum(a, b) * len(self.xy) + np.maximum(a, b))[0]

    def have_in_common(self, i: Any, j: Any, edges: bool) -> Any:
        """For each pair, whether some vertex (or edge) is exactly the same in both outlines."""
        places = (self.owner[self.start], self.edge) if edges else (self.owner, self.vertex)
        has = sparse.csr_array((np.ones(len(places[0])), places))
        return (has @ has.T)[i, j] > 0 if len(i) else np.zeros(0, bool)

    def loose(self) -> Any:
        """The ends of the edges that only one area has: those on a coast, or beside a gap."""
        alone = self.start[np.bincount(self.edge)[self.edge] == 1]
        return np.union1d(alone, alone + 1)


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


def _hint_at_gaps(w: Weights, outlines: _Outlines, tree: shapely.STRtree, tolerance: float) -> None:
    """Warn of pairs that miss each other by a hair, as digitizing or a projection leaves them."""
    shapes, loose = tree.geometries, outlines.loose()
    hair = _HAIR * np.sqrt(shapely.area(shapes))
    xy, i = outlines.xy[loose], outlines.owner[loose]
    k, j = tree.query(shapely.box(*(xy.T - hair[i]), *(xy.T + hair[i])))
    apart = (i[k] != j) & (w.matrix[i[k], j] == 0)
    points, i, j = shapely.points(xy[k[apart]]), i[k[apart]], j[apart]
    shapely.prepare(shapes[j])
    near = shapely.dwithin(shapes[j], points, np.minimum(hair[i], hair[j]))
    across = shapely.shortest_line(shapes[j[near]], points[near])
    gaps = shapely.length(across)
    # Where the tip of a third area lies between the two, there is no gap.
    gaps[tree.query(shapely.centroid(across), "dwithin", gaps / 4)[0]] = 0
    if (wide := gaps > tolerance).any():
        pairs = from_pairs(w.ids, i[near][wide], j[near][wide]).pairs
        warn(
            f"Found {tally(pairs, 'pair', 'of areas a hairline gap apart', 3)}. "
            f"Pass tolerance={2 * gaps.max():.1g} to bridge the gaps. If the map was projected, "
            "build the weights before projecting it."
        )
