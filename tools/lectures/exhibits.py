"""What `@show` can take from the chapters."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import takewhile
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from arealtools import _cells as cells

from .. import prompts
from ..execute import BOOK, read
from ..numbering import syntax

_KINDS = "|".join(["figure", "table", "exercise", "equation", *syntax.RESULTS])
_REQUEST = re.compile(
    rf"(?:(?P<kind>(?i:{_KINDS})) |(?:equation )?\()(?P<number>{syntax.NUMBER})(?(kind)|\))"
    r"(?:\?(?P<state>\S+))?"
)


@dataclass(frozen=True)
class Exhibit:
    """`shown` goes on the screen, and `aside`, a caption or a solution, into the notes."""

    kind: str
    number: str
    shown: list[NotebookNode]
    aside: list[NotebookNode] = field(default_factory=list)
    state: str = ""

    @property
    def anchor(self) -> str:
        return syntax.anchor(self.kind, self.number)

    @property
    def prose(self) -> str:
        return "\n\n".join(cell.source for cell in self.shown if cell.cell_type == "markdown")

    @property
    def is_interactive(self) -> bool:
        outputs = (output for cell in self.shown for output in cell.get("outputs", []))
        texts = (output.get("data", {}).get("text/plain", "") for output in outputs)
        return any(text.startswith("<Interactive figure") for text in texts)


@cache
def notebook(name: str, folder: Path = BOOK) -> NotebookNode:
    return read(folder / f"{name}.ipynb")


def page_of(number: str) -> str:
    """The notebook that holds the thing with this number, or "" if there is none."""
    prefix = number.partition(".")[0]
    if prefix.isdigit():
        return next((path.stem for path in BOOK.glob(f"{int(prefix):02}-*.ipynb")), "")
    appendices = (path.stem for path in sorted(BOOK.glob("[a-z]*.ipynb")))
    holds = (p for p in appendices if any(e.number == number for e in exhibits(p).values()))
    return next(holds, "")


def _exercise(number: str, following: list[NotebookNode]) -> Exhibit:
    head, *rest = following
    own = takewhile(lambda cell: not re.match("#{2,3} ", cell.source), rest)
    statement = new_markdown_cell(re.sub(r"\A.*\n\n\*.*\*\s*", "", head.source))
    exhibit = Exhibit("exercise", number, [statement])
    for cell, fold in cells.with_folds({"cells": [c for c in own if not prompts.is_generated(c)]}):
        if not fold:
            exhibit.shown.append(cell)
        elif "exercises.check(" not in cell.source or "print(" in cell.source:
            exhibit.aside.append(cell)
    return exhibit


def _exhibits(page: list[NotebookNode]) -> Iterator[Exhibit]:
    for k, cell in enumerate(page):
        for kind, number, (place, _), _ in syntax.labels(cell.source):
            if cell.cell_type != "markdown":
                continue
            if kind == "equation":
                start, end = cell.source.rfind("$$", 0, place), cell.source.find("$$", place)
                yield Exhibit(kind, number, [new_markdown_cell(cell.source[start : end + 2])])
            elif kind == "exercise":
                yield _exercise(number, page[k:])
            elif kind not in ("figure", "table"):
                yield Exhibit(kind, number, [cell])
            elif page[k - 1].cell_type == "markdown":
                table = "\n".join(re.findall(r"(?m)^\|.*", page[k - 1].source))
                yield Exhibit(kind, number, [new_markdown_cell(table)], [cell])
            else:
                yield Exhibit(kind, number, [page[k - 1]], [cell])


@cache
def exhibits(name: str, folder: Path = BOOK) -> dict[str, Exhibit]:
    """The numbered things of a notebook, by anchor."""
    return {exhibit.anchor: exhibit for exhibit in _exhibits(notebook(name, folder).cells)}


def _code(words: str, name: str, folder: Path) -> Exhibit:
    found = [c for c in notebook(name, folder).cells if c.cell_type == "code" and words in c.source]
    if len(found) != 1:
        raise LookupError(f'{len(found)} code cells contain "{words}". Quote words of just one.')
    return Exhibit("code", "", found)


def find(request: str, name: str, folder: Path = BOOK) -> Exhibit:
    """What `@show request` means in the lecture `name`; LookupError if nothing."""
    if request.startswith("code "):
        return _code(request.removeprefix("code ").strip(), name, folder)
    if not (asked := _REQUEST.fullmatch(request)):
        raise LookupError(
            f'Cannot show "{request}". Ask for one thing, such as figure 6.1, table 6.1, '
            "lemma 6.2, (6.3), exercise 6.1 or code WORDS."
        )
    kind, number = (asked["kind"] or "equation").lower(), asked["number"]
    page = page_of(number)
    exhibit = exhibits(page, folder).get(syntax.anchor(kind, number)) if page else None
    if not exhibit:
        raise LookupError(f"There is no {kind} {number} in {folder.name}/{page or '*'}.ipynb.")
    if asked["state"] and not exhibit.is_interactive:
        raise LookupError(
            f"Only an interactive figure has a state, and {kind} {number} is not one."
        )
    return replace(exhibit, state=asked["state"] or "")
