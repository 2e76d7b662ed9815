"""Running notebooks."""

import os
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode

ROOT = Path(__file__).resolve().parent.parent
BOOK = ROOT / "book"
EXECUTED = ROOT / "_build" / "executed"

# One BLAS thread each suits notebooks that run side by side; progress bars would depend on timing.
KERNEL_ENV = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "TQDM_DISABLE": "1"}
# Sharp on a dense screen, yet within a page's two megabytes.
DPI = 180
# The key, in an output's metadata, of a static figure's form for a phone.
NARROW = "application/vnd.areal.narrow+json"
_NARROWER = f"__import__('runpy').run_path({str(ROOT / 'tools' / 'narrow.py')!r})"
KERNEL_OPTIONS = [
    "--log-level=ERROR",
    "--HistoryManager.enabled=False",
    f"--InlineBackend.print_figure_kwargs={{'dpi': {DPI}, 'bbox_inches': 'tight'}}",
    f"--IPKernelApp.exec_lines={_NARROWER}['install']({NARROW!r})",
]


def read(path: Path) -> NotebookNode:
    return nbformat.read(path, as_version=4)


def run(notebook: NotebookNode, name: str) -> NotebookNode:
    """Execute in place, in an empty folder, so that no notebook leans on the checkout."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    env = {**os.environ, **KERNEL_ENV, "PATH": path}
    client = NotebookClient(
        notebook,
        timeout=600,
        startup_timeout=180,
        store_widget_state=False,
        record_timing=False,
        coalesce_streams=True,
        extra_arguments=KERNEL_OPTIONS,
    )
    start = perf_counter()
    with TemporaryDirectory() as folder:
        client.execute(cwd=folder, env=env)
    print(f"ran {name} in {perf_counter() - start:.0f} s", flush=True)
    for output in (output for cell in notebook.cells for output in cell.get("outputs", [])):
        # Sphinx would warn of a type of data that it does not know.
        if narrow := output.get("data", {}).pop(NARROW, None):
            output.metadata[NARROW] = narrow
            if "faults" in narrow:
                print(f"  a figure will scroll sideways on a phone: {narrow['faults']}", flush=True)
    return notebook


def run_all(paths: Sequence[Path]) -> list[NotebookNode]:
    """Read and execute notebooks, one per core, and keep the executed copies in EXECUTED."""
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 6)) as pool:
        notebooks = list(pool.map(lambda path: run(read(path), path.name), paths))
    EXECUTED.mkdir(parents=True, exist_ok=True)
    for path, notebook in zip(paths, notebooks, strict=True):
        nbformat.write(notebook, EXECUTED / path.name)
    return notebooks
