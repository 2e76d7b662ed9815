"""Reading and writing weights files (appendix "Your own data")."""

import re
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from .._messages import check_option, listing, warn
from ..weights._internal import Weights, align, as_text, check_weights, positions, unique_ids
from ._bugs import is_bugs, read_bugs, write_bugs
from ._geoda import read_gal, read_gwt, read_kwt, write_gal, write_gwt
from ._graph_files import read_bayesx, read_inla, write_inla
from ._links import Links, numbered
from ._text import existing, first_bytes, read_text

_WRITERS: dict[str, Callable[..., str]] = {
    "gal": write_gal,
    "gwt": write_gwt,
    "bugs": write_bugs,
    "inla": write_inla,
}
_SUFFIXES = {".txt": "bugs", ".dat": "bugs", ".graph": "inla", ".adj": "inla"}
_SUFFIXES |= {f".{name}": name for name in ["gal", "gwt", "bugs"]}
_THROUGH_LIBPYSAL = (
    "Run pip install libpysal, import it, and use "
    'at.io.from_libpysal(libpysal.io.open({!r}, "r", "{}").read()).'
)


def read_weights(
    path: str | Path,
    *,
    ids: Iterable[Any] | None = None,
    binary: bool = False,
    encoding: str | None = None,
) -> Weights:
    """Read a GAL, GWT, KWT, WinBUGS, INLA or BayesX file, told by its ending or its contents.

    Ids stay text. `ids`, such as a map's index, lists all the areas in the order you want. It is
    matched to the file by label, and names the islands that other programs leave out of a GWT
    file. An INLA graph has no labels, so there `ids` names its first area, its second, and so on.
    GeoDa puts distances in a GWT file's third column: `binary=True` keeps just the links.

    >>> from arealtools.datasets._loaders import DATA
    >>> read_weights(DATA / "nc_sids" / "ncCC89.gal").islands
    ['37055', '37095']
    """
    path = existing(path)
    _refuse_binary(path)
    text = read_text(path, encoding)
    wanted = None if ids is None else unique_ids(ids)
    readers = _readers(path, text, None if wanted is None else as_text(wanted).tolist())
    found, w = _first_that_fits(path, text, readers, binary)
    if wanted is None:
        return w
    if len(wanted) != w.n:
        raise ValueError(
            f"{path.name} has {w.n:,} areas, but ids has {len(wanted):,}. Pass the id of every "
            "area, and choose among them afterward with w.subset."
        )
    if found.by_position:
        if set(as_text(wanted)) == set(w.ids) and not as_text(wanted).equals(w.ids):
            warn(
                f"The areas of {path.name} were named by ids= in turn, so its first is "
                f"{listing(wanted[:1])}. If ids holds the graph's own numbers, use "
                "at.read_weights(path).subset(ids)."
            )
        return Weights(w.matrix, wanted)
    order = positions(w.ids, wanted)
    return w._restyled(w.original.matrix[order][:, order], wanted)


def _refuse_binary(path: Path) -> None:
    start, suffix = first_bytes(path), path.suffix.lower()
    if suffix == ".swm" and b"\0" in start and b";" in start:
        way_out = _THROUGH_LIBPYSAL.format(str(path), "swm")
        raise ValueError(f"{path.name} is an ArcGIS weights matrix, which is not read. {way_out}")
    if suffix in (".stswm", ".spmat", ".dta") and b"\0" in start:
        raise ValueError(
            f"{path.name} is in one of Stata's binary formats. In Stata, write it as text with "
            f"spmatrix export. {_THROUGH_LIBPYSAL.format('weights.txt', 'stata_text')}"
        )


