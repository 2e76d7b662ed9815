"""What MathJax needs of the document tree."""

import re

from docutils import nodes
from sphinx.application import Sphinx


def leave_math_alone(app: Sphinx, doctree: nodes.document) -> None:
    """Sphinx puts an equation of several lines in a split environment, which forbids a tag."""
    for block in doctree.findall(nodes.math_block):
        block[:] = [nodes.Text(rf"\[{block.astext()}\]")]
        block["nowrap"] = True


def keep_punctuation_with_math(app: Sphinx, doctree: nodes.document) -> None:
    """A browser may break a line on either side of typeset math, and strand a comma."""
    for math in list(doctree.findall(nodes.math)):
        parent, span = math.parent, nodes.inline(classes=["book-nowrap"])
        place = parent.index(math)
        parent[place] = span
        span += math
        for k, touching in [(place - 1, r"(?s)(.*?)(\(+)"), (place + 1, r"(?s)(\S+)(.*)")]:
            text = parent[k] if 0 <= k < len(parent) else None
            if isinstance(text, nodes.Text) and (found := re.fullmatch(touching, text)):
                first, second = map(nodes.Text, found.groups())
                parent[k] = first if k < place else second
                span[:] = [second, *span] if k < place else [*span, first]
