"""Each number means what its mentions take it to mean, and one command keeps it so."""

import json
import runpy
import shutil

import nbformat
import numpy as np
import pandas as pd
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

import arealtools as at
from tools.execute import ROOT, read
from tools.numbering import ledger, syntax, texts
from tools.numbering.apply import MOVED, catch_up_drafts, renumber
from tools.numbering.plan import make_plan

RELEASED = json.loads((ROOT / "tests/reference/released-exercises.json").read_text("utf-8"))


def faults(root):
    plan = make_plan(ledger.load(root / ledger.FOLDER), ledger.present(root))
    return plan.errors + plan.changes + plan.dangling(texts.mentions(root))


def test_no_number_has_changed_its_meaning_and_no_mention_dangles():
    assert len(ledger.present(ROOT)) > 400
    assert not faults(ROOT), "Run: python -m tools.renumber"


@pytest.mark.parametrize("number", RELEASED)
def test_a_released_exercise_number_still_takes_its_answer(number):
    released, names = RELEASED[number], {"np": np, "pd": pd, "at": at}
    exec(released.get("code", ""), names)
    answer = names[released["name"]] if "code" in released else released["answer"]
    assert at.exercises.check(number, answer).correct


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("By (7.8), figures 1.5 and 1.6 differ (0.58).", "equation-7-8 figure-1-5 figure-1-6"),
        ("Equations (7.1), (7.2) and (N.3).", "equation-7-1 equation-7-2 equation-n-3"),
        ("Corollaries 7.1–7.2 and solution 11.7.", "corollary-7-1 corollary-7-2 exercise-11-7"),
        ("# as in table\n    # 4.1, at 2.5", "table-4-1"),
        ("Their table 4.1, her figure 2.1, their equations (4.1) and (4.2).", ""),
        ("Anselin (1988, table 12.1), table 4.1.2, exp(1.5), $2 + (1.5)$, `(1.5)`.", ""),
        (r"$$x \text{ by (7.5)} \tag{7.6}$$", "equation-7-5"),
    ],
)
def test_what_counts_as_a_mention(text, expected):
    assert [cited.anchor for cited in syntax.mentions(text, markdown=True)] == expected.split()


MEAN = r"$$\operatorname{E}(Y_i \mid y) = \rho \sum_j w_{ij} y_j \tag{7.1}$$"
PRECISION = r"$$Q = (D - \rho A) / \sigma^2 \tag{7.2}$$"
THEOREM = "**Theorem 7.1 (the interval).** The matrix (7.2) is positive definite in an interval."
EXERCISE = "### Exercise 7.1: A ring\n\nFind the lower end of the interval on a ring of five."
LATER = "### Exercise 7.2: Units\n\nWhat does a smaller variance show about dependence?"
FILES = {
    "book/instructors.md": "Derive (7.2), prove theorem 7.1 and set exercise 7.1.",
    "book/source-notes.md": "Their (7.2), like figure 7.1, differs from our equation (7.2).",
    "arealtools/_car.py": '"""Q in (7.2)."""\nx = exp(7.2)  # by (7.1)\n',
    "arealtools/car.js": "// As figure 7.1, by (7.2).\nchart.y(7.2);\n",
    "arealtools/exercises/_chapter07.py": 'E = {\n    "7.1": Number("See (7.2)."),\n}\n',
}


