"""The conditional autoregressive model (chapter 7)."""

from dataclasses import KW_ONLY, dataclass

from scipy import sparse

from .._messages import check_positive
from ..weights._internal import (
    Weights,
    check_islands,
    check_rho,
    check_weights,
    divisors,
    uneven_pairs,
)
from ._gaussian import FieldOnWeights


@dataclass(frozen=True, eq=False)
class CAR(FieldOnWeights):
    """Y_i given the rest is normal with mean rho sum_j w_ij y_j and variance sigma2 / d_i.

    For symmetric weights d_i = 1 and the precision is (I - rho W) / sigma2. For weights
    row-standardized from a symmetric A, d_i is the row sum of A and the precision is
    (D - rho A) / sigma2; an island then needs `islands="keep"`, which gives it d_i = 1.

    >>> import arealtools as at
    >>> w = at.weights.contiguity(at.datasets.sat1999()).row_standardize()
    >>> print(round(CAR(w, rho=0.83).correlation().loc["Tennessee", "Missouri"], 3))
    0.216
    """

    w: Weights
    rho: float
    _: KW_ONLY
    sigma2: float = 1.0
    islands: str = "raise"

    def __post_init__(self) -> None:
        check_symmetry(self.w)
        if self.w.style == "row-standardized" or self.islands != "raise":
            check_islands(self.w, self.islands)
        check_positive("sigma2", self.sigma2)
        advice = "The limit at the upper end is the intrinsic CAR, at.fields.IntrinsicCAR."
        check_rho(self.w, self.rho, advice)

    def precision(self) -> sparse.csr_array:
        """Q = (D - rho A) / sigma2, equation (7.5)."""
        d, a = sparse.diags_array(divisors(self.w)), self.w.original.matrix
        return sparse.csr_array(d - self.rho * a) / self.sigma2


def check_symmetry(w: Weights) -> None:
    """Refuse weights whose CAR conditionals break (7.2), and so have no joint distribution."""
    check_weights(w)
    if not w.original.is_symmetric:
        raise ValueError(
            "A CAR needs the symmetry condition w_ij / tau_i^2 = w_ji / tau_j^2, but the two "
            f"directions differ in {uneven_pairs(w.original)}. Symmetrize the weights with "
            "at.weights.symmetrize(w) and only then call .row_standardize(), or use a SAR."
        )
