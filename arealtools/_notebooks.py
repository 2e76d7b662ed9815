"""Handing out the book's notebooks."""

import json
import re
from pathlib import Path
from typing import Any

from . import _cells as cells


def book_notebooks() -> list[Path]:
    """A wheel carries the book inside the package; a checkout has it alongside."""
    here = Path(__file__).parent
    return sorted((here / "_book").glob("*.ipynb")) or sorted(here.parent.glob("book/*.ipynb"))


def handout(source: Path, student: bool) -> dict[str, Any]:
    notebook = json.loads(source.read_text(encoding="utf-8"))
    notebook["cells"] = [
        cell for cell, fold in cells.with_folds(notebook) if not (student and fold == "Solution")
    ]
    for cell in notebook["cells"]:
        if cell["cell_type"] == "markdown":
            # The Markdown pages exist only on the site, so links to them would be dead.
            cell["source"] = re.sub(r"\[([^][]+)\]\([\w-]+\.md\)", r"\1", cells.text(cell))
    return notebook


def as_file(notebook: dict[str, Any]) -> bytes:
    return (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").encode()


def write_notebooks(folder: Path, student: bool) -> tuple[list[str], list[str]]:
    """Write each notebook that is not there yet.

    Returns the names written, and those left alone that differ from what would be written.
    """
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name a folder for the notebooks.")
    folder.mkdir(parents=True, exist_ok=True)
    written, kept = [], []
    for source in book_notebooks():
        target, content = folder / source.name, as_file(handout(source, student))
        try:
            with target.open("xb") as file:
                file.write(content)
            written.append(source.name)
        except FileExistsError:
            if not target.is_file() or target.read_bytes() != content:
                kept.append(source.name)
    return written, kept
