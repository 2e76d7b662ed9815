"""Each lecture holds its plan, its deck and its chapter together."""

import re

import pytest
from bs4 import BeautifulSoup
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from tools import contents, dependencies
from tools.execute import ROOT
from tools.lectures import check, deck, exhibits, plans, terms
from tools.lectures.opening import Opening, opening
from tools.lectures.source import LECTURES, Vote, lectures, load, parse

SAMPLE = (ROOT / "tests/reference/lecture-1.md").read_text("utf-8")
NAME = "10-what-rho-implies"


def test_every_chapter_has_a_lecture():
    assert [path.stem for path in lectures()] == [path.stem for path in contents.chapters()]


@pytest.mark.parametrize("path", lectures(), ids=lambda path: path.stem)
def test_a_lecture_keeps_every_rule(path):
    assert check.faults(load(path)) == []


FIRST_SLIDE = r"(?m)^### .*\n"
# What to replace in a sound lecture (every match, or the first), and the fault that must follow.
PLANTED = [
    ("@format 1", "@format 2", 1, "first line"),
    ("## 0–", "## 0-", 1, "en dash"),
    ("@format 1\n", "\\g<0>Stray words\n", 1, "on no slide"),
    ("@notes", "@note", 1, "no directive"),
    ("## 0–", "## 1–", 1, "start at minute 0"),
    ("–75 ", "–70 ", 1, "ends at minute 70"),
    (r"\Z", "\n## 75–80 More.\n", 1, "has no slide"),
    (FIRST_SLIDE, "### Bare\n\\g<0>", 1, "nothing on it"),
    (r"@show table \S+", "@show table 10.89", 1, "no table 10.89"),
    ("@show theorem", "@show lemma", 1, "no lemma"),
    (r"@show \(", "@show ", 1, "Cannot show"),
    (r"@show table \S+", "\\g<0>?rho=1", 1, "Only an interactive"),
    (FIRST_SLIDE, "\\g<0>@show code =\n", 1, "code cells contain"),
    (r"@show table \S+\n", "\\g<0>\\g<0>", 1, "one figure, table or exercise"),
    ("@step\n", "@step\n@step\n", 1, "step shows nothing"),
    (FIRST_SLIDE, "\\g<0>$$ a \\\\tag{10.1} $$\n", 1, "with @show"),
    (r"- \[x\]", "- [ ]", 1, "3 or 4 options"),
    (r"- \[x\]", "- [ ] a\n- [ ] b\n- [x]", 1, "3 or 4 options"),
    ("@reveal", "@notes", 1, "then one @reveal"),
    (r"@show figure \S+\?.*", "\\g<0>\n@vote Q\n@reveal R", 1, "slide before"),
    ("@vote|@reveal", "@notes", 0, "two or more votes"),
    ("@derivation\n", "", 0, "needs a @derivation"),
    ("@show exercise", "@notes", 0, "needs an exercise"),
    ("@show theorem", "@notes", 0, "No slide shows theorem"),
    (r"(?s)### Summary.*", "### Summary\nA paragraph.", 1, "with a list"),
    (r"## 0–\d+ ", "\\g<0>Read table 10.1. ", 1, "names table 10.1"),
    (r"## 0–\d+ ", "\\g<0>Work exercise 10.1. ", 1, "names exercise 10.1"),
    (FIRST_SLIDE, "\\g<0>By (10.3).\n", 1, "cites equation 10.3"),
    (FIRST_SLIDE, "\\g<0>@show theorem 7.2\n", 1, "Theorem 7.2 cites equation"),
    (FIRST_SLIDE, "\\g<0>It is 0.87654.\n", 1, "has no 0.87654"),
    ("@notes ", "@notes 0.87654 ", 1, "has no 0.87654"),
    (FIRST_SLIDE, "\\g<0>Two reversals.\n", 1, '"Reversal" is used before'),
]


def planted(old, new, count):
    sound = (LECTURES / f"{NAME}.md").read_text("utf-8")
    text = re.sub(old, new, sound, count=count)
    assert text != sound
    return text, check.faults(parse(text, NAME))


@pytest.mark.parametrize(("old", "new", "count", "message"), PLANTED, ids=[p[3] for p in PLANTED])
def test_a_planted_fault_is_found(old, new, count, message):
    assert [fault for fault in planted(old, new, count)[1] if message in fault.message]


