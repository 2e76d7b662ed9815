"""A Sphinx extension for what is published around the chapters."""

import json
import os
import re
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.errors import ConfigError

from arealtools.widgets.kit._figure import standalone

from . import contents, downloads, generated
from .lectures.deck import write_decks


def repository_options(address: str, branch: str) -> dict[str, Any]:
    """The theme's settings for repository links and Binder; none without an address."""
    if not address:
        return {}
    if not re.fullmatch(r"https://(github|gitlab)\.com/[\w.-]+/[\w.-]+/?", address):
        raise ConfigError(
            f"REPOSITORY={address} is not a repository's web address. Give the https address "
            "of its front page on GitHub or GitLab."
        )
    return {
        "repository_url": address.rstrip("/").removesuffix(".git"),
        "repository_branch": branch,
        "use_repository_button": True,
        "use_issues_button": True,
        "launch_buttons": {
            "binderhub_url": "https://mybinder.org",
            "notebook_interface": "jupyterlab",
        },
    }


def _link_repository(app: Sphinx, config: Any) -> None:
    address, branch = os.environ.get("REPOSITORY", ""), os.environ.get("BRANCH", "main")
    config.html_theme_options.update(repository_options(address, branch))


def _repository(app: Sphinx) -> downloads.Repository | None:
    options = app.config.html_theme_options
    address = options.get("repository_url")
    return downloads.Repository(address, options["repository_branch"]) if address else None


def _offer_notebooks(app: Sphinx, page: str, template: str, context: dict, doctree: Any) -> None:
    """Name the notebooks in the toolbar's menus, which the theme has filled by now."""
    if context.get("page_source_suffix") != ".ipynb":
        return
    menus = {menu.get("label"): menu.get("buttons") for menu in context["header_buttons"]}
    name, (full, *_) = f"{Path(page).name}.ipynb", menus["download-buttons"]
    full.update(text="Notebook", tooltip="Download this page as a Jupyter notebook")
    launched = {"Colab": name}
    if student := downloads.student_name(name):
        full["text"] = "Full notebook, with solutions"
        entry = {
            "url": full["url"].replace(name, student),
            "text": "Student notebook, no solutions",
            "label": "download-student-button",
        }
        menus["download-buttons"].insert(1, full | entry)
        launched = {"Colab, with solutions": name, "Colab, no solutions": student}
    if (repository := _repository(app)) and repository.on_github:
        menus["launch-buttons"] += [
            {
                "type": "link",
                "text": text,
                "icon": "_static/images/logo_colab.png",
                "url": repository.colab(file),
            }
            for text, file in launched.items()
        ]


def _fill(app: Sphinx, docname: str, source: list[str]) -> None:
    if Path(app.env.doc2path(docname)).suffix == ".md":
        source[0] = generated.fill(source[0])


def _write_downloads(folder: Path, repository: downloads.Repository | None) -> None:
    """In place of Sphinx's copies of the sources, and each again as a script for downloads.js."""
    downloads.write(folder, repository)
    for path in folder.glob("*.ipynb"):
        script = f"document.currentScript.dataset.notebook = {json.dumps(path.read_text('utf-8'))};"
        path.with_suffix(".ipynb.js").write_text(script, encoding="ascii")


def _write_extras(app: Sphinx, error: Exception | None) -> None:
    if error:
        return
    site = Path(app.outdir)
    _write_downloads(site / "_sources" / "book", _repository(app))
    # A preview has one page, and no need of the rest.
    if len(app.env.found_docs) == 1:
        return
    (site / "figures").mkdir(exist_ok=True)
    for figure in contents.interactive_figures():
        (site / figure.file).write_text(standalone(figure.title, figure.html), encoding="utf-8")
    write_decks(site)


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_js_file("downloads.js", defer="defer")
    app.connect("config-inited", _link_repository)
    app.connect("source-read", _fill)
    app.connect("html-page-context", _offer_notebooks, priority=600)
    app.connect("build-finished", _write_extras)
    return {"parallel_read_safe": True}
