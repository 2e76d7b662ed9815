"""Putting a table's rows on a map's areas, by key (chapter 1)."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections import Counter
from typing import TYPE_CHECKING, Any

import pandas as pd

from .._messages import check_option, counted, listing, tally, warn
from ..weights._internal import as_text

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

Keys = list[str | None]
# The Census Bureau's GEO_ID is a level of geography, a variant, "US", and then the GEOID.
_GEO_ID = re.compile(r"(\d{3})(?:[0-9A-Z]{2}){1,2}US([\w-]*)")


def join(
    areas: GeoDataFrame,
    table: pd.DataFrame,
    on: str,
    *,
    table_on: str | None = None,
    unmatched: str = "raise",
) -> GeoDataFrame:
    """The map, in its own order and with its own index, with the table's columns added.

    `on` names the key, a column or the index; `table_on` names it in the table if it differs
    there. Keys that differ only in case, spaces or leading zeros match, provided that leaves one
    candidate, and the Census Bureau's 0500000US01001 matches 01001. A repeated key is an error.
    So is a key on one side only, unless `unmatched="warn"`, which keeps every area, with missing
    values where the table has no row, and lists the keys.

    >>> import arealtools as at
    >>> states = at.datasets.sat1999().loc[["Iowa", "Ohio"]]
    >>> table = pd.DataFrame({"NAME": ["OHIO", "Iowa "], "admitted": [1803, 1846]})
    >>> join(states, table, on="NAME")["admitted"].to_dict()
    {'Iowa': 1846, 'Ohio': 1803}
    """
    check_option("unmatched", unmatched, ["raise", "warn"])
    table = table.to_frame() if isinstance(table, pd.Series) else table
    if not isinstance(areas, pd.DataFrame) or not isinstance(table, pd.DataFrame):
        raise ValueError(
            f"Expected a map and a table but got {type(areas).__name__} and "
            f"{type(table).__name__}. Read them with at.read_areas and at.read_table."
        )
    if hasattr(table, "active_geometry_name"):
        if not hasattr(areas, "active_geometry_name"):
            raise ValueError("The map comes first. Write at.join(areas, table, on=...).")
        table = pd.DataFrame(table.drop(columns=table.active_geometry_name))
    table = _with_index_as_column(table)
    key = _column(table, table_on or on, "table")
    named = _with_index_as_column(pd.DataFrame(areas))
    ours, theirs = _keys(named[_column(named, on, "map")]), _keys(table[key])

    rows = _match(ours, theirs)
    repeats, strays = _repeats(ours, theirs), _strays(ours, theirs, rows)
    if repeats or -1 in rows:
        strays += _better_pair(named, table, 0 if repeats else len(rows) - rows.count(-1))
    if repeats or (strays and (unmatched == "raise" or max(rows, default=-1) < 0)):
        remedy = "Correct the keys, or join on a code."
        if repeats:
            remedy = "Each area needs one key and one row: join on a code, or select or sum rows."
        elif max(rows, default=-1) >= 0:
            remedy += ' To keep every area and leave out the other rows, pass unmatched="warn".'
        raise ValueError("\n".join([f"Cannot join on {on!r}.", *repeats, *strays, remedy]))
    if strays:
        warn("\n".join([f"The join on {on!r} is incomplete.", *strays]))
    added = table.drop(columns=key).reset_index(drop=True).reindex(rows).set_axis(areas.index)
    return _combined(areas, named, added)


def _with_index_as_column(frame: pd.DataFrame) -> pd.DataFrame:
    names = [name for name in frame.index.names if name is not None and name not in frame.columns]
    return frame.reset_index(names) if names else frame


def _column(frame: pd.DataFrame, name: str, side: str) -> Any:
    found = [c for c in frame.columns if c == name]
    found = found or [c for c in frame.columns if _loose(str(c)) == _loose(str(name))]
    if len(found) != 1:
        raise ValueError(
            f"The {side} has no single column {name!r}; it has {listing(frame.columns, 20)}. "
            "Pass on= the map's key and, if the table calls it something else, table_on=."
        )
    return found[0]


def _keys(column: pd.Series) -> Keys:
    pairs = zip(as_text(column), column.isna(), strict=True)
    return [None if absent or not key.strip() else key for key, absent in pairs]


def _loose(key: str) -> str:
    """A key without what typing and spreadsheets change: case, spaces, curls, leading zeros."""
    key = unicodedata.normalize("NFKC", key).casefold().translate(str.maketrans("‘’–—", "''--"))
    key = "".join(key.split())
    code = re.fullmatch(r"0*(\d+)(\.0+)?", key)
    return code[1] if code else key


def _geoid(key: str) -> str:
    found = _GEO_ID.fullmatch(key.strip())
    return (found[2] or "US") if found else key


def _plain(key: str) -> str:
    return _loose(_geoid(key))


def _match(ours: Keys, theirs: Keys) -> list[int]:
    """For each area, the position of its row in the table, or -1."""
    exact = {key: k for k, key in enumerate(theirs) if key}
    mine = set(filter(None, ours))
    found = {key: exact[key] for key in mine if key in exact}
    for form in (_geoid, _plain):
        on_map, in_table = Counter(map(form, mine)), Counter(map(form, exact))
        other = {form(key): key for key in exact}
        for key in mine - found.keys():
            if on_map[short := form(key)] == in_table[short] == 1:
                # A county and a ZIP code area can have the same digits.
                levels = {m[1] for m in map(_GEO_ID.match, [key, other[short]]) if m}
                found[key] = exact[other[short]] if len(levels) < 2 else -1
    return [found.get(key or "", -1) for key in ours]


def _better_pair(areas: pd.DataFrame, table: pd.DataFrame, matched: int) -> list[str]:
    """A line that names the two columns that match the most areas, if that is more than now."""

    def candidates(frame: pd.DataFrame) -> dict[Any, set[str]]:
        usable = [(n, c.dropna()) for n, c in frame.items() if c.dtype.name != "geometry"]
        texts = [(n, as_text(c)) for n, c in usable if c.dtype.kind != "f" or not (c % 1).any()]
        return {name: set(map(_plain, keys)) for name, keys in texts if keys.is_unique}

    ours, theirs = candidates(areas), candidates(table)
    common = {(a, b): len(ours[a] & theirs[b]) for a in ours for b in theirs}
    for (on, table_on), _ in Counter(common).most_common(1):
        rows = _match(_keys(areas[on]), _keys(table[table_on]))
        count = len(rows) - rows.count(-1)
        if count > max(matched, min(len(areas), len(table)) / 2):
            return [f"  on={on!r}, table_on={table_on!r} would match {counted(count, 'area')}."]
    return []


def _repeats(ours: Keys, theirs: Keys) -> list[str]:
    lines = []
    for side, keys in [("on the map", ours), ("in the table", theirs)]:
        if found := [key for key, count in Counter(keys).items() if key and count > 1]:
            lines.append("  " + tally(found, "key", f"repeated {side}", 10))
    return lines


def _strays(ours: Keys, theirs: Keys, rows: list[int]) -> list[str]:
    used = {theirs[k] for k in rows if k >= 0}
    bare = [key for key, k in zip(ours, rows, strict=True) if k < 0 and key]
    spare = [key for key in dict.fromkeys(theirs) if key and key not in used]
    lines = [
        "  " + tally(keys, "key", f"only {side}", 10)
        for side, keys in [("on the map", bare), ("in the table", spare)]
        if keys
    ]
    for side, noun, every in [("on the map", "area", ours), ("in the table", "row", theirs)]:
        if blank := [k for k, key in enumerate(every) if key is None]:
            lines.append(f"  {counted(len(blank), noun)} {side} with no key, at {listing(blank)}")
    # Codes that look alike are different places, so only names get a suggestion.
    for key in (key for key in bare[:3] if not key.isdigit()):
        for close in difflib.get_close_matches(key, spare[:5000], n=1, cutoff=0.7):
            lines.append(f"  Is {close!r} meant to be {key!r}?")
    return lines


def _combined(areas: GeoDataFrame, named: pd.DataFrame, added: pd.DataFrame) -> GeoDataFrame:
    """Add the columns, under names that a GeoPackage, which ignores case, can tell apart."""
    taken = {str(name).lower() for name in named.columns}
    columns, renamed = {}, []
    for label, values in added.items():
        if label in named.columns and _keys(named[label]) == _keys(values):
            continue
        name = str(label)
        while name.lower() in taken:
            name += "_table"
        if name != str(label):
            renamed.append(name)
        taken.add(name.lower())
        columns[name] = values
    if renamed:
        warn(f"The map has columns of the same names, so the table's are now {listing(renamed)}.")
    result = pd.concat([areas, pd.DataFrame(columns, areas.index)], axis=1)
    shape = getattr(areas, "active_geometry_name", None)
    return result[sorted(result.columns, key=lambda name: name == shape)]
