"""The intrinsic CAR against dense pseudo-inverses."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.linalg import block_diag
from scipy.stats import gmean, multivariate_normal

import arealtools as at
from arealtools.fields import IntrinsicCAR

KITE = np.array([[0, 2, 1, 0], [2, 0, 1, 0], [1, 1, 0, 3], [0, 0, 3, 0.0]])
PAIR = np.array([[0, 1], [1, 0.0]])


def constrained(a, scaled):
    sigma = np.linalg.pinv(np.diag(a.sum(axis=1)) - a, rcond=1e-10, hermitian=True)
    return sigma / gmean(np.diag(sigma)) if scaled else sigma


@pytest.fixture(params=[False, True], ids=["unscaled", "scaled"])
def case(request):
    """Two components and an island, with their areas interleaved."""
    mix = np.ix_(*[[4, 0, 6, 1, 2, 5, 3]] * 2)
    w = at.Weights(block_diag(KITE, PAIR, 0)[mix], list("abcdefg"))
    sigma = 3 * block_diag(*(constrained(a, request.param) for a in (KITE, PAIR)), 1)[mix]
    return IntrinsicCAR(w, sigma2=3, scaled=request.param, islands="keep"), sigma


def test_matrices_and_density(case):
    field, sigma = case
    np.testing.assert_allclose(field.covariance(), sigma, atol=1e-12)
    precision = np.linalg.pinv(sigma, rcond=1e-10)
    np.testing.assert_allclose(field.precision().toarray(), precision, atol=1e-12)
    assert field.rank == np.linalg.matrix_rank(sigma) == 5
    y = pd.Series(sigma @ np.arange(7), field.ids)
    expected = multivariate_normal(cov=sigma, allow_singular=True).logpdf(y)
    assert field.logpdf(y[::-1]) == pytest.approx(expected)
    assert pickle.loads(pickle.dumps(field)).logpdf(y) == pytest.approx(expected)


def test_draws_meet_the_constraints_and_have_the_covariance(case):
    field, sigma = case
    draws = field.sample(20_000, rng=1)
    for component in ["af", "bdeg"]:
        np.testing.assert_allclose(draws[list(component)].sum(axis=1), 0, atol=1e-12)
    error = np.sqrt((sigma**2 + np.outer(np.diag(sigma), np.diag(sigma))) / len(draws))
    assert (abs(draws.cov().to_numpy() - sigma) < 4 * error).all()


def test_each_component_is_constrained_and_scaled():
    w = at.Weights.from_neighbors({"a": ["b"], "b": ["a"], "c": ["d"], "d": ["c"]})
    field = IntrinsicCAR(w, scaled=True)
    assert field.rank == 2
    np.testing.assert_allclose(field.covariance(), np.kron(np.eye(2), [[1, -1], [-1, 1]]))
    with pytest.raises(ValueError, match="2 components, containing 'a', 'c'.*Subtract"):
        field.logpdf([1, 1, -1, -1])


def test_scaling_on_a_real_map_ignores_row_standardization(us):
    expected = constrained(us.original.matrix.toarray(), scaled=True)
    np.testing.assert_allclose(IntrinsicCAR(us, scaled=True).covariance(), expected, atol=1e-10)


def test_scaling_on_a_torus_matches_the_fourier_sum():
    waves = 2 - 2 * np.cos(2 * np.pi * np.arange(60) / 60)
    variance = (1 / np.add.outer(waves, waves).ravel()[1:]).sum() / 60**2
    field = IntrinsicCAR(at.weights.grid(60, 60, torus=True), scaled=True)
    np.testing.assert_allclose(field.precision().diagonal(), 4 * variance)


def test_refusals():
    with pytest.raises(ValueError, match="island.*'e'.*keep"):
        IntrinsicCAR(at.Weights.from_neighbors({"a": ["b"], "b": ["a"], "e": []}))
    with pytest.raises(ValueError, match="symmetry condition"):
        IntrinsicCAR(at.Weights([[0, 1], [2, 0]]))
    with pytest.raises(ValueError, match="negative weights of 2 areas"):
        IntrinsicCAR(at.Weights(-PAIR))
    with pytest.raises(ValueError, match="sigma2=0.*positive"):
        IntrinsicCAR(at.Weights(PAIR), sigma2=0)
