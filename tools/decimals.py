"""Hold each decimal in a notebook's prose to a number that its code gives.

A decimal must be typed in the code, or be the correct rounding of a number printed in its section.
Where a last digit that is off by one would pass too, only its author can tell which was meant:
this command shows each such decimal beside its sources, and --confirm records that it is right.
"""

import argparse
import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from nbformat import NotebookNode

from .execute import BOOK, read
from .numbering import syntax
from .prompts import is_generated

FORMAT = 1
CONFIRMED = Path(__file__).parent / "numbering" / "confirmed"
_LABEL = r"\d+(?:\.\d+)+"
_NOT_A_VALUE = re.compile(
    r"(?i)\b(?:figure|table|exercise|section|appendix|equation|python)s?\s+"
    rf"{_LABEL}(?:(?:,|,? and| to| or)\s+{_LABEL})*|\({syntax.NUMBER}\)|\]\(.*?\)|`.*?`"
)
# Not the digits of a name, or of a format such as 6.2f.
_VALUE = r"(?<![\w.])\d+(?:\.\d+)?(?:e[-+]?\d{1,3})?(?![\d.]*f\b)"
# Sizes and positions on a drawing are not results.
_DRAWING = re.compile(r"\b(?:figsize|alpha|lw|linewidth|pad|shrink|[wh]space)=(?:\(.*?\)|[\d.]+)")


def printed(cell: NotebookNode) -> str:
    outputs = cell.get("outputs", [])
    return "\n".join(o.get("text") or o.get("data", {}).get("text/plain", "") for o in outputs)


def _values(text: str) -> list[tuple[Decimal, str]]:
    """Each number in some code or output, with what surrounds it."""
    return [
        (Decimal(found[0]), " ".join(line[max(0, found.start() - 40) : found.end() + 8].split()))
        for line in text.splitlines()
        for found in re.finditer(_VALUE, line)
    ]


@dataclass(frozen=True)
class Claim:
    """A decimal in the prose, with the values that code types and that it prints nearby."""

    cell: str
    number: str
    words: str
    typed: list[tuple[Decimal, str]]
    shown: list[tuple[Decimal, str]]

    def sources(self, off_by: int = 0) -> list[str]:
        unit = Decimal(10) ** -len(self.number.partition(".")[2])
        number = Decimal(self.number) + off_by * unit
        # A printed 0.125 was itself rounded, so it settles neither 0.12 nor 0.13.
        rounded = [where for value, where in self.shown if abs(value - number) < unit / 2]
        return rounded + [where for value, where in self.typed if value == number]


def in_prose(source: str) -> Iterator[re.Match[str]]:
    """The decimals of some Markdown, less those that number an equation, a figure or the like."""
    cited = [*syntax.labels(source), *syntax.mentions(source, markdown=True)]
    text = _NOT_A_VALUE.sub(" ", syntax.replace(source, {c.span: "" for c in cited}))
    return re.finditer(r"(?<![\d.])\d+\.\d+(?!\.?\d)", text)


def stated(notebook: NotebookNode) -> Claim:
    """All that a notebook types, says or prints, as a claim whose number is still to be filled."""
    texts = [
        " ".join(found[0] for found in in_prose(cell.source))
        if cell.cell_type == "markdown"
        else _DRAWING.sub("", cell.source)
        for cell in notebook.cells
    ]
    shown = _values("\n".join(map(printed, notebook.cells)))
    return Claim("", "", "", _values("\n".join(texts)), shown)


def claims(notebook: NotebookNode) -> Iterator[Claim]:
    sections: list[list[NotebookNode]] = [[]]
    for cell in notebook.cells:
        if re.match("## |### Exercise", cell.source):
            sections.append([])
        if not is_generated(cell):
            sections[-1].append(cell)
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    typed = _values(_DRAWING.sub("", code))
    for section in filter(None, sections):
        recap = section[0].source.startswith(("## Summary", "# "))
        shown = _values("\n".join(map(printed, notebook.cells if recap else section)))
        for cell in (cell for cell in section if cell.cell_type == "markdown"):
            for found in in_prose(cell.source):
                if found[0] not in cell.metadata.get("given", []):
                    text = found.string
                    words = " ".join(text[max(0, found.start() - 50) : found.end() + 20].split())
                    yield Claim(cell.id, found[0], words, typed, shown)


def _in_doubt(claim: Claim) -> bool:
    return bool(claim.sources() and (claim.sources(-1) or claim.sources(1)))


def confirmed(page: str) -> dict[str, list[str]]:
    path = CONFIRMED / f"{page}.json"
    if not path.exists():
        return {}
    record = json.loads(path.read_text("utf-8"))
    if record.pop("format", None) != FORMAT:
        raise ValueError(f"{path} is not in format {FORMAT}. Use the tools that wrote it.")
    return {cell: numbers.split() for cell, numbers in record.items()}


def confirm(page: str, found: list[Claim]) -> None:
    by_cell = defaultdict(list)
    for claim in filter(_in_doubt, found):
        by_cell[claim.cell].append(claim.number)
    record = {"format": FORMAT} | {cell: " ".join(numbers) for cell, numbers in by_cell.items()}
    CONFIRMED.mkdir(exist_ok=True)
    (CONFIRMED / f"{page}.json").write_text(json.dumps(record, indent=1) + "\n", newline="\n")


def faults(found: list[Claim], settled: dict[str, list[str]]) -> Iterator[str]:
    left = Counter((cell, number) for cell, numbers in settled.items() for number in numbers)
    for claim in found:
        if not claim.sources():
            yield f"NO SOURCE for {claim.number}: ...{claim.words}..."
        elif _in_doubt(claim):
            left[claim.cell, claim.number] -= 1
            if left[claim.cell, claim.number] < 0:
                rival = (claim.sources(-1) or claim.sources(1))[0]
                yield (
                    f"CONFIRM {claim.number}: ...{claim.words}...\n"
                    f"    from: {' | '.join(claim.sources()[:2])}\n    not:  {rival}"
                )


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.decimals", description=__doc__)
    parser.add_argument("notebooks", nargs="*", type=Path)
    parser.add_argument("--confirm", action="store_true", help="each decimal shown was right")
    options = parser.parse_args()
    for path in options.notebooks or sorted(BOOK.glob("*.ipynb")):
        found = list(claims(read(path)))
        if options.confirm:
            confirm(path.stem, found)
        for fault in faults(found, confirmed(path.stem)):
            print(f"{path.stem}: {fault}")


if __name__ == "__main__":
    main()
