"""Neighbors on a regular grid."""

from scipy import sparse

from .._messages import check_count, check_option
from ._weights import Weights


def _line(length: int, wrap: bool) -> sparse.csr_array:
    """Adjacency along one axis: a path, or a ring if it wraps."""
    forward = sparse.eye_array(length, k=1, format="csr")
    if wrap and length > 2:
        forward = forward + sparse.eye_array(length, k=1 - length)
    return forward + forward.T


def grid(rows: int, cols: int, rule: str = "rook", torus: bool = False) -> Weights:
    """Binary weights on a grid whose cells are numbered 0, 1, ... row by row.

    "rook" links cells that share a side; "queen" adds those that share a corner. On a `torus`
    opposite edges meet, so that every cell has the same number of neighbors.

    >>> grid(3, 3).neighbors(4)
    [1, 3, 5, 7]
    """
    check_option("rule", rule, ["rook", "queen"])
    check_count("rows", rows)
    check_count("cols", cols)
    down, across = _line(rows, torus), _line(cols, torus)
    adjacency = sparse.kronsum(across, down)
    if rule == "queen":
        adjacency = adjacency + sparse.kron(down, across)
    return Weights(adjacency)
