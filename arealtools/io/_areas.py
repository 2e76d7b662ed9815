"""Reading a map (appendix "Your own data")."""

import shutil
import tempfile
import unicodedata
import zipfile
import zlib
from collections.abc import Iterable
from pathlib import Path, PurePosixPath
from typing import Any

import geopandas as gpd
import numpy as np
import shapely
from pyproj.exceptions import CRSError

from .._messages import counted, listing, tally, warn
from ..weights._internal import (
    as_text,
    crosses_date_line,
    is_mixed,
    off_globe,
    on_globe,
    repaired,
    unique_ids,
)
from ._binary import check_dbf, check_length, read_parquet
from ._gdal import read_layer, unreadable
from ._json_maps import read_json_map
from ._text import existing, read_bytes

_MAPS = (".shp", ".gpkg", ".geojson")
_OTHER_MAPS = (".topojson", ".json", ".kml", ".parquet", ".geoparquet")


def read_areas(
    path: str | Path,
    id: str | None = None,
    *,
    layer: str | None = None,
    encoding: str | None = None,
    crs: Any = None,
) -> gpd.GeoDataFrame:
    """Read a Shapefile (zipped or not), GeoPackage, GeoJSON, TopoJSON, KML or GeoParquet file.

    The rows keep the file's order and are indexed by the text of the column `id`, or by row
    number if there is none. `layer` chooses among several maps in one file. `crs` states what
    the coordinates are, for a file that does not say or says wrongly; nothing is reprojected.
    Faulty shapes are repaired, with a warning that names them, and no row is dropped.

    >>> from arealtools.datasets._loaders import DATA
    >>> read_areas(DATA / "minnesota" / "minnesota.geojson", id="FIPS").loc["27169", "NAME"]
    'Winona'
    """
    path = existing(path)
    try:
        areas = _read(path, layer, encoding)
    except (zipfile.BadZipFile, zlib.error, RuntimeError) as error:  # GDAL raises the last.
        raise unreadable(path, error) from None
    if not isinstance(areas, gpd.GeoDataFrame) or areas.geometry.isna().all():
        raise ValueError(f"{path.name} has no valid shapes. If it is a table, use at.read_table.")
    # ArcGIS writes the most negative float for a place that is not known.
    xy, owner = shapely.get_coordinates(areas.geometry.array, return_index=True)
    areas.loc[areas.index[owner[~(abs(xy) < 1e100).all(axis=1)]], areas.geometry.name] = None
    areas = _with_crs(path, areas, crs)
    if id is not None:
        areas = _indexed(path, areas, id)
    return _mended(path, areas)


def _read(path: Path, layer: str | None, encoding: str | None) -> Any:
    suffix = path.suffix.lower()
    if path.is_dir():
        maps = _maps_among(sorted(file.name for file in path.iterdir()))
        name = _choose(path, maps, layer)
        return _read(path / name, _inner(name, maps, layer), encoding)
    if suffix == ".zip":
        return _unzipped(path, layer, encoding)
    if suffix in (".shp", ".shx", ".dbf"):
        return _shapefile(path, encoding)
    if suffix in (".geojson", ".topojson", ".json"):
        return read_json_map(path, layer, encoding)
    if suffix in (".parquet", ".geoparquet"):
        return read_parquet(path)
    layers = gpd.list_layers(path).dropna(subset="geometry_type")
    return read_layer(path, layer=_choose(path, layers["name"].tolist(), layer))


def _maps_among(files: Iterable[str]) -> list[str]:
    # macOS adds a hidden "._" twin of every file.
    names = [name for name in files if not PurePosixPath(name).name.startswith("._")]
    usual, other = ([n for n in names if n.lower().endswith(e)] for e in (_MAPS, _OTHER_MAPS))
    return usual or other


def _inner(name: str, maps: list[str], layer: str | None) -> str | None:
    """`layer`, if it is still to be applied within the chosen file."""
    named_file = layer in (name, PurePosixPath(name).stem) and not name.lower().endswith(".gpkg")
    return layer if len(maps) == 1 and not named_file else None


def _choose(path: Path, names: list[str], layer: str | None) -> str:
    """The one map that is meant. Taking the first of several would be a guess."""
    if not names:
        raise ValueError(f"{path.name} holds no map. If it is a table, use at.read_table.")
    found = [name for name in names if layer in (None, name, PurePosixPath(name).stem)]
    # In a lone file that has layers, the layer is one of its own.
    layered = names[0].lower().endswith((".gpkg", ".topojson", ".json", ".kml"))
    if len(found) == 1 or (len(names) == 1 and layered):
        return (found or names)[0]
    raise ValueError(
        f"{path.name} holds {counted(len(names), 'map')}: {listing(names, 20)}. "
        "Pass layer= the one you want."
    )


