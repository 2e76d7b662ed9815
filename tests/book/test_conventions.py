"""Every notebook follows docs/writing-a-chapter.md."""

import re

import pytest

from arealtools import _cells as cells
from tools import prompts, results
from tools.contents import prose
from tools.decimals import printed
from tools.execute import BOOK, read
from tools.numbering import syntax
from tools.site.blocks import QUOTES
from tools.site.code import CHECK

NOTEBOOKS = sorted(BOOK.glob("*.ipynb"))
CHAPTERS = [path for path in NOTEBOOKS if path.name[0].isdigit()]
every_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
every_chapter = pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)


@every_notebook
def test_only_clean_outputs_are_stored(path):
    notebook = read(path)
    assert "widgets" not in notebook.metadata
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            assert output.output_type != "error" and output.get("name") != "stderr", cell.source
            assert set(output.get("data", {})) <= {"text/plain", "text/html", "image/png"}
        # Stock widgets publish as their repr, with no warning.
        stock = r"\b(VBox|HBox|interactive|\w+Slider|Dropdown|Output)\("
        assert not re.search(stock + r"| at 0x|<Axes|np\.(float|int)\d*\(", printed(cell)), (
            cell.source
        )


@every_notebook
def test_markdown_reads_in_jupyterlab(path):
    text = prose(path)
    assert not re.findall(
        r"```\{|^:::|\{[a-z:]+\}`|\\newcommand|\\label|\\eqref|^\(.*\)=$", text, re.M
    )


@every_notebook
def test_figures_have_captions_and_alt_text(path):
    notebook = read(path)
    for cell, following in zip(notebook.cells, [*notebook.cells[1:], None], strict=True):
        if "<Figure size" in printed(cell):
            assert len(cell.metadata.get("alt", "")) > 30, cell.source
        if re.search("<Figure size|<Interactive figure", printed(cell)):
            assert following and cells.is_caption(following), cell.source


@every_notebook
def test_a_named_result_is_a_cell_of_its_own_with_a_name(path):
    for cell in read(path).cells:
        named = [label for label in syntax.labels(cell.source) if label.key[0] == "result"]
        if named:
            assert len(named) == 1 and results.heading(cell), cell.source
            assert not re.search("<details|^#", cell.source, re.M), cell.source


@every_notebook
def test_a_folded_proof_follows_a_named_result_or_says_what_it_proves(path):
    nameless, stated = [], False
    for cell, fold in cells.with_folds(read(path)):
        for proof in re.finditer(
            r"<details>\s*<summary>(Proof|Derivation)\W*</summary>", cell.source
        ):
            if not fold and not (stated and proof.start() == 0):
                nameless.append(cell.source[proof.end() :].strip()[:60])
        stated = bool(results.heading(cell))
    assert not nameless, (
        'Put each right after its result, or write "Proof of ..." or "Proof that ..."'
    )


@every_notebook
def test_every_check_against_a_package_passes(path):
    lines = "\n".join(map(printed, read(path).cells)).splitlines()
    for line in (line for line in lines if "same as " in line):
        assert (check := CHECK.fullmatch(line)) and check["verdict"] == "True", line


@every_notebook
def test_a_labeled_quotation_is_of_a_kind_that_the_site_styles(path):
    assert set(re.findall(r"(?<!\S\n)^> \*\*(.*?)\*\*", prose(path), re.M)) <= set(QUOTES)


@every_chapter
def test_chapter_opens_with_goals_and_needs(path):
    notebook = read(path)
    goals = r"\*\*Goals\.\*\* By the end you will be able to\n\n(- [a-z].*\n){3,5}"
    assert re.fullmatch(goals + r"\n\*\*You need\*\* .+", notebook.cells[1].source)
    assert not re.search("By the end|You (will )?need", notebook.cells[0].source), "said twice"


@every_chapter
def test_chapter_has_its_parts(path):
    notebook = read(path)
    text, output = prose(path), "\n".join(map(printed, notebook.cells))
    assert re.findall("^## (.*)", text, re.M)[-3:] == ["Summary", "Exercises", "Further reading"]
    assert "<Interactive figure" in output and "> **Predict.**" in text
    assert "> **Warning.**" in text
    assert text.count("**Figure ") >= 5
    assert sum(bool(prompts.boxed(cell)) for cell in notebook.cells) >= 3
    exercises = text.split("### Exercise ")[1:]
    assert len(exercises) >= 5
    for exercise in exercises:
        level = r"\*(Warm-up|Core|Challenge) · (proof|computation|interpretation)\*"
        assert re.match(r"\d+\.\d+: .+\n\n" + level, exercise), exercise[:80]
        assert re.findall("^#### (.*)", exercise, re.M) == ["Hint", "Solution"], exercise[:80]


@every_chapter
def test_generated_cells_match_the_definitions(path):
    expected = prompts.with_prompts(read(path)).cells
    assert read(path).cells == expected, f"run: python -m tools.notebooks prompts book/{path.name}"
