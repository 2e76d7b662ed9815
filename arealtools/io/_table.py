"""Reading a table as people really save it (appendix "Your own data")."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from pathlib import Path

import pandas as pd

from .._messages import check_option, counted, listing
from ._columns import number, typed
from ._header import check_first_row, extent, from_header
from ._rows import Row, split_sheet, split_text
from ._text import existing, fault, read_bytes, read_text, warn


def read_table(
    path: str | Path,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    sep: str | None = None,
    decimal: str | None = None,
    header: int | None = None,
    names: Sequence[str] | None = None,
    skip: Collection[int] = (),
    text: Collection[str] = (),
    missing: Collection[str] = (),
) -> pd.DataFrame:
    """Read a CSV, TSV, blank-separated or .xlsx table. Codes with leading zeros stay text.

    The encoding, separator, decimal mark and header line are worked out from the file; where
    it is ambiguous, the message names the option that settles it. `header` and `skip` take line
    numbers, counted from 1. `names` labels a table that has no header, `text` lists columns to
    leave as text, and `missing` lists further ways of writing "no value", such as "-999".

    >>> from arealtools.datasets._loaders import DATA
    >>> read_table(DATA / "sat1999" / "sat1999.csv")["STATE_FIPS"].head(2).tolist()
    ['01', '02']
    """
    path = existing(path)
    check_option("decimal", decimal, [None, ".", ","])
    rows, sep = _rows(path, sheet, encoding, sep)
    skipped = set(_several(skip))
    # A row of dashes is a rule, not data.
    rows = [row for row in rows if row.line not in skipped and "".join(row.cells).strip("-–—=")]
    if header is not None:
        rows = [row for row in rows if row.line >= header]
        if not rows or rows[0].line != header:
            raise fault(path, header, "there is no header here. Lines are counted from 1.")
    elif names is None and rows:
        rows = from_header(path, rows, sep)
    if names is not None:
        rows = [Row(0, [str(name) for name in names]), *rows[header is not None :]]
    if len(rows) < 2:
        raise ValueError(f"{path.name} has no rows of data. Export it again.")
    top, *body = _without_notes(path, rows)
    columns = _columns(path, top, body, sep)

    text, blank = _several(text), set(map(str, _several(missing)))
    if unknown := [name for name in text if name not in columns]:
        raise ValueError(
            f"{path.name} has no column {listing(unknown)}. Use {listing(columns, 30)}."
        )
    columns = {name: ["" if c in blank else c for c in cells] for name, cells in columns.items()}
    if header is None and names is None:
        check_first_row(path, columns, top, body[0])
    if any(re.fullmatch(r"(grand |sub)?totals?:?|sum", c, re.I) for c in body[-1].cells):
        line = body[-1].line
        warn(f"{path.name}, line {line} looks like a total. To leave it out, pass skip=[{line}].")
    table = typed(path, columns, [row.line for row in body], sep, decimal, text)
    # A column of decimals writes -999 as -999.00, so a plain number is matched by value too.
    values = [number(mark, ".") for mark in blank if str(number(mark, ".")) == mark]
    return table.mask(table.isin(values)) if values else table


def _several(option: Collection) -> list:
    return [option] if isinstance(option, str | int | float) else list(option)


def _rows(
    path: Path, sheet: str | None, encoding: str | None, sep: str | None
) -> tuple[list[Row], str]:
    start = read_bytes(path)[:4]
    if start == b"PK\x03\x04":
        return split_sheet(path, sheet), ""
    if start == b"\xd0\xcf\x11\xe0":
        raise ValueError(f"{path.name} is an old or locked Excel file. Save it as .xlsx or CSV.")
    content = read_text(path, encoding)
    if re.match(r'\s*(<[!?]|<html|<table|\[?\s*\{\s*")', content, re.I):
        raise ValueError(f"{path.name} holds HTML, XML or JSON, not a table. Export it as CSV.")
    return split_text(path, content, sep)


def _without_notes(path: Path, rows: list[Row]) -> list[Row]:
    """Leave out footnotes: lone cells at the end, set off from the table by an empty line."""
    end = len(rows)
    while end > 2 and sum(map(bool, rows[end - 1].cells)) == 1 < sum(map(bool, rows[0].cells)):
        end -= 1
    for k in range(end, len(rows)):
        if rows[k].line > rows[k - 1].line + 1:
            warn(
                f"{path.name}, line {rows[k].line}: left out {counted(len(rows) - k, 'line')} of "
                f"notes below the table, starting {''.join(rows[k].cells)[:40]!r}."
            )
            return rows[:k]
    return rows


def _columns(path: Path, top: Row, body: list[Row], sep: str) -> dict[str, list[str]]:
    width = len(top.cells)
    for row in body:
        if not extent(top) <= len(row.cells) or extent(row) > width:
            short = len(row.cells) < width
            cause = "It may be cut short" if short else f"Text that has {sep!r} in it needs quotes"
            raise fault(
                path,
                row.line,
                f"found {counted(len(row.cells), 'cell')} ({listing(row.cells)}) for "
                f"{counted(width, 'column')}. {cause}. Correct it, or pass skip=[{row.line}].",
            )
    columns: dict[str, list[str]] = {}
    for k, label in enumerate(top.cells):
        cells = [row.cells[k] if k < len(row.cells) else "" for row in body]
        name = unicodedata.normalize("NFC", " ".join(label.split())) or f"column_{k + 1}"
        if name in columns:
            raise fault(
                path,
                top.line,
                f"two columns are named {name!r}. Rename one, or pass header= the right line.",
            )
        if label or any(cells):
            columns[name] = cells
    return columns
