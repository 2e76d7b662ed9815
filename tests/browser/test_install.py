"""The package, installed away from the checkout."""

import os
import shutil
import subprocess
import sysconfig
import venv
from pathlib import Path

import pytest

from tools.downloads import Repository
from tools.execute import ROOT

MISSING = "import importlib.util; assert not importlib.util.find_spec('arealtools')"


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A repository of the checkout's files, whose default branch is not the one to install."""
    source = tmp_path_factory.mktemp("source")
    for name in run("git", "ls-files", cwd=ROOT).splitlines():
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, source / name)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for step in [
        ["init"],
        ["add", "."],
        ["commit", "-m", "Snapshot"],
        ["branch", "edition-2"],
        ["rm", "--cached", "pyproject.toml"],
        ["commit", "-m", "Break the default branch"],
    ]:
        run(*git, *step, cwd=source)
    return source


def bare_environment(folder):
    """A virtual environment with everything but arealtools, so that pip needs no network."""
    venv.create(folder, symlinks=True)
    packages = Path(sysconfig.get_path("purelib", vars={"base": folder}))
    for entry in Path(sysconfig.get_path("purelib")).iterdir():
        if "arealtools" not in entry.name and entry.name != "__pycache__":
            (packages / entry.name).symlink_to(entry)
    return folder / "bin"


@pytest.fixture(params=["wheel", "install cell"])
def installed(request, source, tmp_path):
    """Runs a command of a new installation, in an empty folder."""
    target, home = bare_environment(tmp_path / "env"), tmp_path / "home"
    home.mkdir()
    # pip reads this setting backward: 0 turns isolation off.
    offline = {"PIP_NO_INDEX": "1", "PIP_NO_BUILD_ISOLATION": "0"}
    env = {**os.environ, **offline, "PYTHONPATH": "", "IPYTHONDIR": str(tmp_path / "ipython")}

    def call(program, *arguments):
        return run(target / program, *arguments, cwd=home, env=env)

    if request.param == "wheel":
        call("python", "-m", "pip", "wheel", "--no-deps", "--wheel-dir", tmp_path, source)
        call("python", "-m", "pip", "install", "--no-deps", next(tmp_path.glob("*.whl")))
    else:
        cell = Repository(source.as_uri(), "edition-2").install_cell()["source"]
        again = cell.replace(source.as_uri(), (tmp_path / "nowhere").as_uri())
        (tmp_path / "cells.ipy").write_text(
            f"{MISSING}\n{cell}\nimport arealtools\nprint('@')\n{again}"
        )
        said = call("python", "-m", "IPython", tmp_path / "cells.ipy")
        # The same session can import it, and then the cell does not start pip, which would speak.
        assert said.endswith("@\n"), said
    return call, target.parent, home


def test_datasets_load_and_the_commands_work(installed, visit, drive):
    call, target, home = installed
    script = (
        "import arealtools as at; at.datasets.neighbors('ny8'); "
        "at.datasets.sat1999()[['VERBAL']].to_csv('t.csv'); "
        "assert len(list(at.datasets.us_counties().iterdir())) == 2; "
        "at.datasets.sat1999().to_file('map.gpkg'); print(at.__file__)"
    )
    assert call("python", "-c", script).startswith(str(target))
    call("arealtools", "explore", "map.gpkg", "--id", "NAME", "-o", "out.html")
    study = ["study", "map.gpkg", "--table", "t.csv", "--id", "NAME", "--value", "VERBAL"]
    call("arealtools", *study, "-o", "study.ipynb")
    assert "For your study" in (home / "study.ipynb").read_text("utf-8")
    call("arealtools", "notebooks", "course", "--student")
    assert len(list(home.glob("course/*.ipynb"))) == len(list(ROOT.glob("book/*.ipynb")))
    figure = drive(visit((home / "out.html").as_uri()))
    figure.slide("rho", 0.83)
    assert figure.text("least") == "0.216"
