"""Finding the header and the footnotes among a table's rows, and naming its columns."""

import re
import unicodedata
from collections import Counter
from itertools import chain, repeat
from pathlib import Path

import pandas as pd

from .._messages import counted, listing, tally, warn
from ._columns import is_missing, is_number
from ._flags import is_withheld
from ._rows import Row
from ._text import fault

_LABELED = re.compile(r"(data )?(sources?|(foot)?notes?)\s*:|©", re.I)
_SENTENCE = re.compile(r"\*+ ?\w+ \w|\S+ .* [a-z]{4,}\.$")
_DESCRIBED = {("GEO_ID", "Geography"), ("GEO_ID", "id"), ("GEO.id", "Id")}


def extent(row: Row) -> int:
    """The position of the last cell that holds anything."""
    return max(k for k, cell in enumerate(row.cells, 1) if cell)


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def from_header(path: Path, rows: list[Row], sep: str) -> list[Row]:
    """Pass over titles: the header is the first row that spans the table and mostly fills it."""
    margin = min(next(k for k, cell in enumerate(row.cells) if cell) for row in rows)
    counts = Counter(extent(row) for row in rows)
    # A lone cell may be a title or a note, so it counts for little.
    width = max(counts, key=lambda w: (counts[w] / (1 if w > margin + 1 else 20), w))
    used = len({k for row in rows for k, cell in enumerate(row.cells[:width]) if cell})

    def spans(row: Row) -> bool:
        named = _filled(row) + (not row.cells[margin])
        return extent(row) >= width and 2 * named > used and not row.cells[0].startswith("# ")

    first = next((k for k, row in enumerate(rows) if spans(row)), 0)
    if sep == " ":
        # The words of a title can outnumber the columns.
        first = next((k for k, row in enumerate(rows) if len(row.cells) == width), first)
    return _checked(path, rows[first - 1] if first else None, rows[first:], width, sep)


def _checked(path: Path, above: Row | None, rows: list[Row], width: int, sep: str) -> list[Row]:
    """The rows, if the first is credible as a header and the one `above` it as a title."""
    top, below = rows[0], [row.cells for row in rows[1:21] if len(row.cells) >= width]
    for k, cell in enumerate(top.cells[:width]):
        word = not is_number(cell) and not is_missing(cell)
        if word and below and all(is_number(cells[k]) for cells in below):
            return rows
    numbers = [cell for cell in top.cells if is_number(cell)]
    named = _filled(above) if above and above.line == top.line - 1 else 0
    if above and named == width - 1 and numbers and sep in (" ", "\t"):
        # R's write.table leaves the column of row names out of the header.
        return [Row(above.line, ["", *above.cells]), *rows]
    if above and named > width / 2:
        raise fault(
            path,
            above.line,
            f"found {counted(named, 'name')} for {counted(width, 'column')}. Quote any cell that "
            f"has the separator in it. If this line is a title, pass header={top.line}.",
        )
    if not all(re.fullmatch(r"(1[89]|20)\d\d", year) for year in numbers):
        raise fault(
            path,
            top.line,
            f"expected column names but found {listing(top.cells)}. Pass header= the line that "
            "has the names, or names= a list of them if the file has none.",
        )
    return rows


def check_first_row(path: Path, columns: dict[str, pd.Series], top: Row, first: Row) -> None:
    """Refuse a row of units or a second header, which would turn every number into text."""
    leading = [
        cell
        for cell, *below in (cells.iloc[:20] for cells in columns.values())
        if any(map(is_number, below)) and all(is_number(c) or is_withheld(c) for c in below)
    ]
    words = [cell for cell in leading if not is_withheld(cell)]
    if words and not any(re.search(r"^\W*\d", cell) for cell in words):
        raise fault(
            path,
            first.line,
            f"found {listing(words)} where the rows below have numbers. If these are units, "
            f"pass skip=[{first.line}]; if they are the column names, header={first.line}; "
            f"if they are data, header={top.line}.",
        )


def without_labels(path: Path, rows: list[Row]) -> list[Row]:
    """The Census Bureau puts a row of descriptions under its row of names."""
    if _DESCRIBED & set(zip(*(row.cells for row in rows[:2]), strict=False)):
        line = rows[1].line
        warn(
            f"{path.name}, line {line} describes the columns, and was left out. To name the "
            f"columns by it, pass header={line}."
        )
        return [rows[0], *rows[2:]]
    return rows


def without_notes(path: Path, rows: list[Row]) -> list[Row]:
    """Leave out footnotes, which begin after an empty line or with a sentence."""
    width, end = _filled(rows[0]), len(rows)

    def sparse(row: Row) -> bool:
        short = len(row.cells) < extent(rows[0])
        return short or _filled(row) <= min(2, width / 2) or bool(_LABELED.match(row.cells[0]))

    while end > 2 and width > 1 and sparse(rows[end - 1]):
        end -= 1
    column = [row.cells[0] for row in rows[1:end][-1000:]]
    numbers = any(column) and all(is_number(cell) or not cell for cell in column)
    longest = max(map(len, column), default=0)
    lone = max(k for k, row in enumerate(rows) if k < 2 or _filled(row) > 1) + 1
    for k in range(end, len(rows)):
        cell, *others = rows[k].cells
        # A whole row that holds a number is data, whatever its name.
        data = len(others) + 1 >= extent(rows[0]) and any(map(is_number, others))
        # A row that is cut short, or has only its name, still begins as the others do.
        sentence = cell.count(" ") > 1 if numbers else len(cell) > max(60, 2 * longest)
        apart = k >= lone and rows[k].line > rows[k - 1].line + 1
        if apart or _LABELED.match(cell) or (not data and (sentence or _SENTENCE.match(cell))):
            warn(
                f"{path.name}, line {rows[k].line}: left out {counted(len(rows) - k, 'line')} of "
                f"notes below the table, starting {''.join(rows[k].cells)[:40]!r}."
            )
            return rows[:k]
        longest = max(longest, len(cell))
    return rows


def column_names(path: Path, top: Row, above: Row | None) -> list[str]:
    """A name that repeats gets the heading over it, if there is a row of those, or a number."""

    def tidy(cell: str) -> str:
        return unicodedata.normalize("NFC", " ".join(cell.split()))

    given = [tidy(cell) or f"column_{k}" for k, cell in enumerate(top.cells, 1)]
    cells = above.cells if above and any(above.cells[1:]) else []
    counts = Counter(given)
    names: dict[str, None] = {}
    heading = ""
    for label, own, cell in zip(given, top.cells, chain(cells, repeat("")), strict=False):
        # A heading that spans several columns is stored in the first of them.
        heading = tidy(cell) or heading
        name = stem = f"{heading}: {label}" if heading and counts[label] > 1 else label
        if cell and not own and len(counts) < len(given):
            name = stem = heading  # It spans both rows.
        number = 1
        while name in names or (name != label and name in counts):
            name = f"{stem}_{(number := number + 1)}"
        names[name] = None
    if changed := [name for name in names if name not in counts]:
        warn(
            f"{path.name}, line {top.line} repeats some column names, so "
            f"{tally(changed, 'column', 'got new ones', 3)}."
        )
    return list(names)
