"""Answers for chapter 5, Scale, direction and smoothing."""

import numpy as np

from ..explore import directional_association, join_counts, smooth
from ..weights import grid
from ._kinds import Choice, Exercise, Number
from ._proof import Proof

_ORCHARD = np.array([[1, 1, 1, 1, 0], [0, 0, 0, 1, 1], [1, 1, 0, 0, 0], [0, 0, 0, 0, 0]])


def _mixed(rule: str = "rook") -> float:
    return join_counts(np.arange(20) < 8, grid(4, 5, rule)).loc["0-1", "expected"]


def _shrunk(noise: float, risk_variance: float) -> float:
    alpha = noise / (noise + risk_variance)
    return (1 - alpha) * 8 + alpha * 2


def _log_odds(direction: str = "E") -> float:
    table = directional_association(_ORCHARD, 1, measure="log_odds")
    return table.loc[(direction, 1), "statistic"]


def _smoothed(alpha: float) -> float:
    return smooth([3, 12, 5, 1], grid(1, 4), alpha).iloc[1]


EXERCISES: dict[str, Exercise] = {
    "5.1": Number(
        "Expected mixed joins, to two decimals:",
        _mixed,
        tolerance=0.05,
        why="Many fewer would suggest that the disease is clustered.",
        mistakes=[
            (lambda: _mixed() / 2, "A mixed join can have its diseased tree at either end."),
            (lambda: 2 * _mixed(), "You counted each join in both directions. J is half of S0."),
            (lambda: _mixed("queen"), "That counts the diagonals. Rook neighbors share a side."),
            (
                lambda: _mixed() * 19 / 20,
                "That treats the trees as independent. Once one end is dealt, 19 trees remain.",
            ),
        ],
    ),
    "5.3": Choice(
        "What is left in the correlogram of the adjusted scores?",
        "a",
        [
            (
                "A resemblance at order 1, and no trough.",
                "The long reach and the trough belonged to participation.",
            ),
            (
                "The trough, but no resemblance at order 1.",
                "Compute the correlogram of participation itself: it has the trough.",
            ),
            (
                "Both features, at about half their strength.",
                "That describes the first point only. Look at orders 2 to 6.",
            ),
            (
                "Nothing: every order is close to zero.",
                "Look at order 1. Chapter 4 found that neighbors are still alike.",
            ),
        ],
    ),
    "5.4": Number(
        "Empirical Bayes rate per 1,000, to one decimal:",
        lambda: _shrunk(0.002 / 500, 0.001**2),
        tolerance=0.04,
        why="In so small a county, four fifths of the raw rate's variance is noise.",
        mistakes=[
            (
                lambda: _shrunk(0.001**2, 0.002 / 500),
                "Your weights are swapped: α, the share that is noise, goes on the region's rate.",
            ),
            (
                lambda: _shrunk(0.002 / 500, 0.001),
                "That is all but the raw rate. Check the units: per person, μ is 0.002 and the "
                "variance of the true rates is 0.001 squared.",
            ),
            (
                lambda: _shrunk(0.008 / 500, 0.001**2),
                "The noise variance uses the region's rate μ, not the county's raw rate.",
            ),
        ],
    ),
    "5.6": Proof(
        "Find the mean squared error of the smoothed value, and the α that minimizes it.",
        {
            "bias": ("The estimate has mean μᵢ + αδᵢ, so its bias is αδᵢ.",),
            "parts": (
                "Yᵢ and the neighbors' average are independent, with variances σ² and σ²/dᵢ.",
            ),
            "variance": ("The estimate has variance (1 − α)²σ² + α²σ²/dᵢ.", "parts"),
            "error": (
                "The mean squared error is (1 − α)²σ² + α²(σ²/dᵢ + δᵢ²).",
                "bias",
                "variance",
            ),
            "least": ("The error is least where (1 − α)σ² = α(σ²/dᵢ + δᵢ²).", "error"),
            "best": ("The best α is 1/(1 + 1/dᵢ + δᵢ²/σ²), which is below 1.", "least"),
        },
        [
            (
                "The estimate has variance (1 − α)σ² + ασ²/dᵢ.",
                "Multiplying a variable by a weight multiplies its variance by the weight squared.",
            ),
            (
                "The two weights sum to 1, so the estimate has no bias.",
                "That needs the neighbors' true means to average μᵢ, which is the case δᵢ = 0.",
            ),
        ],
        why="The steeper the ground, the less an area should borrow.",
    ),
    "5.7": Number(
        "Log odds ratio for one step east, to two decimals:",
        _log_odds,
        tolerance=0.02,
        why="The disease runs along the rows. Now see whether it also runs across them.",
        mistakes=[
            (lambda: np.exp(_log_odds()), "That is the odds ratio. Take its logarithm."),
            (lambda: _log_odds() / np.log(10), "Use the natural logarithm, not base 10."),
            (lambda: -_log_odds(), "The pairs that match go on top of the ratio."),
            (lambda: _log_odds("N"), "That is one step north. East runs along a row."),
        ],
    ),
    "5.8": Number(
        "The smoothed value of the second area, to one decimal:",
        lambda: _smoothed(0.25),
        tolerance=0.04,
        why="It has moved a quarter of the way to its neighbors' average.",
        mistakes=[
            (lambda: _smoothed(0.75), "Your weights are swapped: α goes on the neighbors."),
            (lambda: 0.75 * 12 + 0.25 * 8, "You added the neighbors' values. Average them."),
            (lambda: 0.75 * 12 + 0.25 * 20 / 3, "An area is not one of its own neighbors."),
        ],
    ),
}
