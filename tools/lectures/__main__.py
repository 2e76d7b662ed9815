"""Check lectures, build their decks from the last refresh, and make contact sheets of them."""

import argparse
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

from ..chromium import launch
from ..execute import ROOT
from . import check, review
from .deck import write_deck
from .source import Fault, Lecture, lectures, load

FOLDER = ROOT / "_build" / "lectures"


def _look(lecture: Lecture) -> list[Fault]:
    try:
        deck = write_deck(lecture, FOLDER)
    except (LookupError, FileNotFoundError) as error:
        return [Fault(1, f"No deck was built. If the chapter has it, refresh the chapter: {error}")]
    review.furnish(FOLDER)
    found: list[Fault] = []
    with sync_playwright() as playwright:
        page = launch(playwright).new_page(device_scale_factor=0.5)
        page.set_default_timeout(120_000)
        page.on("pageerror", lambda error: found.append(Fault(1, f"A script failed: {error}")))
        page.goto(f"{deck.as_uri()}?print-pdf")
        slides = review.measure(page)
        print(deck, *review.contact_sheets(page, FOLDER / lecture.name), sep="\n")
    small = [f"{s['source']}, {s['labels']}" for s in slides if 0 < s["labels"] < review.GOOD_LABEL]
    print(
        f"{len(slides)} slides. Labels under {review.GOOD_LABEL} px: {'; '.join(small) or 'none'}"
    )
    return [*found, *review.faults(slides)]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.lectures", description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="by default, all of book/lectures")
    parser.add_argument("--check", action="store_true", help="only check: no deck, no browser")
    options = parser.parse_args()
    failed = False
    for path in options.files or lectures():
        if not path.is_file() or path.suffix != ".md":
            parser.error(f"{path} is not a lecture. Give a file such as book/lectures/07-car.md.")
        lecture = load(path)
        found = check.faults(lecture)
        if not (options.check or lecture.faults):
            found += _look(lecture)
        for line, message in sorted(found):
            print(f"{path}:{line}: {message}")
        failed |= bool(found)
    sys.exit(failed)


if __name__ == "__main__":
    main()
