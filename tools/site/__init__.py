"""A Sphinx extension that executes the notebooks and dresses them for the site.

The notebooks hold plain Markdown, so that they read well in JupyterLab. What the site adds goes in
at two points: `notebook` edits the cells before Sphinx reads them, and `blocks`, `code` and
`opening` edit the HTML that it writes.
"""

import os
from pathlib import Path
from typing import Any

import nbformat
from bs4 import BeautifulSoup
from sphinx.application import Sphinx

from .. import practice
from ..execute import EXECUTED, read, run_all
from . import blocks, code, formulas, opening
from .notebook import for_site


def _execute(app: Sphinx, env: Any, docnames: list[str]) -> None:
    if os.environ.get("BOOK_REUSE_OUTPUTS"):
        return
    paths = [Path(env.doc2path(name)) for name in docnames]
    # The last chapters are the slowest, so starting with them keeps every core busy to the end.
    paths = sorted((path for path in paths if path.suffix == ".ipynb"), reverse=True)
    run_all(paths)


def _substitute(app: Sphinx, docname: str, source: list[str]) -> None:
    path = Path(app.env.doc2path(docname))
    if path.suffix == ".ipynb":
        chapter = int(path.name[:2]) if path.name[0].isdigit() else None
        source[0] = nbformat.writes(for_site(read(EXECUTED / path.name), chapter))


def _dress(app: Sphinx, page: str, template: str, context: dict, doctree: Any) -> None:
    if doctree is None:
        return
    body = BeautifulSoup(context["body"], "html.parser")
    blocks.dress(body)
    for cell in body.select("div.cell"):
        code.dress(cell)
    # Last, since the reading time leaves out what is folded.
    opening.dress(body, page)
    context["body"] = str(body)


def _align_navigation(app: Sphinx, page: str, template: str, context: dict, doctree: Any) -> None:
    listing = context["generate_toctree_html"]
    context["generate_toctree_html"] = lambda *given, **options: opening.with_numbers_marked(
        str(listing(*given, **options))
    )


def _drop_thebe(app: Sphinx, page: str, template: str, context: dict, doctree: Any) -> None:
    """Jupyter Book always loads Thebe's scripts, twice over, which logs an error."""
    context["script_files"][:] = [
        script
        for script in context["script_files"]
        if "thebe" not in f"{script.filename} {script.attributes.get('body')}".lower()
    ]


def _guard_storage(app: Sphinx, page: str, template: str, context: dict, doctree: Any) -> None:
    """Only the meta tags come before the theme's first script."""
    context["metatags"] = f"{context.get('metatags', '')}<script>{practice.STORAGE_GUARD}</script>"


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("env-before-read-docs", _execute)
    app.connect("source-read", _substitute)
    app.connect("doctree-read", formulas.leave_math_alone)
    app.connect("doctree-read", formulas.keep_punctuation_with_math, priority=900)
    app.connect("html-page-context", _dress)
    app.connect("html-page-context", _align_navigation, priority=900)
    app.connect("html-page-context", _drop_thebe, priority=900)
    app.connect("html-page-context", _guard_storage)
    return {"parallel_read_safe": True}
