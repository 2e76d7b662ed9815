"""nbval compares the text that each cell prints, and no picture or HTML."""

import os

from tools.execute import KERNEL_ENV

os.environ.update(KERNEL_ENV)


def pytest_collectstart(collector):
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html", "text/latex")


def pytest_runtest_call(item):
    # We store no execution counts, and nbval compares nothing in a cell that has none.
    if hasattr(item, "cell"):
        item.cell.execution_count = 1
