"""The proof exercises of chapters 6 to 10, on cases that meet their hypotheses.

Each test confirms the identity that the true steps rest on, and refutes both false steps.
"""

import itertools

import numpy as np
import pytest
from scipy.linalg import block_diag
from scipy.special import expit, gammaln
from scipy.stats import poisson


def graph(*links):
    a = np.zeros((np.max(links) + 1,) * 2)
    a[tuple(np.transpose(links))] = 1
    return a + a.T


def maps(n):
    return np.array(list(itertools.product([0, 1], repeat=n)))


def matches(a, y):
    return (a * (y[:, :, None] == y[:, None, :])).sum(axis=(1, 2)) / 2


def autologistic(a, psi):
    q = np.exp(psi * matches(a, maps(len(a))))
    return q / q.sum()


ROW = graph((0, 1), (1, 2))
RING = graph((0, 1), (1, 2), (2, 3), (3, 0))
D = np.diag(ROW.sum(axis=1))
W = np.linalg.inv(D) @ ROW
power = np.linalg.matrix_power


def test_6_5_the_faces_at_the_reference_do_not_decide():
    def slope(i, j, third, gamma):
        y = np.full((2, 3), third)
        y[:, j] = 0, 1
        first, second = np.delete(y, i, axis=1).T
        return np.diff(0.3 + 0.7 * (first + second) + gamma[i] * first * second)[0]

    def closed(third, gamma):
        pairs = itertools.combinations(range(3), 2)
        return [slope(i, j, third, gamma) == slope(j, i, third, gamma) for i, j in pairs]

    assert all(closed(0, [1, 1, 1]) + closed(1, [1, 1, 1]))
    assert all(closed(0, [1, 0, 0])) and not all(closed(1, [1, 0, 0]))
    assert slope(0, 1, 1, [1, 0, 0]) == pytest.approx(0.7 + 1)


def test_6_6_nests_have_one_distribution_with_zeros():
    y, kappa = maps(3), 2.0
    equations = []
    for (k, here), i in itertools.product(enumerate(y), range(3)):
        if not here[i]:
            row = np.zeros(8)
            row[k + 2 ** (2 - i)], row[k] = 1, -kappa * (ROW[i] @ here == 0)
            equations.append(row)
    assert np.linalg.matrix_rank(equations) == 7
    legal = ((y @ ROW) * y).sum(axis=1) == 0
    p = legal * kappa ** y.sum(axis=1)
    assert np.allclose(equations @ p, 0)
    assert p[0b100] > 0 == p[0b110]


def test_6_7_the_ends_of_a_row_are_dependent_and_no_marginal_cancels():
    p = autologistic(ROW, 0.8).reshape(2, 2, 2)
    without_j = p.sum(axis=2)
    assert np.allclose(p[1] / p[0], (without_j[1] / without_j[0])[:, None])
    assert not np.allclose(without_j[1], without_j[0])
    assert np.linalg.det(p.sum(axis=1)) > 0.01


def test_6_8_poisson_squares_close_and_a_small_slope_still_diverges():
    def step(count, other):
        mean = np.exp(0.2 + 0.01 * other)
        return poisson.logpmf(count, mean) - poisson.logpmf(0, mean)

    assert step(3, 0) + step(5, 3) == pytest.approx(step(5, 0) + step(3, 5))
    k = np.array([10, 1e3, 1e4])
    diagonal = 0.4 * k + 0.01 * k**2 - 2 * gammaln(k + 1)
    assert diagonal[0] == pytest.approx(step(10, 0) + step(10, 10))
    assert diagonal[1] < 0 < diagonal[2]


def test_6_9_every_pair_of_values_occurs_and_no_clique_has_three():
    listed = ["0000", "1000", "1100", "1110", "1111", "0111", "0011", "0001"]
    assert all(len({y[i - 1] + y[i] for y in listed}) == 4 for i in range(4))
    assert np.trace(power(RING, 3)) == 0


def test_7_5_a_block_is_taken_before_inverting():
    q, ends = D - 0.6 * ROW, np.ix_([0, 2], [0, 2])
    sigma = np.linalg.inv(q)
    given = sigma - np.outer(sigma[1], sigma[1]) / sigma[1, 1]
    assert given[ends] == pytest.approx(np.linalg.inv(q[ends]))
    assert not np.allclose(given[ends], sigma[ends])
    assert q[0, 2] == 0 < sigma[0, 2]


def test_7_6_powers_of_w_do_not_vanish_and_w_is_not_symmetric():
    assert power(W, 500).max() > 0.3
    series = sum(power(0.6 * W, k) for k in range(80))
    assert series @ np.linalg.inv(D) == pytest.approx(np.linalg.inv(D - 0.6 * ROW))
    assert not np.allclose(W, W.T) and not np.allclose(series, np.linalg.inv(D - 0.6 * ROW))


