"""Reading a lecture: rows of the plan, which hold slides, which hold blocks."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ..execute import BOOK

FORMAT = 1
LECTURES = BOOK / "lectures"
ON_SCREEN = ("text", "show", "vote", "reveal")
# The text of these runs on to the next directive or heading.
_RUNNING = ("text", "vote", "reveal", "notes", "misconception")
_DIRECTIVES = ("show", "step", "derivation", "vote", "reveal", "notes", "misconception", "given")
_OPTION = re.compile(r"(?m)^- \[([ xX])\] +")


class Fault(NamedTuple):
    line: int
    message: str


@dataclass
class Block:
    """A directive with its text, or plain text. It appears after `step` key presses."""

    kind: str
    text: str
    line: int
    step: int


class Vote(NamedTuple):
    question: str
    options: list[str]
    right: list[int]

    @classmethod
    def of(cls, block: Block) -> "Vote":
        question, *rest = _OPTION.split(block.text)
        right = [k for k, mark in enumerate(rest[::2]) if mark != " "]
        return cls(question.strip(), [option.strip() for option in rest[1::2]], right)

    @property
    def answer(self) -> str:
        return " ".join(f"({'abcdefgh'[k]}) {self.options[k]}" for k in self.right)


@dataclass
class Slide:
    title: str
    line: int
    blocks: list[Block] = field(default_factory=list)

    def all(self, *kinds: str) -> list[Block]:
        return [block for block in self.blocks if block.kind in kinds]


@dataclass
class Row:
    start: int
    end: int
    activity: str
    line: int
    slides: list[Slide] = field(default_factory=list)


@dataclass
class Lecture:
    """`name` is that of its notebook, and `faults` are the lines that could not be read."""

    name: str
    rows: list[Row] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)

    @property
    def chapter(self) -> int:
        return int(self.name[:2])

    @property
    def slides(self) -> list[Slide]:
        return [slide for row in self.rows for slide in row.slides]


def _add(slide: Slide, line: str, number: int) -> None:
    last = slide.blocks[-1] if slide.blocks else Block("", "", number, 0)
    if directive := re.match(r"@(\S*)\s*(.*)", line):
        kind, text = directive.groups()
        if kind not in _DIRECTIVES:
            raise ValueError(f"@{kind} is no directive. Use @{', @'.join(_DIRECTIVES)}.")
        step = last.step + (kind in ("step", "reveal"))
        if text and kind in ("step", "derivation"):
            slide.blocks += [Block(kind, "", number, step), Block("text", text, number, step)]
        else:
            slide.blocks.append(Block(kind, text, number, step))
    elif last.kind in _RUNNING:
        last.text += f"\n{line}"
    elif line:
        slide.blocks.append(Block("text", line, number, last.step))


def _read_line(lecture: Lecture, line: str, number: int) -> None:
    slides = lecture.rows[-1].slides if lecture.rows else None
    if line.startswith("## "):
        if not (row := re.fullmatch(r"## (\d+)–(\d+) +(\S.*)", line)):
            raise ValueError('A row reads "## 10–25 Its activity", with an en dash.')
        lecture.rows.append(Row(int(row[1]), int(row[2]), row[3], number))
    elif line.startswith("### ") and slides is not None:
        slides.append(Slide(line.removeprefix("### ").strip(), number))
    elif slides:
        _add(slides[-1], line, number)
    elif line:
        raise ValueError('This is on no slide. A row, "## ...", comes first, then "### A title".')


def parse(text: str, name: str) -> Lecture:
    lecture = Lecture(name)
    first, *lines = [line.rstrip() for line in text.split("\n")]
    if first != f"@format {FORMAT}":
        problem = f'The first line must be "@format {FORMAT}", the format that these tools read.'
        return Lecture(name, faults=[Fault(1, problem)])
    in_code = False
    for number, line in enumerate(lines, 2):
        try:
            if in_code and lecture.slides and lecture.slides[-1].blocks:
                lecture.slides[-1].blocks[-1].text += f"\n{line}"
            else:
                _read_line(lecture, line, number)
        except ValueError as error:
            lecture.faults.append(Fault(number, str(error)))
        in_code ^= line.startswith("```")
    return lecture


def load(path: Path) -> Lecture:
    return parse(path.read_text(encoding="utf-8-sig"), path.stem)


def lectures() -> list[Path]:
    return sorted(LECTURES.glob("*.md"))
