"""What counts as an integer, a row or a matrix."""
import array
import ctypes
import fractions
import gc
import sys
import tracemalloc

import numpy as np
import pytest

import sunzi

TYPES = [order + kind + size for order in "<>" for kind in "iu" for size in "1248"]


def unaligned(a):
    moved = np.zeros(a.nbytes + 1, np.uint8)[1:].view(a.dtype).reshape(a.shape)
    moved[...] = a
    return moved


def fields(a):
    records = np.zeros(a.shape, [("value", a.dtype), ("gap", "u1", (a.itemsize + 1,))])
    records["value"] = a
    return records["value"]


VIEWS = {
    "rows": lambda a: a[:3, :40].copy(),
    "columns": lambda a: np.asfortranarray(a[:3, :40]),
    "gaps": lambda a: a[::2, 1::3],
    "gaps in columns": lambda a: np.asfortranarray(a)[::2, 1::3],
    "upwards": lambda a: a[2::-1],
    "backwards": lambda a: a[:3, ::-1],
    "one column": lambda a: a[:3, 5:6],
    "one column, backwards": lambda a: a[:3, 5:4:-1],
    "no column": lambda a: a[:3, :0],
    "one row thrice": lambda a: np.broadcast_to(a[0], (3, a.shape[1])),
    "one column often": lambda a: np.broadcast_to(a[:3, :1], (3, 9)),
    "overlapping": lambda a: np.lib.stride_tricks.sliding_window_view(a[0, :12], 10),
    "unaligned": lambda a: unaligned(a[:3]),
    "fields": lambda a: fields(a[:3]),
    "list of arrays": lambda a: list(a[:3]),
    "objects": lambda a: a[:3].astype(object),
}


