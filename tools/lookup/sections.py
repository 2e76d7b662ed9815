"""A built page cut into the sections that search ranks."""

import re
from typing import TypedDict

from bs4 import Tag

# Each of these is found by itself: a section, an entry of the package reference, and a work.
_UNITS = "section[id], dl.py, div.citation"


class Section(TypedDict):
    url: str
    page: str
    title: str
    text: str
    code: str


def plain(tag: Tag) -> str:
    """The words of an element, with inline math left as TeX."""
    return re.sub(r"\s+", " ", tag.get_text()).strip()


def _heading(unit: Tag) -> tuple[str, str]:
    """A unit's anchor and title."""
    if unit.name == "dl":
        name = str(unit.select("dt")[0].get("id", ""))
        return name, name
    title = unit.select_one("h1, h2, h3, h4, h5")
    if title is None:
        return str(unit["id"]), ".".join(plain(unit.select("p")[0]).split(".")[:2])
    return ("" if title.name == "h1" else str(unit["id"])), plain(title.extract())


def split(page: str, article: Tag) -> list[Section]:
    """This empties the article. Solutions are left out, so that no excerpt gives one away."""
    name = plain(article.select("h1")[0])
    for unread in article.select("div.math, .cell_output, .tag_hide-input, section .book-fold"):
        unread.extract()
    found: list[Section] = []
    # Inner units go first, and take their words with them.
    for unit in reversed(article.select(_UNITS)):
        anchor, title = _heading(unit.extract())
        code = " ".join(plain(block.extract()) for block in unit.select("pre, dt.sig"))
        url = f"{page}#{anchor}".rstrip("#")
        found.append({"url": url, "page": name, "title": title, "text": plain(unit), "code": code})
    return [section for section in reversed(found) if section["title"]]
