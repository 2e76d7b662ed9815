"""The rules that hold a lecture's plan, its deck and its chapter together."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache

from .. import decimals
from ..execute import BOOK
from ..numbering import syntax
from . import terms
from .exhibits import Exhibit, exhibits, find, notebook, page_of
from .opening import opening
from .source import ON_SCREEN, Block, Fault, Lecture, Row, Slide, Vote

MINUTES = 75


def _shown(lecture: Lecture, slide: Slide) -> list[Exhibit]:
    found = []
    for block in slide.all("show"):
        with suppress(LookupError):
            found.append(find(block.text, lecture.name))
    return found


def _anchors(lecture: Lecture, slides: list[Slide]) -> set[str]:
    """What the slides show, with the equations that stand inside a result or an exercise."""
    shown = [exhibit for slide in slides for exhibit in _shown(lecture, slide)]
    inside = {label.anchor for exhibit in shown for label in syntax.labels(exhibit.prose)}
    return inside | {exhibit.anchor for exhibit in shown}


def _written(slide: Slide) -> list[Block]:
    """The lecture's own words on the screen."""
    return [Block("text", slide.title, slide.line, 0), *slide.all("text", "vote", "reveal")]


def _line(block: Block, place: int) -> int:
    return block.line + block.text.count("\n", 0, place)


def _homework(row: Row) -> set[str]:
    _, *after = re.split(r"\b[Ss]et\b", row.activity, maxsplit=1)
    return {c.anchor for c in syntax.mentions("".join(after)) if c.kind == "exercise"}


def timetable(lecture: Lecture) -> Iterator[Fault]:
    clock = 0
    for row in lecture.rows:
        if row.start != clock or row.end <= row.start:
            yield Fault(row.line, f"This row must start at minute {clock}, and end later.")
        if not row.slides:
            yield Fault(row.line, "This row has no slide.")
        clock = row.end
    if clock != MINUTES:
        line = lecture.rows[-1].line if lecture.rows else 1
        yield Fault(line, f"The plan ends at minute {clock}, and must end at {MINUTES}.")


def slides(lecture: Lecture) -> Iterator[Fault]:
    for slide in lecture.slides:
        if not slide.all(*ON_SCREEN):
            yield Fault(slide.line, "This slide has nothing on it.")
        for block in slide.all("show"):
            try:
                find(block.text, lecture.name)
            except LookupError as error:
                yield Fault(block.line, str(error))
        if sum(e.kind in ("figure", "table", "exercise") for e in _shown(lecture, slide)) > 1:
            yield Fault(slide.line, "A slide holds one figure, table or exercise. Split this one.")
        for block in slide.all("step"):
            if block.step not in {other.step for other in slide.all(*ON_SCREEN)}:
                yield Fault(block.line, "This step shows nothing.")
        for block in _written(slide):
            if r"\tag{" in block.text:
                place = _line(block, block.text.index(r"\tag{"))
                yield Fault(place, "Take a numbered equation from its chapter, with @show.")


def votes(lecture: Lecture) -> Iterator[Fault]:
    for slide in lecture.slides:
        blocks = slide.all("vote", "reveal")
        if not blocks:
            continue
        if [block.kind for block in blocks] != ["vote", "reveal"] or not blocks[1].text.strip():
            yield Fault(blocks[0].line, "A slide takes one @vote, then one @reveal with a reason.")
            continue
        vote = Vote.of(blocks[0])
        if not vote.question or len(vote.options) not in (3, 4) or len(vote.right) != 1:
            problem = 'A vote is a question and 3 or 4 options, "- [ ] ...", with one "- [x] ...".'
            yield Fault(blocks[0].line, problem)
        if any(exhibit.is_interactive for exhibit in _shown(lecture, slide)):
            yield Fault(blocks[0].line, "Put the vote on the slide before an interactive figure.")


