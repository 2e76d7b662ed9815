"""Markdown and notebook outputs as HTML for a slide."""

import re
from html import escape
from typing import Any

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbformat import NotebookNode

from .exhibits import page_of


def _math(tex: str, options: dict[str, Any]) -> str:
    return (r"\[%s\]" if options["display_mode"] else r"\(%s\)") % escape(tex)


# With HTML off, whatever looks like a tag is shown as it was typed.
_MARKDOWN = MarkdownIt("commonmark", {"html": False, "typographer": True})
_MARKDOWN.enable(["table", "smartquotes"])
_MARKDOWN.use(dollarmath_plugin, renderer=_math, double_inline=True, allow_labels=False)


def _link(found: re.Match[str]) -> str:
    """Links lead to the site, in a tab of their own, so that the deck keeps its place."""
    address = re.sub(r"^([\w-]+)\.(?:ipynb|md)", r"../book/\1.html", found[1])
    if figure := re.match(r"#figure-(\w+\.\d+)", address):
        address = f"../book/{page_of(figure[1])}.html{address}"
    return f'<a target="_blank" href="{address}"'


def _finish(page: str) -> str:
    # Keep punctuation on the line of the math that it touches.
    math = r'\(*<span class="math inline">[^<]*</span>[.,;:?)]+'
    page = re.sub(math, r'<span class="nowrap">\g<0></span>', page)
    return re.sub(r'<a href="([^"]*)"', _link, page)


def steering(page: str, number: str) -> str:
    """Links to a state of this figure set the copy on the slide, and not the one on the site."""
    link = rf'target="_blank" href="[^"#]*(#figure-{re.escape(number)}\?)'
    return re.sub(link, r'href="\1', page)


def prose(source: str) -> str:
    source = re.sub(r"</?details>|<summary>.*?</summary>", "", source)
    # A display on lines of its own is a block, even with no blank line around it.
    source = re.sub(r"(?ms)^\$\$(?:(?!\$\$).)*\$\$$", "\n\\g<0>\n", source)
    return _finish(_MARKDOWN.render(source))


def inline(source: str) -> str:
    return _finish(_MARKDOWN.renderInline(source))


def output(shown: NotebookNode, alt: str = "") -> str:
    data = shown.get("data", {})
    if "text/html" in data:
        return re.sub(r"(?s)<style scoped>.*?</style>", "", data["text/html"])
    if "image/png" in data:
        return f'<img alt="{escape(alt)}" src="data:image/png;base64,{data["image/png"]}">'
    return f"<pre>{escape((shown.get('text') or data['text/plain']).rstrip())}</pre>"


def code(cell: NotebookNode) -> str:
    return f'<pre class="code">{escape(cell.source)}</pre>'
