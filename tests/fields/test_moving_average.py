"""Moving averages against dense formulas."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.stats import multivariate_normal

import arealtools as at
from arealtools.fields import SMA, Langford

B = np.array([[0, 1, 0, 0], [0.2, 0, 0.8, 0], [0.5, 0, 0, 0.5], [0, 0.3, 0.7, 0]])
W = at.Weights(B, list("abcd"))
MIXER = np.eye(4) + 0.6 * B
every_field = pytest.mark.parametrize(
    ("field", "sigma"),
    [
        (SMA(W, 0.6, sigma2=3), 3 * MIXER @ MIXER.T),
        (Langford(W, sigma2=3), 3 * B @ B.T),
        (Langford(W, sigma2=3, nugget=0.5), 3 * B @ B.T + 0.5 * np.eye(4)),
    ],
)


@every_field
def test_matrices_and_density(field, sigma):
    np.testing.assert_allclose(field.covariance(), sigma)
    np.testing.assert_allclose(field.precision().toarray(), np.linalg.inv(sigma), atol=1e-10)
    y = pd.Series([0.3, -1, 2, 0.5], list("abcd"))
    expected = multivariate_normal(cov=sigma).logpdf(y)
    assert field.logpdf(y[::-1]) == pytest.approx(expected)
    assert pickle.loads(pickle.dumps(field)).logpdf(y) == pytest.approx(expected)


@every_field
def test_draws_have_the_covariance(field, sigma):
    draws = field.sample(20_000, rng=1)
    error = np.sqrt((sigma**2 + np.outer(np.diag(sigma), np.diag(sigma))) / len(draws))
    assert (abs(draws.cov().to_numpy() - sigma) < 4 * error).all()


def test_the_interval_is_reflected():
    triangle = at.Weights(1 - np.eye(3)).row_standardize()
    assert np.linalg.eigvalsh(SMA(triangle, 1.9).covariance()).min() > 0
    for rho in [-1, 2]:
        with pytest.raises(ValueError, match=r"\(-1, 2\)"):
            SMA(triangle, rho)
    with pytest.raises(ValueError, match="finite number"):
        SMA(triangle, np.nan)


@pytest.mark.parametrize("shape", [(1, 3), (4, 4), (5, 7), (9, 14), (30, 30)])
def test_singular_langford_field_has_draws_but_no_density(shape):
    w = at.weights.grid(*shape).row_standardize()
    assert np.linalg.matrix_rank(w.matrix.toarray()) < w.n
    y = Langford(w).sample(rng=1).iloc[0]
    with pytest.raises(ValueError, match="singular.*nugget"):
        Langford(w).logpdf(y)


def test_langford_island_needs_a_nugget():
    w = at.Weights.from_neighbors({"a": ["b"], "b": ["a"], "e": []})
    with pytest.raises(ValueError, match="'e'.*keep"):
        Langford(w)
    with pytest.raises(ValueError, match="'e'.*nugget"):
        Langford(w, islands="keep")
    with pytest.raises(ValueError, match="nugget=-1"):
        Langford(w, nugget=-1, islands="keep")
    assert list(Langford(w, nugget=2, islands="keep").covariance()["e"]) == [0, 0, 2]
