"""A Sphinx extension for links to a figure's state, such as [...](#figure-10.4?rho=0.935).

The figures read these links themselves. Sphinx must pass them on, and tell each figure its number.
"""

import posixpath
import re
from urllib.parse import quote

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

_STATE = re.compile(r"figure-\w+\.\d+\?.*")
_HOST = ' class="areal-host '


def numbered(figure: str, number: str) -> str:
    """An interactive figure's HTML, with the number that links call it by."""
    return figure.replace(_HOST, f' data-figure="{number}"{_HOST}', 1)


def _number_figures(app: Sphinx, doctree: nodes.document) -> None:
    """A figure's number is in the caption that follows it."""
    figure = None
    for node in doctree.findall(lambda node: isinstance(node, nodes.raw | nodes.strong)):
        if isinstance(node, nodes.raw):
            text = node.astext()
            if _HOST in text and "<script" in text and "data-figure=" not in text.split(">")[0]:
                figure = node
        elif figure and (caption := re.match(r"Figure (\w+\.\d+)", node.astext())):
            figure[:] = [nodes.Text(numbered(figure.astext(), caption[1]))]
            figure = None


def _pass_links(app: Sphinx, doctree: nodes.document) -> None:
    for link in list(doctree.findall(addnodes.pending_xref)):
        page, fragment = "", link["reftarget"]
        if link.get("reftargetid"):
            folder = posixpath.dirname(app.env.docname)
            page, fragment = posixpath.relpath(fragment, folder) + ".html", link["reftargetid"]
        if _STATE.fullmatch(fragment):
            # MyST has decoded all but the characters that would change a link's meaning.
            address = f"{page}#{quote(fragment, safe='%?&=,;:+/')}"
            passed = nodes.reference("", "", *link[0].children, refuri=address, internal=True)
            passed["classes"].append("book-state-link")
            link.replace_self(passed)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", _number_figures)
    app.connect("doctree-read", _pass_links)
    return {"parallel_read_safe": True}
