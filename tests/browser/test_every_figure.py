"""Every interactive figure, as the single file that the gallery links to, wide and narrow."""

import json
import re
from functools import cache

import pytest

from tools import contents
from tools.chromium import settle
from tools.crosslinks import targets
from tools.execute import BOOK, ROOT
from tools.numbering.syntax import anchor

# Links as readers may have stored them. Never change one: make the figure take it.
STORED = json.loads((ROOT / "tests/browser/stored_links.json").read_text(encoding="utf-8"))

# A checksum of the pixels is much quicker to make and send than a PNG.
PICTURE = """root => [...root.querySelectorAll(".af-row, canvas")].map((canvas) => {
    if (!canvas.getContext) return canvas.innerText;
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    let sum = 0;
    for (const pixel of new Int32Array(data.buffer)) sum = Math.imul(sum ^ pixel, 16777619) + 1;
    return sum;
})"""
# Moves a slider about and puts it back. Gives the width of the track at each step.
DRAG = """async (slider) => {
    const start = slider.value, seen = [];
    const move = (position) => {
        slider.value = position;
        slider.dispatchEvent(new Event("input"));
        return new Promise(requestAnimationFrame);
    };
    for (let k = 0; k < 15; k++) {
        await move(Number(slider.min) + (((k * 7) % 15) / 14) * (slider.max - slider.min));
        seen.push(slider.offsetWidth);
    }
    await move(start);
    return seen;
}"""
# The key that would change a control; none if it is hidden, disabled or already chosen.
KEY = """(node) => {
    if (!node.offsetParent || node.disabled || (node.type === "radio" && node.checked)) return null;
    if (node.type === "range") return Number(node.value) === Number(node.min) ? "End" : "Home";
    if (node.type !== "select-one") return "Space";
    return node.selectedIndex < node.length - 1 ? "ArrowDown" : "Home";
}"""
FOLLOW = """async (fragment) => {
    await new Promise((resolve) => {
        addEventListener("hashchange", resolve, { once: true });
        history.replaceState(null, "", "#");
        location.hash = fragment;
    });
    return [...document.querySelectorAll(".af-notice")].map((node) => node.textContent).join("");
}"""


@cache
def links_in_the_book():
    """The figure's number and the settings, for each link in the prose and the lectures."""
    texts = [*map(contents.prose, BOOK.glob("*.ipynb"))]
    texts += [path.read_text(encoding="utf-8") for path in BOOK.rglob("*.md")]
    return set(re.findall(r"(?:#figure-|@show figure )(\w+\.\d+)\?([^\s)`]*)", "\n".join(texts)))


def follow(page, fragment):
    """Returns what the figure had to say about the link."""
    notice = page.evaluate(FOLLOW, fragment)
    page.locator('[aria-busy="true"]').wait_for(state="detached")
    return notice


def check_links(page, root):
    number = page.locator("[data-figure]").get_attribute("data-figure")
    changed = root.evaluate(PICTURE)
    root.get_by_role("button", name="Copy link").press("Enter")
    address, _, copied = root.get_by_label("Link to this state").input_value().partition("#")
    assert address == page.url and copied.startswith(f"figure-{number}?")
    for query in sorted(query for figure, query in links_in_the_book() if figure == number):
        assert follow(page, f"figure-{number}?{query}") == "", query
    assert follow(page, copied) == ""
    assert root.evaluate(PICTURE) == changed, copied


def test_links_to_figures_outside_the_gallery(visit, site):
    """The title page and the appendices have some. A link to a static figure fails here too."""
    gallery = {file.stem[7:].replace("-", ".") for file in site.glob("figures/figure-*.html")}
    links, pages = links_in_the_book() | set(STORED.items()), targets()
    for number in sorted({number for number, _ in links} - gallery):
        page = visit((site / "book" / f"{pages[anchor('figure', number)]}.html").as_uri())
        assert page.locator(f'[data-figure="{number}"] .af-share').count() == 1, number
        for query in sorted(query for figure, query in links if figure == number):
            assert follow(page, f"figure-{number}?{query}") == "", query


@pytest.mark.parametrize("chapter", contents.chapters(), ids=lambda path: path.stem)
def test_figures_hold_still_and_answer_the_keyboard_and_links(visit, site, chapter):
    files = list(site.glob(f"figures/figure-{int(chapter.name[:2])}-*.html"))
    assert files
    for file in files:
        page = visit(file.as_uri(), width=800)
        root = page.locator("[data-areal-figure]")
        for slider in root.locator("input[type=range]:visible").all():
            widths = slider.evaluate(DRAG)
            assert len(set(widths)) == 1, f"a track in {file.name} changes width as it is dragged"

        page.set_viewport_size({"width": 375, "height": 900})
        settle(page)
        assert page.evaluate("document.documentElement.scrollWidth") <= 375
        picture = root.evaluate(PICTURE)
        for control in root.locator("input:not([role=combobox]), select").element_handles():
            if key := control.evaluate(KEY):
                control.press(key)
                page.locator('[aria-busy="true"]').wait_for(state="detached")
                before, picture = picture, root.evaluate(PICTURE)
                assert picture != before, control.evaluate("node => node.outerHTML")
        check_links(page, root)
        number = file.stem[7:].replace("-", ".")
        assert follow(page, f"figure-{number}?{STORED[number]}") == ""
        assert page.evaluate("document.documentElement.scrollWidth") <= 375
