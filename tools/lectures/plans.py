"""The session plans of the instructors' page, in Markdown."""

import re

from .. import contents
from ..numbering import syntax
from .exhibits import notebook, page_of
from .opening import opening
from .source import Block, Lecture, Slide, Vote, lectures, load


def _text(source: str) -> str:
    """A lecture's words on one line of another page, where what looks like a tag stays text."""
    source = " ".join(source.split()).replace("$$", "$")
    unplaced = (link for link in syntax.state_links(source) if not source[slice(*link.phrase)])
    source = syntax.replace(source, {c.phrase: f"{page_of(c.number)}.ipynb" for c in unplaced})
    return re.sub(r"(\$.*?\$|`.*?`)|<", lambda found: found[1] or "&lt;", source)


def _joined(blocks: list[Block]) -> str:
    return " ".join(block.text for block in blocks)


def _vote(slide: Slide) -> str:
    vote = Vote.of(slide.all("vote")[0])
    answer = " ".join(vote.options[k].rstrip(".") for k in vote.right)
    return f"{vote.question} **Answer: {answer}.** {_joined(slide.all('reveal', 'notes'))}"


def plan(lecture: Lecture) -> str:
    name, chapter = lecture.name, notebook(lecture.name)
    rows = [
        f"| {row.start}–{row.end} | " + _text(row.activity).replace("|", r"\|") + " |"
        for row in lecture.rows
    ]
    votes = [_vote(slide) for slide in lecture.slides if slide.all("vote")]
    mistaken = [block.text for slide in lecture.slides for block in slide.all("misconception")]
    parts = [
        f"### Chapter {contents.title(chapter).replace('. ', ': ', 1)}",
        f'<a href="../slides/{name}.html">Open the deck</a> or its '
        f'<a href="../slides/{name}.html?print-pdf">handout</a>. '
        f"Students need {opening(chapter).needs}",
        "\n".join(["| Minutes | Activity |", "| --- | --- |", *rows]),
    ]
    for heading, items in [("Votes", votes), ("Misconceptions", mistaken)]:
        if items:
            parts += [f"**{heading}**", "\n".join(f"- {_text(item)}" for item in items)]
    return "\n\n".join(parts)


def plans() -> str:
    return "\n\n".join(plan(load(path)) for path in lectures())
