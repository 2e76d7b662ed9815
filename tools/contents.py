"""What the book holds, read from its table of contents and its executed notebooks."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml
from nbformat import NotebookNode

from .execute import BOOK, EXECUTED, ROOT, read
from .state_links import numbered


def _toc() -> dict[str, Any]:
    return yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))


def parts() -> dict[str, str]:
    """The caption that each page stands under, in reading order. The title page has none."""
    return {page["file"]: part["caption"] for part in _toc()["parts"] for page in part["chapters"]}


def pages() -> list[str]:
    """The pages' names, such as "book/07-car", in reading order."""
    return [_toc()["root"], *parts()]


def chapters() -> list[Path]:
    return sorted(BOOK.glob("[0-9]*.ipynb"))


def title(notebook: NotebookNode) -> str:
    return notebook.cells[0].source.splitlines()[0].removeprefix("# ")


def prose(path: Path) -> str:
    return "\n\n".join(cell.source for cell in read(path).cells if cell.cell_type == "markdown")


@dataclass(frozen=True)
class Interactive:
    chapter: Path
    number: str
    title: str
    html: str

    @property
    def file(self) -> str:
        return f"figures/figure-{self.number.replace('.', '-')}.html"


def interactive_figures() -> Iterator[Interactive]:
    for path in chapters():
        cells = read(EXECUTED / path.name).cells
        for cell, caption in zip(cells, cells[1:], strict=False):
            for data in (output.get("data", {}) for output in cell.get("outputs", [])):
                if name := re.fullmatch("<Interactive figure: (.*)>", data.get("text/plain", "")):
                    number = caption.source.split()[1].rstrip(".*")
                    yield Interactive(path, number, name[1], numbered(data["text/html"], number))
