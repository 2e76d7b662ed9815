"""A Sphinx extension for looking things up: search, and previews of references and terms.

Both read the built pages, and write their data as scripts, which a page can load from disk.
"""

import json
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup
from sphinx.application import Sphinx

from . import glossary, previews, sections

HERE = Path(__file__).parent


def _configure(app: Sphinx, config: Any) -> None:
    config.html_static_path.append(str(HERE / "static"))
    config.templates_path.append(str(HERE / "templates"))
    config.html_additional_pages["search"] = "find.html"


def _replace_stock_search(app: Sphinx) -> None:
    """Sphinx's search ranks whole pages, drops "Ising" as a form of "is", and fails on "I"."""
    app.builder.search = False  # type: ignore[attr-defined]


def _write_data(app: Sphinx, error: Exception | None) -> None:
    if error:
        return
    site = Path(app.outdir)
    cards: dict[str, str] = {}
    found: list[sections.Section] = []
    terms = []
    for name in sorted(app.env.found_docs):
        page = f"{name}.html"
        soup = BeautifulSoup((site / page).read_text(encoding="utf-8"), "html.parser")
        article = soup.select_one("article.bd-article")
        assert article, page
        for unread in article.select("script, style, noscript, .headerlink, .toctree-wrapper"):
            unread.decompose()
        cards |= previews.cards(page, article)
        if name == glossary.PAGE:
            terms = glossary.search_terms(article)
        else:
            found += sections.split(page, article)
    for name, data in [("previews", cards), ("search", {"sections": found, "terms": terms})]:
        script = f"globalThis.{name}Data = {json.dumps(data, separators=(',', ':'))};\n"
        (site / "_static" / f"{name}-data.js").write_text(script, encoding="utf-8")
    # The theme asks for Sphinx's index on every page.
    for name in ["searchindex.js", "_static/language_data.js"]:
        (site / name).write_text("", encoding="utf-8")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", _configure)
    app.connect("builder-inited", _replace_stock_search)
    app.connect("doctree-read", glossary.add_anchors)
    # After the numbers and citations have their links.
    app.connect("doctree-resolved", glossary.link_terms, priority=600)
    app.connect("build-finished", _write_data)
    app.add_js_file("previews.js", loading_method="defer")
    app.add_css_file("lookup.css")
    # A page with no math of its own may preview some.
    app.set_html_assets_policy("always")
    return {"parallel_read_safe": True}
