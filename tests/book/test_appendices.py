"""The appendices point at things that exist."""

import re

from tools import contents, crosslinks
from tools.execute import BOOK


def test_every_page_is_in_the_contents():
    pages = {f"book/{path.stem}" for kind in ("ipynb", "md") for path in BOOK.glob(f"*.{kind}")}
    assert pages == set(contents.pages())


def test_companion_map_names_real_sections():
    rows = re.findall(r"\[(.*)\]\((\S+\.ipynb)#.*\) \|", (BOOK / "companion.md").read_text("utf-8"))
    texts = {name: contents.prose(BOOK / name) for _, name in rows}
    assert len(rows) > 100 and not [row for row in rows if f"## {row[0]}\n" not in texts[row[1]]]


def test_every_chapter_has_a_session_plan():
    plans = (BOOK / "instructors.md").read_text("utf-8")
    assert len(re.findall(r"### Chapter \d+", plans)) == len(contents.chapters())


def test_every_number_that_is_mentioned_exists():
    texts = [contents.prose(path) for path in contents.chapters()]
    texts += [contents.prose(BOOK / "notation.ipynb"), (BOOK / "instructors.md").read_text("utf-8")]
    text = re.sub(r"(?s)```.*?```|\$\$.*?\$\$|\$.*?\$", "", "\n".join(texts))
    mentioned = {name for _, name in crosslinks.mentioned(text)}
    assert len(mentioned) > 300 and mentioned - set(crosslinks.targets()) == set()


def test_only_our_own_numbers_are_linked():
    text = "By (7.8), figures 1.5 and 1.6 differ (0.58) from their table 4.1 and her figure 2.1."
    assert [(text[slice(*span)], name) for span, name in crosslinks.mentioned(text)] == [
        ("(7.8)", "equation-7-8"),
        ("1.5", "figure-1-5"),
        ("1.6", "figure-1-6"),
    ]
