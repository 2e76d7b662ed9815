"""The parts of appendix pages that are written by code. Each replaces a comment in its page."""

import html
import re
from collections.abc import Callable

import arealtools as at
from arealtools.exercises._markup import as_markdown

from . import contents, practice, prompts
from .api import api
from .dependencies import dependencies
from .execute import read
from .lectures.plans import plans
from .numbering.syntax import anchor
from .practice import record, review
from .results import results


def _link(text: str, target: str) -> str:
    # MyST would look for a source file behind a Markdown link.
    return f'<a href="{target}">{text}</a>'


def gallery() -> str:
    return "\n\n".join(
        f"## {figure.number} {figure.title}\n\n"
        f"From [chapter {int(figure.chapter.name[:2])}]({figure.chapter.name}). "
        f"{_link('Open it full screen', f'../{figure.file}')}.\n\n"
        f"`````{{raw}} html\n{figure.html}\n`````"
        for figure in contents.interactive_figures()
    )


def _status(kind: str, name: str, by_hand: bool = False) -> str:
    """The place where practice/record.js says whether something is done."""
    marks = f'data-kind="{kind}" data-name="{html.escape(name)}"' + " data-by-hand" * by_hand
    return f'<span class="book-status" {marks}></span>'


def exercises() -> str:
    parts = []
    for path in contents.chapters():
        notebook = read(path)
        text = "\n\n".join(cell.source for cell in notebook.cells)
        boxed = set(map(prompts.boxed, notebook.cells))
        parts += [f"\n## {contents.title(notebook)}\n"]
        for number, name, kind in re.findall(r"### Exercise ([\d.]+): (.*)\n\n\*(.*?)\*", text):
            if number in boxed:
                kind += " · answer box"
            elif f'check("{number}"' in text:
                kind += " · notebook check"
            link = _link(f"{number} {name}", f"{path.stem}.html#{anchor('exercise', number)}")
            status = _status("exercises", number, by_hand=number not in boxed)
            parts += [f'- {link} <span class="book-kind">{kind}</span> {status}']
        for family in practice.skills(int(path.name[:2])):
            link = _link(as_markdown(family.skill), f"{path.stem}.html#practice")
            status = _status("skills", family.name)
            parts += [f'- {link} <span class="book-kind">Practice</span> {status}']
    return "\n".join(parts)


def credits() -> str:
    return at.datasets.credits().split("\n", 1)[1]


PARTS: dict[str, Callable[[], str]] = {
    part.__name__: part
    for part in [gallery, exercises, record, review, plans, api, credits, dependencies, results]
}


def fill(page: str) -> str:
    """Replace each <!-- generated: name --> by that part."""
    return re.sub(r"<!-- generated: (\w+) -->", lambda found: PARTS[found[1]](), page)
