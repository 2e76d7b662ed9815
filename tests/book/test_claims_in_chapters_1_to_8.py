"""The general statements of chapters 1 to 8, by brute force on graphs of four kinds."""

import ast
import itertools

import numpy as np
import pytest
from scipy.linalg import null_space
from scipy.sparse.csgraph import connected_components, shortest_path
from scipy.special import logsumexp

import arealtools as at
from tools.execute import BOOK, read


def graph(links, mutual=True):
    a = np.zeros((np.max(links) + 1,) * 2)
    a[tuple(np.transpose(links))] = 1
    return a + a.T if mutual else a


MUTUAL = {
    "disconnected": graph([(0, 1), (1, 2), (0, 2), (3, 4), (4, 5)]),
    "bipartite": graph([(0, 1), (1, 2), (3, 4), (4, 5), (0, 3), (1, 4), (2, 5)]),
    "irregular": graph([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)]),
}
DIRECTED = graph([(0, 1), (1, 2), (2, 0), (3, 2), (4, 3), (5, 3), (5, 0), (1, 0)], mutual=False)
ALL = MUTUAL | {"directed": DIRECTED}
RING = graph([(i, (i + 1) % 6) for i in range(6)])
mutual_graphs = pytest.mark.parametrize("a", MUTUAL.values(), ids=MUTUAL)
all_graphs = pytest.mark.parametrize("a", ALL.values(), ids=ALL)

Y = np.array([0.3, -1.2, 4.0, 0.9, 2.2, -0.4])
ORDERS = np.array(list(itertools.permutations(Y)))
BINARY = np.array(list(itertools.product([0, 1], repeat=6)))


def standardized(a):
    return a / np.maximum(a.sum(axis=1, keepdims=True), 1)


def moran(y, w):
    z = y - y.mean(axis=-1, keepdims=True)
    return len(w) / w.sum() * ((z @ w) * z).sum(axis=-1) / (z * z).sum(axis=-1)


def semivariogram(y, w):
    return (w * (y[..., :, None] - y[..., None, :]) ** 2).sum(axis=(-1, -2)) / (2 * w.sum())


def matches(a):
    return (a * (BINARY[:, :, None] == BINARY[:, None, :])).sum(axis=(1, 2)) / 2


@all_graphs
def test_powers_count_walks(a):
    counts = np.zeros((6, 6))
    for walk in itertools.product(range(6), repeat=4):
        counts[walk[0], walk[-1]] += a[walk[:-1], walk[1:]].all()
    assert np.array_equal(counts, np.linalg.matrix_power(a, 3))
    assert np.array_equal(np.diag(a @ a), a.sum(axis=1)) == (a is not DIRECTED)


def test_a_square_gets_one_delaunay_diagonal_and_no_gabriel_one():
    square = [[0, 0], [1, 0], [0, 1], [1, 1]]
    assert len(at.weights.delaunay(square).pairs) == 5
    assert len(at.weights.gabriel(square).pairs) == 4


@all_graphs
def test_geary_is_a_semivariogram(a):
    w = standardized(a)
    assert at.geary(Y, at.Weights(w)).statistic == pytest.approx(
        semivariogram(Y, w) / Y.var(ddof=1)
    )
    # The semivariogram is a quadratic form, so its mean is its sum over a factor's columns.
    correlation = np.corrcoef(np.random.default_rng(0).normal(size=(6, 9)))
    mean = semivariogram(np.linalg.cholesky(correlation).T, w).sum()
    assert mean == pytest.approx(1 - np.average(correlation, weights=w))


@all_graphs
def test_null_moments_match_every_order(a):
    w = standardized(a)
    every, test = moran(ORDERS, w), at.moran(Y, at.Weights(w))
    assert (every.mean(), every.var()) == pytest.approx((-1 / 5, test.variance))
    assert semivariogram(ORDERS, w).mean() == pytest.approx(Y.var(ddof=1))


@all_graphs
def test_the_permutation_test_holds_its_level(a):
    every = moran(ORDERS, standardized(a)).round(10)
    p = (every[None] >= every[:, None]).mean(axis=1)
    assert all((p <= level).mean() <= level for level in np.arange(1, 20) / 20)


