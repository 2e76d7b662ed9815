"""The nested Laplace approximation of Rue, Martino and Chopin (2009) for a disease map; chapter 17.

The hyperparameters enter as scores, which are N(0, 1) under their priors. On that scale the
posterior has light tails even if sigma may be 0, or phi 0 or 1, so a small grid covers it.
"""

from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np
from scipy import optimize, special

from ..._linalg import Array
from ..._messages import tally, warn
from ...fields._intrinsic import IntrinsicCAR
from ._disease_sampler import Prior
from ._latent import Latent, Normal
from ._poisson import Counts

# The grid's spacing in posterior sds, the fall in log density at which it ends, its most steps.
_SPACING, _DEPTH, _REACH = 1.25, 6, 20
_MOST_SHIFT = 0.3  # In sds. docs/calibration.md has the errors on each side of it.


@dataclass(frozen=True)
class _Point:
    """A point of the grid. `mode` and `shift`, the mean less the mode, hold eta above beta."""

    score: Array
    height: float
    mode: Array
    shift: Array
    variance: Array


class Nested:
    """The posterior as a mixture, over a grid of sigma and phi, of nearly normal distributions."""

    def __init__(self, counts: Counts, effect: str, field: IntrinsicCAR | None, prior: Prior):
        self.counts, self.effect, self.prior, self.n = counts, effect, prior, len(counts.y)
        self.latent, self.free = Latent(counts.z, field), {"none": 0, "bym2": 2}.get(effect, 1)
        self.start: Array = counts.z @ counts.regression()[:, None]
        self.center, self.axes = self._peak()
        self.grid = self._explore()
        self.weights = special.softmax([point.height for point in self.grid.values()])
        self._warn_if_skewed()

    def sample(self, size: int, rng: np.random.Generator) -> tuple[Array, Array, Array, Array]:
        """Draws of eta, beta, sigma and phi. To reduce noise they come in mirrored pairs."""
        pairs, values, normal = (size + 1) // 2, [], None
        which = np.searchsorted(self.weights.cumsum(), (np.arange(pairs) + rng.random()) / pairs)
        for point, count in zip(self.grid.values(), np.bincount(which), strict=False):
            if count:
                normal = self._normal(point.score, point.mode[: self.n], normal)
                d = normal.sample(count, rng)
                # This bend gives the draws the mean (17.7), and the skewness of the same order.
                middle = point.mode + 2 / 3 * point.shift
                middle = middle - normal.times(normal.mu * d[: self.n] ** 2) / 6
                values.append(np.stack([middle + d, middle - d], axis=2).reshape(len(d), -1))
        # Spread sigma and phi over their cells, and take back the variance that this adds.
        cells, order = np.array(list(self.grid)), rng.permutation(size)
        mean = self.weights @ cells
        variance = self.weights @ (cells - mean) ** 2
        spread = cells[which[order // 2]] - mean + rng.uniform(-0.5, 0.5, (size, self.free))
        scores = self.center + (mean + spread * np.sqrt(variance / (variance + 1 / 12))) @ self.axes
        eta, beta = np.split(np.hstack(values)[:, order], [self.n])
        return eta, beta, *self._parameters(scores.T)

    def _parameters(self, score: Array) -> tuple[Array, Array]:
        """Sigma and phi: the quantiles of their priors that the scores stand for."""
        sigma, phi = np.zeros(()), np.array(float(self.effect == "icar"))
        if self.free:
            sigma = -self.prior.scale * special.ndtri_exp(special.log_ndtr(-score[0]) - np.log(2))
        if self.free == 2:
            phi = special.betaincinv(self.prior.a, self.prior.b, special.ndtr(score[1]))
        return sigma, phi

    def _normal(self, score: Array, eta: Array, spent: Normal | None) -> Normal:
        factor = spent.factor if spent else None
        return Normal(self.latent, *self._parameters(score), self._means(eta), factor)

    def _means(self, eta: Array) -> Array:
        return self.counts.expected[:, None] * np.exp(eta)

    def _fit(self, score: Array, eta: Array, tolerance: float) -> tuple[float, Array, Normal]:
        """Newton's method (17.5) for the mode, and there the log of Laplace's (17.6)."""
        y, normal = self.counts.y[:, None], None
        for _ in range(200):
            normal = self._normal(score, eta, normal)
            mode = normal.times(normal.mu * eta + y - normal.mu)
            step = mode[: self.n] - eta
            eta = eta + step / max(1, step.max())
            if abs(step).max() < tolerance:
                pull = y - normal.mu * (1 + step)  # At the mode, the prior's precision times eta.
                joint = (y * eta - self._means(eta) - eta * pull / 2).sum() - score @ score / 2
                return joint - normal.logdet() / 2, mode, normal
        raise ValueError(
            "The most probable risks were not found in 200 steps, which happens when the counts "
            'are extreme. Check them, or use method="mcmc".'
        )

    def _peak(self) -> tuple[Array, Array]:
        """The most probable scores, and in rows the grid's steps along the posterior's axes."""

        if not self.free:
            return np.zeros(0), np.eye(0)

        @cache
        def depth(*score: float) -> float:
            height, mode, _ = self._fit(np.array(score), self.start, 1e-6)
            self.start = mode[: self.n]
            return -height

        first, unit = np.zeros(self.free), np.eye(self.free)
        first[0] = special.ndtri(special.erf(min(0.3 / self.prior.scale, 0.5)))  # sigma near 0.4
        options = {"initial_simplex": [first, *(first + 0.3 * unit)], "xatol": 0.1, "fatol": 0.05}
        x = optimize.minimize(lambda x: depth(*x), first, method="Nelder-Mead", options=options).x

        def bend(h: Array) -> float:
            return depth(*x + 0.03 * h) + depth(*x - 0.03 * h) - 2 * depth(*x)

        hessian = [[(bend(a + b) - bend(a - b)) / 0.06**2 for a in unit] for b in unit]
        values, vectors = np.linalg.eigh(hessian)
        return x, _SPACING * (vectors / np.sqrt(np.maximum(values, 1))).T

    def _explore(self) -> dict[tuple[int, ...], _Point]:
        """Grow the grid from its center. A new point starts from the mode of a neighbor."""
        square = product(range(-2, 3), repeat=self.free)
        grid, waiting = {}, {cell: self.start for cell in square if np.dot(cell, cell) <= 5}
        steps = np.vstack([np.eye(self.free, dtype=int), -np.eye(self.free, dtype=int)])
        while cells := list(waiting)[: 1 + 100_000 // self.n]:  # As many as memory allows.
            scores = self.center + np.array(cells) @ self.axes
            fits = [self._fit(x, waiting.pop(c), 1e-4) for c, x in zip(cells, scores, strict=True)]
            variances = self.latent.variances([normal for *_, normal in fits])
            for k, (height, mode, normal) in enumerate(fits):
                mu, v = normal.mu, variances[k]
                shift = -normal.times(mu * v) / 2
                # The next term of Laplace's expansion, less the cubes of the covariances of
                # different areas. Without it, many small counts would bias sigma.
                terms = mu * v * (mu * v**2 / 12 - v / 8 - shift[: self.n] / 4)
                height += terms.clip(-0.25, 0.25).sum()  # Large ones would run away with it.
                grid[cells[k]] = _Point(scores[k], height, mode, shift, v)
            floor = max(point.height for point in grid.values()) - _DEPTH
            for cell in (cell for cell in cells if grid[cell].height > floor):
                for near in map(tuple, cell + steps):
                    if near not in grid and max(map(abs, near)) <= _REACH:
                        waiting.setdefault(near, grid[cell].mode[: self.n])
        return grid

    def _warn_if_skewed(self) -> None:
        # Where the model fixes a risk, its shift and its variance are both 0.
        sizes = [abs(p.shift[: self.n]) / (p.variance + 1e-12) ** 0.5 for p in self.grid.values()]
        shifts = np.hstack(sizes) @ self.weights
        if len(skewed := self.counts.ids[shifts > _MOST_SHIFT]):
            warn(
                f"The counts are too sparse for the Laplace approximation in {tally(skewed)}. Its "
                f"correction for skewness reaches {shifts.max():.2f} sd (at most {_MOST_SHIFT} is "
                'wanted), so the risks and their intervals may be off. Use method="mcmc".'
            )
