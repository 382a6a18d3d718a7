"""Congruences with any moduli, products, decimal text and matrices."""
from __future__ import annotations

from . import _native
from ._types import Integer, Progress, Row, Rows


def solve(residues: Row, moduli: Row, *, signed: bool = False, threads: Integer = 1) -> tuple[int, int]:
    """(x, L), where x = residues[i] modulo moduli[i] for each i, and L is the least common multiple of the moduli.

    The moduli are positive, of any size, and coprime or not. x is in [0, L), or in (-L/2, L/2] if `signed`.
    NoSolutionError names two congruences that contradict each other.
    """
    return _native.solve(residues, moduli, signed, threads)


def remainders(x: Integer, moduli: Row, *, threads: Integer = 1) -> list[int]:
    """[x % m for m in moduli], for positive moduli of any size."""
    return _native.remainders(x, moduli, threads)


def mul(a: Integer, b: Integer, *, threads: Integer = 1) -> int:
    """a * b."""
    return _native.mul(a, b, threads)


def product(xs: Row, *, threads: Integer = 1) -> int:
    """The product of all, or 1 if there are none."""
    return _native.product(xs, threads)


def to_decimal(x: Integer, *, threads: Integer = 1) -> str:
    """str(x), with no limit on the digits."""
    return _native.to_decimal(x, threads)


def encoded(text: str | bytes) -> bytes:
    """The library reads bytes, and names the first that it cannot take."""
    if not isinstance(text, (str, bytes)):
        raise TypeError(f"text must be str or bytes, not {type(text).__name__}")
    return text.encode(errors="backslashreplace") if isinstance(text, str) else text


def from_decimal(text: str | bytes, *, threads: Integer = 1) -> int:
    """The int of an optional sign and any number of ASCII digits. Anything else, a blank included, is a ValueError."""
    return _native.from_decimal(encoded(text), threads)


def matrix_mul(a: Rows, b: Rows, *, threads: Integer = 1, memory_budget: Integer | None = None) -> list[list[int]]:
    """The product of two matrices of integers, as a list of rows."""
    return _native.matrix_mul(a, b, threads, memory_budget)


def matrix_det(a: Rows, *, failure_probability: float | None = None, progress: Progress | None = None,
               threads: Integer = 1, memory_budget: Integer | None = None) -> int:
    """The determinant of a square matrix of integers. Ctrl-C stops it.

    It is proved, unless a `failure_probability` lets it stop once random primes agree. progress(done, total) hears of
    the work, and what it raises ends the call.
    """
    return _native.matrix_det(a, failure_probability, progress, threads, memory_budget)
