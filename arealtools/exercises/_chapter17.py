"""Answers for chapter 17, Bayesian disease mapping."""

import numpy as np

from .._linalg import Array
from ..fields import IntrinsicCAR
from ..weights import grid
from ._kinds import Choice, Exercise, Function, Number
from ._proof import Proof


def _variances() -> Array:
    return np.diag(IntrinsicCAR(grid(1, 3)).covariance())


def _gain(y: float, expected: float, old: float, new: float) -> float:
    return y * (new - old) - expected * (np.exp(new) - np.exp(old))


EXERCISES: dict[str, Exercise] = {
    "17.1": Number(
        "Posterior mean of the relative risk, to two decimals:",
        lambda: (6 + 3) / (6 + 0.5),
        tolerance=0.01,
        why="Half an expected death carries little weight against a prior worth six.",
        mistakes=[
            (lambda: 3 / 0.5, "That is the raw ratio. Add the prior's a above and below."),
            (lambda: (5 + 3) / (6 + 0.5), "That is the posterior mode. The mean has a, not a − 1."),
            (
                lambda: (6 * 6 + 0.5) / (6 + 0.5),
                "The weights are swapped: the raw ratio gets E / (a + E).",
            ),
        ],
    ),
    "17.2": Choice(
        "Which statement follows?",
        "b",
        [
            (
                "County A probably has the higher risk.",
                "A is more surely above 1, which is not the same as being farther above it.",
            ),
            (
                "We are surer that A's risk is above 1, though B's may well be the higher.",
                "An exceedance probability mixes the size of a risk with the amount of data.",
            ),
            (
                "If A's true risk were 1, data as extreme as these would occur 1% of the time.",
                "That describes a p-value. The posterior probability is about the risk itself.",
            ),
        ],
    ),
    "17.3": Number(
        "The scaling constant c, to three decimals:",
        lambda: np.exp(np.log(_variances()).mean()),
        tolerance=0.002,
        why="Multiplying the precision by c divides each variance by c.",
        mistakes=[
            (lambda: _variances().mean(), "That is the arithmetic mean. Take the geometric one."),
            (
                lambda: np.exp(-np.log(_variances()).mean()),
                "That would multiply the covariance. The constant c multiplies the precision.",
            ),
            (
                lambda: 0.5 ** (1 / 3),
                "You used the conditional variances 1/d. Use the marginal ones.",
            ),
        ],
    ),
    "17.4": Function(
        lambda *case: min(1, np.exp(_gain(*case))),
        lambda: [(15, 3.2, 0.9, 0.7), (0, 0.5, -0.2, 0.4), (4, 4.0, 0.6, 0.1)],
        mistakes=[
            (lambda *case: np.exp(_gain(*case)), "A probability cannot exceed 1. Cap the ratio."),
            (_gain, "That is the logarithm of the likelihood ratio."),
            (
                lambda *case: min(1, np.exp(-_gain(*case))),
                "The ratio is upside down: the proposal's likelihood goes on top.",
            ),
        ],
    ),
    "17.5": Choice(
        "With the share in the model, which statement is right?",
        "c",
        [
            (
                "σ rises, because the effects must offset the errors in one more coefficient.",
                "Fit it and see. The effects describe what the covariates leave unexplained.",
            ),
            (
                "σ falls, which shows that in each county nonwhite infants ran the higher risk.",
                "σ does fall, but counts for whole counties cannot say which infants died.",
            ),
            (
                "σ and φ fall, because the share explains much of the smooth pattern.",
                "The spatial effect had been standing in for a covariate that is smooth itself.",
            ),
            (
                "σ falls and φ rises, because a covariate can remove only the independent noise.",
                "A covariate removes the variation that resembles it, and the share is smooth.",
            ),
        ],
    ),
    "17.7": Proof(
        "At the mode, prove that Σμᵢ = Σyᵢ and that no risk exceeds the highest raw ratio.",
        {
            "score": (
                "The gradient is zero at the mode, so yᵢ − μᵢ = (c/σ²)sᵢ in every area, where sᵢ "
                "is the sum of ηᵢ − ηⱼ over its neighbors j.",
            ),
            "cancel": (
                "Adding ηᵢ − ηⱼ over all areas i and their neighbors j gives zero, since each link "
                "enters twice, with opposite signs.",
            ),
            "total": (
                "The residuals yᵢ − μᵢ therefore add up to zero over the map.",
                "score",
                "cancel",
            ),
            "top": ("In an area with the largest ηᵢ, no difference ηᵢ − ηⱼ is negative.",),
            "bound": (
                "An area with the largest ηᵢ therefore has μᵢ ≤ yᵢ, so its risk μᵢ/Eᵢ is at most "
                "its own raw ratio.",
                "score",
                "top",
            ),
            "both": (
                "So Σμᵢ = Σyᵢ, and the highest risk is at most the highest raw ratio.",
                "total",
                "bound",
            ),
        },
        [
            (
                "The log likelihood has zero derivative at the mode, so μᵢ = yᵢ in every area.",
                "The mode balances the likelihood against the prior. Only their sum is flat there.",
            ),
            (
                "Smoothing keeps the order of the areas, so the largest ηᵢ is in an area with the "
                "highest raw ratio.",
                "A high ratio on few expected cases can be shrunk below a better supported one.",
            ),
            (
                "Each risk μᵢ/Eᵢ lies between the area's raw ratio and the ratio Σyᵢ/ΣEᵢ of the "
                "whole map.",
                "An area is pulled toward its neighbors, which may lie on the other side of it.",
            ),
        ],
    ),
    "17.8": Number(
        "The corrected mean of the log risk, to three decimals:",
        lambda: np.log(5 / 2) - 1 / 10,
        tolerance=0.001,
        why="The correction is −1/(2y), so it matters only for small counts.",
        mistakes=[
            (lambda: np.log(5 / 2), "That is the mode. Add the correction for skewness."),
            (lambda: np.log(5 / 2) + 1 / 10, "The long tail is on the left, so the mean is lower."),
            (
                lambda: np.log(5 / 2) - 1 / 4,
                "H is the fitted count at the mode, which is y, not E.",
            ),
            (lambda: np.log(5 / 2) - 1 / 5, "You left out the factor of one half in (17.7)."),
        ],
    ),
}