def test_7_7_each_component_needs_its_own_short_row():
    free, tied = D - ROW, D - ROW + np.diag([0.5, 0, 0])
    assert np.linalg.eigvalsh(block_diag(tied, tied))[0] > 0.01
    assert np.linalg.eigvalsh(block_diag(tied, free))[0] == pytest.approx(0, abs=1e-12)
    levels = np.repeat([1, 5], 3)
    assert levels @ block_diag(free, free) @ levels == 0


def test_8_5_matches_are_not_products():
    y, d = maps(3), ROW.sum(axis=1)
    k, products = matches(ROW, y), ((y @ ROW) * y).sum(axis=1) / 2
    assert k - k[0] == pytest.approx(2 * products - y @ d)
    assert not np.allclose(k, products)
    p = autologistic(ROW, 0.8)
    assert np.log(p[0b100] / p[0]) == pytest.approx(-0.8 * d[0])


def test_8_6_signs_on_a_chain_are_correlated():
    u, p = 2 * maps(3) - 1, autologistic(ROW, 0.8)
    assert p @ (u * u[:, [0]]) == pytest.approx(np.tanh(0.4) ** np.arange(3))
    assert p @ (u[:, 0] == u[:, 2]) > p @ (u == u[:, [0]]).all(axis=1)


def test_8_7_updating_all_at_once_ties_the_wrong_cells():
    y = maps(4)
    u, ones = 2 * y - 1, expit(0.8 * (2 * y - 1) @ RING)[:, None]
    sweep = np.where(y, ones, 1 - ones).prod(axis=2)
    for sweeps in (1, 2, 5):
        p = power(sweep, sweeps).mean(axis=0)
        assert p @ (u[:, 0] * u[:, 1]) == pytest.approx(0, abs=1e-12)
        assert p @ (u[:, 0] * u[:, 2]) > 0.1
    assert not np.allclose(autologistic(RING, 0.8) @ sweep, autologistic(RING, 0.8))


def test_8_8_the_score_varies_twice_as_much_as_reported():
    a = graph((0, 1), (1, 2), (0, 2), (2, 3))
    y = maps(4)
    s = (2 * y - 1) @ a
    g, h = (s * (y - 0.5)).sum(axis=1), (s**2).sum(axis=1) / 4
    assert g == pytest.approx((s * (2 * y - 1)).sum(axis=1) / 2)
    assert (g.var(), h.mean()) == (4, 2)


def test_9_4_row_sums_bound_neither_columns_nor_imaginary_parts():
    values = np.linalg.eigvals(np.roll(np.eye(3), 1, axis=1))
    assert abs(values) == pytest.approx(1) and values.imag.max() > 0.8
    assert (W.sum(axis=1).max(), W.sum(axis=0).max()) == (1, 2)


def test_9_7_a_one_way_sar_has_a_symmetric_precision_with_no_second_ring():
    a = graph(*[(i, (i + 1) % 8) for i in range(8)], (0, 4))
    b = 0.5 * np.roll(np.eye(8), 1, axis=1)
    q = (np.eye(8) - b).T @ np.diag(np.arange(1, 9)) @ (np.eye(8) - b)
    assert not (b * b.T).any() and (q == q.T).all()
    assert (a @ a)[0, 2] == 1 and q[0, 2] == 0


def test_10_6_negating_rho_flips_only_the_covariances_between_colors():
    k = np.diag([1, -1, 1])
    plus, minus = np.linalg.inv(D - 0.6 * ROW), np.linalg.inv(D + 0.6 * ROW)
    assert minus == pytest.approx(k @ plus @ k)
    assert not np.allclose(minus, -plus)
    assert (power(-0.6 * W, 2) @ np.linalg.inv(D)).max() > 0


@pytest.mark.parametrize("rho", [-1.2, 0.5, 0.99])
def test_chapter_7s_proof_that_gibbs_sweeps_draw_two_chains_together(rho):
    a = block_diag(graph((0, 1), (1, 2), (0, 2), (2, 3)), 3 * graph((0, 1), (1, 2), (0, 2)))
    q = np.diag(a.sum(axis=1)) - rho * a
    z = np.random.default_rng(0).standard_normal(7)
    for i in list(range(7)) * 1500:
        expected = z @ q @ z - (q[i] @ z) ** 2 / q[i, i]
        z[i] = rho * a[i] @ z / a[i].sum()
        assert abs(z @ q @ z - expected) < 1e-10
    assert abs(z).max() < 1e-6
