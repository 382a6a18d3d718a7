"""The failures that no built-in exception describes."""
from __future__ import annotations


class ConflictError(ValueError):
    """Moduli or congruences that do not go together.

    `positions` has the indices of those at fault, in order, or none if they are not known. `factor` is what their
    moduli share, or None.
    """

    def __init__(self, cause: str, positions: tuple[int, ...] = (), factor: int | None = None) -> None:
        super().__init__(cause)
        self.positions = positions
        self.factor = factor


class NotCoprimeError(ConflictError):
    """Two moduli of a basis share a factor."""


class NoSolutionError(ConflictError):
    """Two congruences contradict each other, or no value within the bounds has these residues."""


class OutOfPrimesError(RuntimeError):
    """The loop has used every prime of its size, or its box keeps skipping them."""
