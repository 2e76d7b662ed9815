"""The title page on a laptop."""

from playwright.sync_api import expect

from tests.browser.checks import COLOR_RULES, serious_faults

FRAME = ".bd-sidebar-primary, .bd-header-article, .prev-next-footer, .bd-footer-content"


def test_title_page(visit, site, drive):
    # What the browser's own bars leave of a screen of 1366 by 768.
    page = visit((site / "book" / "welcome.html").as_uri(), width=1366, height=650)
    figure = drive(page)
    curves, states = figure.root.locator(".af-panel canvas").all()
    for part in [page.locator("article h1"), figure.root.get_by_role("slider"), curves, states]:
        expect(part).to_be_in_viewport(ratio=1)
    assert min(canvas.bounding_box()["width"] for canvas in [curves, states]) > 400

    loaded = page.evaluate(
        "[...document.fonts].filter(f => f.status == 'loaded').map(f => f.family)"
    )
    assert {"Source Serif 4", "Source Sans 3"} <= set(loaded)

    page.get_by_role("link", name="at the far left").click()
    expect(figure.root.get_by_label("Stretch the ends")).to_be_checked()
    assert figure.number("most") > 0.99

    for theme in ["light", "dark"]:
        page.evaluate("theme => document.documentElement.dataset.theme = theme", theme)
        page.evaluate("Promise.all(document.getAnimations().map(change => change.finished))")
        assert serious_faults(page, FRAME, runOnly=COLOR_RULES) == []
