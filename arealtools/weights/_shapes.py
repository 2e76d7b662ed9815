"""A user's map, checked: its shapes and the kind of coordinates that they have."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import shapely

from .._messages import counted, listing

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


def polygons(areas: GeoDataFrame) -> Any:
    """The areas' shapes as an array: a copy, with invalid ones repaired and stray lines dropped."""
    check_map(areas)
    if len(areas) == 0:
        raise ValueError("There are no areas. Check the filter or join that made this map.")
    shapes = np.array(areas.geometry.array, dtype=object)
    invalid = ~shapely.is_valid(shapes)
    shapes[invalid] = shapely.make_valid(shapes[invalid], method="structure", keep_collapsed=False)
    for k in np.flatnonzero(shapely.get_type_id(shapes) == shapely.GeometryType.GEOMETRYCOLLECTION):
        parts = shapely.get_parts(shapes[k])
        shapes[k] = shapely.union_all(parts[shapely.get_dimensions(parts) == 2])
    if (bad := (shapely.get_dimensions(shapes) != 2) | shapely.is_empty(shapes)).any():
        raise ValueError(
            f"Found {counted(int(bad.sum()), 'area')} with no polygon: "
            f"{listing(areas.index[bad])}. Drop empty rows; for points, use a distance rule "
            "such as at.weights.knn."
        )
    return shapes