class Book:
    """A project of two chapters, with its numbers recorded."""

    def __init__(self, root):
        self.root = root
        for name, text in FILES.items():
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_text(text, "utf-8")
        (root / MOVED).write_text("MOVED = {}\n")
        self.write("07-car", MEAN, PRECISION, THEOREM, "**Figure 7.1.** Wheat.", EXERCISE, LATER)
        output = new_output("stream", text="by (7.2): 3 (7.1)")
        code = new_code_cell('print("by (7.2):", x)\ncheck("7.1", x)', outputs=[output])
        self.write("08-next", r"$$p \propto e^{-U} \tag{8.1}$$", "See (7.1) and (7.2).", code)
        self.renumber()

    def write(self, page, *cells):
        cells = [new_markdown_cell(cell) if isinstance(cell, str) else cell for cell in cells]
        nbformat.write(new_notebook(cells=cells), self.root / f"book/{page}.ipynb")

    def cells(self, page):
        return read(self.root / f"book/{page}.ipynb").cells

    def edit(self, page, *changes):
        cells = self.cells(page)
        for old, new in changes:
            (cell,) = [cell for cell in cells if old in cell.source]
            cell.source = cell.source.replace(old, new)
        self.write(page, *cells)

    def renumber(self, **options):
        assert faults(self.root)
        assert not renumber(self.root, **options)[0].errors
        assert not faults(self.root) and renumber(self.root)[1] == []

    def __getitem__(self, name):
        return (self.root / name).read_text("utf-8")


@pytest.fixture
def book(tmp_path):
    return Book(tmp_path)


def inserted(number):
    return MEAN, MEAN + rf" and $$b_{{ij}} / \tau_i = b_{{ji}} / \tau_j \tag{{{number}}}$$"


BY_HAND = [("tag{7.2}", "tag{7.3}"), inserted("7.2")]


@pytest.mark.parametrize("changes", [[inserted("7.91")], [inserted("7.2")], BY_HAND])
def test_an_inserted_equation_moves_every_mention_of_ours(book, changes):
    book.edit("07-car", *changes)
    book.renumber()
    assert [cell.source for cell in book.cells("07-car")[:3]] == [
        inserted("7.2")[1],
        PRECISION.replace("7.2", "7.3"),
        THEOREM.replace("7.2", "7.3"),
    ]
    _, prose, code = book.cells("08-next")
    assert prose.source == "See (7.1) and (7.3)."
    assert "by (7.3)" in code.source and code.outputs[0].text == "by (7.3): 3 (7.1)"
    assert [book[name] for name in FILES] == [
        "Derive (7.3), prove theorem 7.1 and set exercise 7.1.",
        "Their (7.2), like figure 7.1, differs from our equation (7.3).",
        '"""Q in (7.3)."""\nx = exp(7.2)  # by (7.1)\n',
        "// As figure 7.1, by (7.3).\nchart.y(7.2);\n",
        'E = {\n    "7.1": Number("See (7.3)."),\n}\n',
    ]


def test_mentions_corrected_by_hand_can_be_kept(book):
    book.edit("07-car", *BY_HAND)
    book.renumber(as_written=True)
    assert book["book/instructors.md"] == FILES["book/instructors.md"]


def test_swapped_numbers_are_noticed_though_still_in_order(book):
    _, _, *rest = book.cells("07-car")
    book.write("07-car", PRECISION.replace("7.2", "7.1"), MEAN.replace("7.1", "7.2"), *rest)
    book.renumber()
    assert book.cells("08-next")[1].source == "See (7.2) and (7.1)."


def test_named_results_share_a_counter(book):
    book.edit("07-car", (MEAN, "**Definition 7.91 (CAR).** By definition 7.91, " + MEAN))
    book.renumber()
    assert book.cells("07-car")[0].source.startswith("**Definition 7.1 (CAR).** By definition 7.1,")
    assert "theorem 7.2 " in book["book/instructors.md"]


def test_an_ordinary_edit_needs_nothing_and_a_rewriting_only_the_command(book):
    book.edit("07-car", (r"\sigma^2", r"\tau^2"))
    assert not faults(book.root)
    book.edit("07-car", ("Wheat.", "Yields of grain on 500 plots."))
    book.renumber()
    assert book["arealtools/car.js"] == FILES["arealtools/car.js"]


def test_a_mention_of_what_is_gone_stops_the_command(book):
    book.write("07-car", PRECISION.replace("7.2", "7.1"), *book.cells("07-car")[2:])
    plan, changed = renumber(book.root)
    assert not changed and len(plan.errors) == 2
    assert "equation 7.1 for arealtools/_car.py" in plan.errors[1]


