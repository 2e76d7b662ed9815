"""The appendices point at things that exist."""

import re

from tools import contents
from tools.execute import BOOK


def test_every_page_is_in_the_contents():
    pages = {f"book/{path.stem}" for kind in ("ipynb", "md") for path in BOOK.glob(f"*.{kind}")}
    assert pages == set(contents.pages())


def test_companion_map_names_real_sections():
    rows = re.findall(r"\[(.*)\]\((\S+\.ipynb)#.*\) \|", (BOOK / "companion.md").read_text("utf-8"))
    texts = {name: contents.prose(BOOK / name) for _, name in rows}
    assert len(rows) > 100 and not [row for row in rows if f"## {row[0]}\n" not in texts[row[1]]]
