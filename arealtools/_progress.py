"""The one progress bar, which appears only once a job has proved long."""

import sys
from collections.abc import Iterable
from typing import TypeVar

T = TypeVar("T")


def progress(items: Iterable[T], label: str) -> Iterable[T]:
    """Iterate with a bar after two seconds. Set TQDM_DISABLE=1 to turn it off."""
    from tqdm import tqdm

    # In a notebook, stderr would leave a red band behind, as if something had gone wrong.
    stream = sys.stdout if "ipykernel" in sys.modules else sys.stderr
    return tqdm(items, desc=label, delay=2, leave=False, file=stream)
