"""Answers for chapter 7, The conditional autoregressive model."""

from functools import partial

import numpy as np

from .._linalg import Array
from ..fields import IntrinsicCAR
from ..weights import Weights, eigenvalues, grid, rho_bounds
from ._kinds import Choice, Exercise, Function, Number
from ._proof import Proof


def _ring(n: int) -> Weights:
    return grid(1, n, torus=True)


def _variance_of_difference(field: IntrinsicCAR, i: int, j: int) -> float:
    sigma = field.covariance().to_numpy()
    return sigma[i, i] + sigma[j, j] - 2 * sigma[i, j]


def _sweep(a: Array, rho: float, y: Array, noise: Array, power: float = 0.5) -> Array:
    for i, d in enumerate(a.sum(axis=1)):
        y[i] = rho * a[i] @ y / d + noise[i] / d**power
    return y


def _all_at_once(a: Array, rho: float, y: Array, noise: Array) -> Array:
    d = a.sum(axis=1)
    return rho * a @ y / d + noise / np.sqrt(d)


def _sweep_cases() -> list[tuple[Array, float, Array, Array]]:
    y, noise = np.random.default_rng(0).standard_normal((2, 6))
    return [(grid(2, 3, rule).matrix.toarray(), 0.8, y.copy(), noise) for rule in ["rook", "queen"]]


