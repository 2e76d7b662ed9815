"""Folds a code cell's imports and its checks against a package, and marks its printed warnings.

Folded lines stay in the cell, out of sight, so its copy button still gives the whole of it.
"""

import ast
import html
import re
from collections.abc import Iterable

from bs4 import Tag

from .markup import add_class, parse

_SETTING = re.compile(r"at\.plot\.use_style\(|plt\.rcParams|pd\.options|.* = \(at\.plot\.COLORS\[")
CHECK = re.compile(r"((?P<what>.+?),? )?same as (?P<peer>[^:]+): (?P<verdict>\S+)(?P<how> \(.+\))?")
# A warning is one line; an error runs to the end of the output.
_COMPLAINT = re.compile(r"^(?:(warning:)(.*)\n?|(\w*error:)((?s:.*)))", re.M | re.I)


def dress(cell: Tag) -> None:
    source = cell.select_one(":scope > .cell_input pre")
    try:
        tree = ast.parse(source.text if source else "")
    except SyntaxError:  # IPython's magics
        tree = ast.parse("")
    imports = _imports(tree)
    checks = _mark_checks(cell, source, tree)
    if source and imports:
        cell.insert(0, _fold("book-imports", "Imports", _listing(source, imports)))
    if source and imports | checks:
        _hide(cell, source, imports | checks)
    for output in cell.select(".cell_output .stream pre"):
        _rewrite(output, _COMPLAINT.sub(_complaint, "\n".join(_lines(output))))


def _lines(pre: Tag) -> list[str]:
    """The HTML of each line. Pygments closes its spans at the end of every one."""
    return pre.decode_contents().removeprefix("<span></span>").splitlines()


def _rewrite(pre: Tag, content: str) -> None:
    pre.replace_with(parse(f"<pre>{content}</pre>"))


def _rows(statements: Iterable[ast.stmt]) -> set[int]:
    return {k for each in statements for k in range(each.lineno - 1, each.end_lineno or 0)}


def _imports(tree: ast.Module) -> set[int]:
    """The rows of the imports and settings that open a cell, unless a fold would be as long."""
    rows = 0
    for statement in tree.body:
        imported = isinstance(statement, ast.Import | ast.ImportFrom)
        if not (imported or (rows and _SETTING.match(ast.unparse(statement)))):
            break
        rows = statement.end_lineno or 0
    return set(range(rows)) if rows > 1 else set()


def _checks(block: list[ast.stmt]) -> list[ast.stmt]:
    """Each print of a verdict, and before it the line that names the verdict, if there is one."""
    found: list[ast.stmt] = []
    for k, statement in enumerate(block):
        printing = re.fullmatch(r"print\(f?['\"].*same as .*?(\w*)(\}')?\)", ast.unparse(statement))
        if printing and k and ast.unparse(block[k - 1]).startswith(f"{printing[1]} = "):
            found.append(block[k - 1])
        if printing:
            found.append(statement)
        elif isinstance(statement, ast.For | ast.With):
            inner = _checks(statement.body)
            # A loop that does nothing else stays whole, since it could not run with no body.
            found += inner if len(inner) < len(statement.body) else []
    return found


def _mark_checks(cell: Tag, source: Tag | None, tree: ast.Module) -> set[int]:
    """If every check printed True, put one mark in place of them. Returns the rows to fold."""
    outputs = cell.select(".cell_output .stream pre")
    printed = [line for pre in outputs for line in pre.text.splitlines() if "same as " in line]
    passed = [c for c in map(CHECK.fullmatch, printed) if c and c["verdict"] == "True"]
    if not printed or len(passed) < len(printed):
        return set()
    rows = _rows(_checks(tree.body))
    peers = " and ".join(dict.fromkeys(c["peer"] + (c["how"] or "") for c in passed))
    subjects = ", ".join(c["what"] for c in passed if c["what"])
    label = f"Same as {peers}: {subjects}" if subjects else f"Same as {peers}"
    verdicts = html.escape("\n".join(printed))
    inside = (_listing(source, rows) if source and rows else "") + f"<samp>{verdicts}</samp>"
    mark = _fold("book-check", label, inside)
    # Nothing may come between a table or a figure and its caption.
    if captioned := cell.select_one(".cell_output:has(img, .text_html)"):
        captioned.insert_before(mark)
    else:
        cell.append(mark)
    for pre in outputs:
        if rest := [line for line in _lines(pre) if "same as " not in line]:
            _rewrite(pre, "\n".join(rest))
        elif stream := pre.find_parent(class_="stream"):
            stream.decompose()
    return rows


def _listing(source: Tag, rows: set[int]) -> str:
    lines = "\n".join(line for k, line in enumerate(_lines(source)) if k in rows)
    return f'<div class="highlight"><pre>{lines}</pre></div>'


def _fold(kind: str, label: str, inside: str) -> Tag:
    summary = f"<summary>{html.escape(label)}</summary>"
    return parse(f'<details class="book-aside {kind}">{summary}{inside}</details>')


def _hide(cell: Tag, source: Tag, rows: set[int]) -> None:
    lines = _lines(source)
    shown = [k for k, line in enumerate(lines) if line.strip() and k not in rows]
    if not shown:
        add_class(cell, "book-all-folded")
        return
    visible = set(range(shown[0], shown[-1] + 1)) - rows
    marked = [
        f"{line}\n" if k in visible else f'<span class="book-folded">{line}\n</span>'
        for k, line in enumerate(lines)
    ]
    _rewrite(source, "".join(marked))


def _complaint(found: re.Match[str]) -> str:
    label, text = found[1] or found[3], found[2] or found[4] or ""
    return f'<span class="book-warning"><b class="book-label">{label}</b>{text}</span>'
