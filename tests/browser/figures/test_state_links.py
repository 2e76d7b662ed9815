"""Links to a figure's state, and a figure that fills a slide."""

import pytest
from playwright.sync_api import expect

import arealtools as at
from tools.state_links import numbered

ODD = "<img src=x>, A&B; 100% (new)"
PAGE = """<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">
<a href="#figure-3.2?rho=0.935&area=Alabama">go</a> <a href="#end">end</a>
<div style="height: 2000px"></div><details>{explorer}</details>{other}<p id="end">"""


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    areas = at.datasets.sat1999().rename({"Ohio": ODD})
    w = at.weights.contiguity(areas).row_standardize()
    explorer = numbered(at.widgets.CorrelationExplorer(w, areas, rho=0.5)._html(), "3.2")
    other = numbered(at.widgets.FieldExplorer(w, areas, rng=1)._html(), "3.4")
    path = tmp_path_factory.mktemp("links") / "page.html"
    path.write_text(PAGE.format(explorer=explorer, other=other), encoding="utf-8")
    return path.as_uri()


def test_a_link_sets_the_figure_and_back_undoes_it(visit, drive, address, us):
    page = visit(address)
    figure, go = drive(page), page.get_by_role("link", name="go")
    expected = at.CAR(us, 0.935).correlation().loc["Alabama", "Georgia"]
    for _ in range(2):
        go.click()
        assert figure.text("area Georgia") == f"{expected:.3f}"
        expect(figure.root).to_be_in_viewport()
        expect(figure.root).to_be_focused()
        figure.slide("rho", 0.2)
    page.get_by_role("link", name="end").click()
    for move, rho in [(page.go_back, "0.200")] * 2 + [(page.go_back, "0.500")]:
        move()
        expect(page.locator('[data-value="rho"]').first).to_have_text(rho)
    expect(go).to_be_in_viewport()


def test_a_copied_link_opens_the_same_state(visit, drive, address):
    page = visit(f"{address}#figure-3.2?rho=0.9351", permissions=["clipboard-read"])
    figure = drive(page)
    figure.root.get_by_label("Area", exact=True).select_option(label=ODD)
    figure.root.get_by_label("Zoom in").click()
    page.evaluate("() => { navigator.clipboard.writeText = () => Promise.reject(new Error()) }")
    figure.root.get_by_role("button", name="Copy link").press("Enter")
    field = figure.root.get_by_label("Link to this state")
    expect(field).to_be_focused()
    area = "%3Cimg%20src%3Dx%3E%2C%20A%26B%3B%20100%25%20%28new%29"
    assert field.input_value() == f"{address}#figure-3.2?rho=0.9351&area={area}&map=2,0.5,0.5"

    copy = drive(visit(field.input_value(), permissions=["clipboard-read", "clipboard-write"]))
    assert copy.text("rho") == "0.9351" and copy.root.get_attribute("data-zoom") == "2.00"
    expect(copy.root).to_contain_text(f"Correlation with {ODD}")
    copy.root.get_by_role("button", name="Copy link").click()
    expect(copy.root).to_contain_text("Copied.")
    assert copy.page.evaluate("navigator.clipboard.readText()") == field.input_value()


REFUSED = {
    "3.2?rho=1": "strictly between",
    "3.2?rho=": "not a number",
    "3.2?rho=0x0": "not a number",
    "3.2?rho=0.9&standardized=false": "strictly between",
    "3.2?rho=0.1&rho=0.2": "twice",
    "3.2?rho=0.1&area=<b>Atlantis</b>": "“<b>Atlantis</b>” is not an area",
    "3.2?rho=0.1&__proto__=1": "no setting “__proto__”",
    "3.2?zoom=1": "one of true, false",
    "3.2?pair=Maine,Texas": "not a pair of neighbors",
    "3.2?pinned=[1,{}]": "not an area",
    "3.2?area=%E0%A4": "wrongly encoded",
    "3.2?map=0,0,0": "from 1 to 100",
    "3.2?v=2&rho=0.1": "format",
    "3.9?rho=0.1": "no interactive figure 3.9",
}


def test_doubtful_links_are_explained(visit, drive, address):
    page = visit(address)
    figure, notices = drive(page), page.locator(".af-notice")
    for link, words in REFUSED.items():
        page.goto(f"{address}#figure-{link}")
        expect(notices.first).to_contain_text(words)
        assert figure.text("rho") == "0.500" and notices.locator("*").count() == 0
    page.goto(f"{address}#figure-3.9?model=sar&pinned=%5B%5B%22Missouri%22,%22Iowa%22%5D%5D")
    expect(notices.first).to_contain_text("applied to figure 3.2")
    assert figure.number("Iowa – Missouri") > 0
    page.goto(f"{address}#figure-3.2?standardized=false")
    expect(notices.first).to_be_empty()
    assert 0 < figure.number("most") < 1
    page.goto(f"{address}#figure-3.4?rho=0.5001")
    expect(notices.last).to_contain_text("shows the nearest value, 0.5.")


def test_a_figure_fills_a_scaled_slide(visit, drive, us, states, tmp_path):
    figure = at.widgets.WalkExplorer(us, states)._html()
    box = "width: 1240px; height: 570px; scale: 1.5; transform-origin: 0 0"
    slide = f'<div data-areal-fill data-state="rho=0.9351" style="{box}">{figure}</div>'
    (tmp_path / "slide.html").write_text(f'<meta charset="utf-8">{slide}', encoding="utf-8")
    page = visit((tmp_path / "slide.html").as_uri(), width=1920, height=1080)
    figure = drive(page)
    assert figure.text("rho") == "0.9351"
    frame = page.locator("[data-areal-fill]").bounding_box()
    assert figure.root.bounding_box() == pytest.approx(frame, abs=1)
    canvas = figure.root.locator("canvas").first
    seen = canvas.bounding_box()
    assert seen["height"] > 0.6 * frame["height"]
    assert canvas.evaluate("node => node.width") == pytest.approx(seen["width"], abs=3)
    assert 12 * seen["width"] / canvas.evaluate("node => node.clientWidth") > 19.9 * 1.5
    page.mouse.click(seen["x"] + seen["width"] / 2 - 20, seen["y"] + seen["height"] / 2 - 10)
    assert figure.root.get_by_label("To", exact=True).input_value() == "Kansas"
