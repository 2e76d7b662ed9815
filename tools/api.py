"""The package reference: its entries, and a Sphinx extension that sets plain docstrings."""

import re
from importlib import import_module
from inspect import isclass, isfunction
from types import ModuleType
from typing import Any

from sphinx.application import Sphinx

from arealtools._report import Report

PACKAGES = "weights io explore fields regression plot widgets exercises datasets"


def _entry(package: ModuleType, name: str) -> str:
    thing, path = getattr(package, name), f"{package.__name__}.{name}"
    if isfunction(thing):
        return f"```{{eval-rst}}\n.. autofunction:: {path}\n```"
    if not isclass(thing):
        return f"`{name}` is `{thing!r}`."
    bases = [base for base in thing.__mro__[1:] if base.__module__.startswith("arealtools")]
    listed = [base.__name__ for base in bases if base.__name__ in package.__all__]
    lines = [f".. autoclass:: {path}", ":members:"]
    # What comes from a base with no entry of its own must be shown here.
    if len(bases) > len(listed):
        lines += [f":inherited-members: {', '.join([*listed, 'object'])}"]
    lines += [f"\n   It also has the methods of :class:`{base}`." for base in listed]
    return "```{eval-rst}\n" + "\n   ".join(lines) + "\n```"


def api() -> str:
    parts = []
    for name in PACKAGES.split():
        package = import_module(f"arealtools.{name}")
        parts += [f"## at.{name}", str(package.__doc__)]
        parts += [_entry(package, member) for member in sorted(package.__all__, key=str.lower)]
    return "\n\n".join(parts)


def _escape(found: re.Match[str]) -> str:
    code, quoted, markup = found.groups()
    return code or (rf"\ `{quoted}`\ " if quoted else "\\" + markup)


def _as_plain_text(app: Sphinx, what: str, name: str, obj: Any, _: Any, lines: list[str]) -> None:
    """Docstrings write math such as |x_i|, which is not markup, and strings, which are code."""
    paragraphs = []
    for paragraph in "\n".join(lines).split("\n\n"):
        if paragraph.startswith(" "):
            paragraph = f".. code-block:: text\n\n{paragraph}"
        elif not paragraph.startswith(">>>"):
            paragraph = re.sub(r'(`[^`]*`)|("[^"`]+")|([|*_])', _escape, paragraph)
            paragraph = re.sub(r"(?m)^\\ ", "", paragraph)
        paragraphs.append(paragraph)
    lines[:] = "\n\n".join(paragraphs).split("\n")


def _hide_constructor(app: Sphinx, what: str, name: str, obj: Any, *_: Any) -> Any:
    """Readers are given results, and never build one."""
    return ("", None) if isclass(obj) and issubclass(obj, Report) else None


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("autodoc-process-docstring", _as_plain_text)
    app.connect("autodoc-process-signature", _hide_constructor)
    return {"parallel_read_safe": True}
