import ast
import builtins

import nbformat
import pytest

from arealtools import _cells as cells
from arealtools._cli import main
from tools import contents, prompts
from tools.execute import BOOK, read


@pytest.fixture(scope="module")
def student(tmp_path_factory):
    folder = tmp_path_factory.mktemp("student")
    assert main(["notebooks", str(folder), "--student"]) == 0
    return folder


def sources(notebook, wanted):
    return [cell.source for cell in notebook.cells if wanted(cell)]


@pytest.mark.parametrize("path", contents.chapters(), ids=lambda path: path.stem)
def test_student_copy_has_the_starters_and_no_solutions(student, path):
    original, copy = read(path), read(student / path.name)
    nbformat.validate(copy)
    assert all(fold != "Solution" for _, fold in cells.with_folds(copy))
    outside = [cell for cell, fold in cells.with_folds(original) if fold != "Solution"]
    assert [c.get("outputs") for c in copy.cells] == [c.get("outputs") for c in outside]
    for wanted in [prompts.is_generated, prompts.number]:
        assert sources(copy, wanted) == sources(original, wanted) != []


@pytest.mark.parametrize("path", contents.chapters(), ids=lambda path: path.stem)
def test_student_copy_needs_no_name_from_a_solution(student, path):
    defined = {*dir(builtins), "display"}
    for source in sources(read(student / path.name), lambda cell: cell.cell_type == "code"):
        nodes = list(ast.walk(ast.parse(source)))
        names = [node for node in nodes if isinstance(node, ast.Name)]
        defined |= {node.id for node in names if isinstance(node.ctx, ast.Store)}
        defined |= {getattr(n, key, None) for n in nodes for key in ("name", "asname", "arg")}
        assert {node.id for node in names} <= defined


def test_work_is_never_overwritten(tmp_path, capsys):
    mine = tmp_path / "10-what-rho-implies.ipynb"
    mine.write_text("my work")
    assert main(["notebooks", str(tmp_path)]) == 0
    assert mine.read_text() == "my work" and mine.name in capsys.readouterr().out
    assert len(list(tmp_path.iterdir())) == len(list(BOOK.glob("*.ipynb")))


def test_a_file_is_not_a_folder(tmp_path, capsys):
    (tmp_path / "file").touch()
    assert main(["notebooks", str(tmp_path / "file")]) == 1
    assert "Name a folder" in capsys.readouterr().err