EXERCISES: dict[str, Exercise] = {
    "7.1": Number(
        "The variance of the second area given the first, to two decimals:",
        lambda: 3 * 0.2 / 0.6,
        tolerance=0.005,
        why="The area that depends less on the other has the smaller conditional variance.",
        mistakes=[
            (lambda: 3 * 0.6 / 0.2, "The ratio is upside down. Each slope goes over its own τ²."),
            (lambda: 3, "Equal variances are compatible only with equal slopes."),
            (lambda: 1 / (1 - 0.6 * 0.2), "That is the marginal variance, not the conditional."),
        ],
    ),
    "7.2": Number(
        "The lower end of the interval, to three decimals:",
        lambda: rho_bounds(_ring(5).row_standardize())[0],
        tolerance=0.002,
        why="Five areas cannot alternate perfectly, so the smallest eigenvalue is above −1.",
        mistakes=[
            (lambda: -1, "That is Gershgorin's bound. The exact interval is wider."),
            (
                lambda: rho_bounds(_ring(5))[0],
                "That is the end for binary weights. Row-standardize first.",
            ),
            (
                lambda: eigenvalues(_ring(5).row_standardize())[0],
                "That is the smallest eigenvalue. The end is its reciprocal.",
            ),
        ],
    ),
    "7.3": Choice(
        "What does the smaller σ² show?",
        "b",
        [
            (
                "Neighbors are more strongly correlated in the second field.",
                "σ² multiplies every covariance alike, so it cancels from a correlation.",
            ),
            (
                "The second field's yields vary half as much, in standard deviation.",
                "The correlations are the same, and only the scale differs.",
            ),
            (
                "The second field's yields vary a quarter as much, in standard deviation.",
                "σ² scales variances. Take its square root for standard deviations.",
            ),
        ],
    ),
    "7.4": Function(
        _sweep,
        _sweep_cases,
        mistakes=[
            (
                _all_at_once,
                "You updated every area at once. Each must see the new values of those before it.",
            ),
            (
                partial(_sweep, power=1),
                "You multiplied the noise by the variance. Use the standard deviation.",
            ),
            (
                partial(_sweep, power=0),
                "You gave every area variance 1. It should be 1 over the number of neighbors.",
            ),
        ],
    ),
    "7.8": Number(
        "The variance of the difference between opposite areas, to two decimals:",
        lambda: _variance_of_difference(IntrinsicCAR(_ring(10)), 0, 5),
        tolerance=0.005,
        why="Two routes of five steps give the difference half the variance that one does.",
        mistakes=[
            (lambda: 5, "That is the answer on a path. A ring offers a second route."),
            (
                lambda: 2 * IntrinsicCAR(_ring(10)).covariance().iloc[0, 0],
                "You added the two variances and left out the covariance.",
            ),
        ],
    ),
    "7.5": Proof(
        "Prove that two areas are independent given the rest exactly when Qᵢⱼ = 0.",
        {
            "joint": (
                "Given the rest, the density of the pair is proportional to exp(−yᵀQy/2), with "
                "the other values fixed.",
            ),
            "terms": (
                "As a function of yᵢ and yⱼ, yᵀQy is Qᵢᵢyᵢ² + 2Qᵢⱼyᵢyⱼ + Qⱼⱼyⱼ², plus linear and "
                "constant terms.",
            ),
            "block": (
                "Given the rest, the pair is therefore bivariate normal, and its precision is "
                "their 2 × 2 block of Q.",
                "joint",
                "terms",
            ),
            "inverse": (
                "The inverse of the 2 × 2 block of Q for i and j is a positive multiple of the "
                "matrix with rows (Qⱼⱼ, −Qᵢⱼ) and (−Qᵢⱼ, Qᵢᵢ).",
            ),
            "correlation": (
                "The correlation of the pair, given the rest, is therefore −Qᵢⱼ/√(QᵢᵢQⱼⱼ).",
                "block",
                "inverse",
            ),
            "end": (
                "A bivariate normal pair is independent exactly when it is uncorrelated, so "
                "exactly when Qᵢⱼ = 0.",
                "correlation",
            ),
        },
        false=[
            (
                "Given the rest, the covariance matrix of the pair is their 2 × 2 block of the "
                "inverse of Q.",
                "That block is their marginal covariance. Take the block of Q first, and then "
                "invert it.",
            ),
            (
                "Wherever Q has a zero, its inverse has a zero too, so that those two areas are "
                "uncorrelated.",
                "The two ends of a row of three have Qᵢⱼ = 0, yet they are correlated through the "
                "middle.",
            ),
        ],
    ),
    "7.6": Proof(
        "Prove that two areas have a positive covariance in one component, and zero otherwise.",
        {
            "rows": (
                "Every power of W is nonnegative, with rows that sum to 1, so its entries lie "
                "between 0 and 1.",
            ),
            "converge": (
                "By comparison with a geometric series, ρᵏWᵏ tends to zero, and the sum of these "
                "terms converges.",
                "rows",
            ),
            "telescope": (
                "The matrix I − ρW times the sum of ρᵏWᵏ, for k from 0 to m − 1, is I − ρᵐWᵐ.",
            ),
            "inverse": (
                "In the limit the sum is the inverse of I − ρW, and so Σ is σ² times that sum "
                "times D⁻¹.",
                "converge",
                "telescope",
            ),
            "walks": (
                "Entry (i, j) of Wᵏ is positive if some walk of k steps leads from i to j, and "
                "zero if none does.",
            ),
            "end": (
                "So a covariance is positive if a walk of any length joins the two areas, and "
                "zero otherwise.",
                "inverse",
                "walks",
            ),
        },
        false=[
            (
                "Since the entries of W are at most 1, every entry of Wᵏ tends to zero as k grows.",
                "Each row of Wᵏ sums to 1 for every k. It is the factor ρᵏ that tends to zero.",
            ),
            (
                "Since A is symmetric, so is W, and the covariance Σ is σ² times the inverse of I "
                "− ρW.",
                "W is not symmetric where neighbors differ in degree, and Σ needs the factor D⁻¹.",
            ),
        ],
    ),
    "7.7": Proof(
        "With cᵢⱼ = bᵢⱼ/τᵢ², prove that Q is positive definite exactly when each component has an "
        "area with sᵢ < 1.",
        {
            "symmetric": ("By (7.2), cᵢⱼ = cⱼᵢ. The cᵢⱼ in row i add up to sᵢ/τᵢ².",),
            "form": (
                "Expanding the squares shows that yᵀQy is a sum of cᵢⱼ(yᵢ − yⱼ)² over pairs, plus "
                "a sum of (1 − sᵢ)yᵢ²/τᵢ² over areas.",
                "symmetric",
            ),
            "pairs": (
                "That sum over pairs is never negative, and is zero exactly when y is constant on "
                "each component.",
                "form",
            ),
            "areas": (
                "That sum over areas is never negative, and is zero exactly when yᵢ = 0 wherever "
                "sᵢ < 1.",
                "form",
            ),
            "null": (
                "So yᵀQy ≥ 0, with equality just when y is constant on each component, and is 0 "
                "on those that have an area with sᵢ < 1.",
                "pairs",
                "areas",
            ),
            "end": (
                "Such a y must be zero everywhere exactly when every component has an area with "
                "sᵢ < 1.",
                "null",
            ),
        },
        false=[
            (
                "Gershgorin's theorem puts every eigenvalue of Q above zero as soon as one row "
                "has sᵢ < 1.",
                "It needs every row to have sᵢ < 1. Any row with sᵢ = 1 leaves room for a zero "
                "eigenvalue.",
            ),
            (
                "The sum over pairs is zero only if y has one value over the whole map, however "
                "many components it has.",
                "No pair joins two components, so each may have its own constant.",
            ),
        ],
    ),
}
