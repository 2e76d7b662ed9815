"""The weights matrix: who neighbors whom, and how strongly (chapter 2)."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from .._linalg import Array
from .._messages import check_count, check_dense, counted, refuse_areas, tally, warn
from ._labels import align, as_values, positions, unique_ids


class Weights:
    """An immutable sparse n x n matrix of weights w_ij, labeled by area.

    Row i lists the neighbors of area i. The diagonal is zero. `matrix` may be dense, sparse
    or a DataFrame, whose labels then serve as ids.

    >>> w = Weights.from_neighbors({"a": ["b"], "b": ["a", "c"], "c": ["b"]})
    >>> w
    Weights(3 areas, 2 pairs, binary, 1 component, 0 islands)
    >>> w.row_standardize().lag([1, 2, 7]).to_dict()
    {'a': 2.0, 'b': 4.0, 'c': 2.0}
    """

    def __init__(self, matrix: Any, ids: Iterable[Any] | None = None) -> None:
        if isinstance(matrix, pd.DataFrame):
            ids = unique_ids(matrix.index if ids is None else ids)
            rows = align(matrix, ids, "the rows")
            matrix = align(rows.T, ids, "the columns", "the rows").T.to_numpy()
        shape = np.shape(matrix)
        if len(shape) != 2 or shape[0] != shape[1] or shape[0] == 0:
            raise ValueError(
                f"The matrix has shape {shape}. Pass a square one, a row and column per area."
            )
        self._ids = unique_ids(pd.RangeIndex(shape[0]) if ids is None else ids)
        if len(self._ids) != shape[0]:
            raise ValueError(
                f"There are {len(self._ids):,} ids for {shape[0]:,} rows. Pass one id per row."
            )
        if not sparse.issparse(matrix):
            matrix = np.asarray(matrix, dtype=float)
        self._matrix = sparse.csr_array(matrix, dtype=float, copy=True)
        self._matrix.sum_duplicates()
        self._matrix.eliminate_zeros()
        self._source: Weights | None = None
        infinite, loops = ~np.isfinite(self._sums), self._matrix.diagonal() != 0
        refuse_areas(self._ids[infinite], "with missing or infinite weights", "Use 0 for no link.")
        refuse_areas(self._ids[loops], "with a weight on itself", "Set the diagonal to 0.")

    @classmethod
    def from_neighbors(cls, neighbors: Mapping[Any, Iterable[Any]]) -> Weights:
        """Build from each area's list of neighbors, or its {neighbor: weight} mapping."""
        if not hasattr(neighbors, "items"):
            raise ValueError(
                f"Expected a dict but got {type(neighbors).__name__}. "
                'Write one such as {"a": ["b"], "b": ["a"]}.'
            )
        ids = unique_ids(neighbors.keys())
        rows, labels, values = [], [], []
        for i, (area, listed) in enumerate(neighbors.items()):
            if isinstance(listed, str) or not np.iterable(listed):
                raise ValueError(f"The neighbors of {area!r} are not a list. Write [{listed!r}].")
            for label in dict.fromkeys(listed):
                rows.append(i)
                labels.append(label)
                values.append(listed[label] if isinstance(listed, Mapping) else 1.0)
        links = (np.array(rows, dtype=int), positions(ids, labels))
        return cls(sparse.coo_array((values, links), shape=(len(ids), len(ids))), ids)

    @property
    def ids(self) -> pd.Index:
        """The areas, in the order of the rows."""
        return self._ids.copy()

    @property
    def n(self) -> int:
        """The number of areas."""
        return len(self._ids)

    @property
    def matrix(self) -> sparse.csr_array:
        """A copy of the weights, as a SciPy sparse array."""
        return self._matrix.copy()

    @property
    def degrees(self) -> pd.Series:
        """Each area's number of neighbors."""
        return pd.Series(np.diff(self._matrix.indptr).astype(int), self.ids, name="neighbors")

    @property
    def row_sums(self) -> pd.Series:
        """Each area's total weight."""
        return pd.Series(self._sums, self.ids, name="row_sum", copy=True)

    @property
    def islands(self) -> list[Any]:
        """The areas with no neighbor."""
        return self._ids[np.diff(self._matrix.indptr) == 0].tolist()

    @property
    def components(self) -> pd.Series:
        """For each area, the number of the connected piece of the map that it lies in."""
        from scipy.sparse.csgraph import connected_components

        labels = connected_components(self._matrix != 0, directed=False)[1]
        return pd.Series(labels, self.ids, name="component")

    @property
    def pairs(self) -> pd.MultiIndex:
        """Each pair (i, j) linked in either direction, once, with i before j in row order."""
        i, j = self._pair_positions()
        flat = self._ids.to_flat_index()
        return pd.MultiIndex.from_arrays([flat[i], flat[j]], names=["i", "j"])

    @property
    def is_symmetric(self) -> bool:
        """Whether w_ij = w_ji throughout, to rounding error."""
        return self._symmetric

    @property
    def style(self) -> str:
        """How the weights are scaled: "binary", "row-standardized" or "weighted"."""
        if self._source is not None:
            return "row-standardized"
        return "binary" if (self._matrix.data == 1).all() else "weighted"

    @property
    def original(self) -> Weights:
        """The weights as they were before row standardization (these, if there was none)."""
        return self if self._source is None else self._source

    def neighbors(self, area: Any) -> list[Any]:
        """The ids of one area's neighbors."""
        (i,) = positions(self._ids, [area])
        start, stop = self._matrix.indptr[i : i + 2]
        return self._ids[self._matrix.indices[start:stop]].tolist()

    def lag(self, y: Any, *, include_self: bool = False) -> Any:
        """The spatial lag Wy, equation (2.4): a Series, or a DataFrame if y has several columns.

        `include_self` gives each area a weight of 1 on itself, before any row standardization:
        the lag is then (I + A) y, or (I + D)^-1 (I + A) y, equation (2.5).
        """
        values = as_values(y, self._ids, columns=True)
        if not include_self:
            lagged = self._matrix @ values
        elif self._source is None:
            lagged = values + self._matrix @ values
        else:
            lagged = ((values + self._source._matrix @ values).T / (1 + self._source._sums)).T
        if lagged.ndim == 2:
            return pd.DataFrame(lagged, self.ids, getattr(y, "columns", None))
        return pd.Series(lagged, self.ids, name=getattr(y, "name", None))

    def row_standardize(self) -> Weights:
        """W = D^-1 A, equation (2.3): each row divided by its sum. An island's row stays zero."""
        if self._source is not None:
            return self
        linked = np.diff(self._matrix.indptr) > 0
        bad = self._ids[linked & (self._sums <= 0)]
        refuse_areas(bad, "with weights that sum to 0 or less", "Rescale them.")
        scale = 1 / np.where(linked, self._sums, 1)
        result = Weights(sparse.diags_array(scale) @ self._matrix, self._ids)
        result._source = self
        return result

    def order(self, k: int) -> Weights:
        """Binary weights linking the areas whose shortest route takes exactly k steps.

        By equation (2.6), those are the pairs that are nonzero in A^k and in no lower power.
        """
        check_count("k", k)
        step = self._matrix != 0
        frontier = seen = sparse.eye_array(self.n, dtype=bool, format="csr")
        for _ in range(min(k, self.n)):
            frontier = (frontier @ step) > seen
            seen = seen + frontier
            if frontier.nnz == 0:
                break
        return Weights(frontier, self._ids)

    def subset(self, ids: Iterable[Any]) -> Weights:
        """The weights among some areas; row-standardized ones are standardized afresh."""
        wanted = [ids] if isinstance(ids, str) or not np.iterable(ids) else list(ids)
        if all(isinstance(area, bool | np.bool_) for area in wanted):
            raise ValueError(
                f"Expected some ids but got {'True and False' if wanted else 'none'}. "
                "Pass the ids of the areas to keep, such as areas.index[mask]."
            )
        keep = positions(self._ids, wanted)
        result = self._restyled(self.original._matrix[keep][:, keep], self._ids[keep])
        before = set(self.islands)
        if stranded := [area for area in result.islands if area not in before]:
            lost = tally(stranded, "area", "lost every neighbor and became islands")
            warn(f"{lost}. Drop them too, or link them to other areas.")
        return result

    def to_frame(self) -> pd.DataFrame:
        """The weights as a dense labeled table (up to 10,000 areas)."""
        check_dense(self.n, "A table of weights", "Use the sparse w.matrix.")
        return pd.DataFrame(self._matrix.toarray(), self.ids, self.ids)

    def __repr__(self) -> str:
        parts = [counted(self.n, "area"), counted(len(self._pair_positions()[0]), "pair")]
        parts += [self.style] + ([] if self.original.is_symmetric else ["asymmetric"])
        parts += [counted(self.components.nunique(), "component")]
        return f"Weights({', '.join(parts)}, {counted(len(self.islands), 'island')})"

    @cached_property
    def _sums(self) -> Array:
        return self._matrix.sum(axis=1)

    @cached_property
    def _symmetric(self) -> bool:
        gap = abs(self._matrix - self._matrix.T) - 1e-12 * abs(self._matrix)
        return not (gap.data > 0).any()

    def _pair_positions(self) -> tuple[Any, Any]:
        linked = self._matrix != 0
        return sparse.triu(linked + linked.T, format="csr").sorted_indices().nonzero()

    def _restyled(self, matrix: Any, ids: pd.Index) -> Weights:
        """Weights from a changed `original` matrix, row-standardized afresh if these are."""
        result = Weights(matrix, ids)
        return result if self._source is None else result.row_standardize()
