"""Static figures on a phone."""

import re

import pytest
from PIL import Image

from tools import contents, narrow

PICTURES = """all => all.map((image) => (
    { source: image.currentSrc, shown: image.clientWidth, pixels: image.naturalWidth }))"""


def test_labels_are_ten_pixels_high(visit, site):
    page = visit((site / "book/10-what-rho-implies.html").as_uri(), width=375)
    images = page.locator(".cell_output img:visible")
    assert images.count() > 3
    for image in images.evaluate_all(PICTURES):
        assert image["source"].endswith(".webp")
        assert narrow.POINTS * narrow.POINT * image["shown"] / image["pixels"] >= 9.9
    page.emulate_media(media="print")
    page.wait_for_function("document.querySelector('picture img').currentSrc.endsWith('.png')")


@pytest.mark.parametrize("chapter", contents.chapters(), ids=lambda path: path.stem)
def test_figures_have_a_narrow_form_and_fit_the_page(site, chapter):
    page = (site / "book" / f"{chapter.stem}.html").read_text(encoding="utf-8")
    wide, small = (re.findall(rf'"\.\./(_images/\w+\.{kind})"', page) for kind in ["png", "webp"])
    assert small and len(small) + page.count("book-picture book-scrolls") == len(wide)
    assert len(page.encode()) + sum((site / name).stat().st_size for name in small) < 2e6
    # Ten points must come to about ten pixels where the picture is 363 wide.
    assert all(Image.open(site / name).width * 72 / narrow.DPI < 367 for name in small)
