"""Laying a matplotlib figure out again for a phone, so that its labels can be read.

The panels keep their places, since captions say "left" and "right". The figure shrinks around
its text, and text that then collides is wrapped, thinned or moved. This file runs inside the
notebooks' kernels (see `execute`), so it imports nothing from `tools`.
"""

import base64
import warnings
from copy import deepcopy
from io import BytesIO
from itertools import combinations
from typing import Any
from unittest.mock import patch

import numpy as np
from IPython.core.formatters import BaseFormatter
from IPython.core.getipython import get_ipython
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.patheffects import withStroke
from matplotlib.text import Text
from matplotlib.transforms import Bbox, BboxBase, ScaledTranslation
from PIL import Image, ImageOps

# A phone 375 pixels wide gives a picture 360, so at this width a point is a CSS pixel.
INCHES, POINTS, DPI = 5.0, 10, 180
POINT = DPI / 72
ROUNDS = 5

Boxes = dict[Text, Bbox]


def narrowed(original: Figure) -> dict[str, Any]:
    """A WebP picture with its size, or else the faults that could not be mended."""
    # With its manager, the copy would join pyplot's figures and be shown.
    with patch.object(original.canvas, "manager", None):
        figure = deepcopy(original)
    canvas = FigureCanvasAgg(figure)
    _shrink(figure)
    for _ in range(ROUNDS):
        boxes, covering = _draw(canvas)
        faults, buried = _collisions(boxes, figure.bbox), _buried(figure, boxes)
        if not (faults or covering or buried):
            return _picture(canvas)
        longest = [max(fault, key=lambda text: max(boxes[text].size)) for fault in faults]
        _mend(figure, set(longest), boxes)
        for legend in covering:
            _move_below(legend)
        for text, rival in buried:
            text.axes.set_zorder(rival.get_zorder() + 1)  # type: ignore[union-attr]
            text.set_path_effects([withStroke(linewidth=2.5, foreground="white")])
    named = [" / ".join(text.get_text() for text in fault) for fault in faults]
    return {"faults": named or ["a legend or a panel covers something"]}


def _shrink(figure: Figure) -> None:
    width, height = figure.get_size_inches()
    share = min(1, INCHES / width)
    figure.set_dpi(DPI)
    # The text takes as much height as before, so the height shrinks less.
    figure.set_size_inches(width * share, height * share**0.5)
    for text in figure.findobj(Text):
        text.set_fontsize(max(POINTS, share * float(text.get_fontsize())))
    for axes in figure.axes:
        _fold_legend(axes)


def _fold_legend(axes: Any) -> None:
    """A legend much wider than its panel would squeeze the panels to nothing."""
    legend, room = (
        axes.get_legend(),
        axes.get_position(original=True).width * axes.figure.bbox.width,
    )
    if legend and len(legend.texts) > 3 and legend.get_window_extent().width > 1.2 * room:
        labels, title = [text.get_text() for text in legend.texts], legend.get_title().get_text()
        tight = {"ncols": 2, "handlelength": 1, "columnspacing": 0.7, "handletextpad": 0.4}
        _move_below(axes.legend(legend.legend_handles, labels, title=title, **tight))


def _draw(canvas: FigureCanvasAgg) -> tuple[Boxes, list[Legend]]:
    """Where each text was drawn, and the legends that were drawn over something."""
    boxes, covering = {}, []
    draw_text, draw_legend = Text.draw, Legend.draw

    # Only drawing tells which texts show: an axis also holds labels that are out of its range.
    def note_text(text: Text, renderer: Any) -> None:
        draw_text(text, renderer)
        if text.get_visible() and text.get_text().strip():
            # An annotation's own extent would include its arrow.
            boxes[text] = Text.get_window_extent(text, renderer).frozen()

    def note_legend(legend: Legend, renderer: Any) -> None:
        inside = legend.get_window_extent(renderer).padded(-0.4 * POINTS * POINT)
        left, bottom, right, top = np.maximum(inside.extents, 0).astype(int)
        under = np.asarray(renderer.buffer_rgba())[::-1][bottom:top, left:right, :3]
        # Pale bands and grid lines do not count.
        if legend.axes and (under.min(axis=2) < 170).sum() > 0.004 * under[..., 0].size:
            covering.append(legend)
        draw_legend(legend, renderer)

    with patch.object(Text, "draw", note_text), patch.object(Legend, "draw", note_legend):
        canvas.draw()
    return boxes, covering


