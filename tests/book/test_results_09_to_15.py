"""The named results of chapters 9 to 15, by brute force, on graphs that the chapters do not use.

Where a result has a hypothesis, a graph that lacks it is shown to break the result.
"""

from itertools import product

import numpy as np
import pytest
from numpy.linalg import eigh, eigvals, inv, pinv, slogdet
from numpy.testing import assert_allclose
from scipy.linalg import block_diag
from scipy.stats import multivariate_normal

import arealtools as at


def undirected(n, pairs):
    a = np.zeros((n, n))
    a[tuple(np.transpose(pairs))] = 1
    return a + a.T


TRIANGLE, CYCLE = 1 - np.eye(3), np.eye(3)[[1, 2, 0]]
IRREGULAR = undirected(6, [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (1, 3), (4, 5)])
SYMMETRIC = {
    "irregular": IRREGULAR,
    "bipartite": undirected(5, [(0, 1), (1, 2), (2, 3), (3, 0), (3, 4)]),
    "disconnected": block_diag(IRREGULAR, TRIANGLE),
}
GRAPHS = SYMMETRIC | {"directed": np.triu(IRREGULAR) + np.eye(6, k=-4)}
symmetric = pytest.mark.parametrize("a", SYMMETRIC.values(), ids=SYMMETRIC)
any_graph = pytest.mark.parametrize("a", GRAPHS.values(), ids=GRAPHS)


def rows(a):
    return a / a.sum(axis=1, keepdims=True)


def spread(w, rho):
    return inv(np.eye(len(w)) - rho * w)


def covariance(a, rho, m):
    """The CAR's (m = 1) or Wall's SAR's (m = 2)."""
    g = spread(rows(a), rho)
    return g / a.sum(axis=1) @ (g.T if m == 2 else np.eye(len(a)))


def scaled(sigma):
    return sigma / np.sqrt(np.outer(np.diag(sigma), np.diag(sigma)))


def spectrum(a):
    root = np.sqrt(a.sum(axis=1))
    lam, v = eigh(a / np.outer(root, root))
    return lam, v / root[:, None]


@any_graph
def test_the_sars_interval_ends_at_its_first_singular_points(a):
    w, real = rows(a), eigvals(rows(a))[abs(eigvals(rows(a)).imag) < 1e-9].real
    ends = [1 / real.min() if real.min() < -1e-6 else -np.inf, 1 / real.max()]
    assert_allclose(at.rho_bounds(at.Weights(w)), ends)
    inside = np.linspace(max(ends[0], -50), ends[1], 200)[1:-1]
    assert all(np.linalg.det(np.eye(len(w)) - rho * w) > 0 for rho in inside)


def test_a_one_way_cycle_has_no_lower_end_and_a_jacobian_that_rewards():
    assert at.rho_bounds(at.Weights(CYCLE)) == (-np.inf, 1)
    assert np.linalg.det(np.eye(3) + 2 * CYCLE) == pytest.approx(1 + 2**3)


@any_graph
def test_a_sar_as_a_car_and_back(a):
    w, n, rho = rows(a), len(a), 0.6
    sigma = spread(w, rho) @ spread(w, rho).T
    stated = (rho * (w + w.T) - rho**2 * w.T @ w) / (1 + rho**2 * (w**2).sum(axis=0))[:, None]
    triangular = np.zeros((n, n))
    for i in range(n):
        rest = np.delete(np.arange(n), i)
        slopes = np.linalg.solve(sigma[np.ix_(rest, rest)], sigma[rest, i])
        assert_allclose(stated[i, rest], slopes, atol=1e-12)
        triangular[i, :i] = np.linalg.solve(sigma[:i, :i], sigma[:i, i])
    innovations = (np.eye(n) - triangular) @ sigma @ (np.eye(n) - triangular).T
    assert_allclose(innovations, np.diag(np.diag(innovations)), atol=1e-12)


