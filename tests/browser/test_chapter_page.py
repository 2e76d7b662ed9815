"""The published chapter 10, opened from disk with no kernel."""

import re

import pytest
from playwright.sync_api import expect

import arealtools as at


@pytest.fixture
def page(visit, site):
    return visit((site / "book" / "10-what-rho-implies.html").as_uri())


def test_slider_redraws(page, drive, us):
    figure = drive(page)
    before = figure.root.locator("canvas").last.screenshot()
    figure.slide("rho", 0.975)
    expected = at.CAR(us, 0.975).correlation().loc["Alabama", "Georgia"]
    assert figure.text("Alabama – Georgia") == f"{expected:.3f}"
    assert figure.root.locator("canvas").last.screenshot() != before


def test_answers_are_marked_as_in_python(page):
    number, choice = page.locator("[data-areal-answer]").all()[:2]
    for typed, value in [("0.316", 0.316), ("0,707", 0.707), ("2/9", 2 / 9), ("−3", -3)]:
        number.get_by_role("textbox").fill(typed)
        number.get_by_role("textbox").press("Enter")
        assert number.get_by_role("status").inner_text() == repr(at.exercises.check("10.1", value))
    for letter in "ac":
        choice.get_by_label(f"({letter})").check()
        choice.get_by_role("button").click()
        assert choice.get_by_role("status").inner_text() == repr(at.exercises.check("10.2", letter))


def test_solutions_start_folded(page):
    solution = page.get_by_text("Call the hub")
    assert not solution.is_visible()
    page.get_by_text("Solution", exact=True).first.click()
    assert solution.is_visible()


def test_the_opening_is_in_view_and_the_asides_open_from_the_keyboard(page):
    page.set_viewport_size({"width": 1366, "height": 650})
    glance = page.locator(".book-glance")
    expect(glance).to_be_in_viewport(ratio=1)
    expect(glance).to_contain_text(re.compile(r"able to.*You need.*about \d+ minutes", re.S))
    for kind, words in [("imports", "import numpy"), ("check", "same as arealtools: True")]:
        assert words not in page.locator("article").inner_text()
        page.locator(f".book-{kind} > summary").first.press("Enter")
        assert words in page.locator("article").inner_text()


def test_numbers_and_citations_lead_to_what_they_name(page):
    page.get_by_role("link", name="(7.8)").first.click()
    page.wait_for_url("**/07-car.html#*")
    expect(page.locator(":target")).to_contain_text("7.8")
    page.go_back()
    page.get_by_role("link", name="2004").first.click()
    page.wait_for_url("**/bibliography.html#*")
    expect(page.locator(":target")).to_contain_text("A close look")
