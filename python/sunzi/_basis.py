"""Fixed moduli of one word each."""
from __future__ import annotations

from functools import cached_property
from typing import Any, overload

from numpy.typing import NDArray

from . import _native
from ._integers import encoded
from ._types import Integer, Residues, Row, Rows


class Basis:
    """Pairwise coprime moduli in [1, 2^64), with product M, and the tables to convert with them.

    Keep a basis for many calls, since it builds faster tables as they come to pay. Threads may share one, and it can
    be pickled. Moduli that share a factor raise NotCoprimeError.
    """

    def __init__(self, moduli: Row, *, threads: Integer = 1, memory_budget: Integer | None = None) -> None:
        self._take(_native.Basis.of_moduli, moduli, threads, memory_budget)

    def _take(self, create: Any, *arguments: object) -> Basis:
        self._basis: _native.Basis = create(*arguments)
        self._options = arguments[-2:]
        return self

    @classmethod
    def primes(cls, capacity_bits: Integer, modulus_bits: Integer = 50, *, threads: Integer = 1,
               memory_budget: Integer | None = None) -> Basis:
        """The primes below 2^modulus_bits, from the largest down, until M >= 2^capacity_bits.

        A signed value of b bits needs a capacity of b + 1.
        """
        return cls.__new__(cls)._take(_native.Basis.primes, capacity_bits, modulus_bits, threads, memory_budget)

    @classmethod
    def gentle(cls, capacity_bits: Integer, modulus_bits: Integer = 50, *, all_prime: bool = False,
               threads: Integer = 1, memory_budget: Integer | None = None) -> Basis:
        """Gentle moduli below 2^modulus_bits, until M >= 2^capacity_bits. Unless `all_prime`, some are composite."""
        create = _native.Basis.gentle_primes if all_prime else _native.Basis.gentle
        return cls.__new__(cls)._take(create, capacity_bits, modulus_bits, threads, memory_budget)

    @classmethod
    def from_table(cls, text: str | bytes, *, threads: Integer = 1, memory_budget: Integer | None = None) -> Basis:
        """The moduli in the text of a table that `sunzi gentle` has printed."""
        return cls.__new__(cls)._take(_native.Basis.of_table, encoded(text), threads, memory_budget)

    @cached_property
    def moduli(self) -> tuple[int, ...]:
        """The moduli, in their order."""
        return tuple(self._basis.moduli())

    @cached_property
    def product(self) -> int:
        """M."""
        return self._basis.product()

    def reduce(self, xs: Integer | Row) -> Residues:
        """The residues of integers of any sign and size, each in [0, m).

        For a sequence of n the shape is (moduli, n), and for one integer it is (moduli,).
        """
        return self._basis.reduce(xs)

    @overload
    def reconstruct(self, residues: NDArray[Any], *, signed: bool = False) -> Any: ...
    @overload
    def reconstruct(self, residues: Row, *, signed: bool = False) -> int: ...
    @overload
    def reconstruct(self, residues: Rows, *, signed: bool = False) -> list[int]: ...

    def reconstruct(self, residues: Row | Rows, *, signed: bool = False) -> Any:
        """The integers with these residues, in [0, M), or in (-M/2, M/2] if `signed`.

        The shape (moduli, n) gives a list of n, and (moduli,) gives one int. Residues have any sign and size.
        """
        return self._basis.reconstruct(residues, signed)

    def __len__(self) -> int:
        return len(self.moduli)

    def __repr__(self) -> str:
        return f"<sunzi.Basis of {len(self)} moduli, {self.product.bit_length()} bits>"

    def __getstate__(self) -> tuple[object, ...]:
        return (self.moduli, *self._options)

    def __setstate__(self, state: tuple[object, ...]) -> None:
        self._take(_native.Basis.of_moduli, *state)


class Extension:
    """Base extension: from residues on a basis to residues on other moduli, without forming the integers.

    It takes x to floor(x * numerator / denominator + 1/2), exactly. The moduli are any in [1, 2^64), coprime or not,
    or those of another basis.
    """

    def __init__(self, basis: Basis, moduli: Row | Basis, numerator: Integer = 1, denominator: Integer = 1) -> None:
        if not isinstance(basis, Basis):
            raise TypeError(f"basis must be a Basis, not {type(basis).__name__}")
        targets = moduli.moduli if isinstance(moduli, Basis) else moduli
        self._extension = _native.Extension(basis._basis, targets, numerator, denominator)

    def extend(self, residues: Row | Rows, *, signed: bool = False) -> Residues:
        """The residues on the other moduli, of what `Basis.reconstruct` would give. Shapes are as for a basis."""
        return self._extension.extend(residues, signed)
