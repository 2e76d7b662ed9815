"""One point to stand for each area (chapter 3)."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import shapely

from .._linalg import Array
from .._messages import listing, refuse_areas
from ._labels import as_values, column_of, unique_ids
from ._shapes import check_globe, is_map, on_globe, repaired

if TYPE_CHECKING:
    from geopandas import GeoSeries


def centroids(areas: Any, *, by: Any = None, mass: Any = None) -> GeoSeries:
    """Each area's center of gravity, as points with the map's index and CRS (chapter 3).

    `areas` is a map, or an n x 2 array or DataFrame of x and y. With `by`, a column name or
    Series that says which larger region each area is part of, there is one point per region:
    sum(m_i c_i) / sum(m_i) over its parts, where m is `mass` (a column name or Series, such as
    population). A map in degrees is averaged in degrees, allowing for the date line. An
    invalid polygon is repaired first.

    >>> import arealtools as at
    >>> tracts = at.datasets.ny8()
    >>> len(centroids(tracts, by=tracts.index.str[:5], mass="POP8"))
    8
    """
    from geopandas import GeoSeries

    ids, xy, crs = locate(areas)
    if is_map(areas):
        check_globe(areas, refuse=False)
    if (by is None) != (mass is None):
        raise ValueError(
            "A weighted centroid averages the parts of a region. Pass both by= (each part's "
            "region) and mass= (such as its population)."
        )
    if by is not None:
        by = pd.Series(column_of(areas, ids, by, "by"), ids)
        mass = as_values(column_of(areas, ids, mass, "mass"), ids, "mass")
        ids, xy = _average(xy, by, mass, is_map(areas) and on_globe(areas))
    return GeoSeries(shapely.points(xy), ids, crs=crs)


def locate(areas: Any) -> tuple[pd.Index, Array, Any]:
    """The ids, coordinates and CRS of a map or of a table of coordinates."""
    crs = None
    if is_map(areas):
        crs, shapes = areas.crs, repaired(areas)
        # A polygon that has collapsed to a line or a point still says where it is.
        shapes = np.where(shapely.is_empty(shapes), np.asarray(areas.geometry.array), shapes)
        if on_globe(areas):
            _mend_date_line(shapes)
        centers = shapely.centroid(shapes)
        xy = shapely.bounds(centers)[:, :2]
    elif np.ndim(areas) == 2 and np.shape(areas)[1] == 2:
        xy = areas
    else:
        raise ValueError(
            f"Expected a map or coordinates but got {type(areas).__name__} of shape "
            f"{np.shape(areas)}. Pass a GeoDataFrame, or two columns: x, then y."
        )
    if len(xy) == 0:
        raise ValueError("There are no areas. Check the filter or join that made this map.")
    labeled = isinstance(areas, pd.DataFrame | pd.Series)
    ids = unique_ids(areas.index) if labeled else pd.RangeIndex(len(xy))
    return ids, as_values(xy, ids, "The location", columns=True), crs


def _mend_date_line(shapes: Any) -> None:
    """Put both halves of a shape that the date line cuts on the same side of it."""
    west, _, east, _ = shapely.bounds(shapes).T
    for k in np.flatnonzero(east - west > 180):
        x, y = shapely.get_coordinates(shapes[k]).T
        x = x[0] + _wrap(x - x[0])
        if np.ptp(x) < 180:
            x, y = shapely.set_coordinates(shapes[k], np.c_[x, y]).centroid.coords[0]
            shapes[k] = shapely.Point(_wrap(x), y)


def _wrap(longitude: Any) -> Any:
    return (longitude + 180) % 360 - 180


def _average(xy: Array, by: pd.Series, mass: Array, degrees: bool) -> tuple[pd.Index, Array]:
    bad = by.isna().to_numpy() | (mass < 0)
    refuse_areas(by.index[bad], "with no region or a negative mass", "Correct or drop them.")
    region, names = pd.factorize(by)
    total = np.bincount(region, mass)
    if (total == 0).any():
        raise ValueError(f"The mass is 0 throughout {listing(names[total == 0])}. Drop those.")
    x, y = xy.T
    if degrees:
        first = x[np.unique(region, return_index=True)[1]][region]
        x = first + _wrap(x - first)
    x, y = (np.bincount(region, mass * value) / total for value in (x, y))
    return names.rename(by.name), np.c_[_wrap(x) if degrees else x, y]
