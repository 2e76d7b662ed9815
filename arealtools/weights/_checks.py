"""What the statistics and models ask of their weights."""

from typing import Any

from scipy import sparse

from .._messages import check_option, refuse_values, tally
from ._weights import Weights


def check_weights(w: Any) -> None:
    """Refuse anything that is not a Weights."""
    if not isinstance(w, Weights):
        raise ValueError(
            f"Expected Weights but got {type(w).__name__}. Build them with a rule such as "
            "at.weights.contiguity(areas), or wrap a matrix in at.Weights(matrix, ids)."
        )


def check_islands(w: Weights, islands: str) -> None:
    """Apply the islands= option: raise on areas with no neighbor unless told to keep them."""
    check_weights(w)
    check_option("islands", islands, ["raise", "keep"])
    if islands == "raise" and (found := w.islands):
        raise ValueError(
            f"The weights have {tally(found, 'island', '(no neighbors)')}. "
            'Pass islands="keep" to keep them with no neighbors, drop them with w.subset(ids), '
            "or link them to nearby areas."
        )


def check_nonnegative(w: Weights, model: str) -> None:
    """Refuse negative weights in a model that weighs squared differences by them."""
    negative = w.ids[(w.original.matrix < 0).sum(axis=1) > 0]
    fault = f"{model} weighs squared differences, so it cannot use the negative weights of"
    refuse_values(negative, fault, "Use weights of 0 or more.")


def uneven_pairs(w: Weights) -> str:
    """For a message: the count and the first few of the pairs in which w_ij is not w_ji."""
    i, j = sparse.triu(w.matrix != w.matrix.T).nonzero()
    return tally(zip(w.ids[i], w.ids[j], strict=True), "pair", most=3)
