"""The notebook validation can fail."""

import shutil
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from tools.execute import BOOK, ROOT, run
from tools.notebooks import stored


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("nbval")
    shutil.copy(BOOK / "conftest.py", folder)
    source = """import matplotlib.pyplot as plt, pandas as pd
plt.plot([0, 1])
plt.show()
pd.DataFrame({'third': [1 / 3]}).round(3)"""
    text = nbformat.writes(stored(run(new_notebook(cells=[new_code_cell(source)]), "sample")))
    (folder / "intact.ipynb").write_text(text)
    (folder / "changed.ipynb").write_text(text.replace("0.333", "0.334"))
    emptied = nbformat.reads(text, 4)
    emptied.cells[0].outputs = []
    nbformat.write(emptied, folder / "emptied.ipynb")
    options = ["--nbval", "--nbval-current-env", "-v", f"--rootdir={folder}"]
    command = [sys.executable, "-m", "pytest", *options, folder]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout


@pytest.mark.xdist_group("nbval")
@pytest.mark.parametrize(
    ("name", "outcome"),
    [("intact", "PASSED"), ("changed", "FAILED"), ("emptied", "FAILED")],
)
def test_outcome(report, name, outcome):
    line = next(line for line in report.splitlines() if f"{name}::" in line.replace(".ipynb", ""))
    assert outcome in line, report
