"""The extreme real eigenvalues of a large sparse matrix."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import ArpackError, LinearOperator, eigs, eigsh, splu

from .._linalg import Array, Cholesky

DENSE_UP_TO = 600


def real_ones(values: Any) -> Array:
    """The real members of a set of eigenvalues."""
    # A repeated real eigenvalue of an asymmetric matrix comes back with a small imaginary part.
    return values.real[abs(values.imag) <= 1e-7 * abs(values).max()]


def _start(n: int) -> Array:
    return np.random.default_rng(0).normal(size=n)


def largest_symmetric(s: sparse.csr_array) -> float:
    """The largest eigenvalue of a symmetric matrix."""
    n = s.shape[0]
    try:
        return eigsh(s, 1, which="LA", v0=_start(n), ncv=24, maxiter=12, tol=1e-9)[0][0]
    except ArpackError:
        pass
    # On a regular map the top eigenvalues crowd together. For a shift c just above them, those
    # of (cI - S)^-1 are far apart, and each round moves c a hundred times closer.
    (top,), vector = eigsh(s, 1, which="LA", v0=_start(n), tol=1e-2)
    margin = 1e-2 * top
    while np.linalg.norm(s @ vector - top * vector) > 1e-10 * top:
        try:
            factor = Cholesky((top + margin) * sparse.eye_array(n) - s)
            factor.logdet()
        except ValueError:  # Not positive definite: the shift is too low.
            margin *= 4
            continue
        inverse = LinearOperator(s.shape, factor.solve, dtype=float)
        (value,), vector = eigsh(inverse, 1, which="LA", v0=vector, ncv=12, tol=1e-2)
        top, margin = top + margin - 1 / value, 1e-2 / value
        if margin < 1e-12 * top:
            break
    return top


def largest_real(m: sparse.csr_array) -> float:
    """The largest positive real eigenvalue of any matrix, or 0; failing that, a bound above it."""
    # The eigenvalues are those of the strongly connected blocks, taken together. One-way rules
    # leave many small blocks, whose repeated eigenvalues would stall an iterative solver.
    block = connected_components(m != 0, connection="strong")[1]
    sizes = np.bincount(block)
    order = np.lexsort((block, sizes[block]))
    m, best, start = m[order][:, order], 0.0, 0
    for size, count in zip(*np.unique(sizes, return_counts=True), strict=True):
        stop = start + size * count
        if size > DENSE_UP_TO:
            tops = [_arnoldi(m[k : k + size, k : k + size]) for k in range(start, stop, size)]
        else:
            links = m[start:stop, start:stop].tocoo()
            inside = links.row // size == links.col // size
            i, j = links.row[inside], links.col[inside]
            stack = np.zeros((count, size, size))
            stack[i // size, i % size, j % size] = links.data[inside]
            tops = list(real_ones(np.linalg.eigvals(stack).ravel()))
        best, start = max([best, *tops]), stop
    return best


def _arnoldi(m: sparse.csr_array) -> float:
    n = m.shape[0]
    options = {"v0": _start(n), "tol": 1e-10, "return_eigenvectors": False}
    for k in (1, 8):
        try:
            found = eigs(m, k, which="LR", ncv=30, maxiter=30, **options)
        except ArpackError:
            break
        if len(real_ones(found)):
            return real_ones(found).max()
    if n <= 3 * DENSE_UP_TO:
        return real_ones(np.linalg.eigvals(m.toarray())).max(initial=0)
    # No eigenvalue lies beyond the largest absolute row sum. Those nearest to a shift just past
    # it include the largest real one, if they include any; otherwise that one is farther off.
    shift = abs(m).sum(axis=1).max() * (1 + 1e-6)
    solve = splu(sparse.csc_array(shift * sparse.eye_array(n) - m)).solve
    for k in (1, 8):
        inverses = eigs(LinearOperator(m.shape, solve, dtype=float), k, ncv=30, **options)
        if len(real_ones(inverses)):
            return shift - 1 / real_ones(inverses).max()
    return shift - 1 / abs(inverses).min()
