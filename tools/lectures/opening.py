"""A chapter's goals and needs, which stand in the second cell of its notebook."""

import re
from typing import NamedTuple

from nbformat import NotebookNode


class Opening(NamedTuple):
    goals: list[str]
    needs: str

    @property
    def chapters(self) -> list[int]:
        """The chapters that the first sentence links to. Later ones name what is optional."""
        required = self.needs.partition(". ")[0]
        return [int(number) for number in re.findall(r"\]\((\d\d)-[\w-]+\.ipynb", required)]


def opening(notebook: NotebookNode) -> Opening:
    """Both parts are Markdown, and empty if the cell is not in the agreed form."""
    found = re.fullmatch(r"(?s)\*\*Goals\.\*\*(.*)\*\*You need\*\*(.*)", notebook.cells[1].source)
    goals, needs = found.groups() if found else ("", "")
    return Opening(re.findall(r"(?m)^- (.*)", goals), " ".join(needs.split()))