def _unzipped(path: Path, layer: str | None, encoding: str | None) -> Any:
    with zipfile.ZipFile(path) as archive, tempfile.TemporaryDirectory() as folder:
        maps = _maps_among(archive.namelist())
        chosen = PurePosixPath(_choose(path, maps, layer))
        for member in archive.namelist():
            if member.rpartition(".")[0] == str(chosen.with_suffix("")):
                target = Path(folder, Path(member).name)
                with archive.open(member) as source, target.open("wb") as copy:
                    shutil.copyfileobj(source, copy)
        return _read(Path(folder, chosen.name), _inner(str(chosen), maps, layer), encoding)


def _shapefile(path: Path, encoding: str | None) -> Any:
    parts = {f.suffix.lower(): f for f in path.parent.iterdir() if f.stem == path.stem}
    if absent := [path.stem + end for end in (".shp", ".shx", ".dbf") if end not in parts]:
        raise ValueError(
            f"A Shapefile is several files, and {listing(absent)} is missing. Keep the .shp, "
            ".shx, .dbf and .prj files together in one folder."
        )
    for end in (".shp", ".shx"):
        data = read_bytes(parts[end])
        check_length(parts[end], data, 2 * int.from_bytes(data[24:28]))
    rows, encoding = check_dbf(parts[".dbf"], encoding)
    if rows != (shapes := (parts[".shx"].stat().st_size - 100) // 8):
        raise ValueError(
            f"{path.name} has {counted(shapes, 'shape')} but {counted(rows, 'row')} in its .dbf "
            "file. Restore the original .dbf, and add your own columns with at.join."
        )
    return read_layer(parts[".shp"], encoding=encoding)


def _with_crs(path: Path, areas: gpd.GeoDataFrame, crs: Any) -> gpd.GeoDataFrame:
    if crs is not None:
        try:
            areas = areas.set_crs(crs, allow_override=True)
        except CRSError:
            raise ValueError(f'crs={crs!r} is unknown. Pass one such as "EPSG:4326".') from None
    if off_globe(areas).any():
        warn(
            f"{path.name} should be in longitude and latitude, but its coordinates reach "
            f"{abs(areas.total_bounds).max():,.0f}. They are treated as planar; pass crs= to say "
            "what they are. If they are a screen's pixels, the map is upside down until you set "
            "areas.geometry = areas.scale(1, -1, origin=(0, 0))."
        )
        return areas.set_crs(None, allow_override=True)
    return areas


def _mended(path: Path, areas: gpd.GeoDataFrame) -> gpd.GeoDataFrame:
    """Repair the shapes that other tools would misdraw or drop, and say which."""
    shapes, sound = np.array(areas.geometry.array, dtype=object), repaired(areas)
    empty = shapely.get_num_coordinates(shapes) == 0
    mixed = is_mixed(shapes)
    crossing = crosses_date_line(shapes) & on_globe(areas)
    sizes = np.sqrt(shapely.area(sound))
    flat = (shapely.get_dimensions(shapes) == 2) & (sizes == 0) & ~empty & (sizes > 0).any()
    shapes[mixed | crossing] = sound[mixed | crossing]
    if flat.any():
        width = 1e-3 * np.median(sizes[sizes > 0])
        shapes[flat] = shapely.buffer(shapely.boundary(shapes[flat]), width, quad_segs=1)
    shapes[empty] = None
    name = areas.geometry.name
    for which, fault, outcome in [
        (mixed, "given as a collection of shapes", "The polygons were kept, and no point or line"),
        (crossing, "drawn across the date line", "Each was cut in two there"),
        (flat, "flattened to a line or point", "Each was widened to a sliver, to keep its place"),
        (empty, "with no shape", f"Before building weights, use areas.dropna(subset={name!r})"),
    ]:
        if which.any():
            warn(f"{path.name} has {tally(areas.index[which], 'area', fault)}. {outcome}.")
    return areas.set_geometry(gpd.array.from_shapely(shapes, areas.crs))


def _indexed(path: Path, areas: gpd.GeoDataFrame, id: str) -> gpd.GeoDataFrame:
    columns = areas.columns.drop(areas.geometry.name).tolist()
    found = [id] if id in columns else [c for c in columns if str(c).lower() == str(id).lower()]
    if len(found) != 1:
        remedy = f"Use one of {listing(columns, 30)}." if columns else "Leave id out."
        raise ValueError(f"{path} has no column {id!r}. {remedy}")
    areas = areas.set_index(found[0])
    ids = [
        None if absent else unicodedata.normalize("NFC", label).strip() or None
        for label, absent in zip(as_text(areas.index), areas.index.isna(), strict=True)
    ]
    try:
        return areas.set_axis(unique_ids(ids).rename(id))
    except ValueError as error:
        rest = areas.drop(columns=areas.geometry.name).dropna(axis=1).astype(str)
        usable = [name for name, column in rest.items() if column.is_unique]
        advice = f" Or pass id= one of {listing(usable)}." if usable else ""
        raise ValueError(f"{error}{advice}") from None
