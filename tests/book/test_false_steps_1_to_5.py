"""Each false step in the proofs of chapters 1 to 5 fails on the case that its feedback gives."""

import numpy as np
import pytest
from scipy.linalg import null_space
from scipy.sparse.csgraph import connected_components

import arealtools as at


def row(n):
    a = np.eye(n, k=1) + np.eye(n, k=-1)
    return a, a / a.sum(axis=1, keepdims=True)


def test_1_7_only_a_shared_signal_survives_averaging():
    v, k = 2, 3
    covariance = v * np.kron(np.eye(k), np.ones((k, k)))  # of X with Y, in k zones of k areas
    assert covariance[:k, :k].mean() == pytest.approx(v)
    assert covariance[::k, ::k].mean() == pytest.approx(v / k)


def test_2_6_and_2_7_rows_sum_to_one_and_columns_do_not():
    assert row(4)[1].sum(axis=0).tolist() == [0.5, 1.5, 1.5, 0.5]
    a, w = row(3)
    d = a.sum(axis=1)
    assert connected_components(a)[0] == 1 and a[0, 2] == 0
    assert ((w @ d).sum(), d.sum()) == (5, 4)
    assert ((w @ d)[1], d[1]) == (1, 2)


def test_3_7_nearest_neighbors_need_not_connect_and_a_blocker_need_not_be_in_line():
    two_pairs = [[0, 0], [1, 0], [9, 0], [10, 0]]
    assert at.weights.knn(two_pairs, 1).components.nunique() == 2
    assert at.weights.gabriel([[0, 0], [4, 0], [2, 1]]).matrix[0, 1] == 0


def test_4_6_the_trace_of_the_confined_weights():
    a, h = row(5)[0], null_space(np.ones((1, 5)))
    scaled = 5 / a.sum() * a
    assert h @ h.T == pytest.approx(np.eye(5) - 1 / 5)
    assert scaled.sum() == pytest.approx(5)
    assert np.trace(h.T @ scaled @ h) == pytest.approx(-1)


def test_5_6_the_smoother_is_biased_and_squares_its_weights():
    alpha, means = 0.3, np.array([1.0, 0, 5])
    weights = ((1 - alpha) * np.eye(3) + alpha * row(3)[1])[1]
    assert weights @ means - means[1] == pytest.approx(alpha * 3)
    assert weights @ weights == pytest.approx((1 - alpha) ** 2 + alpha**2 / 2)
