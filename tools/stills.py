"""Photographs of interactive figures, for where a notebook is read and not run."""

import base64
import io
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path

import matplotlib
from PIL import Image
from playwright.sync_api import Browser, sync_playwright

from .chromium import launch, settle
from .pictures import SCALE

NOTE = "A still picture. Run the cell to bring the figure to life."
WIDTH = 760
_STYLE = """* { text-rendering: geometricPrecision; }
    .af-share, .af-tools { display: none !important; }"""
_DRAWN = """document.querySelector("[data-areal-figure][data-redraw-ms]")
    && !document.querySelector("[aria-busy=true]")"""


@cache
def _fonts() -> str:
    """Matplotlib's own face, which every machine that builds the book has."""
    folder = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
    return "".join(
        f"@font-face {{ font-family: Still; font-weight: {weight}; src: url(data:font/ttf;base64,"
        f"{base64.b64encode((folder / name).read_bytes()).decode()}); }}"
        for name, weight in [("DejaVuSans.ttf", 400), ("DejaVuSans-Bold.ttf", 600)]
    )


def photograph(browser: Browser, figure: str) -> Image.Image:
    """A figure's HTML once it has drawn, above a line which says that it is a still."""
    faults: list[Exception] = []
    with browser.new_page(
        viewport={"width": WIDTH, "height": 900}, device_scale_factor=1 / SCALE
    ) as page:
        page.on("pageerror", lambda error: faults.append(error))
        page.set_content(
            f"<!doctype html><style>{_fonts()}{_STYLE}</style>"
            '<body style="margin: 0; font: 13px Still; color: #52606d">'
            f'<div style="padding: 4px; text-align: center">{NOTE}</div>'
        )
        # A canvas does not redraw when a font arrives, so the fonts go first.
        page.evaluate(
            """async (html) => {
                await Promise.all([...document.fonts].map((font) => font.load()));
                document.body.prepend(document.createRange().createContextualFragment(html));
            }""",
            figure.replace("system-ui", "Still"),
        )
        settle(page)
        if not faults:
            page.wait_for_function(_DRAWN, timeout=120_000)
            settle(page)
        if faults:
            raise RuntimeError(f"A figure's script failed: {faults[0]}")
        return Image.open(io.BytesIO(page.locator("body").screenshot(timeout=120_000))).convert(
            "RGB"
        )


@contextmanager
def camera() -> Iterator[Callable[[str], Image.Image]]:
    """`photograph` with a browser of its own, which starts only if it is needed."""
    with ExitStack() as stack:
        browser = cache(lambda: launch(stack.enter_context(sync_playwright())))
        yield lambda figure: photograph(browser(), figure)
