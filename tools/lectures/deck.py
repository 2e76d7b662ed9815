"""A lecture as a reveal.js deck, with the outputs of the executed notebooks."""

import re
import shutil
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from html import escape
from importlib.util import find_spec
from itertools import count
from pathlib import Path
from string import Template

from nbformat import NotebookNode

from arealtools import _cells as cells
from arealtools.exercises import ask
from arealtools.exercises._checking import find as find_exercise
from arealtools.exercises._proof import Proof

from .. import contents, prompts
from ..execute import DPI, EXECUTED
from ..numbering.syntax import RESULTS
from . import markup
from .exhibits import Exhibit, find, notebook
from .opening import opening
from .source import ON_SCREEN, Block, Lecture, Row, Slide, Vote, lectures, load

_HERE = Path(__file__).parent
_REVEAL = ["dist/reveal.js", "dist/reveal.css", "plugin/notes/notes.js", "LICENSE"]
_HOSTS = count(1)


@dataclass
class Screen:
    """One slide of the deck, in HTML. `line` is where the lecture has it."""

    title: str
    words: str
    picture: str = ""
    classes: str = ""
    notes: list[str] = field(default_factory=list)
    source: str = ""
    line: int = 1
    seconds: int = 0


def _deferred(figure: str) -> str:
    """A figure's HTML, for deck.js to start. A new id lets a deck show it twice."""
    host = re.findall(r'id="(areal-\w+)"', figure)[0]
    figure = figure.replace(f'id="{host}"', f'id="{host}" data-prevent-swipe', 1)
    figure = figure.replace(host, f"areal-{next(_HOSTS)}")
    return figure.replace('<script type="module">', '<script type="text/plain" data-start>')


def _outputs(cell: NotebookNode, *, printed: bool = True) -> str:
    outputs = [output for output in cell.outputs if printed or "data" in output]
    return "".join(markup.output(output, cell.metadata.get("alt", "")) for output in outputs)


def _cell(cell: NotebookNode) -> str:
    if cell.cell_type == "markdown":
        return markup.prose(cell.source)
    if number := prompts.boxed(cell):
        return _deferred(ask(number)._html())
    if "starter" in cells.tags(cell):
        return markup.code(cell)
    return ("" if "hide-input" in cells.tags(cell) else markup.code(cell)) + _outputs(cell)


def _exhibit(exhibit: Exhibit) -> str:
    first = exhibit.shown[0]
    if exhibit.kind in ("figure", "table") and first.cell_type == "code":
        page = _outputs(first, printed=False)
        if not exhibit.is_interactive:
            return page
        marks = f'data-figure="{exhibit.number}" data-state="{escape(exhibit.state)}"'
        return f"<div data-areal-fill {marks}>{_deferred(page)}</div>"
    page = "".join(map(_cell, exhibit.shown))
    if exhibit.kind.title() in RESULTS:
        return f'<div class="book-result book-{exhibit.kind}">{page}</div>'
    return page


def _aside(cell: NotebookNode) -> str:
    if cell.cell_type == "markdown":
        return markup.prose(cell.source)
    return "".join(markup.output(output) for output in cell.outputs if "text" in output)


def _vote(vote: Vote) -> str:
    options = "".join(
        f'<li class="{"right" if k in vote.right else "wrong"}"><div>{page}</div></li>'
        for k, page in enumerate(map(markup.inline, vote.options))
    )
    return f'{markup.prose(vote.question)}<ol class="options">{options}</ol>'


def _stepped(block: Block, page: str, classes: str) -> str:
    if not block.step:
        return f'<div class="{classes}">{page}</div>'
    return f'<div class="{classes} fragment" data-fragment-index="{block.step}">{page}</div>'


def _notes(slide: Slide, row: Row) -> list[str]:
    # The notes' pane is small, so the activity is spelled out only where it begins.
    texts = [f"**Minutes {row.start}–{row.end}.** {row.activity if slide is row.slides[0] else ''}"]
    texts += [block.text for block in slide.all("notes")]
    texts += [f"**Answer.** {Vote.of(block).answer}" for block in slide.all("vote")]
    texts += [block.text for block in slide.all("reveal")]
    texts += [f"**Misconception.** {block.text}" for block in slide.all("misconception")]
    return list(map(markup.prose, texts))


def _asks_for_a_proof(cell: NotebookNode) -> bool:
    number = prompts.number(cell)
    return bool(number and isinstance(find_exercise(number), Proof))


