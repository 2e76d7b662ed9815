"""The pictures that the notebooks store are there, small, current and stable."""

import base64
import io
import subprocess

import nbformat
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image, ImageFilter

from arealtools import _cells as cells
from tools import notebooks
from tools.execute import BOOK, read
from tools.outputs import PNG, fingerprint, pictured
from tools.pictures import decode, to_store

NOTEBOOKS = sorted(BOOK.glob("*.ipynb"))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_each_caption_stands_under_what_its_cell_drew(path):
    advice, listed = f"run: python -m tools.notebooks refresh book/{path.name}", read(path).cells
    for above, cell in zip(listed, listed[1:], strict=False):
        if cells.is_caption(cell) and cell.source.startswith("**Figure"):
            assert pictured(above), advice
        elif cells.is_caption(cell):
            assert above.get("outputs") or above.source.endswith("|"), cell.source
        for output in pictured(above):
            assert output.metadata.get("drawn_by") == fingerprint(above), advice
            assert output.metadata[PNG]["alt"] and len(output.data[PNG]) < 160_000, above.source


def draw(label="0.83", kink=0.0, dot=0.5, color="#56b4e9", then=lambda picture: picture):
    figure, x = Figure(figsize=(4, 2.5)), np.linspace(0, 1, 30)
    ax = figure.subplots()
    ax.plot(x, np.sin(5 * x) + kink * (np.arange(30) == 12))
    ax.bar(0.2, 0.5, 0.1, color=color)
    ax.scatter(dot, -0.5, s=8)
    ax.text(0.7, 0.5, label, size=8, color="#52606d")
    ax.set(ylim=(-1.1, 1.1), title="Correlation")
    figure.savefig(drawn := io.BytesIO(), dpi=180)
    then(Image.open(drawn).convert("RGB")).save(file := io.BytesIO(), "PNG")
    return base64.b64encode(file.getvalue()).decode()


def softer(picture):
    return picture.filter(ImageFilter.GaussianBlur(0.6))


def sampled_elsewhere(picture):
    nudge = (1, 0, 0.4, 0, 1, 0.4)
    return picture.transform(picture.size, Image.AFFINE, nudge, Image.BILINEAR, fillcolor="white")


@pytest.fixture(scope="module")
def first():
    return to_store(decode(draw()), [])


def test_a_stored_picture_has_a_palette_and_its_exact_fills(first):
    picture = Image.open(io.BytesIO(base64.b64decode(first)))
    assert (picture.mode, picture.size) == ("P", (432, 270))
    commonest = [color for _, color in sorted(decode(first).getcolors(), reverse=True)[:2]]
    assert commonest == [(255, 255, 255), (0x56, 0xB4, 0xE9)]


@pytest.mark.parametrize("edges", [softer, sampled_elsewhere])
def test_other_antialiasing_leaves_the_bytes_alone(first, edges):
    other = decode(draw(then=edges))
    assert to_store(other, []) != first == to_store(other, [first])


@pytest.mark.parametrize(
    "change",
    [{"label": "0.88"}, {"label": "0.63"}, {"kink": 0.02}, {"dot": 0.504}, {"color": "#5cbaef"}],
    ids=str,
)
def test_a_digit_a_pixel_or_a_shade_replaces_the_picture(first, change):
    assert to_store(decode(draw(**change)), [first]) != first


def executed(picture):
    table = pd.DataFrame({"third": [0.333]})
    outputs = [
        new_output("display_data", {PNG: picture, "text/plain": "<Figure size>"}),
        new_output("display_data", {"text/html": table._repr_html_(), "text/plain": repr(table)}),
    ]
    cell = new_code_cell("draw()", id="a", metadata={"alt": "A wave."}, outputs=outputs)
    return new_notebook(cells=[cell, new_markdown_cell("**Figure 1.1.** A wave.", id="b")])


@pytest.fixture
def path(tmp_path, monkeypatch):
    """A stored notebook, whose next run antialiases differently."""
    for name, folder in {"BOOK": tmp_path, "ROOT": tmp_path, "EXECUTED": tmp_path / "ran"}.items():
        monkeypatch.setattr(notebooks, name, folder)
    path, again = tmp_path / "01-wave.ipynb", executed(draw(then=softer))
    nbformat.write(notebooks.stored(executed(draw())), path)
    (tmp_path / "ran").mkdir()
    nbformat.write(again, tmp_path / "ran" / path.name)
    monkeypatch.setattr(notebooks, "run_all", lambda paths: [again])
    return path


def test_a_refresh_from_a_draft_changes_no_byte(path):
    before = path.read_bytes()
    picture, table = read(path).cells[0].outputs
    assert picture.metadata[PNG] == {"alt": "A wave."}
    assert "<td>0.333</td>" in table.data["text/html"] and "<style" not in table.data["text/html"]
    notebooks.draft([path])
    draft = path.parent / "drafts" / "01-wave.md"
    assert len(draft.read_text("utf-8")) < 400
    notebooks.refresh([draft])
    assert path.read_bytes() == before


def test_the_committed_picture_comes_back_after_a_save_from_jupyter(path):
    before = path.read_bytes()
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for step in [["init"], ["add", path.name], ["commit", "-m", "Snapshot"]]:
        subprocess.run([*git, *step], cwd=path.parent, check=True, capture_output=True)
    nbformat.write(executed(draw()), path)
    notebooks.store([path])
    assert path.read_bytes() == before


def test_store_keeps_new_prose_and_refuses_new_code(path):
    path.write_text(path.read_text("utf-8").replace("** A wave", "** A sine"), "utf-8")
    notebooks.store([path])
    assert "A sine" in read(path).cells[1].source
    path.write_text(path.read_text("utf-8").replace("draw()", "draw(2)"), "utf-8")
    cell = read(path).cells[0]
    assert cell.outputs[0].metadata.drawn_by != fingerprint(cell)
    with pytest.raises(SystemExit, match="Refresh it"):
        notebooks.store([path])
