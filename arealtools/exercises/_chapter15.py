"""Answers for chapter 15, Spatial econometrics."""

import numpy as np

from .._linalg import Array
from ..datasets import ten_areas
from ..weights import contiguity, grid
from ._kinds import Choice, Exercise, Function, Number
from ._proof import Proof


def _impact_matrix(w: Array, rho: float, beta: float, theta: float) -> Array:
    identity = np.eye(len(w))
    return np.linalg.solve(identity - rho * w, beta * identity + theta * w)


def _impacts(w: Array, rho: float, beta: float, theta: float) -> tuple[float, float]:
    matrix = _impact_matrix(w, rho, beta, theta)
    return np.trace(matrix) / len(w), (matrix.sum() - np.trace(matrix)) / len(w)


def _assuming_averages(w: Array, rho: float, beta: float, theta: float) -> tuple[float, float]:
    direct = _impacts(w, rho, beta, theta)[0]
    return direct, (beta + theta) / (1 - rho) - direct


def _with_total(w: Array, rho: float, beta: float, theta: float) -> tuple[float, float]:
    direct, indirect = _impacts(w, rho, beta, theta)
    return direct, direct + indirect


def _cases() -> list[tuple[Array, float, float, float]]:
    return [
        (grid(2, 3).row_standardize().matrix.toarray(), 0.5, 2.0, 1.0),
        (grid(1, 4).matrix.toarray(), 0.3, -1.0, 0.5),
    ]


def _hub() -> Array:
    """Three areas in a row. The middle one is number 1."""
    return _impact_matrix(grid(1, 3).row_standardize().matrix.toarray(), 0.5, 3, 0)


def _own_shock(rounds: int) -> float:
    """What a unit shock to area 6 has added to its own outcome after some rounds."""
    w = contiguity(ten_areas()).row_standardize()
    step, i = 0.5 * w.matrix.toarray(), w.ids.get_loc(6)
    return sum(np.linalg.matrix_power(step, k)[i, i] for k in range(rounds + 1))


EXERCISES: dict[str, Exercise] = {
    "15.1": Number(
        "The change in the sum of the three means, to two decimals:",
        lambda: _hub()[:, 1].sum(),
        tolerance=0.01,
        why="Each end gives all its weight to the middle, whose effect is thus above average.",
        mistakes=[
            (
                lambda: _hub()[1].sum(),
                "That is a row sum, the effect on one area of a change everywhere. Sum a column.",
            ),
            (lambda: _hub()[1, 1], "That is the middle area alone. Add the two ends."),
            (lambda: 3, "That is β, the first round only. The neighbors respond too."),
        ],
    ),
    "15.2": Choice(
        "Which reading is sound?",
        "c",
        [
            (
                "Both plain tests reject, so both a lag and SAR errors are present.",
                "Each plain test responds to either kind of dependence. Look at the robust pair.",
            ),
            (
                "The lag model is indicated, so the outcome spreads between areas.",
                "The lag test's evidence vanishes once errors are allowed for.",
            ),
            (
                "The error model is the better start, if nothing else is amiss.",
                "Only the error test survives its robust form, and other faults can trigger it.",
            ),
        ],
    ),
    "15.3": Function(
        _impacts,
        _cases,
        mistakes=[
            (_with_total, "Your second number is the total. Subtract the direct impact."),
            (
                _assuming_averages,
                "(β + θ)/(1 − ρ) is the total only if every row of W sums to 1. Sum the matrix.",
            ),
            (lambda w, rho, beta, theta: _impacts(w, rho, beta, 0), "You left out θW."),
        ],
    ),
    "15.4": Number(
        "The rise in area 6's own outcome after all the rounds, to three decimals:",
        lambda: _own_shock(200),
        tolerance=0.002,
        why="All but the first unit is feedback.",
        mistakes=[
            (
                lambda: _own_shock(0),
                "That is round 0 alone. The shock comes back through the neighbors.",
            ),
            (
                lambda: _own_shock(3),
                "That stops after round 3. Solve the system to add every round.",
            ),
            (lambda: 1 / (1 - 0.5), "That would be the rise if every area had the shock."),
        ],
    ),
    "15.5": Number(
        "The value on which the estimates center, to two decimals:",
        lambda: 1 + 1 / (1 + 2**2),
        tolerance=0.02,
        why="The fitted model is exactly right for y given x, and its slope is not the effect.",
        mistakes=[
            (lambda: 1, "That is the true effect. Part of h is predictable from x."),
            (lambda: 1.5, "That is the chapter's case. Here x has more variation of its own."),
            (lambda: 1 + 1 / 3, "Doubling s multiplies its variance by four."),
        ],
    ),
    "15.6": Choice(
        "What do the six fits show about the spillover of income?",
        "a",
        [
            (
                "It depends on the weights, and the best fit has none.",
                "Another reasonable W fits better, and under it the evidence for spillover is "
                "gone.",
            ),
            (
                "It is clearly negative in the lag and Durbin models under both weights.",
                "Look at the Durbin model's interval with the four nearest neighbors.",
            ),
            (
                "It is absent, since the error model has the lowest AIC of all six.",
                "That model assumes no spillover, and its rivals are not far behind. The data "
                "do not settle it.",
            ),
            (
                "It is causal under contiguity, where its interval excludes zero.",
                "An interval takes the model and W for granted, and a smooth confounder would "
                "give the same.",
            ),
        ],
    ),
    "15.7": Proof(
        "With groups of equal size, prove that the Durbin model's mean cannot identify ρ, β and θ.",
        {
            "square": (
                "Within a group (m − 1)W = J − I, where J is all ones and J² = mJ, so (m − 1)W² "
                "= I + (m − 2)W.",
            ),
            "powers": (
                "By induction, every power of W is a combination of I and W.",
                "square",
            ),
            "series": (
                "By (15.4), the impact matrix P is a sum of multiples of the powers of W, and "
                "the mean is Px.",
            ),
            "two": (
                "The mean is therefore ax + bWx, for two numbers a and b that depend on the "
                "parameters.",
                "powers",
                "series",
            ),
            "end": (
                "Two numbers cannot determine three parameters: for any ρ, some β and θ give "
                "the same mean.",
                "two",
            ),
        },
        false=[
            (
                "Averaging twice within a group is the same as averaging once, so W² = W.",
                "That needs each area to count in its own average. Here the diagonal of W is "
                "zero, and that of W² is not.",
            ),
            (
                "Within a group Wx is the same for every member, so it repeats the group's "
                "intercept.",
                "Each member's average leaves that member out, so it differs between them.",
            ),
        ],
    ),
}
