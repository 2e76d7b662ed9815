"""A user's map, checked: its shapes and the kind of coordinates that they have."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import shapely

from .._messages import refuse_areas, tally, warn
from ._date_line import crosses_date_line, cut_at_date_line

if TYPE_CHECKING:
    from geopandas import GeoDataFrame


def is_map(areas: Any) -> bool:
    return hasattr(getattr(areas, "geometry", None), "crs")


def check_map(areas: Any) -> None:
    """Refuse anything but a GeoDataFrame or GeoSeries."""
    if not is_map(areas):
        raise ValueError(f"Expected a map but got {type(areas).__name__}. Pass a GeoDataFrame.")


def in_degrees(crs: Any) -> bool:
    return crs is not None and crs.is_geographic


def off_globe(areas: GeoDataFrame) -> Any:
    """For each area, whether the CRS says degrees and its coordinates cannot be."""
    beyond = abs(shapely.bounds(areas.geometry.array)) > [361, 91, 361, 91]
    return beyond.any(axis=1) & in_degrees(areas.crs)


def check_globe(areas: GeoDataFrame, *, refuse: bool = True) -> None:
    """Refuse meters labeled as degrees, or only warn where the units do not matter."""
    if (bad := off_globe(areas)).any():
        message = (
            f"Found {tally(areas.index[bad], 'area', 'off the globe')}. "
            f"The map's CRS, {areas.crs.name}, says that its coordinates are degrees. State the "
            "true one with areas.set_crs(..., allow_override=True)."
        )
        if refuse:
            raise ValueError(message)
        warn(message)


def on_globe(areas: GeoDataFrame) -> bool:
    """Whether the coordinates are degrees, both by their label and by their size."""
    return in_degrees(areas.crs) and not off_globe(areas).any()


def repaired(areas: GeoDataFrame) -> Any:
    """The areas' shapes as an array: a copy, fit to be measured, compared and drawn.

    A collection keeps just its polygons, a ring across the date line is cut there, and an
    invalid polygon is made valid. Points and missing shapes stay as they are.
    """
    check_map(areas)
    shapes = np.array(areas.geometry.array, dtype=object)
    invalid = np.flatnonzero(~shapely.is_valid(shapes))
    xy, owner = shapely.get_coordinates(shapes[invalid], return_index=True)
    bad = np.unique(invalid[owner[~np.isfinite(xy).all(axis=1)]])
    remedy = "Drop them, or check the CRS if the map was projected."
    refuse_areas(areas.index[bad], "with missing or infinite coordinates", remedy)
    for k in (mixed := np.flatnonzero(is_mixed(shapes))):
        shapes[k] = polygons_in(shapes[k])
    if on_globe(areas):
        for k in np.flatnonzero(crosses_date_line(shapes)):
            shapes[k] = cut_at_date_line(shapes[k])
    invalid = np.union1d(invalid, mixed)
    shapes[invalid] = shapely.make_valid(shapes[invalid], method="structure", keep_collapsed=False)
    return shapes


def is_mixed(shapes: Any) -> Any:
    """For each shape, whether it is a collection with polygons among its members."""
    collection = shapely.get_type_id(shapes) == shapely.GeometryType.GEOMETRYCOLLECTION
    return collection & (shapely.get_dimensions(shapes) == 2)


def polygons_in(collection: Any) -> Any:
    """A collection's polygons as one shape, without its label points and stray lines."""
    parts = shapely.get_parts(collection)
    while (shapely.get_type_id(parts) > shapely.GeometryType.POLYGON).any():
        parts = shapely.get_parts(parts)
    return shapely.multipolygons(parts[shapely.get_dimensions(parts) == 2])


def polygons(areas: GeoDataFrame) -> Any:
    """The repaired shapes of a map in which every area must be a polygon."""
    shapes = repaired(areas)
    if len(areas) == 0:
        raise ValueError("There are no areas. Check the filter or join that made this map.")
    remedy = "Drop empty rows; for points, use a distance rule such as at.weights.knn."
    refuse_areas(areas.index[~(shapely.area(shapes) > 0)], "with no polygon", remedy)
    return shapes
