"""What a committed notebook keeps of its outputs: text, tables and small pictures."""

import hashlib
import re
import shutil
import subprocess
from collections.abc import Callable, Sequence
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from PIL import Image

from .pictures import decode, to_store
from .stills import NOTE

PNG = "image/png"


def pictured(cell: NotebookNode) -> list[NotebookNode]:
    return [output for output in cell.get("outputs", []) if PNG in output.get("data", {})]


def fingerprint(cell: NotebookNode) -> str:
    """Of a cell's code without its comments, in which tools.renumber may change a number."""
    code = re.sub(r"(?m)(^|\s)# .*", "", cell.source)
    return hashlib.sha256(" ".join(code.split()).encode()).hexdigest()[:8]


def earlier_pictures(path: Path) -> list[str]:
    """Those of the last commit, then the file's own, which saving from Jupyter replaces."""
    texts = []
    if shutil.which("git"):
        show = ["git", "-C", str(path.parent), "show", f"HEAD:./{path.name}"]
        texts.append(subprocess.run(show, capture_output=True).stdout)
    if path.exists():
        texts.append(path.read_bytes())
    cells = [cell for text in texts if text for cell in nbformat.reads(text.decode(), 4).cells]
    return list(dict.fromkeys(output.data[PNG] for cell in cells for output in pictured(cell)))


def reduce(
    cell: NotebookNode, earlier: Sequence[str], photograph: Callable[[str], Image.Image]
) -> None:
    """Put an executed cell's outputs in their stored form. nbval compares only the text."""
    for counted in [cell, *cell.outputs]:
        # One new cell would change the count of every later one.
        if "execution_count" in counted:
            counted.execution_count = None
    for output in (output for output in cell.outputs if "data" in output):
        data, alt = output.data, cell.metadata.get("alt", "")
        text, html = data["text/plain"], data.get("text/html", "")
        output.data, output.metadata = {"text/plain": text}, {}
        if "areal-host" in html:
            drawn, alt = photograph(html), f"{alt or text.strip('<>') + '.'} {NOTE}"
        elif PNG in data:
            drawn = decode(data[PNG])
        else:
            if html:
                output.data["text/html"] = re.sub(r"(?s)<style scoped>.*?</style>\n", "", html)
            continue
        output.data[PNG] = to_store(drawn, earlier)
        output.metadata = {PNG: {"alt": alt}, "drawn_by": fingerprint(cell)}