def test_shuffling_rejects_too_many_maps_of_rates_with_one_risk():
    nc, rng = at.datasets.nc_sids(), np.random.default_rng(0)
    w, births = standardized(at.weights.contiguity(nc).matrix.toarray()), nc["BIR74"].to_numpy()
    rates = rng.poisson(births * nc["SID74"].sum() / births.sum(), (2000, 100)) / births
    m = sum(moran(rng.permuted(rates, axis=1), w) >= moran(rates, w) for _ in range(19))
    assert 0.08 < np.mean(m == 0) < 0.13
    assert moran(1 / births, w) > 0.2


@pytest.mark.parametrize("seed", [5, 6])
def test_two_tests_of_the_deaths_disagree_at_order_two(seed):
    nc, rng = at.datasets.nc_sids(), np.random.default_rng(seed)
    ring = at.weights.contiguity(nc).order(2).row_standardize()
    deaths, births = nc["SID74"].to_numpy(), nc["BIR74"].to_numpy()
    null = rng.poisson(births * deaths.sum() / births.sum(), (9999, 100))
    every = moran(np.vstack([deaths, null]) / births, ring.matrix.toarray())
    packaged = at.explore.rate_moran(deaths, births, ring, rng=rng)
    assert packaged.p_value < 0.05 < np.mean(every >= every[0])


@all_graphs
def test_the_range_of_moran(a):
    w, h = standardized(a), null_space(np.ones((1, 6)))
    values, vectors = np.linalg.eigh(h.T @ (w + w.T) / 2 @ h)
    assert moran((h @ vectors).T, w) == pytest.approx(values)
    tried = moran(np.random.default_rng(0).normal(size=(5000, 6)), w)
    assert values[0] <= tried.min() and tried.max() <= values[-1]


def correlogram(y, a, transform):
    steps = shortest_path(a)
    rings = [transform(1.0 * (steps == k)) for k in np.unique(steps[np.isfinite(steps)])[1:]]
    return np.array([moran(y, w) for w in rings]), np.array([w.sum() for w in rings])


@pytest.mark.parametrize("name", ["bipartite", "irregular"])
def test_a_binary_correlogram_on_a_connected_map_must_go_negative(name):
    values, totals = correlogram(Y, MUTUAL[name], np.asarray)
    assert values @ totals == pytest.approx(-6)


def test_other_correlograms_need_not():
    apart = correlogram(np.repeat([0.0, 1], 3), MUTUAL["disconnected"], np.asarray)[0]
    rim = [(2, 3), (2, 4), (2, 6), (3, 4), (3, 5), (3, 6), (4, 5), (5, 6)]
    hub = graph([(0, j) for j in range(1, 7)] + rim)
    averaged = correlogram(np.array([1.0, 1, 0, 1, 0, 0, 0]), hub, standardized)[0]
    assert apart.min() > 0 and averaged.min() > 0


@pytest.mark.parametrize(("a", "fixed"), [(RING, True), (MUTUAL["irregular"], False)])
def test_one_join_count_fixes_the_others_on_a_regular_graph(a, fixed):
    maps = BINARY[BINARY.sum(axis=1) == 3]
    ones, mixed = ((maps @ a) * maps).sum(axis=1) / 2, ((maps @ a) * (1 - maps)).sum(axis=1)
    assert np.array_equal(2 * ones + mixed, maps @ a.sum(axis=1))
    assert (len(set(zip(ones, mixed, strict=True))) == len(set(ones))) == fixed


@pytest.mark.parametrize("a", [*ALL.values(), RING], ids=[*ALL, "regular"])
def test_when_the_two_rules_are_compatible(a):
    def compatible(w):
        def conditional(i, y):
            return y[i] * w[i] @ [2 * y[j] - 1 for j in range(6)]

        return at.fields.brook(conditional, {i: [0, 1] for i in range(6)}, log=True).compatible

    assert compatible(a) == (a is not DIRECTED)
    assert compatible(standardized(a)) == (a is RING)


