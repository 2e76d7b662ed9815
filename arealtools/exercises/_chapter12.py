"""Answers for chapter 12, Space and time."""

from functools import partial

import numpy as np

from .. import datasets
from .._linalg import Array
from ..fields import space_time_weights
from ..weights import Weights, contiguity, eigenvalues, grid
from ._kinds import Choice, Exercise, Function, Number
from ._proof import Proof


def _us() -> Weights:
    return contiguity(datasets.sat1999()).row_standardize()


def _entries(which: int, direction: str = "past") -> int:
    return space_time_weights(_us(), 10, direction=direction)[which].matrix.nnz


def _largest_rho_t(lam: Array | list[float]) -> float:
    return float(np.min(1 - 0.2 * np.asarray(lam) + 0.6 * np.asarray(lam)))


def _dense_logdet(
    w: Array, count: int, rho_s: float, rho_t: float, rho_st: float, *, two_sided: bool = True
) -> float:
    lag = np.eye(count, k=-1) + two_sided * np.eye(count, k=1)
    b = np.kron(np.eye(count), rho_s * w) + np.kron(lag, rho_t * np.eye(len(w)) + rho_st * w)
    return np.linalg.slogdet(np.eye(len(b)) - b)[1]


EXERCISES: dict[str, Exercise] = {
    "12.1": Number(
        "The number of nonzero entries, as a whole number:",
        lambda: _entries(2),
        tolerance=0.5,
        why="That is under 1% of the 480 × 480 entries, which is why we store it as sparse.",
        mistakes=[
            (lambda: _entries(2) / 2, "Each pair of neighbors gives W two nonzero entries."),
            (lambda: _entries(0), "That is the spatial matrix. The first year has no past."),
            (lambda: _entries(1), "That is the temporal matrix, which links a state to itself."),
            (lambda: _entries(2, "two-sided"), "That is for two-sided time. Look back only."),
        ],
    ),
    "12.2": Number(
        "The upper limit, to three decimals:",
        lambda: _largest_rho_t(eigenvalues(_us())),
        tolerance=0.002,
        why="Here it is the roughest eigenvector, not the constant one, that stops fading first.",
        mistakes=[
            (
                lambda: _largest_rho_t([1]),
                "That keeps the constant eigenvector stable. Check the roughest too.",
            ),
            (lambda: _largest_rho_t([1, -1]), "The smallest eigenvalue on this map is not −1."),
            (lambda: 1 - 0.2 - 0.6, "Absolute values that add up to under 1 are more than enough."),
            (lambda: 1, "That is the limit for a lone time series. Space changes it."),
        ],
    ),
    "12.3": Choice(
        "What should be done first?",
        "c",
        [
            (
                "Report strong contagion between neighboring counties.",
                "Anything that moves every county at once also gives a large estimate.",
            ),
            (
                "Collect more weeks, to shrink the standard error.",
                "More data would only estimate the same confounded quantity more precisely.",
            ),
            (
                "Refit with intercepts for weeks and for counties.",
                "Common shocks and permanent differences then no longer pass for dependence.",
            ),
            (
                "Switch to two-sided time.",
                "That lets next week affect this one, and leaves the common shocks in the data.",
            ),
        ],
    ),
    "12.4": Function(
        _dense_logdet,
        lambda: [
            (grid(2, 3).row_standardize().matrix.toarray(), 4, 0.3, 0.2, 0.1),
            (grid(3, 3, "queen").row_standardize().matrix.toarray(), 5, -0.4, 0.1, -0.2),
        ],
        mistakes=[
            (
                partial(_dense_logdet, two_sided=False),
                "That is for past-only time, where every eigenvalue of L is 0.",
            ),
            (
                lambda w, count, rho_s, rho_t, _: _dense_logdet(w, count, rho_s, rho_t, 0),
                "You left out the product term.",
            ),
            (
                lambda *case: np.exp(_dense_logdet(*case)),
                "That is the determinant. Add up the logarithms instead.",
            ),
        ],
    ),
    "12.5": Choice(
        "Which estimate does not survive the loss of North Dakota?",
        "b",
        [
            (
                "That of ρ_s, which falls to about zero.",
                "It moves from 0.555 to 0.514. The dependence between neighbors survives.",
            ),
            (
                "That of ρ_t, which changes sign.",
                "It moves by nearly five standard errors. The zigzag was one state's.",
            ),
            (
                "That of ρ_st, which more than doubles.",
                "It hardly changes. Compare each change with its standard error.",
            ),
            (
                "None: each moves by less than two standard errors.",
                "That would be expected if the variances were equal, but North Dakota's is far "
                "the largest.",
            ),
        ],
    ),
    "12.6": Proof(
        "For one area and ρ ≠ 0, prove that no two-sided STAR has the distribution of "
        "the past-only one.",
        {
            "density": (
                "With past-only time, the log density is a constant minus half the sum of (yₜ − "
                "ρyₜ₋₁)².",
            ),
            "entries": (
                "That sum has no product yₜyₜ₊₂, so its precision is 0 two places from the "
                "diagonal, and it is −ρ one place from it.",
                "density",
            ),
            "square": (
                "A two-sided STAR with parameter r has a precision proportional to (I − rL)² = "
                "I − 2rL + r²L².",
            ),
            "two": (
                "The entry (t, t + 2) of that matrix is r², and the entry (t, t + 1) is −2r.",
                "square",
            ),
            "end": (
                "Equal precisions would need r = 0 for the one entry, and so ρ = 0 for the "
                "other: a contradiction.",
                "entries",
                "two",
            ),
        },
        false=[
            (
                "A two-sided STAR with parameter r has a precision proportional to I − rL, with "
                "one band on each side.",
                "That is a CAR's precision. By (9.3), a SAR's is a product of two such factors.",
            ),
            (
                "With past-only time, Yₜ is independent of Yₜ₊₂, so their covariance is 0.",
                "They are independent given Yₜ₊₁. It is the precision, not the covariance, that "
                "has the zero.",
            ),
        ],
    ),
    "12.7": Proof(
        "Prove that in a separable STAR each correlation is the SAR's times a factor "
        "that tends to ρ_tʰ.",
        {
            "inverse": (
                "By (12.5), the inverse of I − B is P ⊗ G, with P = (I − ρ_t L)⁻¹ and G = (I − "
                "ρ_s W)⁻¹.",
            ),
            "covariance": (
                "The covariance is C ⊗ Σ, where C = PPᵀ and Σ = σ²GGᵀ is the SAR's.",
                "inverse",
            ),
            "product": (
                "So each correlation is one computed from C, for the two times, multiplied by "
                "one from Σ, for the two areas.",
                "covariance",
            ),
            "entries": (
                "P has the powers of ρ_t on and below its diagonal, so entry (t, t + h) of PPᵀ "
                "is ρ_tʰ(1 − ρ_t²ᵗ)/(1 − ρ_t²).",
                "inverse",
            ),
            "end": (
                "As t grows that entry and the two variances share the limit factor 1/(1 − "
                "ρ_t²), so the factor for the times tends to ρ_tʰ.",
                "product",
                "entries",
            ),
        },
        false=[
            (
                "The inverse of a Kronecker product reverses its factors, so the inverse of I − "
                "B is G ⊗ P.",
                "An ordinary product reverses. A Kronecker product keeps its order.",
            ),
            (
                "The process starts from zero, so every time has the same variance, 1/(1 − ρ_t²).",
                "The factor is 1 at time 1, and only tends to that value.",
            ),
        ],
    ),
}