def parts(lecture: Lecture) -> Iterator[Fault]:
    """What every class has."""
    every = lecture.slides
    if not all(opening(notebook(lecture.name))):
        yield Fault(1, "The chapter's second cell must give its **Goals.** and what **You need**.")
    if sum(len(slide.all("vote")) for slide in every) < 2:
        yield Fault(1, "A lecture needs two or more votes.")
    if sum(len(slide.all("step")) for slide in every if slide.all("derivation")) < 3:
        yield Fault(1, "A lecture needs a @derivation, with three or more @step in all.")
    shown = _anchors(lecture, every)
    if not any(anchor.startswith("exercise") for anchor in shown):
        yield Fault(1, "A lecture needs an exercise to work in class.")
    for anchor, exhibit in exhibits(lecture.name).items():
        if exhibit.kind.title() in syntax.RESULTS and anchor not in shown:
            yield Fault(1, f"No slide shows {exhibit.kind} {exhibit.number}.")
    for last in every[-1:]:
        if last.title != "Summary" or not any(b.text.startswith("- ") for b in last.all("text")):
            yield Fault(last.line, 'The last slide must be "### Summary", with a list.')


def plan_is_shown(lecture: Lecture) -> Iterator[Fault]:
    for row in lecture.rows:
        covered = _anchors(lecture, row.slides) | _homework(row)
        for cited in syntax.mentions(row.activity, markdown=True):
            if cited.anchor not in covered:
                problem = f"This row names {cited.kind} {cited.number}, but none of its slides"
                yield Fault(row.line, f"{problem} shows it.")


def citations(lecture: Lecture) -> Iterator[Fault]:
    seen = {anchor for row in lecture.rows for anchor in _homework(row)}
    for slide in lecture.slides:
        seen |= _anchors(lecture, [slide])
        for block in _written(slide):
            for cited in syntax.mentions(block.text, markdown=True):
                if cited.anchor not in seen:
                    problem = f"This cites {cited.kind} {cited.number}, which is not yet shown."
                    yield Fault(_line(block, cited.span[0]), problem)
        for exhibit in _shown(lecture, slide):
            for cited in syntax.mentions(exhibit.prose, markdown=True):
                # A statement may lean on an earlier lecture's theorem, but on no unseen formula.
                ours = page_of(cited.number) == lecture.name and cited.kind != "exercise"
                if cited.anchor not in seen and (ours or cited.kind == "equation"):
                    citing = f"{exhibit.kind.title()} {exhibit.number} cites {cited.kind}"
                    yield Fault(slide.line, f"{citing} {cited.number}, which is not yet shown.")


@cache
def _stated(page: str) -> decimals.Claim:
    return decimals.stated(notebook(page))


def numbers(lecture: Lecture) -> Iterator[Fault]:
    for row in lecture.rows:
        for slide in row.slides:
            pages = {lecture.name} | {page_of(e.number) for e in _shown(lecture, slide) if e.number}
            given = re.findall(r"\d+\.\d+", " ".join(b.text for b in slide.all("given")))
            blocks = _written(slide) + slide.all("notes", "misconception")
            if slide is row.slides[0]:
                blocks.append(Block("text", row.activity, row.line, 0))
            for block in blocks:
                for number in sorted({found[0] for found in decimals.in_prose(block.text)}):
                    claims = (replace(_stated(page), number=number) for page in pages)
                    if number not in given and not any(claim.sources() for claim in claims):
                        problem = f"The chapter has no {number}. Check it, and list it in @given."
                        yield Fault(_line(block, block.text.find(number)), problem)


def glossary(lecture: Lecture) -> Iterator[Fault]:
    waiting = terms.introduced_in(lecture.name)
    for slide in lecture.slides:
        texts = [b.text for b in _written(slide)] + [e.prose for e in _shown(lecture, slide)]
        waiting = [term for term in waiting if not any(map(term.defined_in, texts))]
        for term in [term for term in waiting if any(map(term.used_in, texts))]:
            waiting.remove(term)
            problem = f'"{term.name}" is used before it is defined. Define it, in *italics*.'
            yield Fault(slide.line, problem)


RULES = [timetable, slides, votes, parts, plan_is_shown, citations, numbers, glossary]


def faults(lecture: Lecture) -> list[Fault]:
    if not (BOOK / f"{lecture.name}.ipynb").exists():
        return [Fault(1, f"There is no book/{lecture.name}.ipynb. Name the file like its chapter.")]
    return lecture.faults or sorted({fault for rule in RULES for fault in rule(lecture)})
