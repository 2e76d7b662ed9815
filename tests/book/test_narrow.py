"""Static figures laid out again for a phone."""

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from tools import narrow


def panels(count):
    figure = Figure(figsize=(6.8, 2.6), layout="constrained")
    FigureCanvasAgg(figure)
    return figure, figure.subplots(1, count)


@pytest.fixture
def final(monkeypatch):
    """The figure as it was last drawn."""
    monkeypatch.setattr(narrow, "_picture", lambda canvas: canvas.figure)
    return narrow.narrowed


def test_crowded_text_is_mended_in_a_copy(final):
    figure, axes = panels(3)
    names = ["CAR", "Leroux", "DAGAR", "Intrinsic"]
    for ax in axes:
        ax.set_title("Mean verbal scores $a + b$ in each state", size=8)
    axes[0].set_xticks(range(0, 7000, 1000))
    axes[1].bar(names, 1)
    axes[2].plot([0, 1], [0, 1], label="a line")
    axes[2].legend(loc="center")
    numbers, bars, line = final(figure).axes
    assert numbers.get_title() == "Mean verbal scores\n$a + b$ in each state"
    assert numbers.title.get_fontsize() == 10
    left = [label.get_window_extent() for label in numbers.get_xticklabels()]
    assert 1 < len(left) < 7 and all(box.count_overlaps(left) == 1 for box in left)
    assert [label.get_text() for label in bars.get_xticklabels()] == names
    assert line.get_legend().get_window_extent().y1 < line.bbox.y0
    assert figure.get_figwidth() == 6.8 and "\n" not in axes[0].get_title()


@pytest.mark.filterwarnings("ignore:constrained_layout")
@pytest.mark.parametrize("words", [["Mecklenburg", "Cabarrus"], ["W" * 60]])
def test_text_that_cannot_be_mended_is_reported(words):
    figure, axes = panels(2)
    for k, word in enumerate(words):
        axes[0].text(0.1 + k / 10, 0.5, word)
    assert " / ".join(words) in narrow.narrowed(figure)["faults"]


def test_wide_legends_leave_the_panels_their_room(final):
    figure, axes = panels(2)
    kinds = ["high-high", "low-low", "high-low", "low-high", "not flagged"]
    for ax in axes:
        for kind in kinds:
            ax.bar(0, 0, label=kind)
        ax.legend(ncols=3, loc="upper center", bbox_to_anchor=(0.5, -0.2), handlelength=1)
    for ax in final(figure).axes:
        assert [text.get_text() for text in ax.get_legend().texts] == kinds
        assert ax.get_position().width > 0.3
