"""The glossary's terms: their anchors, their links in the prose, and their names for search."""

import re
from functools import cache
from typing import TypedDict

from bs4 import Tag
from docutils import nodes
from sphinx.application import Sphinx

from ..crosslinks import enclosing
from ..execute import ROOT
from .sections import plain

PAGE = "book/glossary"
# The prose also uses these words in other senses, where the definition would mislead.
EVERYDAY = {
    *("Bias", "Bridge", "Component", "Degree", "Feedback", "Filtering", "Identified", "Join"),
    *("Match", "Mixing", "Offset", "Panel", "Patch", "Path", "Potential", "Range", "Reversal"),
    *("Shock", "Stable", "Trace", "Walk"),
    *("Critical value", "Trend and signal", "Export and import weights"),
}


class Term(TypedDict):
    names: list[str]
    url: str
    definition: str


def names(heading: str) -> list[str]:
    """What a heading calls its term: "Intrinsic CAR (ICAR)" has two names, as has "A and B"."""
    name, _, short = heading.rstrip(".)").partition(" (")
    found = [name, *re.split(" and |, ", name), *re.findall(r"^([A-Z]+) model$", name), short]
    return list(dict.fromkeys(filter(None, found)))


def anchor(heading: str) -> str:
    return "term-" + nodes.make_id(re.sub("['’]", "", names(heading)[0]))


def headings() -> list[str]:
    return re.findall(r"(?m)^\*\*(.+?)\.\*\*", (ROOT / f"{PAGE}.md").read_text(encoding="utf-8"))


def add_anchors(app: Sphinx, doctree: nodes.document) -> None:
    if app.env.docname == PAGE:
        for heading in doctree.findall(nodes.strong):
            heading.parent["ids"].append(anchor(heading.astext()))


def search_terms(article: Tag) -> list[Term]:
    """Each entry, under its names and those that it sets in italics, with its first link."""
    terms: list[Term] = []
    for entry in article.select("p[id^=term-]"):
        called = [name for tag in entry.select("strong, em") for name in names(plain(tag))]
        (link, *_) = entry.select("a:not(.book-crosslink)")
        terms.append({"names": called, "url": f"book/{link['href']}", "definition": plain(entry)})
    return terms


@cache
def _spellings() -> tuple[re.Pattern[str], dict[str, str]]:
    """A pattern for every way that the prose writes a term, and the anchor of each."""
    anchors: dict[str, str] = {}
    for heading in sorted(set(headings()) - EVERYDAY):
        for name in names(heading.replace("'", "’")):
            initials = [name[0]] if name[1].isupper() else [name[0].upper(), name[0].lower()]
            anchors |= {initial + name[1:]: anchor(heading) for initial in initials}
    # The letter of "Moran's I" is math, and so comes in the next node.
    lettered = "|".join(re.escape(name[:-1]) for name in anchors if re.search("’s [A-Z]$", name))
    longest_first = "|".join(map(re.escape, sorted(anchors, key=len, reverse=True)))
    pattern = rf"(?<![\w-])(?:(?P<name>{longest_first})s?(?![\w’-])|(?P<owner>{lettered})$)"
    return re.compile(pattern), anchors


def _link(text: nodes.Text, seen: set[str]) -> None:
    pattern, anchors = _spellings()
    parent, pieces, done = text.parent, list[nodes.Node](), 0
    for found in pattern.finditer(text):
        after = parent[parent.index(text) + 1 :][:1] if found["owner"] else []
        letter = [math for node in after for math in node.findall(nodes.math)]
        name = anchors.get(found["name"] or found[0] + "".join(map(nodes.math.astext, letter)))
        in_a_name = found[0].istitle() and re.search(r"[A-Z]\w+ $", text[: found.start()])
        if not name or name in seen or in_a_name:
            continue
        seen.add(name)
        # Italics mark the place that defines it.
        if not isinstance(parent, nodes.emphasis):
            link = nodes.reference("", found[0], refuri=f"glossary.html#{name}", internal=True)
            link["classes"].append("book-term")
            for math in letter:
                math.parent.remove(math)
                link += math
            pieces += [nodes.Text(text[done : found.start()]), link]
            done = found.end()
    if pieces:
        parent.replace(text, [*pieces, nodes.Text(text[done:])])


def link_terms(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Link a term where each main section of a notebook first uses it."""
    if not str(app.env.doc2path(docname)).endswith(".ipynb"):
        return
    seen: set[str] = set()
    for node in list(doctree.findall()):
        if isinstance(node, nodes.section) and node.parent.parent is doctree:
            seen = set()
        elif isinstance(node, nodes.Text) and isinstance(enclosing(node), nodes.paragraph):
            _link(node, seen)
