"""Looking a deck over in a browser: whether each slide fits, and contact sheets."""

import io
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from PIL import Image
from playwright.sync_api import Page

from ..chromium import settle
from ..execute import BOOK
from .deck import package_folder
from .source import Fault

# In pixels, on a slide of 1280 by 720. Tables, code and exercises are dense.
LEAST_TEXT, LEAST_IF_DENSE, LEAST_LABEL, GOOD_LABEL = 24, 20, 14, 20
_MEASURE = r"""() => [...document.querySelectorAll("section")].map((section) => {
    const slide = section.querySelector(".slide"), copy = section.cloneNode(true);
    const scale = slide.querySelector("[data-areal-fill] [data-scale]")?.dataset.scale;
    const bad = "merror, mtext[mathcolor='red']";
    copy.querySelectorAll("pre, code, mjx-container, math, .areal-host").forEach((n) => n.remove());
    return {
        line: Number(section.dataset.line), text: Number(slide.dataset.text),
        labels: scale ? Math.round(120 * scale) / 10 : Number(slide.dataset.labels ?? 0),
        source: slide.querySelector(".source").textContent,
        notice: slide.querySelector(".af-notice")?.textContent ?? "",
        overflows: "overflows" in slide.dataset,
        dense: slide.matches(":has(table, pre), .exercise"),
        math: [...section.querySelectorAll(bad)].map((n) => n.textContent),
        raw: copy.textContent.match(/.{0,20}(\$|\\[a-zA-Z(\[]|\*\*\w|\]\().{0,20}/g) ?? [],
    };
})"""


def furnish(site: Path) -> None:
    """Give a bare folder what a deck takes from the built site."""
    shutil.copytree(BOOK / "_static", site / "_static", dirs_exist_ok=True)
    if not (site / "_static/mathjax").exists():
        mathjax = package_folder("sphinx-mathjax-offline") / "static/mathjax"
        shutil.copytree(mathjax, site / "_static/mathjax")


def wait(page: Page) -> None:
    page.wait_for_function("!document.body.ariaBusy", polling=100)
    settle(page)


def measure(page: Page) -> list[dict[str, Any]]:
    """Each slide's sizes and blemishes. The page is a deck's handout, where all have started."""
    wait(page)
    return page.evaluate(_MEASURE)


def faults(slides: list[dict[str, Any]]) -> Iterator[Fault]:
    for number, slide in enumerate(slides, 1):
        problems = [f"has an error in its math: {text}" for text in slide["math"]]
        problems += [f"shows raw markup: {text}" for text in slide["raw"]]
        problems += [f"has a figure that says: {slide['notice']}"] * bool(slide["notice"])
        least = LEAST_IF_DENSE if slide["dense"] else LEAST_TEXT
        if slide["overflows"]:
            problems.append("overflows. Cut it or split it.")
        elif slide["text"] < least:
            problems.append(f"shrinks to {slide['text']} px, under {least}. Cut it or split it.")
        if 0 < slide["labels"] < LEAST_LABEL:
            problems.append(
                f"has labels of {slide['labels']} px, under {LEAST_LABEL}. "
                "Put fewer words with the figure, or make it less tall."
            )
        yield from (Fault(slide["line"], f"Slide {number} {problem}") for problem in problems)


def contact_sheets(page: Page, stem: Path) -> Iterator[Path]:
    """Twelve slides to a sheet, at half size, with every step and answer shown."""
    page.evaluate("document.documentElement.classList.add('answers')")
    boxes = page.evaluate(
        "[...document.querySelectorAll('.slide')].map(s => s.getBoundingClientRect())"
    )
    whole = Image.open(io.BytesIO(page.screenshot(full_page=True)))
    scale = page.evaluate("devicePixelRatio")
    for old in stem.parent.glob(f"{stem.name}-*.png"):
        old.unlink()
    for first in range(0, len(boxes), 12):
        sheet = Image.new("RGB", (3 * 646, 4 * 366), "gray")
        for k, box in enumerate(boxes[first : first + 12]):
            edges = [round(scale * box[side]) for side in ("left", "top", "right", "bottom")]
            slide = whole.crop((edges[0], edges[1], edges[2], edges[3])).resize((640, 360))
            sheet.paste(slide, (3 + 646 * (k % 3), 3 + 366 * (k // 3)))
        path = stem.with_name(f"{stem.name}-{first // 12 + 1}.png")
        sheet.save(path, compress_level=1)
        yield path
