"""Weights by the length of a shared border (chapter 2)."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import shapely

from .._linalg import Array
from .._messages import check_positive, tally, warn
from ._contiguity import contiguity
from ._links import from_links
from ._shapes import check_globe, in_degrees, polygons
from ._weights import Weights

if TYPE_CHECKING:
    from geopandas import GeoDataFrame


def shared_border(areas: GeoDataFrame, *, power: float = 1.0) -> Weights:
    """Weights (l_ij / l_i) ** power, equation (2.2): the share of i's perimeter that borders j.

    The perimeter l_i includes coasts and the edge of the map. A map in degrees is measured on
    its ellipsoid. Outlines must coincide where they meet; a warning names those that overlap.

    >>> import arealtools as at
    >>> shared_border(at.datasets.ten_areas()).neighbors(6)
    [3, 5, 7, 8, 9]
    """
    check_positive("power", power)
    shapes = polygons(areas)
    check_globe(areas)
    rook = contiguity(areas, "rook")
    i, j = rook._pair_positions()
    if (overlap := shapely.relate_pattern(shapes[i], shapes[j], "2********")).any():
        warn(
            f"Found {tally(rook.pairs[overlap], 'pair', 'of areas that overlap')}. Only the "
            "stretches where their outlines coincide count as border. Clean the map, or use "
            "at.weights.contiguity."
        )
    outlines = shapely.boundary(shapes)
    border = _lengths(shapely.intersection(outlines[i], outlines[j]), areas.crs)
    rows, columns = np.r_[i, j], np.r_[j, i]
    share = np.tile(border, 2) / _lengths(outlines, areas.crs)[rows]
    return from_links(rook.ids, rows, columns, share**power)


def _lengths(lines: Any, crs: Any) -> Array:
    if not in_degrees(crs):
        return shapely.length(lines)
    parts, owner = shapely.get_parts(lines, return_index=True)
    xy, part = shapely.get_coordinates(parts, return_index=True)
    step = np.flatnonzero(part[:-1] == part[1:])
    meters = crs.get_geod().inv(*xy[step].T, *xy[step + 1].T)[2]
    return np.bincount(owner[part[step]], meters, len(lines)).astype(float)
