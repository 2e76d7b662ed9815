"""Search, and the previews of references and terms, on pages opened from disk."""

import json
import re
from functools import cache

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from tools import contents
from tools.execute import BOOK

FIRST_THREE = """queries => queries.map((query) => {
    const input = document.querySelector(".book-search input");
    input.value = query;
    input.dispatchEvent(new Event("input"));
    const links = [...document.querySelectorAll(".book-search li > a")];
    return links.slice(0, 3).map((a) => a.getAttribute("href").replace("book/", ""));
})"""


@cache
def article(path):
    return BeautifulSoup(path.read_text("utf-8"), "html.parser").select_one("article")


def entries(site):
    """Each glossary entry's heading, and the address of the section that it points to."""
    for heading in article(site / "book/glossary.html").select("p > strong:first-child"):
        link = heading.parent.find("a", string=re.compile("^(Chapter|Refresher)"))
        yield heading.get_text().rstrip("."), link["href"]


@pytest.fixture
def search(visit, site):
    page = visit((site / "search.html").as_uri())
    return lambda queries: dict(zip(queries, page.evaluate(FIRST_THREE, [*queries]), strict=True))


def test_every_term_and_abbreviation_finds_its_section(search, site):
    wanted = {}
    for heading, section in entries(site):
        for name in re.split(r" \(", heading.rstrip(")"), maxsplit=1):
            name = re.sub(r"\\\(|\\\)", "", name)
            typed = {name, name.replace("’", "'"), name.lower().replace("–", "-")}
            wanted |= dict.fromkeys(typed, section)
    assert len(list(entries(site))) == (BOOK / "glossary.md").read_text("utf-8").count("\n**")
    assert {"Moran's I", "Moran’s I", "CAR", "Ising model"} <= set(wanted)
    assert [query for query, found in search(wanted).items() if wanted[query] not in found] == []


def test_each_term_points_to_a_section_that_uses_it(site):
    strays = []
    for heading, address in entries(site):
        name, _, anchor = address.partition("#")
        page = article(site / "book" / name)
        section = page.find(id=anchor) if anchor else page.section
        own = [part for part in section.find_all(recursive=False) if part.name != "section"]
        text = " ".join(part.get_text() for part in own).lower()
        words = re.findall(r"[a-z]{3,}\d?", heading.lower())
        missing = [word for word in words if word.removesuffix("ing")[:5] not in text]
        if len(missing) > len(words) / 2:
            strays.append((heading, address))
    assert strays == []


def test_what_readers_type(search):
    wanted = {
        "Morans I": "04-moran-and-geary.html#two-statistics",
        "geary": "04-moran-and-geary.html",
        "Ising": "08-discrete-fields.html#the-autologistic-model",
        "STAR": "12-space-and-time.html",
        "2SLS": "15-spatial-econometrics.html",
        "partition function": "06-brooks-lemma.html",
        "nearest neighbours": "03-other-neighbors.html#nearest-neighbors",
        "heteroscedasticity": "14-leukemia.html",
        "row standardisation": "02-weights-matrix.html#row-standardization",
        "Alabama": "10-what-rho-implies.html",
        "exercise 6.1": "06-brooks-lemma.html#exercise-6-1-",
        "theorem 6.6": "06-brooks-lemma.html",
        "(7.6)": "07-car.html",
        "read_weights": "api.html#arealtools",
    }
    found = search(wanted)
    assert {q: found[q] for q in wanted if not any(u.startswith(wanted[q]) for u in found[q])} == {}


def test_searching_from_a_page(visit, site):
    page = visit((site / "book/how-to-use.html").as_uri())
    page.keyboard.press("Control+k")
    page.keyboard.type("Geary's C\n")
    expect(page.locator(".book-search li").first).to_contain_text("average squared difference")
    page.locator(".book-search input").fill("<img src=x> qqqqqq")
    expect(page.locator(".book-search [role=status]")).to_contain_text("No section")
    page.locator(".book-search input").fill("CAR")
    page.keyboard.press("Tab")
    assert "07-car.html#" in page.evaluate("document.activeElement.href")


def test_every_reference_has_a_preview(site):
    script = (site / "_static/previews-data.js").read_text("utf-8")
    cards = json.loads(script.partition(" = ")[2].rstrip(";\n"))
    cited = {
        f"{name}.html{link['href']}" if link["href"][0] == "#" else f"book/{link['href']}"
        for name in contents.pages()
        for link in article(site / f"{name}.html").select("a.book-crosslink, a.book-term")
    }
    assert len(cited) > 500 and [address for address in cited if not cards.get(address)] == []
    for address, card in cards.items():
        if number := re.search(r"#(?!term)[a-z]+-(\w+)-(\d+)$", address):
            assert ".".join(number.groups()).upper() in card, address
        assert "#table-" not in address or re.search("<table|Table", card)


def test_terms_are_linked_only_in_their_own_sense(site):
    page = article(site / "book/06-brooks-lemma.html")
    linked = {link.get_text() for link in page.select("a.book-term")}
    assert "Rhode Island" in page.get_text() and "full conditionals" in linked
    assert not {"Island", "path", "potential"} & linked


def test_previews_by_mouse_keyboard_and_touch(visit, site):
    page = visit((site / "book/07-car.html").as_uri(), width=375, height=700, has_touch=True)
    card = page.locator("#book-preview")

    def link(ending):
        return page.locator(f"article a[href*='{ending}']:visible").first

    link("#equation-7-").hover()
    expect(card.locator("mjx-container[display]")).to_be_visible()
    expect(card).to_be_in_viewport(ratio=1)
    card.hover()
    page.wait_for_timeout(400)
    expect(card).to_be_visible()
    page.keyboard.press("Escape")
    expect(card).to_be_hidden()

    link("#term-morans-i").focus()
    expect(link("#term-morans-i")).to_have_accessible_description(re.compile("average product"))
    page.keyboard.press("Escape")

    link("#proposition-").tap()
    expect(card).to_contain_text("Proposition")
    assert "#" not in page.url
    card.get_by_text("Go there").tap()
    expect(page).to_have_url(re.compile("#proposition-"))
