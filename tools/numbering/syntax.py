"""How a text gives a thing its number, and how it mentions one."""

import re
from collections.abc import Iterator
from typing import NamedTuple

RESULTS = ("Definition", "Theorem", "Lemma", "Proposition", "Corollary")
NUMBER = r"(?:[1-9]\d?|[A-Z])\.[1-9]\d?(?!\.?\d)"
# These use the source texts' numbers. On them ours are "our figure 7.2", or have a letter.
FOREIGN = {"source-notes", "companion", "published-results", "datasets", "SOURCES"}

_LABEL = re.compile(
    rf"(?m)(?:^(?:\*\*|### )(?P<kind>Figure|Table|Exercise|{'|'.join(RESULTS)}) |\\tag\{{)"
    rf"(?P<number>{NUMBER})"
)
# In source code a line may break between two words of a comment or a string.
_GAP = r'\s[\s#/"]*'
_AND = rf"(?:–|,?{_GAP}(?:and|or|to){_GAP}|,{_GAP})"
_KIND = r"(?i:equation|figure|table|exercise|solution|definition|theorem|lemma|proposition)"
_MENTION = re.compile(
    rf"\b(?P<kind>(?:{_KIND}|[Cc]orollar(?:y|ie))(?P<many>s)?){_GAP}"
    rf"(?P<open>\()?{NUMBER}(?(open)\))(?(many)(?:{_AND}(?(open)\(){NUMBER}(?(open)\)))*)"
    rf"|(?<![\w)\]}}])\({NUMBER}\)"
)
_STATE_LINK = re.compile(rf"\]\((?P<page>(?:[\w-]+\.ipynb)?)#figure-(?P<number>{NUMBER})")
_THEIRS = re.compile(rf"(?:\b(?:[Tt]heir|[Hh]er|[Hh]is)|\b(?:19|20)\d\d[a-z]?,){_GAP}$")
_OURS = re.compile(rf"\b[Oo]ur{_GAP}$")
_MATH_OR_CODE = re.compile(r"(?s)\$\$.*?\$\$|(?<!\\)\$.*?\$|(?<!`)`[^`\n]+`")
_CALL = re.compile(rf'\b(?:check|ask)\(\s*"({NUMBER})"|^    "({NUMBER})": [A-Z]', re.M)


class Cited(NamedTuple):
    """A number in a text. `span` holds its digits, and `phrase` the words that a link covers."""

    kind: str
    number: str
    span: tuple[int, int]
    phrase: tuple[int, int]

    @property
    def anchor(self) -> str:
        return anchor(self.kind, self.number)

    @property
    def key(self) -> tuple[str, str]:
        return counter(self.kind), self.number


def anchor(kind: str, number: str) -> str:
    return f"{kind}-{number.replace('.', '-')}".lower()


def counter(kind: str) -> str:
    """The named results of a chapter are counted together."""
    return "result" if kind.title() in RESULTS else kind


def labels(text: str) -> Iterator[Cited]:
    """Where a text gives things their numbers."""
    for found in _LABEL.finditer(text):
        kind = (found["kind"] or "equation").lower()
        yield Cited(kind, found["number"], found.span("number"), found.span())


def mentions(text: str, *, markdown: bool = False, foreign: bool = False) -> Iterator[Cited]:
    """Where a text refers to this book's numbers. "Their table 4.1" is in another."""
    skipped = {label.span for label in labels(text)}
    if markdown:
        text = _MATH_OR_CODE.sub(_words_only, text)
    for found in _MENTION.finditer(text):
        before = text[max(0, found.start() - 40) : found.start()]
        kind = (found["kind"] or "equation").lower().replace("ies", "y").removesuffix("s")
        if _THEIRS.search(before) or (found["open"] and kind != "equation"):
            continue
        numbers = list(re.compile(NUMBER).finditer(text, *found.span()))
        for number in numbers:
            ours = not foreign or number[0][0].isalpha() or _OURS.search(before)
            if ours and number.span() not in skipped:
                phrase = (number if numbers[1:] else found).span()
                yield Cited(kind.replace("solution", "exercise"), number[0], number.span(), phrase)


def state_links(text: str) -> Iterator[Cited]:
    """Where Markdown links to a figure's state. `phrase` is the page that it names, maybe none."""
    for found in _STATE_LINK.finditer(_MATH_OR_CODE.sub(_words_only, text)):
        yield Cited("figure", found["number"], found.span("number"), found.span("page"))


def calls(text: str) -> Iterator[Cited]:
    """Where code names an exercise: in a call of check or ask, or as a key of EXERCISES."""
    for found in _CALL.finditer(text):
        group = 1 if found[1] else 2
        yield Cited("exercise", found[group], found.span(group), found.span())


def _words_only(found: re.Match[str]) -> str:
    """Blank out math or code, but for its \\text{...}, without moving what follows."""
    return re.sub(r"(?s)(\\text\{.*?\})|.", lambda piece: piece[1] or "_", found[0])


def replace(text: str, changes: dict[tuple[int, int], str]) -> str:
    for (start, end), number in sorted(changes.items(), reverse=True):
        text = text[:start] + number + text[end:]
    return text
