"""Neighbors from the arrangement of points, with no setting to choose (chapter 3)."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import shapely

from .._linalg import Array
from .._messages import refuse_areas
from ._links import from_pairs
from ._points import Points
from ._weights import Weights

if TYPE_CHECKING:
    from geopandas import GeoSeries

_DEGENERATE = (
    "Some centroids are too nearly at one point, or on one line or circle, to be triangulated. "
    "Merge areas that coincide, or use at.weights.knn."
)


def delaunay(areas: Any) -> Weights:
    """Binary weights along the edges of the centroids' Delaunay triangulation (chapter 3).

    Two points are linked if some circle through both has no point inside. A map in degrees is
    triangulated on the sphere. Where four points share a circle, as on a square grid, the
    choice of diagonal is arbitrary.

    >>> delaunay([[0, 0], [4, 0], [2, 1]]).neighbors(0)
    [1, 2]
    """
    points = Points(areas)
    return from_pairs(points.ids, *_edges(points))


def gabriel(areas: Any) -> Weights:
    """Binary weights linking i and j if every other centroid is outside their circle (chapter 3).

    That is the circle with i and j at the ends of a diameter, so the condition, equation (3.5), is
    r_im^2 + r_jm^2 > r_ij^2 for all other m. A square grid gets its rook neighbors.

    >>> gabriel([[0, 0], [4, 0], [2, 1]]).neighbors(0)
    [2]
    """
    points = Points(areas)
    i, j = _edges(points)
    first, second = points.xyz[i], points.xyz[j]
    radius = np.linalg.norm(first - second, axis=1) / 2
    # Of the three points nearest the center, two are i and j unless the circle holds another.
    gaps, nearest = points.tree.query((first + second) / 2, 3)
    others = (nearest != i[:, None]) & (nearest != j[:, None])
    blocked = (others & (gaps <= (radius + points.blur(radius))[:, None])).any(axis=1)
    return from_pairs(points.ids, i[~blocked], j[~blocked])


def voronoi(areas: Any) -> GeoSeries:
    """Each centroid's Voronoi cell: the places nearer to it than to any other (chapter 3).

    The cells are cut off at a box a little larger than the map, and keep its index and order.
    A map in degrees must be projected first.

    >>> voronoi([[0, 0], [10, 0]]).bounds["maxx"].tolist()
    [5.0, 11.0]
    """
    from geopandas import GeoSeries

    points = Points(areas)
    if points.spherical:
        raise ValueError(
            "Voronoi cells are drawn in a plane, but this map is in degrees. Project it first, "
            "with at.plot.equal_area(areas) or areas.to_crs(...)."
        )
    _check_distinct(points)
    seeds = shapely.multipoints(points.xyz)
    west, south, east, north = getattr(areas, "total_bounds", seeds.bounds)
    margin = max(east - west, north - south) / 10
    frame = shapely.box(west - margin, south - margin, east + margin, north + margin)
    try:
        cells = shapely.get_parts(shapely.voronoi_polygons(seeds, extend_to=frame, ordered=True))
        # On a grid, rounding can leave a cell with a twist too small to see.
        cells = shapely.intersection(shapely.convex_hull(cells), frame)
    except shapely.errors.GEOSException:
        raise ValueError(_DEGENERATE) from None
    return GeoSeries(cells, points.ids, crs=getattr(areas, "crs", None))


def _check_distinct(points: Points) -> None:
    if points.n < 2:
        raise ValueError("A graph needs two or more areas, but there is one. Pass a larger map.")
    _refuse_twins(points, np.flatnonzero(points.tree.query(points.xyz, 2)[0][:, 1] == 0))


def _refuse_twins(points: Points, rows: Any) -> None:
    remedy = "Merge them, or use at.weights.distance_band."
    refuse_areas(points.ids[rows], "at the same point as another", remedy)


def _edges(points: Points) -> tuple[Any, Any]:
    """The Delaunay edges as row numbers, some of them twice."""
    from scipy.spatial import QhullError

    _check_distinct(points)
    try:
        return _triangulated(points)
    except QhullError:
        raise ValueError(_DEGENERATE) from None


def _triangulated(points: Points) -> tuple[Any, Any]:
    from scipy.spatial import ConvexHull, Delaunay

    xy = points.xyz
    if points.spherical:
        wraps = (xy @ xy.mean(axis=0)).min() <= 0
        if wraps and np.linalg.matrix_rank(xy - xy[0]) == 3:
            # Around the globe, the triangles are the faces of the points' convex hull.
            hull = ConvexHull(xy)
            return _sides(hull.simplices[hull.equations[:, 3] < 0])
        xy = _stereographic(xy)
    xy = xy - xy.mean(axis=0)
    along, spread, _ = np.linalg.svd(xy, full_matrices=False)
    if spread[1] <= points.blur(spread[0]):
        line = np.argsort(along[:, 0])
        return line[:-1], line[1:]
    mesh = Delaunay(xy)
    _refuse_twins(points, np.unique(mesh.coplanar[:, [0, 2]]))
    return _sides(mesh.simplices)


def _sides(triangles: Any) -> tuple[Any, Any]:
    return triangles.ravel(), np.roll(triangles, 1, axis=1).ravel()


def _stereographic(xyz: Array) -> Array:
    """This projection turns circles into circles, and so keeps the triangulation."""
    axes = np.linalg.svd(xyz.mean(axis=0, keepdims=True))[2]
    up, x, y = axes @ xyz.T
    return np.c_[x, y] / (1 + up * np.copysign(1, up.sum()))[:, None]
