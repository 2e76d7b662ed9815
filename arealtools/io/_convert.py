"""Handing weights to other libraries, and taking them back."""

from collections.abc import Iterable
from typing import Any

import pandas as pd
from scipy import sparse

from .._optional import optional
from ..weights._internal import Weights, check_weights, uneven_pairs, unique_ids


def edge_arrays(w: Weights, *, start: int = 1) -> dict[str, Any]:
    """Each pair of neighbors once, as the data of an intrinsic CAR in Stan or PyMC (chapter 17).

    The keys are N, N_edges, node1 and node2, with node1 < node2. Areas are numbered in the
    order of `w.ids` from `start`: 1 for Stan, 0 for indexing NumPy and PyMC arrays. Weights that
    were not binary before row standardization add the key `weight`, with a_ij for each pair.

    >>> edge_arrays(Weights.from_neighbors({"a": ["b"], "b": ["a", "c"], "c": ["b"]}))
    {'N': 3, 'N_edges': 2, 'node1': array([1, 2]), 'node2': array([2, 3])}
    """
    check_weights(w)
    if start not in (0, 1):
        raise ValueError(f"start={start!r} numbers the first area. Pass 1 for Stan or 0 for PyMC.")
    a = w.original
    if not a.is_symmetric:
        raise ValueError(
            f"An edge has no direction, but the weights are asymmetric in {uneven_pairs(a)}. "
            "Symmetrize them first."
        )
    i, j = (side.astype(int) for side in a._pair_positions())
    data = {"N": w.n, "N_edges": len(i), "node1": i + start, "node2": j + start}
    return data if a.style == "binary" else {**data, "weight": a.matrix[i, j]}


def to_scipy(w: Weights) -> sparse.csr_array:
    """The weights as a sparse array, in the order of `w.ids`. The same as `w.matrix`."""
    check_weights(w)
    return w.matrix


def from_scipy(matrix: Any, ids: Iterable[Any] | None = None) -> Weights:
    """Weights from a sparse matrix. The same as `Weights(matrix, ids)`."""
    return Weights(matrix, ids)


def to_networkx(w: Weights) -> Any:
    """A NetworkX Graph, or a DiGraph if w_ij and w_ji differ, with w_ij as each edge's `weight`.

    >>> list(to_networkx(Weights.from_neighbors({"a": ["b"], "b": ["a"]})).edges(data=True))
    [('a', 'b', {'weight': 1.0})]
    """
    check_weights(w)
    networkx = optional("networkx", "This conversion")
    ids, links = w.ids.tolist(), w.matrix.tocoo()
    graph = networkx.DiGraph() if (links != links.T).nnz else networkx.Graph()
    graph.add_nodes_from(ids)
    edges = zip(links.row, links.col, links.data.tolist(), strict=True)
    graph.add_weighted_edges_from((ids[i], ids[j], value) for i, j, value in edges)
    return graph


def from_networkx(graph: Any, *, weight: str | None = "weight") -> Weights:
    """Weights from a graph's nodes, in its order. An edge without the attribute `weight` gets 1.

    Parallel edges add up.
    """
    networkx = optional("networkx", "This conversion")
    if not isinstance(graph, networkx.Graph) or not len(graph):
        raise ValueError(f"Expected a graph but got {graph!r:.40}. Pass a NetworkX one with nodes.")
    ids = pd.Index(list(graph), tupleize_cols=False)
    return Weights(networkx.to_scipy_sparse_array(graph, weight=weight), ids)


def to_libpysal(w: Weights) -> Any:
    """A libpysal W, which esda and spreg take; `libpysal.graph.Graph.from_W` converts it further.

    Row-standardized weights arrive as their originals with the transform "R".
    """
    check_weights(w)
    ids, a = w.ids.tolist(), w.original.matrix.tolil()
    result = optional("libpysal", "This conversion").weights.W(
        {area: [ids[j] for j in row] for area, row in zip(ids, a.rows, strict=True)},
        dict(zip(ids, a.data, strict=True)),
        id_order=ids,
        silence_warnings=True,
    )
    if w.original is not w:
        result.transform = "R"
    return result


def from_libpysal(weights: Any) -> Weights:
    """Weights from a libpysal W or Graph, with its ids and order.

    Row-standardized ones come back row-standardized where libpysal kept what they were made
    from (a W does), or where every row's weights are equal.
    """
    if hasattr(weights, "id_order") and hasattr(weights, "transformations"):
        w = Weights(weights.sparse, weights.id_order)
        if weights.transform.upper() != "R":
            return w
        before = weights.transformations["O"]
        original = Weights.from_neighbors(
            {i: dict(zip(weights.neighbors[i], before[i], strict=True)) for i in weights.id_order}
        )
    elif hasattr(weights, "unique_ids") and hasattr(weights, "adjacency"):
        w = Weights(weights.sparse, unique_ids(weights.unique_ids).rename(None))
        if weights.transformation.upper() != "R":
            return w
        original = Weights(w.matrix != 0, w.ids)
    else:
        raise ValueError(f"Expected a libpysal W or Graph but got {type(weights).__name__}.")
    standardized = original.row_standardize()
    return standardized if abs(standardized.matrix - w.matrix).max() < 1e-12 else w
