"""The Leroux, DAGAR and exponential fields, against their definitions."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import cdist
from scipy.stats import multivariate_normal, norm

import arealtools as at
from arealtools.fields import DAGAR, ExponentialField, Leroux

IDS = list("abcd")
A = np.array([[0, 1, 1, 0], [1, 0, 1, 0], [1, 1, 0, 1], [0, 0, 1, 0.0]])
W = at.Weights(A, IDS)
POINTS = [[0, 0], [1, 0], [0, 2], [3, 3]]
R = pd.DataFrame(cdist(POINTS, POINTS), IDS, IDS)


def dagar_covariance(order, rho):
    """Each area in turn, as a combination of independent standard normals."""
    rows = {}
    for i in order:
        earlier = [j for j in rows if A[i, j]]
        divisor = 1 + (len(earlier) - 1) * rho**2
        own = np.eye(4)[i] * np.sqrt((1 - rho**2) / divisor)
        rows[i] = own + sum(rho / divisor * rows[j] for j in earlier)
    root = np.array([rows[i] for i in range(4)])
    return root @ root.T


LEROUX = 3 * np.linalg.inv(0.6 * (np.diag(A.sum(axis=1)) - A) + 0.4 * np.eye(4))
CASES = {
    "leroux": (Leroux(W, 0.6, sigma2=3), LEROUX),
    "leroux standardized": (Leroux(W.row_standardize(), 0.6, sigma2=3), LEROUX),
    "dagar": (DAGAR(W, 0.6, sigma2=3), 3 * dagar_covariance(range(4), 0.6)),
    "dagar ordered": (DAGAR(W, 0.6, order=list("bdac")), dagar_covariance([1, 3, 0, 2], 0.6)),
    "exponential": (
        ExponentialField(R[IDS[::-1]], 2, sigma2=3, nugget=0.5),
        3 * np.exp(-R.to_numpy() / 2) + 0.5 * np.eye(4),
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_matrices_density_and_draws(name):
    field, sigma = CASES[name]
    np.testing.assert_allclose(field.covariance().loc[IDS, IDS], sigma, atol=1e-12)
    np.testing.assert_allclose(field.precision().toarray(), np.linalg.inv(sigma), atol=1e-12)
    y = pd.Series([0.3, -1, 2, 0.5], IDS)
    expected = multivariate_normal(cov=sigma).logpdf(y)
    assert field.logpdf(y[::-1]) == pytest.approx(expected)
    assert pickle.loads(pickle.dumps(field)).logpdf(y) == pytest.approx(expected)
    draws = field.sample(20_000, rng=1)
    error = np.sqrt((sigma**2 + np.outer(np.diag(sigma), np.diag(sigma))) / len(draws))
    assert (abs(draws.cov().to_numpy() - sigma) < 4 * error).all()


def test_dagar_on_a_tree_is_rho_to_the_distance():
    tree = at.Weights.from_neighbors({0: [1, 2, 3], 1: [0, 4], 2: [0], 3: [0], 4: [1]})
    np.testing.assert_allclose(DAGAR(tree, 0.7).covariance(), 0.7 ** shortest_path(tree.matrix))


def test_dagar_on_a_grid_has_unit_variances_and_neighbor_correlation_rho():
    w = at.weights.grid(4, 6)
    sigma = DAGAR(w, 0.7).covariance().to_numpy()
    np.testing.assert_allclose(sigma.diagonal(), 1)
    np.testing.assert_allclose(sigma[w.matrix.nonzero()], 0.7)


def test_islands():
    w = at.Weights.from_neighbors({"a": ["b"], "b": ["a"], "e": []})
    with pytest.raises(ValueError, match="island.*'e'"):
        Leroux(w, 0.5)
    assert Leroux(w, 0.75, islands="keep").covariance().loc["e", "e"] == pytest.approx(4)
    assert DAGAR(w, 0.75).covariance().loc["e", "e"] == pytest.approx(1)


def test_100_000_areas():
    rows, cols, rho = 20, 5000, 0.8
    w = at.weights.grid(rows, cols)
    # On a grid the eigenvalues of D - A are sums of those of two paths.
    paths = [2 - 2 * np.cos(np.pi * np.arange(k) / k) for k in (rows, cols)]
    logdet = np.log(rho * np.add.outer(*paths) + 1 - rho).sum()
    leroux = Leroux(w, rho)
    y = leroux.sample(rng=1).to_numpy()[0]
    plane = y.reshape(rows, cols)
    rough = sum((np.diff(plane, axis=axis) ** 2).sum() for axis in (0, 1))
    quadratic = rho * rough + (1 - rho) * y @ y
    assert abs(quadratic - w.n) < 4 * np.sqrt(2 * w.n)
    assert leroux.logpdf(y) == pytest.approx((logdet - w.n * np.log(2 * np.pi) - quadratic) / 2)

    dagar = DAGAR(w, rho)
    plane = dagar.sample(rng=1).to_numpy().reshape(rows, cols)
    padded = np.pad(plane, ((1, 0), (1, 0)))
    divisor = 1 + (np.add.outer(np.sign(range(rows)), np.sign(range(cols))) - 1) * rho**2
    mean, sd = rho / divisor * (padded[:-1, 1:] + padded[1:, :-1]), ((1 - rho**2) / divisor) ** 0.5
    assert abs(np.sum(((plane - mean) / sd) ** 2) - w.n) < 4 * np.sqrt(2 * w.n)
    assert dagar.logpdf(plane.ravel()) == pytest.approx(norm(mean, sd).logpdf(plane).sum())


# Counts of steps between two hubs and three spokes, each spoke touching both hubs.
STEPS = np.where(np.equal.outer([0, 0, 1, 1, 1], [0, 0, 1, 1, 1]), 2, 1) - 2 * np.eye(5)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Leroux(W, 1), "IntrinsicCAR"),
        (lambda: Leroux(W, np.nan), r"in \[0, 1\)"),
        (lambda: Leroux(at.Weights(-A), 0.5), "negative weights"),
        (lambda: Leroux(at.Weights(np.triu(A)), 0.5), "symmetry"),
        (lambda: DAGAR(W, -0.1), r"in \[0, 1\)"),
        (lambda: DAGAR(at.Weights(2 * A), 0.5), "binary"),
        (lambda: DAGAR(W, 0.5, order=list("abc")), "omits or repeats 1 area: 'd'"),
        (lambda: DAGAR(W, 0.5, order=list("abcc")), "omits or repeats 2 areas: 'c', 'd'"),
        (lambda: DAGAR(W, 0.5, order=list("abcx")), "'x'"),
        (lambda: ExponentialField(R, 0), "range"),
        (lambda: ExponentialField(R, 1, nugget=-1), "nugget"),
        (lambda: ExponentialField(at.datasets.sat1999(), 1), "at.weights.distances"),
        (lambda: ExponentialField(R + 1, 1), "zeros on the diagonal"),
        (lambda: ExponentialField(np.triu(R), 1), "symmetric"),
        (lambda: ExponentialField(np.zeros((2, 2)), 1), "positive nugget"),
        (lambda: ExponentialField(STEPS, 50).correlation(), "not positive definite"),
        (lambda: ExponentialField(np.broadcast_to(0, (72_000, 72_000)), 1), "41.5 GB"),
    ],
)
def test_bad_input(build, message):
    with pytest.raises(ValueError, match=message):
        build()
