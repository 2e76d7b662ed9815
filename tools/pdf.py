"""Print the built site as one PDF, with its solutions and a still of each interactive figure."""

from collections.abc import Sequence
from io import BytesIO
from pathlib import Path

from playwright.sync_api import Page, sync_playwright
from pypdf import PdfWriter

from . import contents
from .chromium import finish, launch
from .execute import ROOT

# Pages that only make sense on a screen.
SKIPPED = ["book/gallery"]
FOOTER = """<div style="width: 100%; font: 8px sans-serif; color: #555; text-align: center">
<span class="title"></span> · <span class="pageNumber"></span></div>"""
PREPARE = """() => {
    document.body.dataset.arealPixelRatio = 2;
    document.documentElement.dataset.theme = "light";
    for (const fold of document.querySelectorAll("details:not(.hide, .book-aside)")) {
        fold.open = true;
    }
    // A link to a file on this disk would be dead on any other.
    for (const link of document.links) if (link.protocol === "file:") link.dataset.local = "";
    document.querySelectorAll("[data-local]").forEach((link) => link.removeAttribute("href"));
}"""


def _print(page: Page, path: Path) -> BytesIO:
    page.goto(path.as_uri(), timeout=120_000)
    page.evaluate(PREPARE)
    finish(page)
    margin = "16mm"
    return BytesIO(
        page.pdf(
            format="A4",
            scale=0.85,
            margin={"top": margin, "bottom": margin, "left": margin, "right": margin},
            print_background=True,
            display_header_footer=True,
            header_template="<span></span>",
            footer_template=FOOTER,
            outline=True,
            tagged=True,
        )
    )


def write_pdf(site: Path, names: Sequence[str], target: Path) -> None:
    book = PdfWriter()
    with sync_playwright() as playwright:
        # The width of the printed column, so that figures draw at the size they will print.
        page = launch(playwright).new_page(viewport={"width": 790, "height": 1100})
        page.emulate_media(media="print")
        for name in names:
            book.append(_print(page, site / f"{name}.html"))
    book.add_metadata({"/Title": "Areal Data"})
    book.page_mode = "/UseOutlines"
    book.write(target)


if __name__ == "__main__":
    printed = ROOT / "_build" / "areal-data.pdf"
    write_pdf(ROOT / "_build" / "html", [p for p in contents.pages() if p not in SKIPPED], printed)
    print(f"Wrote {printed}")