def solved(column, moduli):
    m = moduli[0] * moduli[1] * moduli[2]
    return sum(int(r) * (m // each) * pow(m // each, -1, each) for r, each in zip(column, moduli)) % m


@pytest.mark.parametrize("dtype", TYPES)
@pytest.mark.parametrize("moduli", [(7, 2**32, 101), (2**64 - 59, 2**32 + 1, 3)])
@pytest.mark.parametrize("negative", [False, True])
def test_arrays_of_any_type_order_and_stride(draw, dtype, moduli, negative):
    basis, limits = sunzi.Basis(moduli), np.iinfo(np.dtype(dtype).newbyteorder("="))
    least = limits.min if negative else 0
    whole = np.array([[draw.choice([least, limits.max, 0, draw.randint(least, limits.max)]) for _ in range(64)]
                      for _ in range(5)], dtype)
    for name, view in VIEWS.items():
        given = view(whole)
        rows = [[int(r) for r in row] for row in given]
        expected = [solved(column, moduli) for column in zip(*rows)]
        assert basis.reconstruct(given) == expected, name
        assert basis.reduce(given[1]).tolist() == [[x % m for x in rows[1]] for m in moduli], name
        assert sunzi.matrix_mul([[0, 1, 0]], given) == [rows[1]], name
        if expected and isinstance(given, np.ndarray):
            assert basis.reconstruct(given[:, 0]) == expected[0], name


def test_residues_of_any_sign_and_size(draw):
    moduli = (2**64 - 59, 10, 3)
    rows = [draw.integers(40, 200) + [-m, m, -m - 1, -2**64, 2**64, 1 - 2**64, 2**64 - 1] for m in moduli]
    assert sunzi.Basis(moduli).reconstruct(rows) == [solved(column, moduli) for column in zip(*rows)]


class Index:
    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


class Odd(int):
    def __mod__(self, other):
        return 0


def test_other_integers_and_sequences():
    basis = sunzi.Basis(iter([Index(7), np.uint8(11)]))
    for x in [Index(-3**90), np.int64(-5), np.array(12), True, Odd(2**70)]:
        value = int.__add__(x.__index__(), 0)
        assert basis.reduce(x).tolist() == [value % 7, value % 11]
        assert basis.reduce([x]).tolist() == [[value % 7], [value % 11]]
        assert basis.reconstruct([x, x]) == value % 77
    for xs in [(8, 9), range(8, 10), (x for x in (8, 9)), {8: 0, 9: 0}.keys(), array.array("h", [8, 9]),
               (ctypes.c_long * 2)(8, 9), memoryview(b"\10\11")]:
        assert basis.reduce(xs).tolist() == [[1, 2], [8, 9]]
    assert sunzi.matrix_det(np.array([[False, True], [True, True]])) == -1
    assert sunzi.matrix_det(((ctypes.c_int * 2) * 2)((1, 2), (3, 4))) == -2


@pytest.mark.parametrize("package, integer, matrix", [("gmpy2", "mpz", None), ("flint", "fmpz", "fmpz_mat"),
                                                      ("sympy", "Integer", "Matrix")])
def test_other_packages(package, integer, matrix):
    module = pytest.importorskip(package)
    make, basis = getattr(module, integer), sunzi.Basis.primes(400)
    assert basis.reconstruct(basis.reduce(make(-3**200)), signed=True) == -3**200
    assert sunzi.solve([make(2), make(3)], [make(3), make(5)]) == (8, 15)
    if matrix:
        assert sunzi.matrix_det(getattr(module, matrix)([[1, 2], [3, 4]])) == -2


@pytest.mark.parametrize("given, kind, cause", [
    (2.0, TypeError, "residues must be a sequence, not float"),
    ([1, 2.0], TypeError, r"residues\[1\] must be an integer, not float"),
    ([[1, 2], [3, np.float64(4)]], TypeError, r"residues\[1\]\[1\] must be an integer"),
    (np.ones((2, 3)), TypeError, r"residues\[0\]\[0\] must be an integer, not float"),
    (np.ones(2, complex), TypeError, "not complex"),
    ([1, fractions.Fraction(2)], TypeError, "not Fraction"),
    (np.ma.array([1, 2], mask=[0, 1]), TypeError, r"residues\[1\]"),
    ("12", TypeError, "not str"),
    (b"12", TypeError, "not bytes"),
    ({1, 2}, TypeError, "not set"),
    ([[1, 2], 3], TypeError, r"residues\[1\] must be a sequence"),
    ([[[1]], [[2]]], TypeError, r"residues\[0\]\[0\] must be an integer, not list"),
    ([[1, 2], [3]], ValueError, r"residues\[1\] has a length of 1, and residues\[0\] of 2"),
    (np.ones((2, 2, 2), int), ValueError, "3 dimensions"),
])
def test_refusals(given, kind, cause):
    with pytest.raises(kind, match=cause):
        sunzi.Basis([3, 5]).reconstruct(given)


@pytest.mark.parametrize("x", [1.0, np.float32(1), np.array(1.0), np.ones(2), [1.0], None])
def test_a_float_is_not_reduced(x):
    with pytest.raises(TypeError):
        sunzi.Basis([3, 5]).reduce(x)


def test_an_index_that_empties_its_list():
    class Emptying:
        def __index__(self):
            xs.clear()
            return 4

    xs = [Emptying(), 10**40 + len(sys.argv) * 3]
    assert sunzi.Basis([3]).reduce(xs).tolist() == [[1, 1]]


def test_calls_keep_no_objects():
    basis, xs = sunzi.Basis.primes(500), [Index(3**300), -5**100]

    def calls():
        for _ in range(300):
            residues = basis.reduce(xs)
            basis.reconstruct(residues), basis.reconstruct([3**300] * len(basis)), sunzi.matrix_mul([xs], zip(xs))
            sunzi.loop(lambda p: sunzi.Graded(xs, 1), 500, length=2, den_bits=1, progress=max)
            for failing in (lambda: sunzi.solve([0, 1], [2, 4]), lambda: basis.reduce([xs[0], 1.0])):
                with pytest.raises((ValueError, TypeError)):
                    failing()
        gc.collect()
        (getattr(sys, "_clear_internal_caches", None) or sys._clear_type_cache)()  # they hold attributes' names

    calls()
    tracemalloc.start()
    calls()
    kept = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert kept < 300 * 24
