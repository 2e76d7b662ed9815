"""A Sphinx extension that links "(7.8)", "theorem 7.1" and "Wall (2004)" to what they name.

The notebooks keep these as plain text, because JupyterLab has no anchors to offer.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from .contents import prose
from .execute import BOOK
from .numbering.syntax import FOREIGN, labels, mentions

NOT_PROSE = (nodes.reference, nodes.literal, nodes.math, nodes.strong, nodes.raw)


def enclosing(text: nodes.Text) -> nodes.Element:
    """The block that holds a text, or the link, code or math that keeps it from being prose."""
    parent = text.parent
    while isinstance(parent, nodes.Inline) and not isinstance(parent, NOT_PROSE):
        parent = parent.parent
    return parent


def defined(text: str) -> list[str]:
    """The anchors of what a text numbers."""
    return [label.anchor for label in labels(text)]


def targets() -> dict[str, str]:
    """The page that holds each anchor."""
    return {name: path.stem for path in BOOK.glob("*.ipynb") for name in defined(prose(path))}


def _add_anchors(app: Sphinx, doctree: nodes.document) -> None:
    for block in doctree.findall(nodes.math_block):
        block["ids"] += defined(block.astext())
    for section in doctree.findall(nodes.section):
        section["ids"] += defined("### " + section[0].astext())
    for label in doctree.findall(nodes.strong):
        label.parent["ids"] += defined("**" + label.astext())


def _works(app: Sphinx) -> Iterator[tuple[re.Pattern[str], str]]:
    """For each entry of the bibliography, how prose cites it, and its address."""
    domain: Any = app.env.get_domain("cite")
    for citation in domain.citations:
        entry = citation.entry
        surname = str(entry.persons["author"][0].rich_last_names[-1])
        coauthors = r"(?:(?:,|\sand)\s[\w\s,-]{1,45}?)?" if entry.persons["author"][1:] else ""
        cited = rf"\b{re.escape(surname)}{coauthors},?\s\(?(?P<year>{entry.fields['year']})\b"
        yield re.compile(cited), f"bibliography.html#{citation.citation_id}"


def _link(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    page, works = Path(docname).name, list(_works(app))
    pages = app.config.book_targets
    for text in list(doctree.findall(nodes.Text)):
        parent = enclosing(text)
        # The package reference sets a docstring's equations, and their numbers, as plain text.
        display = page == "api" and parent.get("language") == "text"
        in_prose = isinstance(parent, nodes.paragraph | nodes.term)
        if not (in_prose or display) or isinstance(parent.parent, nodes.citation):
            continue
        links = {f.span("year"): url for cited, url in works for f in cited.finditer(text)}
        for mention in mentions(text, foreign=page in FOREIGN):
            if (name := mention.anchor) in pages:
                file = "" if pages[name] == page else f"{pages[name]}.html"
                links[mention.phrase] = f"{file}#{name}"
        pieces: list[nodes.Node] = []
        done = 0
        for (start, end), url in sorted(links.items()):
            link = nodes.reference("", text[start:end], refuri=url, internal=True)
            link["classes"].append("book-crosslink")
            pieces += [nodes.Text(text[done:start]), link]
            done = end
        if pieces:
            # Sphinx would highlight a block afresh, and lose the links, if it matched its source.
            parent.rawsource = ""
            text.parent.replace(text, [*pieces, nodes.Text(text[done:])])


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_config_value("book_targets", targets(), "html")
    app.connect("doctree-read", _add_anchors)
    app.connect("doctree-resolved", _link)
    return {"parallel_read_safe": True}