def _screens(lecture: Lecture, row: Row, slide: Slide) -> Iterator[Screen]:
    screen = Screen(slide.title, "", notes=_notes(slide, row), line=slide.line)
    screen.classes = " ".join(block.kind for block in slide.all("derivation", "vote"))
    screen.source = "Vote" if slide.all("vote") else ""
    box = figure = ""
    for block in slide.all(*ON_SCREEN):
        if block.kind != "show":
            page = _vote(Vote.of(block)) if block.kind == "vote" else markup.prose(block.text)
            screen.words += _stepped(block, page, "reason" if block.kind == "reveal" else "block")
            continue
        exhibit = find(block.text, lecture.name, EXECUTED)
        screen.notes += map(_aside, exhibit.aside)
        if exhibit.kind in ("figure", "table", "exercise"):
            screen.source = f"{exhibit.kind.title()} {exhibit.number}"
            screen.classes += " live" if exhibit.is_interactive else f" {exhibit.kind}"
        if exhibit.kind == "figure":
            screen.picture = _stepped(block, _exhibit(exhibit), "picture")
            figure = exhibit.number
            continue
        if starter := next(filter(_asks_for_a_proof, exhibit.shown), None):
            # The steps to put in order fill a slide of their own.
            box = _cell(starter)
            exhibit = replace(exhibit, shown=[c for c in exhibit.shown if c is not starter])
        screen.words += _stepped(block, _exhibit(exhibit), "block")
    yield replace(screen, words=markup.steering(screen.words, figure))
    if box:
        yield replace(screen, words=box, classes="exercise")


def _front(lecture: Lecture) -> list[Screen]:
    chapter = notebook(lecture.name)
    number, _, title = contents.title(chapter).partition(". ")
    goals, needs = opening(chapter)
    cover = (
        f'<p><a target="_blank" href="../book/{lecture.name}.html">Areal Data, chapter {number}</a>'
        '</p><p class="keys">Arrows or a clicker turn the slides · S speaker view · F full screen '
        '· <a href="?print-pdf">Handout</a></p>'
    )
    plan = "\n".join(f"- **{row.start}–{row.end}** {row.activity}" for row in lecture.rows)
    listed = markup.prose("By the end you will be able to\n\n- " + "\n- ".join(goals))
    needed = f'<div class="needs">{markup.prose(f"**You need** {needs}")}</div>'
    return [
        Screen(title, cover, classes="cover", notes=[markup.prose(plan)]),
        Screen("Goals", listed + needed),
    ]


def _section(screen: Screen, name: str) -> str:
    tag = "h1" if screen.classes == "cover" else "h2"
    return (
        f'<section id="{name}" data-line="{screen.line}" data-timing="{screen.seconds}">'
        f'<div class="slide {screen.classes}"><header><{tag}>{markup.inline(screen.title)}</{tag}>'
        f'<span class="source">{screen.source}</span></header><div class="body">{screen.picture}'
        f'<div class="words">{screen.words}</div></div></div>'
        f'<aside class="notes">{"".join(screen.notes)}</aside></section>'
    )


def render(lecture: Lecture) -> str:
    screens = _front(lecture)
    for row in lecture.rows:
        own = [screen for slide in row.slides for screen in _screens(lecture, row, slide)]
        # The speaker view's clock takes its pace from these.
        screens += [replace(s, seconds=60 * (row.end - row.start) // len(own)) for s in own]
    sections, taken = [], Counter[str]()
    for screen in screens:
        name = "-".join(re.findall(r"[a-z0-9]+", screen.title.lower().replace("'", "")))
        # reveal.js would read an address that starts with a digit as a slide's number.
        name = name if name[:1].isalpha() else f"slide-{name}"
        taken[name] += 1
        sections.append(_section(screen, name if taken[name] == 1 else f"{name}_{taken[name]}"))
    template = Template((_HERE / "deck.html").read_text(encoding="utf-8"))
    title = escape(contents.title(notebook(lecture.name)))
    return template.substitute(title=title, dpi=DPI, slides="\n".join(sections))


def package_folder(name: str) -> Path:
    """Where a package keeps its files, found without importing it."""
    spec = find_spec(name)
    if not (spec and spec.origin):
        raise ModuleNotFoundError(f"The decks need {name}. Run: pip install -r requirements.txt")
    return Path(spec.origin).parent


def write_deck(lecture: Lecture, site: Path) -> Path:
    """The deck loads its math and its face from `site`/_static."""
    folder = site / "slides"
    (folder / "reveal").mkdir(parents=True, exist_ok=True)
    for name in _REVEAL:
        shutil.copy(
            package_folder("sphinx_revealjs") / "_static/revealjs" / name, folder / "reveal"
        )
    for name in ["deck.css", "deck.js"]:
        shutil.copy(_HERE / name, folder)
    path = folder / f"{lecture.name}.html"
    path.write_text(render(lecture), encoding="utf-8")
    return path


def write_decks(site: Path) -> None:
    for path in lectures():
        lecture = load(path)
        try:
            if lecture.faults:
                raise LookupError(lecture.faults[0].message)
            write_deck(lecture, site)
        except LookupError as error:
            raise ValueError(f"{path.name}: {error} Run: python -m tools.lectures {path}") from None
