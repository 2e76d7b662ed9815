"""What a link to an equation, result, figure, exercise, term or work shows in place."""

import re
from copy import copy

from bs4 import Tag

from ..numbering.syntax import RESULTS

_KINDS = "|".join(["equation", "figure", "table", "exercise", *map(str.lower, RESULTS)])
_TARGET = re.compile(rf"(?:{_KINDS})-\w+-\d+$|term-")


def _parts(target: Tag) -> list[Tag]:
    kind = str(target["id"]).partition("-")[0]
    if kind in ("figure", "table"):
        cell = target.find_previous(class_="cell")
        shown = cell.select(".cell_output :is(img, table)") if cell else []
        return [*shown[:1], target]
    if kind == "exercise":
        section = target.find_parent("section") if target.name != "section" else target
        statement = section.select("h3, p, div.math") if section else []
        return [part for part in statement if not part.find_parent(["details", "li"])][:4]
    if kind.title() in RESULTS:
        return (target.find_parent(class_="book-result") or target).find_all(recursive=False)
    return [target]


def _detached(part: Tag) -> str:
    """A copy that can stand on another page: it has no ids, links or headings."""
    part = copy(part)
    for tag in [part, *part.find_all()]:
        tag.attrs.pop("id", None)
        if tag.name == "a":
            tag.name, tag.attrs = "span", {}
        elif tag.name == "h3":
            tag.name = "strong"
    return str(part)


def cards(page: str, article: Tag) -> dict[str, str]:
    """The HTML to show for each address on this page."""
    found = {tag["id"]: _parts(tag) for tag in article.find_all(id=_TARGET)}
    found |= {work["id"]: work.find_all("p") for work in article.select("div.citation")}
    return {f"{page}#{name}": "".join(map(_detached, parts)) for name, parts in found.items()}
