"""The distances between the areas' centroids (chapter 3)."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from .._linalg import Array
from .._messages import check_dense, check_option, refuse_areas
from ._centroids import locate
from ._shapes import in_degrees

EARTH_RADIUS = 6371.0088  # The mean radius, in kilometers.
TIE = 1e-9  # Distances that agree to this fraction differ only by rounding.
_MOST_LINKS = 10**8


def distances(areas: Any, *, metric: str | None = None) -> pd.DataFrame:
    """The distances r_ij between centroids, as a labeled table (up to 10,000 areas).

    `areas` is a map, or an n x 2 array or DataFrame of x and y. `metric` is "euclidean" or
    "manhattan", in the map's units, or "great_circle", in kilometers by equation (3.1). The
    default is "great_circle" for a map whose CRS is in degrees, and "euclidean" otherwise.

    >>> distances([[0, 0], [3, 4]]).to_numpy().tolist()
    [[0.0, 5.0], [5.0, 0.0]]
    """
    from scipy.spatial.distance import cdist

    points = Points(areas, metric)
    check_dense(points.n, "A table of distances", "A rule such as at.weights.knn stays sparse.")
    chords = cdist(points.xyz, points.xyz, "cityblock" if points.norm == 1 else "euclidean")
    return pd.DataFrame(points.to_distance(chords), points.ids, points.ids, copy=False)


class Points:
    """Centroids, placed where a k-d tree can search them.

    Longitudes and latitudes go onto the unit sphere, where the straight chord between two
    points grows with the great-circle distance and so ranks neighbors in the same order.
    """

    def __init__(self, areas: Any, metric: str | None = None) -> None:
        self.ids, xy, crs = locate(areas)
        self.n = len(self.ids)
        if metric is None:
            metric = "great_circle" if in_degrees(crs) else "euclidean"
        check_option("metric", metric, ["euclidean", "manhattan", "great_circle"])
        self.norm = 1 if metric == "manhattan" else 2
        self.spherical = metric == "great_circle"
        if self.spherical and crs is not None:
            xy = _in_lon_lat(xy, crs)
        self.xyz = _on_sphere(xy, self.ids) if self.spherical else xy
        self._rounding = 32 * np.finfo(float).eps * abs(self.xyz).max()

    def blur(self, chord: Any) -> Any:
        """How far rounding may have moved a distance: large coordinates hold fewer decimals."""
        return TIE * chord + self._rounding

    def exceeds(self, r: Any, limit: float) -> Any:
        """Whether r > limit by more than rounding."""
        return r > limit * (1 + TIE) + self.to_distance(self._rounding)

    @cached_property
    def tree(self) -> Any:
        from scipy.spatial import KDTree

        return KDTree(self.xyz)

    def to_distance(self, chord: Any) -> Any:
        return 2 * EARTH_RADIUS * np.arcsin(np.minimum(chord / 2, 1)) if self.spherical else chord

    def between(self, i: Any, j: Any) -> Array:
        """r_ij for each pair of row numbers."""
        return self.to_distance(np.linalg.norm(self.xyz[i] - self.xyz[j], self.norm, axis=-1))

    def within(self, distance: float) -> tuple[Any, Any]:
        """Row numbers (i, j), in both orders, of the pairs no farther apart than `distance`."""
        if self.spherical:
            distance = 2 * np.sin(min(distance / EARTH_RADIUS, np.pi) / 2)
        reach = distance + self.blur(distance)
        if self.n**2 > _MOST_LINKS:
            sample = self.xyz[:: self.n // 500]
            counts = self.tree.query_ball_point(sample, reach, self.norm, return_length=True)
            if (links := counts.mean() * self.n) > _MOST_LINKS:
                raise ValueError(
                    f"That distance would make about {links:.2g} links among {self.n:,} areas "
                    f"({12 * links / 1e9:.3g} GB). Check its units, or choose a shorter one."
                )
        i, j = self.tree.query_pairs(reach, self.norm, output_type="ndarray").T
        return np.r_[i, j], np.r_[j, i]


def _in_lon_lat(xy: Array, crs: Any) -> Array:
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    if in_degrees(crs) and crs.axis_info[0].unit_name.lower() == "degree":
        return xy
    try:
        return np.column_stack(Transformer.from_crs(crs, 4326, always_xy=True).transform(*xy.T))
    except ProjError:
        raise ValueError(
            f"The map's CRS, {crs.name}, does not say where on Earth it lies, so it has no great "
            'circles. Pass metric="euclidean", or set the true CRS.'
        ) from None


def _on_sphere(xy: Array, ids: pd.Index) -> Array:
    remedy = "Great circles need longitude, then latitude, in degrees. Check the CRS."
    refuse_areas(ids[(abs(xy) > (360, 90)).any(axis=1)], "off the globe", remedy)
    lon, lat = np.radians(xy).T
    return np.c_[np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
