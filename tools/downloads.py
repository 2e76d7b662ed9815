"""The notebooks that the site offers. As a command, push them to the branch that Colab opens.

python -m tools.downloads https://github.com/OWNER/NAME BRANCH
"""

import argparse
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from arealtools import _cells as cells
from arealtools._notebooks import as_file, book_notebooks, handout

# Not the extra "notebooks", which would put a second Jupyter on Colab.
_INSTALL = """\
# Installs the book's package if it is missing, as it is on Colab.
import importlib.util

if importlib.util.find_spec("arealtools") is None:
    %pip install --quiet "git+{address}@{branch}" networkx
    importlib.invalidate_caches()"""


@dataclass(frozen=True)
class Repository:
    address: str
    branch: str

    @property
    def on_github(self) -> bool:
        return self.address.startswith("https://github.com/")

    @property
    def colab_branch(self) -> str:
        """Colab opens a file of a repository, and a committed notebook cannot know its address."""
        return f"{self.branch.replace('/', '-')}-for-colab"

    def colab(self, name: str) -> str:
        path = self.address.removeprefix("https://github.com/")
        return f"https://colab.research.google.com/github/{path}/blob/{self.colab_branch}/{name}"

    def install_cell(self) -> dict[str, Any]:
        source = _INSTALL.format(address=self.address, branch=self.branch)
        unrun: dict[str, Any] = {"execution_count": None, "metadata": {}, "outputs": []}
        return {"cell_type": "code", "id": "install", "source": source, **unrun}


def student_name(name: str) -> str | None:
    """Only the chapters have solutions."""
    return name.replace(".ipynb", "-student.ipynb") if name[0].isdigit() else None


def write(folder: Path, repository: Repository | None) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for source in book_notebooks():
        copies = {source.name: handout(source, student=False)}
        if name := student_name(source.name):
            copies[name] = handout(source, student=True)
            for cell in copies[name]["cells"]:
                cell["source"] = re.sub(
                    r"(\]\(\d\d-[\w-]+)(?=\.ipynb)", r"\1-student", cells.text(cell)
                )
        for name, notebook in copies.items():
            if repository:
                notebook["cells"].insert(0, repository.install_cell())
            (folder / name).write_bytes(as_file(notebook))


def push(repository: Repository) -> None:
    """Replace the branch at `origin` by one commit of the notebooks, with no checkout."""

    def git(*arguments: str | Path, given: str = "") -> str:
        return subprocess.check_output(["git", *arguments], input=given.encode()).decode().strip()

    with TemporaryDirectory() as folder:
        write(Path(folder), repository)
        files = {path.name: git("hash-object", "-w", path) for path in Path(folder).iterdir()}
    tree = git(
        "mktree", given="".join(f"100644 blob {blob}\t{name}\n" for name, blob in files.items())
    )
    name, email, last = git("log", "-1", "--format=%an%n%ae%n%h").splitlines()
    author = ["-c", f"user.name={name}", "-c", f"user.email={email}"]
    commit = git(*author, "commit-tree", "-m", f"Write the notebooks of {last} for Colab", tree)
    git("push", "--force", "origin", f"{commit}:refs/heads/{repository.colab_branch}")


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("address")
    parser.add_argument("branch")
    options = parser.parse_args()
    repository = Repository(options.address.rstrip("/").removesuffix(".git"), options.branch)
    if not repository.on_github:
        parser.error("Colab opens notebooks only from GitHub. Give the repository's https address.")
    push(repository)


if __name__ == "__main__":
    main()
