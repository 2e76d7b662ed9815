"""The built decks, opened from disk with no network."""

import io

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.checks import serious_faults
from tools.lectures import review
from tools.lectures.source import lectures

NAME = "10-what-rho-implies"


@pytest.fixture
def open_deck(visit, site):
    def opened(name=NAME, rest="", width=1280, height=720):
        page = visit(f"{(site / 'slides' / name).as_uri()}.html{rest}", width, height)
        review.wait(page)
        return page

    return opened


def go_to(page, selector):
    """Show the first slide that holds something, by its address."""
    name = page.locator(f"section:has({selector})").first.get_attribute("id")
    page.evaluate("name => { location.hash = `#/${name}`; }", name)
    expect(page.locator("section.present.started")).to_have_id(name)
    review.wait(page)
    return page.locator(f"#{name}")


def place(page):
    return page.evaluate("Reveal.getIndices().h")


@pytest.mark.parametrize("path", lectures(), ids=lambda path: path.stem)
def test_every_slide_fits_and_reads(open_deck, path):
    page = open_deck(path.stem, "?print-pdf")
    assert list(review.faults(review.measure(page))) == []
    assert page.locator(".areal-host").count() == page.locator("[data-redraw-ms]").count()


def test_the_handout_has_a_page_a_slide_with_steps_but_no_answers(open_deck):
    page = open_deck()
    page.add_init_script("print = () => { document.title = 'printed'; }")
    page.keyboard.press("Control+p")
    expect(page).to_have_title("printed", timeout=90_000)
    expect(page.locator(".derivation .fragment").last).to_be_visible()
    expect(page.locator(".reason:visible")).to_have_count(0)
    pages = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    assert len(pages) == page.locator("section").count()
    assert "Summary" in pages[-1].extract_text()
    page.evaluate("document.documentElement.classList.add('answers')")
    page.locator("mjx-container").evaluate_all("all => all.forEach(n => n.replaceChildren('x'))")
    assert serious_faults(page, "main") == []


def test_a_slide_that_is_too_full_or_has_bad_math_is_found(visit, site, tmp_path):
    for name in ["_static", "slides"]:
        (tmp_path / name).symlink_to(site / name)
    text = (site / "slides" / f"{NAME}.html").read_text("utf-8")
    head, tail = text[: text.index("<section")], text[text.index("</div></main>") :]
    bodies = [
        f'<div class="fragment">{"<p>word</p>" * 14}</div>' * 2,
        f'<div class="fragment">{"<p>word</p>" * 14}</div>',
        rf'<div class="math">\[{"a+" * 90}a\]</div>',
        r'<span class="math">\(\nosuch\)</span>',
    ]
    slides = "".join(
        f'<section data-line="{k}"><div class="slide"><header><h2>T</h2><i class="source"></i>'
        f'</header><div class="body"><div class="words">{body}</div></div></div></section>'
        for k, body in enumerate(bodies)
    )
    (tmp_path / "deck.html").write_text(
        head.replace("<head>", '<head><base href="slides/">') + slides + tail, "utf-8"
    )
    page = visit(f"{(tmp_path / 'deck.html').as_uri()}?print-pdf")
    found = [fault.message.split()[2] for fault in review.faults(review.measure(page))]
    assert found == ["overflows.", "shrinks", "overflows.", "has"]


def test_keys_steps_votes_and_addresses(open_deck):
    page = open_deck()
    assert page.locator("[data-areal-figure]").count() == 0
    for key, expected in [("ArrowRight", 1), ("Space", 2), ("PageUp", 1), ("ArrowLeft", 0)]:
        page.keyboard.press(key)
        assert place(page) == expected

    steps = go_to(page, ".derivation").locator(".fragment")
    for k in range(steps.count()):
        expect(steps.nth(k)).to_be_hidden()
        page.keyboard.press("PageDown")
        expect(steps.nth(k)).to_be_visible()

    vote = go_to(page, ".vote")
    looks = "all => new Set(all.map(li => getComputedStyle(li).backgroundColor)).size"
    expect(vote.locator(".reason")).to_be_hidden()
    assert vote.locator(".options > li").evaluate_all(looks) == 1
    spoken = page.locator(".aria-status").inner_text() + vote.aria_snapshot()
    assert (
        "right answer" not in spoken and vote.locator(".reason").text_content()[:10] not in spoken
    )
    page.keyboard.press("ArrowRight")
    expect(vote.locator(".reason")).to_be_visible()
    assert vote.locator(".options > li").evaluate_all(looks) == 2

    # An answer box starts blank for each class.
    box = go_to(page, ".exercise [data-start]")
    box.get_by_role("textbox").press_sequentially("0.5 ")
    box.get_by_role("textbox").press("Enter")
    expect(box.get_by_role("status")).to_contain_text("Not yet")
    assert box.locator("[data-overflows]").count() == 0
    page.wait_for_url(f"**#/{box.get_attribute('id')}")
    page.reload()
    expect(box.get_by_role("textbox")).to_have_value("", timeout=60_000)


def test_a_figure_fills_its_slide_and_keeps_its_keys(open_deck):
    page = open_deck(width=1920, height=1080)
    slide = go_to(page, ".live a[href^='#figure']")
    here, figure = place(page), slide.locator("[data-areal-figure]")
    box = figure.bounding_box()
    assert box["width"] > 0.95 * 1920 and box["height"] > 0.75 * 1080
    assert 12 * float(figure.get_attribute("data-scale")) >= 20

    rho = figure.locator("input[type=range]").first
    track = rho.bounding_box()
    page.mouse.click(track["x"] + track["width"] / 2, track["y"] + track["height"] / 2)
    share = rho.evaluate("s => (s.value - s.min) / (s.max - s.min)")
    assert share == pytest.approx(0.5, abs=0.02)
    before = figure.inner_text()
    page.keyboard.press("ArrowRight")
    assert figure.inner_text() != before and place(page) == here

    # A little above the middle of the 48 states and their legend lies Kansas.
    states = figure.get_by_role("img", name="on the map")
    size = states.bounding_box()
    states.click(position={"x": 0.47 * size["width"], "y": 0.455 * size["height"]})
    expect(figure.locator("option:checked", has_text="Kansas")).to_have_count(1)

    slide.locator("a[href^='#figure']").first.click()
    expect(figure).to_contain_text("0.935")
    rho.press("PageDown")
    assert place(page) == here + 1 and "0.935" in figure.text_content()
    page.keyboard.press("PageUp")
    rho.press("Escape")
    page.keyboard.press("ArrowLeft")
    assert place(page) == here - 1


def test_the_speaker_view_opens_from_disk(open_deck):
    page = open_deck()
    go_to(page, ".vote + aside math")
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    notes = opened.value.locator(".speaker-controls-notes .value")
    expect(notes).to_contain_text("Minutes ", timeout=90_000)
    expect(notes).to_contain_text("Answer.")
    assert notes.locator("math").count() and "\\" not in notes.inner_text()
    opened.value.keyboard.press("PageDown")
    expect(page.locator(".present .reason")).to_be_visible(timeout=60_000)