@pytest.mark.parametrize(
    ("shape", "rule", "values"), [((5, 5), "rook", 1), ((4, 7), "rook", 2), ((5, 5), "queen", 2)]
)
def test_only_a_square_rook_torus_has_one_correlation(shape, rule, values):
    a = at.weights.grid(*shape, rule, torus=True).matrix.toarray()
    assert len(set(scaled(covariance(a, 0.8, 2))[a > 0].round(9))) == values


@symmetric
def test_correlations_at_small_rho(a):
    d, rho = a.sum(axis=1), 1e-3
    root, linked = np.sqrt(np.outer(d, d)), a > 0
    second = (rho + rho**2 * (a / d) @ a) / root
    assert_allclose(scaled(covariance(a, rho, 1))[linked], second[linked], atol=rho**3)
    assert_allclose(scaled(covariance(a, rho, 2))[linked], 2 * rho / root[linked], atol=rho**2)


@symmetric
@pytest.mark.parametrize("m", [1, 2])
def test_sums_over_eigenvectors_and_walks(a, m):
    (lam, f), d, rho = spectrum(a), a.sum(axis=1), -0.02
    assert_allclose(f / (1 - 0.9 * lam) ** m @ f.T, covariance(a, 0.9, m), atol=1e-10)
    total = np.zeros_like(a)
    for steps in range(4):
        for walk in map(list, product(range(len(a)), repeat=steps + 1)):
            if a[walk[:-1], walk[1:]].all():
                total[walk[0], walk[-1]] += (steps + 1) ** (m - 1) * rho**steps / d[walk].prod()
    assert_allclose(total, covariance(a, rho, m), atol=5 * rho**4)


@pytest.mark.parametrize("name", SYMMETRIC)
def test_the_upper_end_needs_a_connected_map_and_the_car(name):
    a, gap = SYMMETRIC[name], 1e-6
    green = pinv(np.diag(a.sum(axis=1)) - a, hermitian=True, rcond=1e-9)
    resistance = (np.add.outer(np.diag(green), np.diag(green)) - 2 * green)[a > 0]
    car, sar = (1 - scaled(covariance(a, 1 - g, m))[a > 0] for g, m in [(gap, 1), (1e-3, 2)])
    holds = np.allclose(car / gap, a.sum() * resistance / 2, rtol=1e-3)
    assert holds == (name != "disconnected")
    assert np.ptp(sar / resistance) > 0.1 * np.mean(sar / resistance)


@pytest.mark.parametrize("m", [1, 2])
def test_the_lower_end_needs_a_simple_eigenvalue_and_nonzero_entries(m):
    def limit(a):
        return scaled(covariance(a, (1 - 1e-7) / spectrum(a)[0][0], m))

    for a in (IRREGULAR, SYMMETRIC["bipartite"]):
        signs = np.sign(spectrum(a)[1][:, 0])
        assert_allclose(limit(a), np.outer(signs, signs), atol=1e-3)
    assert limit(TRIANGLE)[0, 1] == pytest.approx(-0.5, abs=1e-3)
    assert -0.5 < limit(SYMMETRIC["disconnected"])[-1, -2] < 0


@any_graph
def test_growth_factors_and_separability(a):
    w, eye, (rho_s, rho_t, rho_st) = rows(a), np.eye(len(a)), (0.4, 0.2, -0.5)
    lam, step = eigvals(w), spread(w, rho_s) @ (rho_t * eye + rho_st * w)
    growth = (rho_t + rho_st * lam) / (1 - rho_s * lam)
    assert abs(growth).max() == pytest.approx(abs(eigvals(step)).max())
    assert_allclose(spread(w, rho_s) @ (rho_t * eye - rho_s * rho_t * w), rho_t * eye, atol=1e-12)


def test_two_eigenvalues_do_not_decide_stability_with_one_way_links():
    # The cycle's only real eigenvalue is 1, at which (12.4) holds.
    assert abs(0.7 - 0.6 * 1) < 1 < abs(eigvals(0.7 * np.eye(3) - 0.6 * CYCLE)).max()


@pytest.mark.parametrize("rho", [-0.4, 0.3, 0.6])
def test_nickell_bias_against_exact_expectations(rho):
    m = 200
    y = np.linalg.cholesky(rho ** abs(np.subtract.outer(range(m + 1), range(m + 1))))
    before, after = (x - x.mean(axis=0) for x in (y[:-1], y[1:]))
    bias = np.sum(before * after) / np.sum(before**2) - rho
    assert bias == pytest.approx(-(1 + rho) / m, rel=0.02)


