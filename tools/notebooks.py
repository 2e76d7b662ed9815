"""Refresh the outputs stored in the book's notebooks, or edit a notebook as text.

python -m tools.notebooks refresh [NOTEBOOK or DRAFT ...]
python -m tools.notebooks store [NOTEBOOK ...]       (the last run's outputs; nothing is run)
python -m tools.notebooks draft NOTEBOOK ...
python -m tools.notebooks prompts [NOTEBOOK ...]     (the generated cells alone; nothing is run)
"""

import argparse
import re
import subprocess
import sys
from collections.abc import Sequence
from copy import deepcopy
from pathlib import Path

import jupytext
import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from arealtools import _cells as cells

from . import outputs
from .execute import BOOK, EXECUTED, ROOT, read, run_all
from .matching import pair_up
from .numbering.apply import catch_up_drafts
from .prompts import with_prompts, without_prompts
from .stills import camera

KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
AUTHORED = ("tags", "alt", "given")
BOUNDARY = re.compile(
    r"(?m)(^#### (?:Hint|Solution)$|^\*\*(?:Figure|Table) .*(?:\n.+)*)|^(?=#{2,4} )"
    # JupyterLab leaves no gap under a fold, so text in the same cell would pass for the proof.
    r"|(?<=^</details>)$"
)


def authored(notebook: NotebookNode) -> NotebookNode:
    """Drop all metadata but what an author writes, so that diffs show only real changes."""
    notebook.metadata = nbformat.from_dict(
        {"kernelspec": KERNEL, "language_info": {"name": "python", "pygments_lexer": "ipython3"}}
    )
    notebook.nbformat_minor = 5
    for cell in notebook.cells:
        cell.metadata = {key: cell.metadata[key] for key in AUTHORED if key in cell.metadata}
    return notebook


def stored(executed: NotebookNode, earlier: Sequence[str] = ()) -> NotebookNode:
    """The form we commit: small outputs, and JupyterLab's marks for what is folded."""
    notebook = authored(deepcopy(executed))
    with camera() as photograph:
        for cell in notebook.cells:
            if cell.source in cells.FOLDS:
                cell.metadata["jp-MarkdownHeadingCollapsed"] = True
            if {"hide-input", "remove-input"} & set(cells.tags(cell)):
                cell.metadata["jupyter"] = {"source_hidden": True}
            if cell.cell_type == "code":
                outputs.reduce(cell, earlier, photograph)
    return notebook


def _inherit_ids(new: list[NotebookNode], old: list[NotebookNode]) -> None:
    """A draft holds no ids, so each cell takes that of the cell it was. New ones keep their own."""
    pairs = pair_up([cell.source for cell in old], [cell.source for cell in new])
    for k, cell in enumerate(new):
        # A cell rewritten beyond recognition is known by its place between two others.
        place = pairs.get(k - 1, -1) + 1
        if k not in pairs and pairs.get(k + 1) == place + 1 and place not in pairs.values():
            pairs[k] = place
        if k in pairs:
            cell.id = old[pairs[k]].id


def from_draft(path: Path) -> Path:
    """Write a draft as a notebook, with a new cell at each heading, caption and end of a fold."""
    notebook, split = jupytext.read(path, fmt="md:myst"), []
    for cell in notebook.cells:
        if cell.cell_type != "markdown":
            split.append(cell)
            continue
        pieces = [piece.strip() for piece in BOUNDARY.split(cell.source) if piece]
        for k, piece in enumerate(filter(None, pieces)):
            split.append(new_markdown_cell(piece, metadata={} if k else cell.metadata))
    notebook.cells = split
    target = BOOK / f"{path.stem}.ipynb"
    if target.exists():
        _inherit_ids(without_prompts(notebook).cells, without_prompts(read(target)).cells)
    nbformat.write(with_prompts(authored(notebook)), target)
    return target


def prompts(paths: list[Path]) -> None:
    for path in paths:
        nbformat.write(with_prompts(read(path)), path)


def refresh(paths: list[Path]) -> None:
    # A draft has no outputs, so its notebook's pictures must be read before it is written.
    targets = [BOOK / f"{path.stem}.ipynb" if path.suffix == ".md" else path for path in paths]
    earlier = list(map(outputs.earlier_pictures, targets))
    paths = [from_draft(path) if path.suffix == ".md" else path for path in paths]
    prompts(paths)
    subprocess.run([sys.executable, "-m", "ruff", "format", "-q", *paths], check=True)
    for path, notebook, pictures in zip(paths, run_all(paths), earlier, strict=True):
        nbformat.write(stored(notebook, pictures), path)


def _code(notebook: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def store(paths: list[Path]) -> None:
    """Give each notebook the outputs of its last run. Its prose may have changed since."""
    for path in paths:
        notebook, copy = read(path), EXECUTED / path.name
        ran = _code(read(copy)) if copy.exists() else []
        if [cell.source for cell in ran] != [cell.source for cell in _code(notebook)]:
            sys.exit(f"{path.name} has not been run with its present code. Refresh it.")
        for cell, source in zip(_code(notebook), ran, strict=True):
            cell.outputs = source.outputs
        nbformat.write(stored(notebook, outputs.earlier_pictures(path)), path)


def draft(paths: list[Path]) -> None:
    for path in paths:
        target = ROOT / "drafts" / f"{path.stem}.md"
        if target.exists() and target.stat().st_mtime > path.stat().st_mtime:
            sys.exit(f"{target} is newer than {path.name}. Refresh from it, or delete it.")
        target.parent.mkdir(exist_ok=True)
        jupytext.write(authored(without_prompts(read(path))), target, fmt="md:myst")
        print(f"wrote {target.relative_to(ROOT)}")


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    commands = {"refresh": refresh, "store": store, "draft": draft, "prompts": prompts}
    parser.add_argument("command", choices=commands)
    parser.add_argument("paths", nargs="*", type=Path)
    options = parser.parse_args()
    catch_up_drafts(ROOT)
    commands[options.command](options.paths or sorted(BOOK.glob("*.ipynb")))


if __name__ == "__main__":
    main()
