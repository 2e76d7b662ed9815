"""The Leroux model: between independence and the intrinsic CAR (chapter 11)."""

from dataclasses import KW_ONLY, dataclass

from scipy import sparse

from .._messages import check_number, check_positive
from ..weights._internal import Weights, check_islands, check_nonnegative
from ._car import check_symmetry
from ._gaussian import FieldOnWeights


@dataclass(frozen=True, eq=False)
class Leroux(FieldOnWeights):
    """The field with precision (rho (D - A) + (1 - rho) I) / sigma2, for 0 <= rho < 1.

    A holds the symmetric weights as they were before any row standardization, and D their row
    sums. An island needs `islands="keep"`, and then has variance sigma2 / (1 - rho).

    >>> import arealtools as at
    >>> Leroux(at.weights.grid(1, 2), rho=0.5).precision().toarray().tolist()
    [[1.0, -0.5], [-0.5, 1.0]]
    """

    w: Weights
    rho: float
    _: KW_ONLY
    sigma2: float = 1.0
    islands: str = "raise"

    def __post_init__(self) -> None:
        check_symmetry(self.w)
        check_islands(self.w, self.islands)
        check_positive("sigma2", self.sigma2)
        check_nonnegative(self.w, "The Leroux model")
        wanted = "a value in [0, 1); the limit at 1 is the intrinsic CAR, at.fields.IntrinsicCAR"
        check_number("rho", self.rho, lambda x: 0 <= x < 1, wanted)

    def precision(self) -> sparse.csr_array:
        """Q = (rho (D - A) + (1 - rho) I) / sigma2, equation (11.6)."""
        a = self.w.original.matrix
        d, identity = sparse.diags_array(a.sum(axis=1)), sparse.eye_array(self.w.n)
        return sparse.csr_array(self.rho * (d - a) + (1 - self.rho) * identity) / self.sigma2
