"""As jobs.gp, for the Python package that the argument names."""
import importlib
import random
import sys
import time
from collections.abc import Callable
from typing import Any

Jobs = dict[str, Callable[[], Any]]


def gmpy2_jobs(gmpy2: Any) -> Jobs:
    a, b, c = (gmpy2.mpz(random.getrandbits(2**k)) for k in (23, 22, 22))
    return {"2,000,000!": lambda: gmpy2.fac(2 * 10**6),
            "division, 2^23 by 2^22 bits": lambda: sum(a // (b + k) for k in range(10)),
            "square root, 2^23 bits": lambda: sum(gmpy2.isqrt(a + k) for k in range(10)),
            "gcd, 2^22 bits": lambda: gmpy2.gcd(b, c),
            "decimal text and back, 2^23 bits": lambda: gmpy2.mpz(str(a))}


def mpmath_jobs(mpmath: Any) -> Jobs:
    mpmath.mp.dps = 3 * 10**6
    return {"pi to 3,000,000 digits": lambda: (+mpmath.pi).man}


def flint_jobs(flint: Any) -> Jobs:
    def matrix(order: int) -> Any:
        return flint.fmpz_mat(order, order, [random.getrandbits(1000) - 2**999 for _ in range(order**2)])

    a, b, c = matrix(200), matrix(200), matrix(100)
    return {"matrix product, order 200, 1,000 bits": lambda: (a * b)[199, 7],
            "determinant, order 100, 1,000 bits": c.det}


def main(name: str) -> None:
    package = importlib.import_module(name)
    random.seed(1)
    jobs = {"gmpy2": gmpy2_jobs, "mpmath": mpmath_jobs, "flint": flint_jobs}[name](package)
    print(name.replace("flint", "python-flint"), package.version() if name == "gmpy2" else package.__version__)
    for job, run in jobs.items():
        start = time.perf_counter()
        result = run()
        print(job, time.perf_counter() - start, int(result % (2**61 - 1)), sep="\t")


if __name__ == "__main__":
    main(sys.argv[1])
