"""A Sphinx extension that serves a phone each static figure's narrow form (see `narrow`).

A figure that has none keeps the size at which its labels can be read, and scrolls sideways.
"""

import base64
import hashlib
import re
from io import BytesIO
from pathlib import Path
from typing import Any

from PIL import Image
from sphinx.application import Sphinx

from .execute import DPI, EXECUTED, NARROW, read

# phones.css has the same condition.
PHONE = "screen and (max-width: 540px)"
_IMAGE = re.compile(r'<img [^<>]*src="(?P<folder>[./]*_images)/(?P<name>\w+)\.png"[^<>]*>')


def static_figures(notebook: Path) -> dict[str, tuple[bytes, dict[str, Any]]]:
    """Each figure's PNG and its narrow form, by the name that MyST-NB gives its file."""
    figures = {}
    for output in (out for cell in read(notebook).cells for out in cell.get("outputs", [])):
        if png := base64.b64decode(output.get("data", {}).get("image/png", "")):
            figures[hashlib.sha256(png).hexdigest()] = png, output.metadata.get(NARROW, {})
    return figures


def _picture(image: re.Match[str], png: bytes, narrow: dict[str, Any], folder: Path) -> str:
    if "webp" not in narrow:
        points = Image.open(BytesIO(png)).width * 72 // DPI
        return (
            f'<div class="book-picture book-scrolls" style="--width: {points}px" tabindex="0" '
            f'role="group" aria-label="A wide figure">{image[0]}</div>'
        )
    file, (width, height) = f"{image['name']}.webp", narrow["size"]
    folder.mkdir(exist_ok=True)
    (folder / file).write_bytes(base64.b64decode(narrow["webp"]))
    return (
        f'<picture class="book-picture"><source media="{PHONE}" srcset="{image["folder"]}/{file}" '
        f'width="{width}" height="{height}">{image[0]}</picture>'
    )


def _offer(app: Sphinx, page: str, template: str, context: dict, doctree: Any) -> None:
    if doctree is None or (source := Path(app.env.doc2path(page))).suffix != ".ipynb":
        return
    figures, folder = static_figures(EXECUTED / source.name), Path(app.outdir) / "_images"

    def offered(image: re.Match[str]) -> str:
        forms = figures.get(image["name"])
        return _picture(image, *forms, folder) if forms else image[0]

    context["body"] = _IMAGE.sub(offered, context["body"])


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_css_file("phones.css")
    app.connect("html-page-context", _offer, priority=600)
    return {"parallel_read_safe": True}
