"""Rational reconstruction."""
from __future__ import annotations

from fractions import Fraction
from numbers import Rational
from typing import Any, NamedTuple, overload

from numpy.typing import NDArray

from . import _native
from ._types import Integer, Row


@Rational.register
class _LowestTerms(NamedTuple):
    """Fraction trusts a Rational. Given two ints it would take their gcd, in quadratic time."""

    numerator: int
    denominator: int


def as_fractions(pairs: tuple[int, int] | list[tuple[int, int]]) -> Fraction | list[Fraction]:
    """From one pair in lowest terms, or a list of them."""
    def fraction(pair: tuple[int, int]) -> Fraction:
        rational: Any = _LowestTerms(*pair)
        return Fraction(rational)

    return [fraction(pair) for pair in pairs] if isinstance(pairs, list) else fraction(pairs)


@overload
def rational_reconstruct(u: NDArray[Any], m: Integer, max_num: Integer | None = None,
                         max_den: Integer | None = None) -> Any: ...


@overload
def rational_reconstruct(u: Integer, m: Integer, max_num: Integer | None = None,
                         max_den: Integer | None = None) -> Fraction: ...


@overload
def rational_reconstruct(u: Row, m: Integer, max_num: Integer | None = None,
                         max_den: Integer | None = None) -> list[Fraction]: ...


def rational_reconstruct(u: Integer | Row, m: Integer, max_num: Integer | None = None,
                         max_den: Integer | None = None) -> Any:
    """The Fraction n/d with n = d u modulo m, |n| <= max_num, 0 < d <= max_den, and d coprime to m.

    The bounds need 2 max_num max_den < m, and one that is left out is isqrt((m - 1) // 2). A sequence gives a list,
    much faster than one at a time where the denominators have much in common. NoSolutionError names the first entry
    that has no such fraction.
    """
    return as_fractions(_native.rational_reconstruct(u, m, max_num, max_den))
