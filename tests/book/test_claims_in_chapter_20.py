"""What dropping the missing areas does to rho, in the limit of many maps."""

import numpy as np
import pytest
from scipy import optimize

import arealtools as at


def precision(a, rho, model, standardized):
    d = np.maximum(a.sum(axis=1, keepdims=True), 1) if standardized else 1
    b = np.eye(len(a)) - rho * a / d
    return d * b if model == "car" else b.T @ b


@pytest.mark.parametrize("model", ["car", "sar"])
@pytest.mark.parametrize("standardized", [True, False], ids=["row-standardized", "binary"])
def test_the_sign_of_the_bias_depends_on_the_weights(model, standardized):
    for w in at.weights.grid(9, 9), at.datasets.neighbors("nc_sids_cr85"):
        a = w.matrix.toarray()
        top = 1 if standardized else 1 / np.linalg.eigvalsh(a)[-1]
        seen = np.random.default_rng(0).random(w.n) > 0.3
        block = np.ix_(seen, seen)
        sigma = np.linalg.inv(precision(a, 0.7 * top, model, standardized))[block]

        def expected_misfit(rho, a=a[block], sigma=sigma):
            q = precision(a, rho, model, standardized)
            return len(q) * np.log((q * sigma).sum()) - np.linalg.slogdet(q).logabsdet

        share = optimize.minimize_scalar(expected_misfit, bounds=(0, top)).x / top
        assert share < 0.68 if standardized else share > 0.72
