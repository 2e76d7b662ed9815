"""Finding and starting a browser."""

import shutil
from pathlib import Path

from playwright.sync_api import Browser, Page, Playwright

ADVICE = "No Chromium found. Put one on PATH, or run: python -m playwright install chromium"


def launch(playwright: Playwright) -> Browser:
    """A Chromium from PATH, or else Playwright's own; FileNotFoundError if there is neither."""
    names = ["chromium", "chromium-browser", "google-chrome", "chrome"]
    path = next(filter(None, map(shutil.which, names)), playwright.chromium.executable_path)
    if not Path(path).exists():
        raise FileNotFoundError(ADVICE)
    return playwright.chromium.launch(executable_path=path)


def settle(page: Page) -> None:
    """Wait until the math is typeset and every figure has drawn at its final width."""
    page.evaluate(
        """async () => {
            await window.MathJax?.startup?.promise;
            await document.fonts.ready;
            while (document.querySelector("[data-areal-answer][aria-busy=true]")) {
                await new Promise(requestAnimationFrame);
            }
            for (let k = 0; k < 3; k++) await new Promise(requestAnimationFrame);
        }"""
    )


def finish(page: Page) -> None:
    """Settle, and wait for the explorer of a large map, which takes seconds over its curves."""
    settle(page)
    page.wait_for_function('!document.querySelector("[aria-busy=true]")', timeout=120_000)
    settle(page)
