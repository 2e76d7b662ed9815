"""The parts of appendix pages that are written by code. Each replaces a comment in its page."""

import re
from collections.abc import Callable
from importlib import import_module
from inspect import isclass, isfunction

import arealtools as at

from . import contents
from .crosslinks import anchor
from .dependencies import dependencies
from .execute import read

PACKAGES = "weights io explore fields regression plot widgets exercises datasets"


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


def exercises() -> str:
    parts = []
    for path in contents.chapters():
        notebook = read(path)
        text = "\n\n".join(cell.source for cell in notebook.cells)
        parts += [f"\n## {contents.title(notebook)}\n"]
        parts += ["| Exercise | Kind | Difficulty | Checks itself |", "| --- | --- | --- | --- |"]
        pattern = r"### Exercise ([\d.]+): (.*)\n\n\*(\S+) · (\w+)\*"
        for number, name, level, kind in re.findall(pattern, text):
            checks = "in a notebook" if f'check("{number}"' in text else "no"
            checks = "page and notebook" if f'ask("{number}"' in text else checks
            link = _link(f"{number} {name}", f"{path.stem}.html#{anchor('exercise', number)}")
            parts += [f"| {link} | {kind} | {level} | {checks} |"]
    return "\n".join(parts)


def slides() -> str:
    return "\n".join(
        f"- {_link(contents.title(read(path)), f'../slides/{path.stem}.html')}"
        for path in contents.chapters()
    )


def api() -> str:
    parts = []
    for name in PACKAGES.split():
        package = import_module(f"arealtools.{name}")
        parts += [f"## at.{name}", str(package.__doc__)]
        for member in sorted(package.__all__, key=str.lower):
            thing = getattr(package, member)
            kind = "class" if isclass(thing) else "function" if isfunction(thing) else None
            if kind is None:
                parts += [f"`{member}` is `{thing!r}`."]
            else:
                options = "\n   :members:" if kind == "class" else ""
                parts += [
                    f"```{{eval-rst}}\n.. auto{kind}:: {package.__name__}.{member}{options}\n```"
                ]
    return "\n\n".join(parts)


def credits() -> str:
    return at.datasets.credits().split("\n", 1)[1]


PARTS: dict[str, Callable[[], str]] = {
    part.__name__: part for part in [gallery, exercises, slides, api, credits, dependencies]
}


def fill(page: str) -> str:
    """Replace each <!-- generated: name --> by that part."""
    return re.sub(r"<!-- generated: (\w+) -->", lambda found: PARTS[found[1]](), page)
