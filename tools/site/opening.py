"""The head of a page: its part and number, and a chapter's goals, needs and reading time."""

import re
from copy import copy

from bs4 import Tag

from .. import contents
from .markup import add_class, parse

# Assumed paces of a first, careful reading. book/how-to-use.md states them to the reader.
WORDS_A_MINUTE = 150
MINUTES = {"equation": 0.5, "line of code": 0.1, "figure or table": 0.5, "interactive figure": 2}


def with_numbers_marked(html: str) -> str:
    """Wrap the number that opens a title, so that it can stand apart."""
    return re.sub(r">(\d+\.) ", r'><span class="book-number">\1</span> ', html)


def reading_minutes(body: Tag) -> float:
    """The time to read a chapter as far as its exercises, with its folds closed."""
    page = copy(body)

    def take(selector: str) -> list[Tag]:
        return [tag.extract() for tag in page.select(selector)]

    take("#exercises, #exercises ~ section, details, script, .headerlink")
    take(".book-folded, .book-all-folded > .cell_input")
    lines = [line for pre in take(".cell_input pre") for line in pre.text.splitlines()]
    interactive = len(take(".areal-host"))
    counts = {
        "equation": len(take("div.math")),
        "line of code": sum(bool(line.strip()) for line in lines),
        "figure or table": len(page.select(".book-caption")) - interactive,
        "interactive figure": interactive,
    }
    take(".cell")
    for formula in page.select("span.math"):
        formula.string = "x"
    looking = sum(MINUTES[kind] * count for kind, count in counts.items())
    return len(page.text.split()) / WORDS_A_MINUTE + looking


def _glance(body: Tag) -> Tag | None:
    """Take a chapter's second cell out of the page, and set it as a panel."""
    labels = {tag.text: tag for tag in body.select("h1 ~ p > strong:first-child")}
    if not {"Goals.", "You need"} <= set(labels):
        return None
    lead, needs = (labels[name].find_parent("p") for name in ["Goals.", "You need"])
    assert lead and needs and (goals := lead.find_next_sibling("ul"))
    for tag in [lead, goals, needs, labels["You need"]]:
        tag.extract()
    minutes = 5 * max(1, round(reading_minutes(body) / 5))
    return parse(
        f"""<dl class="book-glance">
<div><dt>You will be able to</dt><dd>{goals}</dd></div>
<div><dt>You need</dt><dd>{needs}</dd></div>
<div><dt>Reading time</dt><dd><a href="how-to-use.html#reading-time">about {minutes} minutes</a>,
then <a href="#exercises">{len(body.select(".book-level"))} exercises</a></dd></div>
</dl>"""
    )


def dress(body: Tag, page: str) -> None:
    title = body.h1
    if not (title and title.parent):
        return
    parts = contents.parts()
    if page not in parts:
        add_class(title.parent, "book-title-page")
        return
    if glance := _glance(body):
        title.insert_after(glance)
    part = re.sub(r"^([IVX]+)\. ", r"Part \1 · ", parts[page])
    title.insert_before(parse(f'<p class="book-kicker">{part}</p>'))
    title.replace_with(parse(with_numbers_marked(str(title))))
