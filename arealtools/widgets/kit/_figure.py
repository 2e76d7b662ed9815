"""The base of every interactive figure: one ES module, run with or without a kernel."""

import base64
import html
import json
import uuid
from functools import cache
from pathlib import Path
from typing import Any, ClassVar

import anywidget
import numpy as np
import traitlets
from IPython import get_ipython

from ._bundle import bundle

_WIDGETS = Path(__file__).parent.parent

# An untrusted notebook shows this too, since Jupyter strips the tag and the script.
_UNDRAWN = (
    "<noscript>This interactive output is drawn by a script, which has not run. In a notebook, "
    "run the cell or trust the notebook. On a web page, allow scripts.</noscript>"
)
_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
:root {{ color-scheme: light dark; font-family: system-ui, sans-serif; }}
main {{ max-width: 72rem; margin: 0 auto; }}
h1 {{ font-size: 1.25rem; margin: 0.6rem 0; }}
</style>
</head>
<body><main data-areal-page><h1>{title}</h1>{figure}</main></body>
</html>
"""


class Figure(anywidget.AnyWidget):
    """An interactive figure. Its traits hold its state, two-way in a live notebook.

    Every figure with a map takes two more keywords: `label`, a column or Series of names to show
    for ids that are codes, and `insets=False`, to leave far-off groups of areas where they are.
    """

    # A subclass names its script, which defines setup(fig), and any other parts beside it,
    # and says what it shows.
    _script: ClassVar[str]
    _parts: ClassVar[tuple[str, ...]] = ()
    _title: str
    _kit: ClassVar[tuple[str, ...]] = (
        "numbers.js",
        "graph.js",
        "dom.js",
        "color.js",
        "panel.js",
        "chart.js",
        "map.js",
        "controls.js",
        "model.js",
        "figure.js",
    )
    _data = traitlets.Dict().tag(sync=True)
    _key = traitlets.Unicode().tag(sync=True)

    def __init__(self, data: dict[str, Any], **state: Any) -> None:
        self._esm = _module(self._kit, self._parts, self._script)
        super().__init__(_data=_encode({"title": self._title, **data}), _key=uuid.uuid4().hex)
        with self.hold_trait_notifications():
            for name, value in state.items():
                setattr(self, name, value)

    def save_html(self, path: str | Path) -> None:
        """Write the figure, in its present state, as one file that needs no Python or network."""
        Path(path).write_text(standalone(self._title, self._html()), encoding="utf-8")

    def __repr__(self) -> str:
        return f"<Interactive figure: {self._title}>"

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict, dict]:
        # Only JupyterLab's requests list deleted cells. kernel-link.js says why it gets no widget.
        lab = "deletedCells" in getattr(get_ipython(), "parent_header", {}).get("metadata", {})
        # A layout acts only on the widget's view.
        laid_out = any(value for name, value in self.layout.get_state().items() if name[0] != "_")
        linked = lab and not laid_out
        data, metadata = (not linked and super()._repr_mimebundle_(**kwargs)) or ({}, {})
        return {**data, "text/plain": repr(self), "text/html": self._html(linked)}, metadata

    def _html(self, linked: bool = False) -> str:
        host, call = self._embed(linked)
        return host + self._starting([call])

    def _embed(self, linked: bool = False) -> tuple[str, str]:
        """The element that holds the figure on a page, and the call that starts it there."""
        names = set(self.trait_names(sync=True)) - set(anywidget.AnyWidget.class_trait_names())
        state = {name: getattr(self, name) for name in sorted(names) if name[0] != "_"}
        # With "<" escaped, no text of the user's can close the script element.
        payload = json.dumps({**state, "_data": self._data}).replace("<", "\\u003c")
        host = f"areal-{uuid.uuid4().hex}"
        return (
            f'<div id="{host}" class="areal-host tex2jax_ignore mathjax_ignore">{_UNDRAWN}</div>\n',
            f'mountLinked({payload}, "{host}", "{self._key}");'
            if linked
            else f'mount(offlineModel({payload}), document.getElementById("{host}"));',
        )

    @classmethod
    def _starting(cls, calls: list[str]) -> str:
        code = "\n".join([_module(cls._kit, cls._parts, cls._script), *calls])
        return f'<script type="module">{code}</script>'


def standalone(title: str, figure: str) -> str:
    """A whole page around a figure's HTML."""
    return _PAGE.format(title=html.escape(title), figure=figure)


@cache
def _module(kit: tuple[str, ...], parts: tuple[str, ...], script: str) -> str:
    main = _WIDGETS / script
    files = [*(_WIDGETS / "kit" / k for k in kit), *(main.parent / k for k in parts), main]
    css = json.dumps((_WIDGETS / "kit" / "style.css").read_text(encoding="utf-8"))
    code = bundle([*files, _WIDGETS / "kit" / "kernel-link.js"])
    entry = (
        "export default { initialize: offerModel, render: ({ model, el }) => mount(model, el) };"
    )
    return f"const STYLE = {css};\n{code}\n{entry}\n"


def _encode(value: Any) -> Any:
    """JSON-ready data. Arrays go as base64; 64-bit ones, which drawing never needs, as 32-bit."""
    if isinstance(value, dict):
        return {key: _encode(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_encode(item) for item in value]
    if isinstance(value, np.ndarray):
        name = value.dtype.name
        name = {"float64": "float32", "int64": "int32", "bool": "uint8"}.get(name, name)
        packed = base64.b64encode(value.astype(name).tobytes()).decode()
        return {"__array__": packed, "dtype": name, "shape": list(value.shape)}
    return value.item() if isinstance(value, np.generic) else value
