import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

import nbformat
import pytest
from bs4 import BeautifulSoup
from sphinx.errors import ConfigError

import arealtools as at
from tools.downloads import Repository
from tools.execute import BOOK, ROOT, read
from tools.outputs import pictured
from tools.publish import repository_options

ADDRESS = "https://github.com/OWNER/REPOSITORY"
SCRIPT = """import sys, pathlib, tools.execute, tools.preview
# The stored outputs will do for a page whose toolbar alone is read.
tools.execute.EXECUTED = tools.execute.BOOK
source = tools.execute.BOOK / "13-maximum-likelihood.ipynb"
print(tools.preview.build(source, pathlib.Path(sys.argv[1])))"""


def git(folder, *arguments):
    author = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    return subprocess.check_output(["git", *author, *arguments], cwd=folder, encoding="utf-8")


def publish(tmp_path):
    """The repository that the workflow's command pushes to."""
    origin, clone = tmp_path / "origin", tmp_path / "clone"
    git(tmp_path, "init", "--bare", origin)
    git(tmp_path, "clone", origin, clone)
    git(clone, "commit", "--allow-empty", "-m", "First")
    command = [sys.executable, "-m", "tools.downloads", ADDRESS, "edition/2"]
    subprocess.run(command, cwd=clone, env={**os.environ, "PYTHONPATH": str(ROOT)}, check=True)
    assert git(clone, "status", "--short") == ""
    return origin


@pytest.mark.parametrize("address", ["", ADDRESS])
def test_links_appear_only_when_the_address_is_given(tmp_path, address):
    env = {**os.environ, "REPOSITORY": address, "BRANCH": "edition/2", "PYTHONUTF8": "1"}
    command = [sys.executable, "-c", SCRIPT, tmp_path]
    said = subprocess.check_output(command, cwd=ROOT, env=env, encoding="utf-8")
    path = Path(said.splitlines()[-1])
    page = path.read_text("utf-8")
    links = {a.text.strip(): a["href"] for a in BeautifulSoup(page, "html.parser").select("a.btn")}
    full = read(path.parent / links["Full notebook, with solutions"])
    student = read(path.parent / links["Student notebook, no solutions"])
    original = read(BOOK / "13-maximum-likelihood.ipynb")
    for copy in [full, student]:
        nbformat.validate(copy)
        assert any(map(pictured, copy.cells))
        assert any(cell.source == "#### Solution" for cell in copy.cells) == (copy is full)
    assert [(c.id, c.get("outputs")) for c in full.cells[bool(address) :]] == [
        (c.id, c.get("outputs")) for c in original.cells
    ]
    assert "](09-sar-student.ipynb" in nbformat.writes(student)
    if not address:
        assert not re.search(r"mybinder|github\.com|colab\.research", page)
        return
    binder = (
        f"mybinder.org/v2/gh/OWNER/REPOSITORY/edition/2?urlpath=lab/tree/book/{path.stem}.ipynb"
    )
    assert binder in page and f'href="{ADDRESS}"' in page
    origin, colab = publish(tmp_path), "https://colab.research.google.com/github/OWNER/REPOSITORY/"
    for name, copy in {"with solutions": full, "no solutions": student}.items():
        branch, file = re.fullmatch(f"{colab}blob/([^/]+)/(.*)", links[f"Colab, {name}"]).groups()
        assert nbformat.reads(git(origin, "show", f"{branch}:{file}"), 4) == copy
        assert f'"git+{ADDRESS}@edition/2"' in copy.cells[0].source


def test_colab_is_offered_only_from_github():
    assert not Repository("https://gitlab.com/OWNER/NAME", "main").on_github


def test_on_colab_a_figure_asks_for_the_custom_widget_manager(monkeypatch):
    colab = Mock(**{"_widgets._installed_url": "manager.js"})
    monkeypatch.setitem(sys.modules, "google.colab.output", colab)
    data, metadata = at.exercises.ask("10.1")._repr_mimebundle_()
    view = "application/vnd.jupyter.widget-view+json"
    colab.enable_custom_widget_manager.assert_called()
    assert view in data and metadata[view]["colab"]["custom_widget_manager"]["url"] == "manager.js"


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
@pytest.mark.parametrize(("named", "expected"), [("", "OWNER/NAME"), ("A/B", "A/B")])
def test_ci_builds_with_repository_links_on_github_and_off_it(tmp_path, named, expected):
    for name in ["make", "git", "chromium", "python3"]:
        (tmp_path / name).write_text('#!/bin/sh\n[ "$1" != test ] || echo "$REPOSITORY"\n')
        (tmp_path / name).chmod(0o755)
    env = {"PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}", "GITHUB_REPOSITORY": named}
    address = subprocess.check_output(["bash", ROOT / ".ci/run"], env=env, text=True).strip()
    assert repository_options(address, "main")["repository_url"] == f"https://github.com/{expected}"
    # A setting that only the workflow had would be one that no local run tries.
    assert " env:" not in (ROOT / ".github/workflows/book.yml").read_text()


def test_bad_address():
    with pytest.raises(ConfigError, match="https address"):
        repository_options("git@host:owner/name.git", "main")
