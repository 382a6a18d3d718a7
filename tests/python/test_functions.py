"""Congruences, fractions, products, text and matrices, against Python's own arithmetic."""
import doctest
import math
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import sunzi

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.parametrize("count, bits", [(0, 1), (1, 70), (2, 5), (5, 64), (40, 300), (300, 20)])
def test_solve_and_remainders(draw, count, bits):
    for _ in range(5):
        moduli, x = [abs(m) + 1 for m in draw.integers(count, bits)], draw.integer(count * bits + 10)
        lcm, residues = math.lcm(*moduli), [x + m * draw.integer(70) for m in moduli]
        assert sunzi.remainders(x, moduli) == [x % m for m in moduli]
        assert sunzi.solve(residues, moduli) == (x % lcm, lcm)
        assert sunzi.solve(residues, moduli, signed=True) == (x % lcm - lcm * (2 * (x % lcm) > lcm), lcm)


def test_a_contradiction_is_named():
    with pytest.raises(sunzi.NoSolutionError) as caught:
        sunzi.solve([1, 0, 2], [2**100, 3, 5 * 2**70])
    assert (caught.value.positions, caught.value.factor) == ((0, 2), 2**70)


@pytest.mark.parametrize("bits", [1, 30, 200, 20000])
def test_rational_reconstruction(draw, bits):
    m = 3**(2 * bits + 2)
    qs = [Fraction(draw.integer(bits), 3 * abs(draw.integer(bits - 1)) + 1) for _ in range(4)]
    us = [q.numerator * pow(q.denominator, -1, m) for q in qs]
    found = sunzi.rational_reconstruct(us, m)
    assert found == qs and {type(q) for q in found} == {Fraction} and hash(found[0]) == hash(qs[0])
    assert sunzi.rational_reconstruct(us[0], m) == qs[0]


def test_bounds_of_a_fraction():
    assert sunzi.rational_reconstruct(40, 101, max_num=50, max_den=1) == 40
    assert sunzi.rational_reconstruct(40, 101) == Fraction(-2, 5)
    with pytest.raises(sunzi.NoSolutionError) as caught:
        sunzi.rational_reconstruct([1, 40], 101, 2, 2)
    assert (caught.value.positions, caught.value.factor) == ((1,), None)


@pytest.mark.parametrize("bits", [0, 1, 64, 1000, 100000])
def test_products_and_text(draw, bits):
    for _ in range(4):
        a, b, c = draw.integer(bits), draw.integer(bits // 2), draw.integer(bits)
        assert sunzi.mul(a, b) == a * b and sunzi.mul(a, a, threads=0) == a * a
        assert sunzi.product([a, b, c]) == a * b * c
        text = str(Decimal(a))  # which has no limit on digits
        assert sunzi.to_decimal(a) == text and sunzi.from_decimal(text) == a == sunzi.from_decimal(text.encode())


def test_the_empty_product():
    assert sunzi.product([]) == 1


@pytest.mark.parametrize("m, k, n, bits", [(1, 1, 1, 9), (2, 3, 4, 64), (20, 30, 10, 500), (3, 2, 0, 9), (0, 2, 3, 9)])
def test_matrix_product(draw, m, k, n, bits):
    a, b = [draw.integers(k, bits) for _ in range(m)], [draw.integers(n, bits) for _ in range(k)]
    assert sunzi.matrix_mul(a, b) == [[sum(x * y for x, y in zip(row, column)) for column in zip(*b)] for row in a]


def test_a_product_over_nothing():
    assert sunzi.matrix_mul(np.ones((2, 0), int), np.ones((0, 3), int)) == [[0] * 3] * 2


@pytest.mark.parametrize("n, bits", [(0, 1), (1, 100), (2, 64), (7, 300), (40, 20)])
def test_determinant(draw, n, bits):
    lower = [[draw.integer(bits) if j < i else int(i == j) for j in range(n)] for i in range(n)]
    upper = [[draw.integer(bits) or 1 if j >= i else 0 for j in range(n)] for i in range(n)]
    a = [[sum(x * y for x, y in zip(row, column)) for column in zip(*upper)] for row in lower]
    expected = math.prod(upper[i][i] for i in range(n))
    assert sunzi.matrix_det(a) == expected == sunzi.matrix_det(a, failure_probability=1e-20, threads=2)


@pytest.mark.parametrize("call, kind, cause", [
    (lambda: sunzi.solve([1], [2, 3]), ValueError, "1 residues for 2 moduli"),
    (lambda: sunzi.solve([1, 1], [2, -3]), ValueError, "modulus 1"),
    (lambda: sunzi.remainders(1.5, [2]), TypeError, "x must be an integer, not float"),
    (lambda: sunzi.rational_reconstruct(1, 10, 5, 5), ValueError, "max_num"),
    (lambda: sunzi.mul(1, 2.0), TypeError, "b must be an integer"),
    (lambda: sunzi.mul(1, 2, threads=-1), ValueError, "threads is negative"),
    (lambda: sunzi.from_decimal("12\N{ARABIC-INDIC DIGIT ONE}"), ValueError, "2"),
    (lambda: sunzi.from_decimal("1\0002"), ValueError, "1"),
    (lambda: sunzi.from_decimal(""), ValueError, "digit"),
    (lambda: sunzi.from_decimal(12), TypeError, "text must be str or bytes, not int"),
    (lambda: sunzi.matrix_mul([[1, 2]], [[1, 2]]), ValueError, "1 x 2 cannot be multiplied by one of 1 x 2"),
    (lambda: sunzi.matrix_det([[1, 2]]), ValueError, "1 x 2 is not square"),
    (lambda: sunzi.matrix_det([1]), TypeError, r"a\[0\] must be a sequence"),
    (lambda: sunzi.matrix_det([[1]], failure_probability=2), ValueError, "probability"),
    (lambda: sunzi.matrix_det([[1]], progress=True), TypeError, "progress must be callable"),
])
def test_refusals(call, kind, cause):
    with pytest.raises(kind, match=cause):
        call()


def test_the_manual():
    results = [doctest.testmod(sunzi), doctest.testfile(str(ROOT / "docs/python.md"), module_relative=False)]
    assert all(result.attempted > 0 and result.failed == 0 for result in results)
    exec((ROOT / "README.md").read_text().split("```python\n")[1].split("```")[0], {})


def test_every_public_name_is_described():
    assert Path(sunzi.__file__).with_name("py.typed").exists()
    assert f"version: '{sunzi.__version__}'" in (ROOT / "meson.build").read_text()
    assert sunzi.tier() in ("portable", "avx2", "avx512", "avx512ifma", "neon")
    for owner in (sunzi, sunzi.Basis, sunzi.Extension):
        assert all(getattr(owner, name).__doc__ for name in dir(owner) if not name.startswith("_"))
