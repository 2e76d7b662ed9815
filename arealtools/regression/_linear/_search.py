"""The one-dimensional search for rho over its admissible interval (chapter 13)."""

from collections.abc import Callable, Iterator

import numpy as np

from ..._peaks import highest_peak, warn_at_end
from ...weights._internal import rho_bounds
from ._jacobian import Jacobian, common_row_sum

_NEAR = 1e-3  # An estimate within this fraction of an end of its interval draws a warning.


class Search:
    """Maximizes functions of rho. With `sign=-1` it is I + rho W that must stay invertible."""

    def __init__(self, jacobian: Jacobian, sign: int = 1) -> None:
        self._jacobian, self._sign = jacobian, sign

    @property
    def interval(self) -> tuple[float, float]:
        """The admissible interval, with an infinite end cut off far away."""
        far = 100 * self._jacobian.safe
        bounds = self._sign * np.array(rho_bounds(self._jacobian.w))
        ends = np.nan_to_num(bounds, neginf=-far, posinf=far)
        return float(min(ends)), float(max(ends))

    def intervals(self) -> Iterator[tuple[float, float]]:
        """Where to search: perhaps a part of the admissible interval, and then all of it."""
        # A large map's extreme eigenvalues cost more than the whole fit. Row-standardized
        # weights admit all of (-1, 1), and the peak is nearly always in there.
        if not self._jacobian.small and common_row_sum(self._jacobian.w):
            yield -self._jacobian.safe, self._jacobian.safe
        yield self.interval

    def inner_peak(self, f: Callable[[float], float], points: int) -> float:
        """The highest peak inside the interval, or an end if there is none.

        This is for functions whose ends mislead. A moving average's likelihood rises without
        limit where its covariance turns singular, and the moments have a false root past an end.
        """
        for low, high in self.intervals():
            rho = peak(f, low, high, points, inside=True)
            if (1 - _NEAR) * low < rho < (1 - _NEAR) * high:
                break
        return rho

    def warn_at_bound(self, name: str, rho: float) -> None:
        """Warn if an estimate is at an end of the admissible interval, or past it."""
        if abs(rho) < (1 - _NEAR) * self._jacobian.safe:
            return
        low, high = self.interval
        if not (1 - _NEAR) * low < rho < (1 - _NEAR) * high:
            advice = "Look for a trend or covariate that the formula omits, or try another model."
            warn_at_end(name, rho, low, high, advice)


def peak(
    f: Callable[[float], float], low: float, high: float, points: int, *, inside: bool = False
) -> float:
    """Where f is highest in (low, high). A first look at `points` values finds rival peaks."""
    # The points crowd toward the ends, where likelihoods change fastest.
    grid = low + (high - low) * np.sin(np.linspace(0, np.pi / 2, points + 2)) ** 2
    grid[[0, -1]] = low * (1 - 1e-9), high * (1 - 1e-9)
    if points > 12 and not inside:  # A thorough look: a peak beside an end can be very narrow.
        grid = np.sort(np.r_[grid, np.outer([low, high], [1 - 1e-4, 1 - 1e-7]).ravel()])
    return highest_peak(f, grid, 1e-7 * min(-low, high) / max(points, 1), inside=inside)
