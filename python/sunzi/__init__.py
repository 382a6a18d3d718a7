"""Chinese remaindering at vector speed: big integers to residues and back, exactly.

    >>> import sunzi
    >>> basis = sunzi.Basis.primes(4096)
    >>> basis.reconstruct(basis.reduce([3**2000, -7]), signed=True) == [3**2000, -7]
    True
    >>> sunzi.solve([2, 3], [3, 5])
    (8, 15)

An integer is an int, or anything with __index__. A sequence of them may also be an iterator, or an array of any integer
type. Results are ints, and residues are NumPy arrays of uint64. `threads` is the most that a call may use, where 0
means one for each core, and `memory_budget` is the most bytes of tables, 1 GiB by default. Long calls release the GIL.
"""
from . import _native
from ._basis import Basis, Extension
from ._errors import ConflictError, NoSolutionError, NotCoprimeError, OutOfPrimesError
from ._fractions import rational_reconstruct
from ._integers import from_decimal, matrix_det, matrix_mul, mul, product, remainders, solve, to_decimal
from ._loop import Graded, loop

__all__ = ["Basis", "ConflictError", "Extension", "Graded", "NoSolutionError", "NotCoprimeError", "OutOfPrimesError",
           "from_decimal", "loop", "matrix_det", "matrix_mul", "mul", "product", "rational_reconstruct", "remainders",
           "solve", "tier", "to_decimal"]
__version__ = _native.version()


def tier() -> str:
    """The kernels in use, such as "avx2". The environment variable SUNZI_ISA caps them."""
    return _native.tier()


# Tracebacks and pickles name these by their public place.
for _name in __all__:
    globals()[_name].__module__ = __name__
