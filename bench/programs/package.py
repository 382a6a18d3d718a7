"""Times the Python package beside plain Python, SymPy and gmpy2, and prints the cases as JSON."""
import json
import operator
import random
import sys
import timeit
from collections.abc import Callable
from importlib import import_module
from typing import Any

gmpy2, modular, sunzi = map(import_module, ("gmpy2", "sympy.ntheory.modular", "sunzi"))
ROUNDS, ROUND_SECONDS = 7, 0.02
Case = dict[str, float]


def race(ours: Callable[[], Any], **peers: Callable[[], Any]) -> Case:
    """Our best time, and each peer's over it."""
    results = [call() for call in (ours, *peers.values())]
    expected = results[0].tolist() if hasattr(results[0], "tolist") else results[0]
    if any(result != expected for result in results[1:]):
        sys.exit("the results differ")
    del results, expected
    timers = [timeit.Timer(call) for call in (ours, *peers.values())]
    counts = [1 + int(ROUND_SECONDS / timer.timeit(1)) for timer in timers]
    rounds = [[timer.timeit(count) / count for timer, count in zip(timers, counts)] for _ in range(ROUNDS)]
    best, *others = (min(each[k] for each in rounds) for k in range(len(timers)))
    figures = {"best_ns": best * 1e9} | {name: seconds / best for name, seconds in zip(peers, others)}
    return {name: float(f"{figure:.3g}") for name, figure in figures.items()}


def conversions(bits: int, count: int) -> dict[str, Case]:
    """The peers start from their own types, and from lists."""
    basis = sunzi.Basis.primes(bits * count - bits // 2, bits)
    moduli = list(basis.moduli)
    xs = [random.randrange(basis.product) for _ in range(1000 if count <= 64 else 48_000 // count + 1)]
    residues = basis.reduce(xs)
    for _ in range(200):
        basis.reconstruct(basis.reduce(xs))
    columns, precomputed = residues.T.tolist(), modular.crt1(moduli)
    product = gmpy2.mpz(basis.product)
    mpz_moduli, mpz_xs, *mpz_columns = ([gmpy2.mpz(x) for x in row] for row in (moduli, xs, *columns))
    weights = [product // m * gmpy2.invert(product // m, m) for m in mpz_moduli]
    return {f"python/reduce/bits:{bits}/moduli:{count}": race(
                lambda: basis.reduce(xs),
                plain=lambda: [[x % m for x in xs] for m in moduli],
                gmpy2=lambda: [[x % m for x in mpz_xs] for m in mpz_moduli]),
            f"python/reconstruct/bits:{bits}/moduli:{count}": race(
                lambda: basis.reconstruct(residues),
                sympy=lambda: [modular.crt2(moduli, column, *precomputed)[0] for column in columns],
                gmpy2=lambda: [sum(map(operator.mul, column, weights)) % product for column in mpz_columns])}


def main() -> None:
    random.seed(1)
    cases = {"python/solve/congruences:2": race(lambda: sunzi.solve([2, 3], [3, 5]),
                                                sympy=lambda: modular.crt([3, 5], [2, 3]))}
    for bits in (30, 50, 62):
        for count in (16, 23, 32, 64, 100, 256, 400, 1024):
            cases |= conversions(bits, count)
    versions = {"gmpy2": gmpy2.version(), "sympy": import_module("sympy").__version__, "python": sys.version.split()[0]}
    json.dump({"software": versions, "cases": cases}, sys.stdout)


if __name__ == "__main__":
    main()
