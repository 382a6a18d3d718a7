"""mypy checks this against the installed package. Under --strict, an ignore that is not needed is an error."""
from fractions import Fraction

import numpy as np

import sunzi

basis = sunzi.Basis.primes(100)
xs: list[int] = basis.reconstruct(basis.reduce([1, np.int64(2)]), signed=True)
x: int = basis.reconstruct([1, 2, 3])
q: Fraction = sunzi.rational_reconstruct(3, 101)
qs: list[Fraction] = sunzi.rational_reconstruct([3], 101)
det: int = sunzi.matrix_det(np.eye(2, dtype=int))
basis.reduce(1.5)  # type: ignore[arg-type]
text: str = sunzi.mul(2, 3)  # type: ignore[assignment]
