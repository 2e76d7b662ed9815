"""A Sphinx extension for what is published around the chapters."""

import os
import re
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.errors import ConfigError

from arealtools.widgets.kit._figure import standalone

from . import contents, generated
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


def _fill(app: Sphinx, docname: str, source: list[str]) -> None:
    if Path(app.env.doc2path(docname)).suffix == ".md":
        source[0] = generated.fill(source[0])


def _write_extras(app: Sphinx, error: Exception | None) -> None:
    # A preview has one page, and no need of these.
    if error or len(app.env.found_docs) == 1:
        return
    site = Path(app.outdir)
    (site / "figures").mkdir(exist_ok=True)
    for figure in contents.interactive_figures():
        (site / figure.file).write_text(standalone(figure.title, figure.html), encoding="utf-8")
    write_decks(site)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", _link_repository)
    app.connect("source-read", _fill)
    app.connect("build-finished", _write_extras)
    return {"parallel_read_safe": True}