@any_graph
def test_the_error_models_likelihood_and_information(a):
    w, n, rho, sigma2 = rows(a), len(a), 0.4, 2.0
    u, f = np.sin(np.arange(n)), np.eye(n) - rho * w

    def sigma(rho, sigma2):
        return sigma2 * spread(w, rho) @ spread(w, rho).T

    jacobian = np.log(abs(1 - rho * eigvals(w))).sum()
    assert jacobian == pytest.approx(slogdet(f)[1])
    stated = jacobian - n / 2 * np.log(2 * np.pi * sigma2) - np.sum((f @ u) ** 2) / (2 * sigma2)
    assert stated == pytest.approx(multivariate_normal(cov=sigma(rho, sigma2)).logpdf(u))

    q, g = inv(sigma(rho, sigma2)), w @ inv(f)
    slopes = [
        (sigma(rho + h, sigma2 + k) - sigma(rho - h, sigma2 - k)) / 2e-5
        for h, k in 1e-5 * np.eye(2)
    ]
    information = [[np.trace(q @ s @ q @ t) / 2 for s in slopes] for t in slopes]
    stated = np.trace(g @ g + g.T @ g) - 2 / n * np.trace(g) ** 2
    assert 1 / inv(information)[0, 0] == pytest.approx(stated)


@any_graph
def test_moments_of_residual_moran(a):
    n, draws = len(a), 40_000
    x = np.column_stack([np.ones(n), np.arange(n) ** 2])
    m, u = np.eye(n) - x @ pinv(x), n / a.sum() * (a + a.T) / 2
    e = np.random.default_rng(0).normal(size=(draws, n)) @ m
    moran = n / a.sum() * (e @ a * e).sum(axis=1) / (e**2).sum(axis=1)
    first = np.trace(m @ u)
    second = (2 * np.trace(m @ u @ m @ u) + first**2) / ((n - 2) * n)
    for values, stated in [(moran, first / (n - 2)), (moran**2, second)]:
        assert abs(values.mean() - stated) < 4 * values.std() / draws**0.5


@any_graph
@pytest.mark.parametrize("standardized", [True, False])
def test_the_intercept_needs_a_lag_unless_rows_have_one_sum(a, standardized):
    w, n = rows(a) if standardized else a, len(a)
    x, y = np.random.default_rng(1).normal(size=(2, n))

    def theta(x, *more):
        return np.linalg.lstsq(np.column_stack([w @ x, x, np.ones(n), *more]), y)[0][0]

    assert np.isclose(theta(x), theta(x + 5)) == standardized
    assert theta(x, w.sum(axis=1)) == pytest.approx(theta(x + 5, w.sum(axis=1)))


@pytest.mark.parametrize("few_neighbors", [True, False])
def test_the_error_score_has_its_variance_only_with_few_neighbors(few_neighbors):
    n = 225
    w = rows(at.weights.grid(15, 15).matrix.toarray() if few_neighbors else 1 - np.eye(n))
    rng = np.random.default_rng(2)
    x = np.column_stack([np.ones(n), rng.normal(size=n)])
    e = rng.normal(size=(2000, n)) @ (np.eye(n) - x @ pinv(x))
    score = (e @ w * e).sum(axis=1) / (e**2).mean(axis=1)
    ratio = score.var() / np.trace(w @ w + w.T @ w)
    assert ratio == pytest.approx(1 if few_neighbors else 0, abs=0.12)


def test_the_reflection_problem_and_its_escape():
    def rank(w):
        return np.linalg.matrix_rank([np.linalg.matrix_power(w, k).ravel() for k in range(3)])

    assert rank(rows(block_diag(TRIANGLE, TRIANGLE))) == 2
    assert rank(rows(block_diag(TRIANGLE, 1 - np.eye(4)))) == 3
    assert all(rank(rows(a)) == 3 for a in GRAPHS.values())
