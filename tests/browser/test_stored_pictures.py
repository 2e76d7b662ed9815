"""Stills, and the stored static figures against those that the build drew."""

import numpy as np
import pytest

import arealtools as at
from tools.execute import BOOK, EXECUTED, read
from tools.outputs import PNG, pictured
from tools.pictures import decode, to_store
from tools.stills import photograph


@pytest.mark.parametrize("path", sorted(BOOK.glob("*.ipynb")), ids=lambda path: path.stem)
def test_no_static_figure_is_stale(site, path):
    for kept, ran in zip(read(path).cells, read(EXECUTED / path.name).cells, strict=True):
        stored = [output.data[PNG] for output in pictured(kept)]
        for output in pictured(ran):
            current = to_store(decode(output.data[PNG]), stored) in stored
            assert current, f"run: python -m tools.notebooks store book/{path.name}\n{ran.source}"


def test_a_still_changes_only_with_its_figure(browser, us):
    figure = at.widgets.CorrelationExplorer(us, at.datasets.sat1999(), rho=0.83)
    first = to_store(photograph(browser, figure._html()), [])
    assert to_store(photograph(browser, figure._html()), [first]) == first
    figure.rho = 0.831
    assert to_store(photograph(browser, figure._html()), [first]) != first


def test_a_still_waits_for_a_busy_figure_and_reports_a_broken_one(browser):
    slow = """<div id="slow" data-areal-figure data-redraw-ms aria-busy="true" style="height: 50px">
        </div><script>
        setTimeout(() => Object.assign(slow, { ariaBusy: false }).style.background = "red", 1000);
        </script>"""
    pixels = np.asarray(photograph(browser, slow))
    assert tuple(pixels[20, 20]) == (255, 0, 0)
    # The note stands under the figure.
    assert pixels[90:].max(axis=2).min() < 150
    with pytest.raises(RuntimeError, match="undrawn is not defined"):
        photograph(browser, "<script>undrawn()</script>")