def _collisions(boxes: Boxes, page: BboxBase) -> list[tuple[Text, ...]]:
    """Texts that run off the page, and pairs that touch."""
    room = page.padded(POINT)
    cut = [(text,) for text, box in boxes.items() if room.count_contains(box.corners()) < 4]
    taken = {text: _taken(text, box) for text, box in boxes.items()}
    return [*cut, *((a, b) for a, b in combinations(taken, 2) if taken[a].overlaps(taken[b]))]


def _taken(text: Text, box: Bbox) -> Bbox:
    """Words need a gap beside them, but a line's box already has room above and below."""
    gap = (3 if text.get_fontweight() == "bold" else 1) * POINT
    if text.get_rotation() == 90:
        return box.padded(-POINT, gap)
    # A color bar staggers its labels by starting every other one with an empty line.
    return box.shrunk(1, 0.5 if text.get_text()[0] == "\n" else 1).padded(gap, -POINT)


def _buried(figure: Figure, boxes: Boxes) -> list[tuple[Text, Axes]]:
    """Notes that reach into a panel which is drawn after their own."""
    return [
        (text, later)
        for axes, later in combinations(sorted(figure.axes, key=Axes.get_zorder), 2)
        for text in axes.texts
        if text in boxes and boxes[text].overlaps(later.bbox) and not axes.bbox.overlaps(later.bbox)
    ]


def _mend(figure: Figure, texts: set[Text], boxes: Boxes) -> None:
    for axes in figure.findobj(Axes):
        for axis in (axes.xaxis, axes.yaxis):
            labels = [label for label in axis.get_ticklabels() if label in boxes]
            if texts.intersection(labels):
                texts = texts.difference(labels)
                _space_out(axis, labels)
    for text in texts:
        text.set_text(_wrapped(text.get_text()))


def _space_out(axis: Any, labels: list[Text]) -> None:
    """Numbers can be thinned, but every name must stay."""
    places = [label.get_position()[axis.axis_name == "y"] for label in labels]
    words = [label.get_text() for label in labels]
    if not any(map(str.isalpha, "".join(words).replace("mathdefault", ""))):
        start = next((k % 2 for k, place in enumerate(places) if place == 0), 0)
        places, words = places[start::2], words[start::2]
    elif any(" " in word for word in words):
        words = list(map(_wrapped, words))
    elif axis.axis_name == "x":
        axis.set_tick_params(labelrotation=90)
    axis.set_ticks(places, words)


def _wrapped(words: str) -> str:
    """Break the longest line at the space nearest its middle, outside any mathematics."""
    line = max(words.split("\n"), key=len)
    spaces = [k for k, mark in enumerate(line) if mark == " " and line[:k].count("$") % 2 == 0]
    if not spaces:
        return words
    k = min(spaces, key=lambda k: abs(k - len(line) / 2))
    return words.replace(line, f"{line[:k]}\n{line[k + 1 :]}", 1)


def _move_below(legend: Any) -> None:
    axes, figure = legend.axes, legend.axes.figure
    labels = axes.xaxis.get_tightbbox() if axes.axison else None
    depth = (axes.bbox.y0 - labels.y0) / DPI if labels else 0
    lowered = axes.transAxes + ScaledTranslation(0, -depth, figure.dpi_scale_trans)
    legend.set_loc("upper center")
    legend.set_bbox_to_anchor((0.5, 0), lowered)
    figure.set_figheight(figure.get_figheight() + legend.get_window_extent().height / DPI)


def _picture(canvas: FigureCanvasAgg) -> dict[str, Any]:
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    image = ImageOps.expand(image.crop(ImageOps.invert(image).getbbox()), 6, "white")
    image.save(file := BytesIO(), "WEBP", quality=85, method=2)
    return {"webp": base64.b64encode(file.getvalue()).decode(), "size": image.size}


class _Formatter(BaseFormatter):
    def __call__(self, shown: Any) -> dict[str, Any] | None:
        if not isinstance(shown, Figure):
            return None
        try:
            # A layout that fails is found by its collisions.
            with warnings.catch_warnings(action="ignore"):
                return narrowed(shown)
        except Exception as error:  # An author's unusual figure must not stop the chapter.
            return {"faults": [repr(error)]}


def install(mime: str) -> None:
    """Have this kernel send each figure's narrow form beside its picture."""
    display: Any = get_ipython().display_formatter  # type: ignore[union-attr]
    display.formatters[mime] = _Formatter(parent=display)
