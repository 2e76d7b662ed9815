"""Matching users' values to areas by label."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._linalg import Array
from .._messages import counted, listing, refuse_values, tally


def as_text(ids: Iterable[Any]) -> pd.Index:
    """The form in which ids are compared, so that "7", 7 and 7.0 are one area."""

    def text(label: Any) -> str:
        if isinstance(label, tuple):
            return str(tuple(map(text, label)))
        return str(int(label) if isinstance(label, float) and label.is_integer() else label)

    return pd.Index([text(label) for label in ids], dtype=object)


def unique_ids(ids: Iterable[Any]) -> pd.Index:
    """The ids as an Index, refusing missing and repeated ones."""
    index = ids.copy() if isinstance(ids, pd.Index) else pd.Index(list(ids))
    if not isinstance(index, pd.MultiIndex) and index.hasnans:
        raise ValueError(
            f"The id is missing for {counted(int(index.isna().sum()), 'area')}, at position "
            f"{listing(np.flatnonzero(index.isna()))}. Give every area an id."
        )
    repeated = (as_text(index) if index.dtype == object else index).duplicated()
    if repeated.any():
        names = tally(index[repeated].unique(), "id", "occurred more than once")
        raise ValueError(
            f"Ids must be unique, but {names}. Index the areas by a unique code, or merge the "
            "repeated rows."
        )
    return index


def positions(ids: pd.Index, labels: Iterable[Any]) -> NDArray[np.intp]:
    """Where each label stands among the ids."""
    wanted = list(labels)
    found = as_text(ids).get_indexer(as_text(wanted))
    if (found < 0).any():
        unknown = dict.fromkeys(wanted[k] for k in np.flatnonzero(found < 0))
        fault = tally(unknown, "id", "matched no area")
        raise ValueError(f"{fault}. Use ids such as {listing(ids[:3])}.")
    return found


def check_pair(pair: Any) -> None:
    """Refuse anything but two ids."""
    if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) != 2:
        raise ValueError(f"{pair!r} is not a pair. Pass two ids, as in ('Maine', 'Vermont').")


def ordering(ids: pd.Index, order: Iterable[Any]) -> NDArray[np.intp]:
    """The positions of `order`, which must list every area once."""
    found = positions(ids, order)
    wrong = np.bincount(found, minlength=len(ids)) != 1
    refuse_values(ids[wrong], "The order omits or repeats", "List every area once.")
    return found


def align(data: Any, ids: pd.Index, name: str = "y", owner: str = "the weights") -> Any:
    """The rows of a Series or DataFrame in the order of the ids, which are those of `owner`."""
    if data.index.equals(ids):
        return data
    theirs, ours = as_text(unique_ids(data.index)), as_text(ids)
    found = theirs.get_indexer(ours)
    absent, extra = ids[found < 0], data.index[~theirs.isin(ours)]
    if len(absent) or len(extra):
        sides = [
            f"{counted(len(side), 'id')} only in {where} ({listing(side)})"
            for side, where in [(absent, owner), (extra, name)]
            if len(side)
        ]
        other = ", or build the weights on just the areas that have data" * (owner == "the weights")
        raise ValueError(
            f"The labels of {name} do not match the areas: {'; '.join(sides)}. Index both by "
            f"the same column (codes with leading zeros must be read as text){other}."
        )
    return data.iloc[found].set_axis(ids)


def column_of(table: Any, ids: pd.Index, option: Any, name: str) -> Any:
    """An option that names a column of the table, whose rows have these ids, or holds values.

    Labeled values are put in the order of the rows, and bare ones are left as they are.
    """
    if isinstance(option, str):
        if option not in (columns := getattr(table, "columns", [])):
            raise ValueError(
                f"{name} names {option!r}, which the data lack. "
                f"Use one of the columns {listing(columns, 20)}."
            )
        return table[option]
    option = pd.Series(option) if isinstance(option, dict) else option
    return align(option, ids, name, "the data") if isinstance(option, pd.Series) else option


def as_values(y: Any, ids: pd.Index, name: str = "y", *, columns: bool = False) -> Array:
    """One finite number per area (or a row of them, with `columns`), in the order of the ids.

    Labeled input is aligned by label; only a bare array goes by position.
    """
    if isinstance(y, dict):
        y = pd.Series(y)
    labeled = isinstance(y, pd.Series | pd.DataFrame)
    y = align(y, ids, name) if labeled else y
    try:
        values = as_floats(y)
    except (TypeError, ValueError) as error:
        raise ValueError(
            f"{name} must hold numbers ({error}). Convert it with pandas.to_numeric."
        ) from None
    if values.ndim not in ((1, 2) if columns else (1,)) or len(values) != len(ids):
        raise ValueError(
            f"{name} has shape {values.shape}, but there are {len(ids):,} areas. "
            "Pass one value per area."
        )
    bad = ~np.isfinite(values).reshape(len(ids), -1).all(axis=1)
    if bad.any():
        raise ValueError(
            f"{name} is missing or infinite in {tally(ids[bad])}. Fill those values, or drop the "
            "areas from the data and, with w.subset(ids), from the weights."
        )
    return values


def as_floats(y: Any) -> Array:
    """Floats, with NaN for a gap. A plain cast would unmask, and would turn dates into numbers."""
    types = y.dtypes if isinstance(y, pd.DataFrame) else [getattr(y, "dtype", None)]
    for dtype in types:
        if getattr(dtype, "kind", None) in ("c", "m", "M"):
            raise TypeError(f"found {dtype}, which is not a real number")
    if isinstance(y, pd.Series | pd.DataFrame):
        return y.to_numpy(float, na_value=np.nan)
    if isinstance(y, np.ma.MaskedArray):
        return np.ma.filled(y.astype(float), np.nan)
    return np.asarray(y, dtype=float)
