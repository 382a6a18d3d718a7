"""Bases and extensions, against Python's own arithmetic."""
import gc
import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import sunzi

TABLE = Path(__file__).resolve().parents[2] / "tables/gentle/25-6x22.txt"
BASES = {
    "none": lambda: sunzi.Basis([]),
    "one": lambda: sunzi.Basis([7]),
    "mixed": lambda: sunzi.Basis([2**63, 1, 2**64 - 1, 49, 2**61 - 1]),
    "16 primes": lambda: sunzi.Basis.primes(790),
    "31 bits": lambda: sunzi.Basis.primes(2000, 31),
    "64 bits": lambda: sunzi.Basis.primes(20000, 64, threads=2, memory_budget=2**26),
    "gentle": lambda: sunzi.Basis.gentle(4096),
    "gentle primes": lambda: sunzi.Basis.gentle(4096, all_prime=True),
    "table": lambda: sunzi.Basis.from_table(TABLE.read_text()),
}


def balanced(x, m):
    return x % m - (m if 2 * (x % m) > m else 0)


@pytest.mark.parametrize("name", BASES)
@pytest.mark.parametrize("n", [0, 1, 2, 50])
def test_batches(draw, name, n):
    basis = BASES[name]()
    m = math.prod(basis.moduli)
    assert basis.product == m and len(basis) == len(basis.moduli)
    xs = draw.integers(n, m.bit_length() + 100)
    residues = basis.reduce(xs)
    assert residues.dtype == np.uint64 and residues.shape == (len(basis), n)
    assert residues.tolist() == [[x % modulus for x in xs] for modulus in basis.moduli]
    assert basis.reconstruct(residues) == [x % m for x in xs]
    assert basis.reconstruct(residues, signed=True) == [balanced(x, m) for x in xs]


@pytest.mark.parametrize("name", BASES)
def test_one_integer_at_the_ends_of_the_ranges(name):
    basis = BASES[name]()
    m = basis.product
    for x in [0, 1, -1, m - 1, m, m // 2, m // 2 + 1, -(m // 2)]:
        residues = basis.reduce(x)
        assert residues.shape == (len(basis),) and residues.tolist() == [x % modulus for modulus in basis.moduli]
        assert basis.reconstruct(residues) == x % m
        assert basis.reconstruct(residues.tolist(), signed=True) == balanced(x, m)


def test_every_length_of_an_int(draw):
    """Digits and limbs line up again after 960 bits."""
    basis = sunzi.Basis.primes(2001)
    xs = [sign * x for bits in range(2000) for sign in (1, -1)
          for x in (2**bits, 2**bits - 1, 2**bits | draw.getrandbits(bits))]
    residues = basis.reduce(xs)
    assert residues[0].tolist() == [x % basis.moduli[0] for x in xs]
    back = basis.reconstruct(residues, signed=True)
    assert back == xs and [x.bit_length() for x in back] == [x.bit_length() for x in xs]


def test_the_named_bases():
    assert sunzi.Basis.primes(12, 5).moduli == (31, 29, 23)
    assert sunzi.Basis.primes(10).moduli == (2**50 - 27,)
    assert sunzi.Basis.gentle(4096).product >= 2**4096
    assert all(pow(2, m, m) == 2 for m in sunzi.Basis.gentle(4096, all_prime=True).moduli)
    assert repr(sunzi.Basis([3, 5])) == "<sunzi.Basis of 2 moduli, 4 bits>"


def test_a_shared_factor_is_named():
    with pytest.raises(sunzi.NotCoprimeError, match="share the factor 5") as caught:
        sunzi.Basis([2, 15, 11, 35])
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert isinstance(error, ValueError) and (error.positions, error.factor) == ((1, 3), 5)


@pytest.mark.parametrize("make, kind, cause", [
    (lambda: sunzi.Basis([3, 0]), ValueError, "modulus 1"),
    (lambda: sunzi.Basis([3, -5]), ValueError, r"moduli\[1\] is negative"),
    (lambda: sunzi.Basis([3, -2**70]), ValueError, r"moduli\[1\] is negative"),
    (lambda: sunzi.Basis([2**64]), ValueError, r"moduli\[0\] is not below 2\^64"),
    (lambda: sunzi.Basis(7), TypeError, "moduli must be a sequence"),
    (lambda: sunzi.Basis.primes(-1), ValueError, "capacity_bits is negative"),
    (lambda: sunzi.Basis.primes(100.0), TypeError, "capacity_bits must be an integer, not float"),
    (lambda: sunzi.Basis.primes(100, 2**32 + 50), ValueError, "bits"),
    (lambda: sunzi.Basis.primes(2**40), OverflowError, "bits"),
    (lambda: sunzi.Basis.primes(10**5, memory_budget=10), OverflowError, "budget"),
    (lambda: sunzi.Basis.from_table("1 2 \udc80"), ValueError, "line 1"),
    (lambda: sunzi.Basis.from_table(TABLE), TypeError, "text must be str or bytes"),
    (lambda: sunzi.Basis([3, 5]).reconstruct([1]), ValueError, "1 residues for 2 moduli"),
    (lambda: sunzi.Basis([3, 5]).reconstruct(np.ones((3, 2), int)), ValueError, "3 rows of residues for 2 moduli"),
    (lambda: sunzi.Extension([3, 5], [7]), TypeError, "basis must be a Basis"),
    (lambda: sunzi.Extension(sunzi.Basis([3]), [7], 1, 0), ValueError, "denominator"),
])
def test_refusals(make, kind, cause):
    with pytest.raises(kind, match=cause):
        make()


def test_a_pickled_basis():
    basis = sunzi.Basis.gentle(1000)
    twin = pickle.loads(pickle.dumps(basis))
    assert twin.moduli == basis.moduli and twin.reconstruct(basis.reduce(3**600)) == 3**600


def test_threads_share_a_basis(draw):
    basis = sunzi.Basis.primes(10001)
    batches = [draw.integers(60, 10000) for _ in range(16)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda xs: basis.reconstruct(basis.reduce(xs), signed=True), batches)) == batches


@pytest.mark.parametrize("numerator, denominator", [(1, 1), (-3**50, 2**100 + 1)])
def test_extension(draw, numerator, denominator):
    basis, targets = sunzi.Basis.primes(601), [1, 6, 10, 2**64 - 1]
    xs = draw.integers(30, 600)
    residues, m = basis.reduce(xs), basis.product
    extension = sunzi.Extension(basis, targets, numerator, denominator)
    del basis
    gc.collect()

    def expected(values):
        return [[(2 * x * numerator + denominator) // (2 * denominator) % t for x in values] for t in targets]

    assert extension.extend(residues, signed=True).tolist() == expected(xs)
    assert extension.extend(np.asfortranarray(residues)).tolist() == expected([x % m for x in xs])
    assert extension.extend(residues[:, 3], signed=True).tolist() == [row[3] for row in expected(xs)]


def test_extension_to_a_basis():
    assert sunzi.Extension(sunzi.Basis([3, 5]), sunzi.Basis([7, 4])).extend([2, 3]).tolist() == [1, 0]