def _readers(path: Path, text: str, ids: list[str] | None) -> list[Any]:
    """The formats that the file may be in, likeliest first. Four begin with a count of areas."""
    gwt, suffix = partial(read_gwt, ids=ids), path.suffix.lower()
    if is_bugs(text):
        return [read_bugs]
    if named := {".gal": read_gal, ".gwt": gwt, ".kwt": partial(read_kwt, ids=ids)}.get(suffix):
        return [named]
    geoda = gwt if [len(words) for _, words in numbered(text[:10_000])[1:2]] == [3] else read_gal
    likeliest = {".graph": read_inla, ".adj": read_inla, ".gra": read_bayesx}.get(suffix, geoda)
    return list(dict.fromkeys([likeliest, geoda, read_inla, read_bayesx]))


def _first_that_fits(path: Path, text: str, readers: list, binary: bool) -> tuple[Links, Weights]:
    errors = []
    for reader in readers:
        try:
            return (found := reader(path, text)), found.weights(binary)
        except ValueError as error:
            errors.append(error)
    lines = [words for _, words in numbered(text)]
    plain = path.suffix.lower() in (".txt", "") and read_inla in readers
    if plain and lines[:1] == [[str(len(lines) - 1)]]:
        raise ValueError(
            f"{path.name} has a line for each area, as Stata exports weights; that format is not "
            f"read. {_THROUGH_LIBPYSAL.format(str(path), 'stata_text')} If it is not from Stata: "
            f"{errors[readers.index(read_inla)]}"
        )
    raise errors[0]


def write_weights(
    w: Weights, path: str | Path, *, format: str | None = None, key: pd.Series | str | None = None
) -> None:
    """Write a .gal, .gwt, WinBUGS (.bugs, .txt or .dat) or INLA (.graph or .adj) file.

    `format` overrides the ending. From the first three, `read_weights` restores the ids (as
    text), their order, the islands, every digit of the weights and their row standardization.
    GAL and INLA files cannot hold unequal weights, so those are refused.

    For a GAL or GWT file that is meant for GeoDa or R, pass `key`: a column of the map that holds
    codes with no spaces, or "rows" to number the areas from 1. Without it, a space in an id is
    written %20, and those programs cannot match the id to the map.
    """
    check_weights(w)
    path = Path(path).expanduser()
    format = format or _SUFFIXES.get(path.suffix.lower())
    if format is None:
        raise ValueError(
            f"The name {path.name!r} does not say which format to write. End it in .gal, .gwt, "
            '.bugs or .graph, or pass format="gal", "gwt", "bugs" or "inla".'
        )
    check_option("format", format, _WRITERS)
    if not path.parent.is_dir():
        raise ValueError(f"There is no folder {path.parent}. Create it first.")
    if key is not None and format not in ("gal", "gwt"):
        raise ValueError("WinBUGS and INLA files number the areas in their order. Leave key out.")
    if format in ("gal", "inla") and w.original.style != "binary":
        raise ValueError(
            f"{format.upper()} files list neighbors but have no place for unequal weights. "
            "Write a .gwt file, or keep only the links with at.Weights(w.matrix != 0, w.ids)."
        )
    # The text is complete before the file is opened, so a refusal leaves an old file intact.
    text = _WRITERS[format](w) if key is None else _WRITERS[format](*_keyed(w, key))
    path.write_bytes(text.encode())


def _keyed(w: Weights, key: pd.Series | str) -> tuple[Weights, str]:
    """The weights under the ids that another program will look for, and the header it needs."""
    if isinstance(key, pd.Series) and key.name is not None:
        ids = unique_ids(align(key, w.ids, "key")).rename(key.name)
        header = f"0 {w.n} map {key.name}"
    elif isinstance(key, str) and key == "rows":
        ids, header = pd.RangeIndex(1, w.n + 1), str(w.n)
    else:
        raise ValueError('key= is a named column of the map, such as areas["FIPS"], or "rows".')
    # R's read.table takes quotes and # as syntax.
    if odd := [word for word in as_text([*ids, ids.name]) if re.search(r"""[\s%#'"]""", word)]:
        raise ValueError(
            f"Other programs cannot read the spaces or signs in {listing(odd)}. Pass key= a column "
            'of codes, or key="rows".'
        )
    return w._restyled(w.original.matrix, ids), header
