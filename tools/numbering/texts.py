"""Every text of the project that may mention a number, for reading and for rewriting."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import nbformat

from ..execute import read
from . import syntax

PUBLISHED = [
    "book/*.ipynb",
    "book/*.md",
    "book/lectures/*.md",
    "arealtools/**/*.py",
    "arealtools/**/*.js",
    "README.md",
]
# The tests of the book quote the source texts' numbers, and make up others.
OTHERS = ["docs/*.md", "tests/[!b]*/**/*.py", "tests/browser/**/*.py", "tests/js/*.js"]


@dataclass(frozen=True)
class Text:
    source: str
    labels: list[syntax.Cited]
    mentions: list[syntax.Cited]
    links: list[syntax.Cited] = field(default_factory=list)


def files(root: Path, patterns: list[str]) -> list[Path]:
    return [path for pattern in patterns for path in sorted(root.glob(pattern))]


def _text(path: Path, source: str, markdown: bool, labeled: bool = False) -> Text:
    found = [*syntax.mentions(source, markdown=markdown, foreign=path.stem in syntax.FOREIGN)]
    if markdown or path.suffix == ".ipynb" or path.stem.startswith("_chapter"):
        found += syntax.calls(source)
    links = [*syntax.state_links(source)] if markdown else []
    return Text(source, [*syntax.labels(source)] if labeled else [], found + links, links)


def _notebook_texts(
    path: Path, notebook: nbformat.NotebookNode
) -> Iterator[tuple[dict, str, Text]]:
    for cell in notebook.cells:
        markdown = cell.cell_type == "markdown"
        source = _text(path, cell.source, markdown, labeled=markdown)
        yield cell, "source", source
        if "alt" in cell.metadata:
            yield cell.metadata, "alt", _text(path, cell.metadata.alt, False)
        # A printed "(1.5)" is a value, unless the code or an exercise's feedback spelled it out.
        typed = {cited.key for cited in source.mentions}
        feedback = "exercises.check(" in cell.source
        for output in cell.get("outputs", []):
            holder = output.get("data", output)
            for key in sorted({"text", "text/plain", "text/html"} & holder.keys()):
                printed = _text(path, holder[key], False).mentions
                cited = [c for c in printed if c.kind != "equation" or c.key in typed or feedback]
                yield holder, key, Text(holder[key], [], cited)


def rewrite(path: Path, change: Callable[[Text], str]) -> bool:
    """Pass each text of a file through `change`, and write the file if any differs."""
    if path.suffix != ".ipynb":
        old = path.read_text(encoding="utf-8")
        new = change(_text(path, old, path.suffix == ".md", labeled=path.parent.name == "drafts"))
        if new != old:
            path.write_text(new, encoding="utf-8", newline="\n")
        return new != old
    notebook, changed = read(path), False
    for holder, key, text in _notebook_texts(path, notebook):
        holder[key] = change(text)
        changed |= holder[key] != text.source
    if changed:
        nbformat.write(notebook, path)
    return changed


def mentions(root: Path) -> list[tuple[syntax.Cited, str]]:
    """Each mention that a reader can meet, with its file and the words around it."""
    found = []
    for path in files(root, PUBLISHED):

        def note(text: Text, path: Path = path) -> str:
            for cited in text.mentions:
                words = text.source[max(0, cited.phrase[0] - 30) : cited.phrase[1] + 20].split()
                found.append((cited, f"{path.relative_to(root)}: ...{' '.join(words)}..."))
            return text.source

        rewrite(path, note)
    return found
