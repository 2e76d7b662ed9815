"""An argument of the wrong kind is refused by name, in the same way throughout."""

import numpy as np
import pandas as pd
import pytest

import arealtools as at

W = at.weights.grid(1, 3)
LINE = [[0, 0], [1, 0], [3, 0]]
DATA = pd.DataFrame({"y": [0, 1, 1]})
NUMBERS = {
    "rho": lambda value: at.CAR(W, value),
    "rho_t": lambda value: at.fields.STAR(W, 2, 0.1, value),
    "sigma2": lambda value: at.SAR(W, 0.1, sigma2=value),
    "nugget": lambda value: at.fields.Langford(W, nugget=value),
    "psi": lambda value: at.fields.Autologistic(W, value),
    "threshold": lambda value: at.weights.distance_band(LINE, value),
    "alpha": lambda value: at.explore.smooth([1, 2, 4], W, value),
    "level": lambda value: at.regression.womble("y ~ 1", DATA, W, expected="y", level=value),
}
COUNTS = {
    "k": lambda value: at.weights.knn(LINE, value),
    "permutations": lambda value: at.moran([1, 2, 4], W, permutations=value),
    "bootstrap": lambda value: at.fields.fit_autologistic("y ~ 1", DATA, W, bootstrap=value),
}


@pytest.mark.parametrize("name", NUMBERS)
def test_numbers(name):
    for value in ["0.5", None, [0.1, 0.2], np.array([0.1, 0.2]), np.nan, np.inf]:
        with pytest.raises(ValueError, match=f"^{name}=.* Pass"):
            NUMBERS[name](value)


@pytest.mark.parametrize("name", COUNTS)
def test_counts(name):
    for value in [True, 1.5, -1, "2"]:
        with pytest.raises(ValueError, match=f"^{name}=.* whole number"):
            COUNTS[name](value)


def test_parameters_may_come_from_an_optimizer_as_arrays_of_one():
    field = at.CAR(W, np.array([0.5]), sigma2=np.array([2.0]))
    np.testing.assert_allclose(field.precision().toarray(), (np.eye(3) - 0.5 * W.to_frame()) / 2)


def test_a_lone_id_and_a_list_of_lists():
    with pytest.warns(UserWarning, match="lost every neighbor"):
        assert W.subset(2).ids.tolist() == [2]
    with pytest.raises(ValueError, match=r"Write \[2\]"):
        at.Weights.from_neighbors({1: 2, 2: 1})
    with pytest.raises(ValueError, match="Expected a dict"):
        at.Weights.from_neighbors([[1], [0]])
