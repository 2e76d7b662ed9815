"""Build one page from its last refresh and photograph it, with proofs and solutions open.

python -m tools.preview book/10-what-rho-implies.ipynb [--phone] [--dark]
"""

import argparse
import os
import shutil
from pathlib import Path

from jupyter_book.sphinx import build_sphinx
from PIL import Image
from playwright.sync_api import sync_playwright

from .chromium import finish, launch
from .execute import ROOT

HEIGHT = 1500


def build(source: Path, folder: Path, reuse: bool = True) -> Path:
    name = f"book/{source.stem}"
    (folder / "_toc.yml").write_text(f"format: jb-book\nroot: {name}\n")
    os.environ["BOOK_REUSE_OUTPUTS"] = "1" if reuse else ""
    overrides = {
        "external_toc_path": str(folder / "_toc.yml"),
        "include_patterns": [name + source.suffix],
        "external_toc_exclude_missing": False,
        "latex_individualpages": False,
        # The pages that it links to are not built.
        "suppress_warnings": ["myst.xref_missing", "myst.domains"],
    }
    failed = build_sphinx(
        ROOT,
        folder / "html",
        path_config=ROOT / "_config.yml",
        noconfig=True,
        confoverrides=overrides,
        quiet=True,
    )
    if failed:
        raise SystemExit("The page did not build.")
    return folder / "html" / f"{name}.html"


def photograph(html: Path, folder: Path, phone: bool, dark: bool) -> None:
    with sync_playwright() as playwright:
        page = launch(playwright).new_page(
            viewport={"width": 375 if phone else 1280, "height": 900},
            color_scheme="dark" if dark else "light",
        )
        page.on("pageerror", lambda error: print("page error:", error))
        page.goto(html.as_uri(), timeout=120_000)
        page.add_style_tag(
            content=".bd-header-article, #pst-back-to-top {display: none !important}"
        )
        page.locator("details:not(.hide, .book-aside)").evaluate_all(
            "all => all.forEach(fold => fold.open = true)"
        )
        finish(page)
        page.locator("article.bd-article").screenshot(path=folder / "page.png", timeout=180_000)
    # Columns side by side keep a long page legible in a few pictures.
    whole, columns = Image.open(folder / "page.png"), 4 if phone else 2
    for number, top in enumerate(range(0, whole.height, HEIGHT * columns), 1):
        sheet = Image.new("RGB", ((whole.width + 10) * columns, HEIGHT), "gray")
        for k in range(columns):
            sheet.paste(whole, ((whole.width + 10) * k, -top - HEIGHT * k))
        sheet.save(folder / f"sheet-{number}.png")
        print(folder / f"sheet-{number}.png")


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("source", type=Path)
    parser.add_argument("--phone", action="store_true")
    parser.add_argument("--dark", action="store_true")
    options = parser.parse_args()
    folder = ROOT / "_build" / "preview" / options.source.stem
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    html = build(options.source, folder)
    print(html)
    photograph(html, folder, options.phone, options.dark)


if __name__ == "__main__":
    main()
