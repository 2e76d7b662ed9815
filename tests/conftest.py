import json
from pathlib import Path

import pytest

import arealtools as at

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def published():
    """published("wall_graph")["pairs"]: a figure from the sources, recomputed independently."""
    cases = json.loads((ROOT / "tests/reference/published.json").read_text(encoding="utf-8"))

    def figures(case, column="recomputed"):
        return {name: row[column] for name, row in cases[case]["quantities"].items()}

    return figures


@pytest.fixture(scope="session")
def outside():
    """Other projects' files, which may not be redistributed and so sit beside the checkout."""
    folder = ROOT.parent / "shared" / "outside"
    if not folder.is_dir():
        pytest.skip("the optional third-party files in ../shared/outside are absent")
    return folder


@pytest.fixture
def states():
    return at.datasets.sat1999()


@pytest.fixture(scope="session")
def us():
    """Wall's row-standardized weights."""
    return at.weights.contiguity(at.datasets.sat1999()).row_standardize()


@pytest.fixture(scope="module")
def ny():
    return at.datasets.ny8()


@pytest.fixture(scope="session")
def binary():
    """The published neighbors of the New York tracts."""
    return at.datasets.neighbors("ny8")


@pytest.fixture(scope="session")
def rows(binary):
    return binary.row_standardize()


@pytest.fixture
def p4():
    """The path a-b-c-d, with binary weights."""
    return at.Weights.from_neighbors({"a": ["b"], "b": ["a", "c"], "c": ["b", "d"], "d": ["c"]})
