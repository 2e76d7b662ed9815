"""Every page of the built site, served under a sub-path."""

import re
from copy import copy
from functools import cache, partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup

from tests.browser.checks import BAD_MATH, COLOR_RULES, RAW_MARKUP, color_faults, serious_faults
from tools import contents
from tools.chromium import settle
from tools.decimals import printed
from tools.execute import BOOK, ROOT, read
from tools.numbering import ledger
from tools.numbering.syntax import anchor, mentions


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="module")
def address(site):
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=site.parent))
    Thread(target=server.serve_forever, daemon=True).start()
    yield f"http://127.0.0.1:{server.server_port}/{site.name}"
    server.shutdown()
    server.server_close()


@pytest.mark.parametrize("name", contents.pages())
def test_page(visit, address, name):
    page = visit(f"{address}/{name}.html", width=375)
    if name.removeprefix("book/")[0].isdigit():
        assert page.locator(".book-glance").evaluate("e => e.getBoundingClientRect().bottom") < 700
    page.evaluate("document.querySelectorAll('details:not(.hide)').forEach(d => d.open = true)")
    settle(page)
    assert page.evaluate(RAW_MARKUP) == []
    assert page.locator(BAD_MATH).all_text_contents() == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert page.locator(".areal-host").count() == page.locator("[data-redraw-ms]").count()
    # MathJax's output and the code colors are not of our writing, and are most of the nodes.
    page.locator("mjx-container, .highlight pre").evaluate_all(
        "all => all.forEach(node => node.replaceChildren('x'))"
    )
    structure = {rule: {"enabled": False} for rule in COLOR_RULES}
    assert serious_faults(page, "article.bd-article", rules=structure) == []
    for theme in ["light", "dark"]:
        assert color_faults(page, theme) == []


def test_faint_text_would_be_found(visit, address):
    page = visit(f"{address}/book/glossary.html", width=375)
    page.locator("article p").last.evaluate("p => p.style.color = '#bbb'")
    assert [fault for fault, _ in color_faults(page, "light")] == ["color-contrast"]


@cache
def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def test_internal_links_and_downloads(site):
    anchors = cache(lambda path: {tag["id"] for tag in parsed(path).select("[id]")})
    broken = set()
    for path in (site / f"{name}.html" for name in contents.pages()):
        for tag in parsed(path).select("[href], [src]"):
            link = urlsplit(tag.get("href") or tag.get("src") or "")
            if link.scheme:
                continue
            # A link to a figure's state names the figure by its number.
            fragment = re.sub(r"figure-(.+?)\?.*", lambda m: anchor("figure", m[1]), link.fragment)
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            if not target.exists() or (fragment and fragment not in anchors(target)):
                broken.add((path.name, link.geturl()))
    assert not broken
    # The download has the code and outputs that nbval checks, after any cell that installs.
    for notebook in BOOK.glob("*.ipynb"):
        page = parsed(site / "book" / f"{notebook.stem}.html")
        (link,) = page.select("a.btn-download-source-button")
        offered, own = (
            [cell for cell in read(path).cells if cell.cell_type == "code" and cell.id != "install"]
            for path in [site / "book" / link["href"], notebook]
        )
        assert offered == own


@pytest.mark.parametrize("served", [True, False], ids=["served", "from disk"])
def test_both_notebooks_download(visit, site, address, served):
    page = visit(f"{address if served else site.as_uri()}/book/06-brooks-lemma.html")
    for entry, ending in {"Full notebook": "", "Student notebook": "-student"}.items():
        page.get_by_label("Download this page").click()
        with page.expect_download() as saved:
            page.get_by_role("link", name=entry).click()
        name = f"06-brooks-lemma{ending}.ipynb"
        assert saved.value.suggested_filename == name
        assert saved.value.path().read_bytes() == (site / "_sources/book" / name).read_bytes()


def test_each_named_result_is_boxed_and_listed(site):
    named = [thing for thing in ledger.present(ROOT) if thing.key[0] == "result"]
    listed = parsed(site / "book/results.html").select(
        ".book-result > p:first-child > a:first-child"
    )
    places = {f"{thing.page}.html#{anchor(thing.kind, thing.number)}" for thing in named}
    assert places and places <= {link["href"] for link in listed}
    for page, _, name in (place.partition("#") for place in places):
        assert parsed(site / "book" / page).select(f".book-result > #{name}")


@pytest.mark.parametrize("chapter", contents.chapters(), ids=lambda path: path.stem)
def test_checks_are_marks_and_folded_code_is_copied_whole(site, chapter):
    page, cells = parsed(site / "book" / f"{chapter.stem}.html"), read(chapter).cells
    copied = {pre.text.strip() for pre in page.select(".cell_input pre")}
    assert copied and copied <= {cell.source.strip() for cell in cells}
    checks = [line for cell in cells for line in printed(cell).splitlines() if "same as " in line]
    marks = [line for samp in page.select(".book-check samp") for line in samp.text.splitlines()]
    assert marks == checks and page.select(".book-imports")
    assert len(page.select(".book-level")) == contents.prose(chapter).count("### Exercise ")


def test_the_package_reference_links_every_citation(site):
    page = copy(parsed(site / "book/api.html").select_one("article"))
    assert page.select("a.book-crosslink[href^='07-car.html#equation-']")
    for tag in page.select("a.book-crosslink, .sig, .doctest, code"):
        tag.replace_with("_")
    assert not [cited.anchor for cited in mentions(page.get_text())]


@pytest.mark.parametrize("chapter", contents.chapters(), ids=lambda path: path.stem)
def test_chapter_is_under_two_megabytes(site, chapter):
    path = site / "book" / f"{chapter.stem}.html"
    images = re.findall(r'src="\.\./(_images/[^"]+)"', path.read_text(encoding="utf-8"))
    assert path.stat().st_size + sum((site / name).stat().st_size for name in images) < 2e6