def test_a_mention_must_name_the_right_kind(book):
    book.edit("08-next", ("See", "By lemma 7.1, see"))
    assert "no single lemma 7.1" in faults(book.root)[0]


def test_a_section_moves_to_a_new_chapter(book):
    mean, precision, theorem, figure, exercise, later = book.cells("07-car")
    book.write("07-car", mean, figure, later)
    book.write("18-new", precision, theorem, exercise)
    book.renumber()
    assert book["book/instructors.md"] == "Derive (18.1), prove theorem 18.1 and set exercise 18.1."
    assert book.cells("07-car")[-1].source == LATER
    assert 'check("18.1"' in book.cells("08-next")[2].source
    assert '"18.1": Number' in book["arealtools/exercises/_chapter07.py"]

    book.write("19-newer", book.cells("18-new")[2])
    book.write("18-new", *book.cells("18-new")[:2])
    book.renumber()
    assert runpy.run_path(str(book.root / MOVED))["MOVED"] == {"7.1": "19.1", "18.1": "19.1"}

    book.write("18-new", *book.cells("18-new"), "### Exercise 18.1: Another\n\nProve it.")
    assert "has had another meaning" in renumber(book.root)[0].errors[0]
    book.edit("18-new", ("Exercise 18.1", "Exercise 18.91"))
    book.renumber()
    assert book.cells("18-new")[-1].source.startswith("### Exercise 18.2:")


def test_exercises_cannot_trade_numbers(book):
    book.edit("07-car", ("7.1: A ring", "7.2: A ring"), ("7.2: Units", "7.1: Units"))
    assert "exercise 7.1 keeps its number" in " ".join(renumber(book.root)[0].errors)


def test_a_draft_follows_another_authors_renumbering(book, tmp_path_factory):
    mine = tmp_path_factory.mktemp("mine") / "drafts"
    shutil.move(book.root / "drafts", mine)
    (mine / "08-next.md").write_text("A new sentence on (7.2).")
    book.edit("07-car", inserted("7.91"))
    book.renumber()
    shutil.copytree(mine, book.root / "drafts", dirs_exist_ok=True)
    for _ in range(2):
        catch_up_drafts(book.root)
        assert book["drafts/08-next.md"] == "A new sentence on (7.3)."


def test_a_record_in_another_format_is_refused(tmp_path):
    (tmp_path / "07-car.json").write_text('{"format": 2}')
    with pytest.raises(ValueError, match="not in format 1"):
        ledger.load(tmp_path)


def test_lectures_and_links_to_a_state_follow_a_figure(book):
    lecture = book.root / "book/lectures/07-car.md"
    lecture.parent.mkdir()
    text = "## 0–75 Read figure {0}.\n@show figure {0}?rho=7.1\n[Go]({1}#figure-{0}?rho=7.1)"
    lecture.write_text(text.format("7.1", ""), "utf-8")
    book.edit("08-next", ("See (7.1) and (7.2).", "[Wheat](07-car.ipynb#figure-7.1?rho=0.5)"))
    figure = "**Figure 7.1.** Wheat."
    book.write("07-car", MEAN, PRECISION, THEOREM, "**Figure 7.91.** Rye.", figure, EXERCISE, LATER)
    book.renumber()
    assert lecture.read_text("utf-8") == text.format("7.2", "")
    assert book.cells("08-next")[1].source == "[Wheat](07-car.ipynb#figure-7.2?rho=0.5)"

    *stay, moved, first, second = book.cells("07-car")
    book.write("07-car", *stay, first, second)
    book.write("08-next", *book.cells("08-next"), moved)
    book.renumber()
    assert lecture.read_text("utf-8") == text.format("8.1", "08-next.ipynb")
    assert book.cells("08-next")[1].source == "[Wheat](08-next.ipynb#figure-8.1?rho=0.5)"
