"""Libraries that a few functions need and that are not installed with the package."""

import warnings
from importlib import import_module
from typing import Any


def optional(name: str, purpose: str) -> Any:
    """The library, or an error that says how to get it."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # ArviZ announces its successor on import.
            return import_module(name)
    except ImportError:
        raise ImportError(f"{purpose} needs {name}. Run: pip install {name}") from None