@mutual_graphs
def test_independence_given_a_set_is_separation(a):
    eta = np.linspace(-0.5, 0.7, 6)
    p = np.exp(BINARY @ eta + 0.9 * matches(a)).reshape((2,) * 6)
    for i, j in itertools.combinations(range(6), 2):
        rest = [k for k in range(6) if k not in (i, j)]
        for unknown in (c for size in range(5) for c in itertools.combinations(rest, size)):
            kept = [i, j, *unknown]
            piece = connected_components(a[np.ix_(kept, kept)])[1]
            q = np.moveaxis(p.sum(axis=unknown, keepdims=True), (i, j), (0, 1))
            independent = np.allclose(q[0, 0] * q[1, 1], q[0, 1] * q[1, 0], rtol=1e-10)
            assert independent == (piece[0] != piece[1])


@pytest.mark.parametrize("name", MUTUAL)
def test_the_admissible_interval(name):
    a = MUTUAL[name]
    for diagonal, w in [(np.diag(a.sum(axis=1)), standardized(a)), (np.eye(6), a)]:
        values = np.linalg.eigvals(w).real
        for end in 1 / np.array([values.min(), values.max()]):
            inside, outside = (np.linalg.eigvalsh(diagonal - c * end * a)[0] for c in (0.99, 1.01))
            assert inside > 0 > outside
    has_bipartite_component = name != "irregular"
    assert np.isclose(np.linalg.eigvals(standardized(a)).real.min(), -1) == has_bipartite_component


@mutual_graphs
def test_covariances_of_the_car(a):
    d = a.sum(axis=1)
    q = np.diag(d) - 0.6 * a
    sigma = np.linalg.inv(q)
    series = sum(np.linalg.matrix_power(0.6 * standardized(a), k) for k in range(60))
    assert series / d == pytest.approx(sigma)
    assert np.array_equal(sigma > 1e-12, np.isfinite(shortest_path(a)))
    without = q[1:, 1:] - np.outer(q[0, 1:], q[0, 1:]) / q[0, 0]
    assert np.linalg.inv(sigma[1:, 1:]) == pytest.approx(without)


@mutual_graphs
def test_constraints_turn_a_singular_precision_into_a_singular_covariance(a):
    laplacian, (c, piece) = np.diag(a.sum(axis=1)) - a, connected_components(a)
    sums = np.eye(c)[piece]
    nearly = np.linalg.inv(laplacian + 1e-7 * np.eye(6))
    given = nearly - nearly @ sums @ np.linalg.solve(sums.T @ nearly @ sums, sums.T @ nearly)
    assert np.linalg.matrix_rank(laplacian) == 6 - c
    assert np.diag(sums.T @ nearly @ sums).min() > 1e6
    assert given == pytest.approx(np.linalg.pinv(laplacian, 1e-10), abs=1e-5)


def test_one_mismatch_needs_a_bridge_whatever_the_degrees():
    bridged, grid = MUTUAL["irregular"], MUTUAL["bipartite"]
    assert bridged.sum(axis=1).min() == grid.sum(axis=1).min() == 2
    assert 6 in matches(bridged) and 6 not in matches(grid)


@pytest.fixture(scope="module")
def log_constant():
    """The function that chapter 8 prints."""
    cells = read(BOOK / "08-discrete-fields.ipynb").cells
    (source,) = (cell.source for cell in cells if cell.source.startswith("def log_constant"))
    space = {"np": np}
    exec(ast.unparse(ast.parse(source).body[0]), space)
    return space["log_constant"]


@mutual_graphs
@pytest.mark.parametrize("psi", [-0.8, 1.3])
def test_variable_elimination_equals_the_full_sum(log_constant, a, psi):
    weighted = a * np.add.outer(np.arange(6), np.arange(6)) / 5
    for w in (a, weighted):
        assert log_constant(w, Y, psi) == pytest.approx(logsumexp(BINARY @ Y + psi * matches(w)))


@mutual_graphs
def test_sweeps_converge_to_the_field_from_any_start(a):
    p = np.exp(BINARY @ Y / 4 + 0.5 * matches(a))
    sweep = np.eye(64)
    for i in range(6):
        others = np.delete(BINARY, i, axis=1)
        step = (others[:, None] == others).all(axis=2) * p
        sweep = sweep @ (step / step.sum(axis=1, keepdims=True))
    assert np.allclose(np.linalg.matrix_power(sweep, 64), p / p.sum())
