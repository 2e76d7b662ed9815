"""A Sphinx extension that sets the bibliography for a book that cites by surname and year."""

from typing import Any

from pybtex.plugin import register_plugin
from pybtex.style.formatting.plain import Style
from sphinx.application import Sphinx


def _surname_first() -> Style:
    return Style(name_style="lastfirst", abbreviate_names=True)


def _mend_roles(app: Sphinx, page: str, template: str, context: dict, doctree: Any) -> None:
    """Docutils gives bibliography entries a retired role, which hides the list from readers."""
    if "body" in context:
        context["body"] = context["body"].replace('role="doc-biblioentry"', 'role="listitem"')


def setup(app: Sphinx) -> dict[str, bool]:
    register_plugin("pybtex.style.formatting", "surname-first", _surname_first)
    app.connect("html-page-context", _mend_roles)
    return {"parallel_read_safe": True}