def test_a_fault_names_its_line_and_its_remedy_works():
    text, (fault,) = planted(FIRST_SLIDE, "\\g<0>One line,\nand 0.87654.\n", 1)
    assert text.splitlines()[fault.line - 1] == "and 0.87654."
    assert not planted(FIRST_SLIDE, "\\g<0>0.87654, a *reversal*.\n@given 0.87654\n", 1)[1]
    assert not planted(r"## 0–.*", "\\g<0> Set exercise 10.1.", 1)[1]
    assert "Name the file" in check.faults(parse(text, "10-other"))[0].message


def test_a_term_is_known_by_its_abbreviation_and_not_inside_other_words():
    (car,) = [term for term in terms.introduced_in("07-car") if term.abbreviation == "CAR"]
    assert car.used_in("Two CARs") and not car.used_in("An ICAR, a car and `at.CAR`")
    assert car.defined_in("a *conditional autoregressive* model") and not car.defined_in("*a* CAR")


def test_format_1_still_opens():
    lecture = parse(SAMPLE, "07-car")
    assert not lecture.faults
    assert [(row.start, row.end, len(row.slides)) for row in lecture.rows] == [
        (0, 30, 2),
        (30, 75, 3),
    ]
    vote, steps, code, *_ = lecture.slides
    assert Vote.of(vote.all("vote")[0])[1:] == (["No", "Yes, on\n  two lines", "Perhaps"], [1])
    assert vote.all("notes")[0].text.split() == ["Ask", "about", r"$\rho^2$.", "Then", "wait."]
    assert [block.step for block in steps.all("text")] == [0, 1, 2]
    assert "## A comment\n@decorator" in code.blocks[0].text


def test_a_deck_keeps_text_as_text_and_answers_in_the_notes(monkeypatch):
    monkeypatch.setattr(deck, "EXECUTED", exhibits.BOOK)
    page = BeautifulSoup(deck.render(parse(SAMPLE, "07-car")), "html.parser")
    sections = {section["id"]: section for section in page.select("section")}
    assert list(sections)[1:] == [
        "goals",
        "slide-1-i-vote-i",
        "steps",
        "steps_2",
        "a-box",
        "summary",
    ]
    assert not page.select("section :is(b, i, script:not([data-start]))")
    assert "<script>alert(1)</script>" in sections["slide-1-i-vote-i"].get_text()
    notes = {name: section.aside.get_text() for name, section in sections.items()}
    assert "Minutes 0–30" in notes["steps"] and "expect <em>tags</em>" in notes["steps"]
    assert "(b) Yes" in notes["slide-1-i-vote-i"] and "Solution" in notes["a-box"]
    assert "Solution" not in sections["a-box"].select_one(".slide").get_text()
    assert sum(int(section["data-timing"]) for section in sections.values()) == 75 * 60


def test_a_proof_to_order_has_its_steps_on_a_second_slide(monkeypatch):
    monkeypatch.setattr(deck, "EXECUTED", exhibits.BOOK)
    lecture = parse(SAMPLE.replace("@show exercise 7.2", "@show exercise 6.5"), "07-car")
    page = BeautifulSoup(deck.render(lecture), "html.parser")
    assert [len(slide.select(".areal-host")) for slide in page.select(".exercise")] == [0, 1]


def test_a_plan_has_the_rows_votes_and_misconceptions():
    markdown = MarkdownIt("commonmark").enable("table").use(dollarmath_plugin)
    page = BeautifulSoup(markdown.render(plans.plan(parse(SAMPLE, "07-car"))), "html.parser")
    assert [cell.get_text() for cell in page.select("td")][:3] == [
        "0–30",
        r"Vote on <b>bold</b> |\rho|, and state theorem 6.3.",
        "30–75",
    ]
    vote, misconception = (item.get_text() for item in page.select("li"))
    assert vote.startswith("Is <script>") and "Yes, on two lines. It is. Ask about" in vote
    assert misconception == "Students expect <em>tags</em>."
    assert page.select("a[href='../slides/07-car.html']")


def test_the_diagram_leads_from_chapter_1_to_every_other():
    edges = re.findall(r"(\d+) before (\d+)", dependencies.dependencies())
    assert {int(later) for _, later in edges} == set(range(2, len(contents.chapters()) + 1))
    assert all(int(earlier) < int(later) for earlier, later in edges)
    assert opening(exhibits.notebook(NAME)).chapters == [2, 7, 9]
    needs = "[chapter 7](07-car.ipynb). One part uses [chapter 9](09-sar.ipynb)."
    assert Opening([], needs).chapters == [7]
