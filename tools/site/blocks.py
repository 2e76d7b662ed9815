"""Names a page's predictions, warnings and exercises for blocks.css, and tidies its tables."""

import re

from bs4 import Tag

from .markup import add_class

# A block quote is known by the bold words that open it.
QUOTES = {"Predict.": "book-predict", "Warning.": "book-warning", "For your study.": "book-task"}


def dress(body: Tag) -> None:
    for quote in body.select("blockquote"):
        label = quote.select_one("p:first-child > strong:first-child")
        if label and label.text in QUOTES:
            add_class(quote, QUOTES[label.text])
            add_class(label, "book-label")
    for section in body.select("section[id^='exercise-']"):
        if level := section.select_one(":scope > h3 + p:has(> em:only-child)"):
            add_class(section, "book-exercise")
            add_class(level, "book-level")
    for practice in body.select("section#practice:has(.areal-host)"):
        add_class(practice, "book-exercise")
    for head in body.select("table.dataframe > thead"):
        _merge_head(head)
    for entry in body.select("table.dataframe :is(td, th)"):
        if "-" in entry.text and re.fullmatch(r"-?\d[\d.,]*(e[-+]\d+)?%?", entry.text):
            entry.string = entry.text.replace("-", "−")


def _merge_head(head: Tag) -> None:
    """pandas gives the index's name a row of its own, even when the corner above it is empty."""
    rows = [row.select("th") for row in head.select("tr")]
    if len(rows) != 2 or len(rows[0]) != len(rows[1]):
        return
    pairs = list(zip(*rows, strict=True))
    if not any(upper.text.strip() and lower.text.strip() for upper, lower in pairs):
        for upper, lower in pairs:
            upper.extend(list(lower.contents))
        head.select("tr")[1].decompose()
