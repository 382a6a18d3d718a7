"""The types of arguments and results."""
from collections.abc import Callable, Iterable
from typing import SupportsIndex

import numpy as np
from numpy.typing import NDArray

Integer = SupportsIndex
Row = Iterable[SupportsIndex]
Rows = Iterable[Iterable[SupportsIndex]]
Residues = NDArray[np.uint64]
Progress = Callable[[int, int], object]
