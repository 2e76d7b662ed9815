"""Coloring a graph, so that a sampler can update many areas at once (chapters 8 and 17)."""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse


def color_groups(links: sparse.csr_array) -> list[NDArray[np.intp]]:
    """Groups of rows, no two in a group being linked, and so independent given the rest.

    Each row in turn takes the first color that none of the rows linked to it has.
    """
    colors = [-1] * links.shape[0]
    for i, linked in enumerate(np.split(links.indices, links.indptr[1:-1])):
        taken = {colors[j] for j in linked.tolist()}
        colors[i] = next(color for color in range(len(taken) + 1) if color not in taken)
    return [np.flatnonzero(np.equal(colors, color)) for color in range(max(colors) + 1)]
