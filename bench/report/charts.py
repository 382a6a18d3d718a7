"""What docs/performance.md shows. A curve is the cases that match a name, with {} in the place of the size."""
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from results import Counters, Results

Value = Callable[[Counters], float]


@dataclass
class Curve:
    label: str
    cases: str
    value: Value
    remark: Callable[[Counters], str] = lambda counters: ""  # follows the figure in a table

    def readings(self, results: Results) -> dict[int, Counters]:
        pattern = re.compile(self.cases.format(r"(\d+)"))
        return {int(match[1]): counters for name, counters in results.cases.items()
                if (match := pattern.fullmatch(name))}

    def points(self, results: Results) -> dict[int, float]:
        """Less those where a peer was not run."""
        found = {}
        for size, counters in sorted(self.readings(results).items()):
            try:
                found[size] = self.value(counters)
            except KeyError:
                continue
        return found


@dataclass
class Chart:
    title: str
    note: str
    axis: str
    columns: Sequence[int]  # the sizes in the table; the plot has them all
    curves: list[Curve]
    plotted: bool = True


def faster(*peers: str) -> Value:
    """The ratio to the fastest of those that ran."""
    return lambda counters: min([counters[peer] for peer in peers if peer in counters] or [counters[peers[0]]])


def over(top: str, bottom: str) -> Value:
    return lambda counters: counters[top] / counters[bottom]


def inverse(name: str) -> Value:
    return lambda counters: 1 / counters[name]


def microseconds(name: str) -> Value:
    return lambda counters: counters[name] / 1000


WAYS = ["reduce", "reconstruct"]


def both_ways(cases: str, value: Value) -> list[Curve]:
    return [Curve(f"{way}, {bits} bits", cases.replace("WAY", way).replace("BITS", str(bits)), value)
            for way in WAYS for bits in (50, 62)]


def each_way(label: str, cases: str, value: Value) -> list[Curve]:
    return [Curve(f"{label}, {way}", cases.replace("WAY", way), value) for way in WAYS]


PEERS = {"gmp": "GMP", "flint": "FLINT", "fflas": "FFLAS", "ntl": "NTL"}


def fastest_peer(counters: Counters) -> str:
    return PEERS[min((peer for peer in PEERS if peer in counters), key=lambda peer: counters[peer])]


def beside_all_peers(cases: str) -> list[Curve]:
    return [Curve(f"{way}, {bits} bits", cases.replace("WAY", way).replace("BITS", str(bits)), faster(*PEERS),
                  fastest_peer) for way in WAYS for bits in (31, 50, 62)]


BATCH, ONE = "basis/WAY/batch/bits:BITS/moduli:{}", "basis/WAY/one/bits:BITS/moduli:{}"
FEW = [1, 2, 4, 8, 16, 32, 64, 128, 256, 400, 1024]
MANY = [1024, 2048, 4096, 16384, 65536, 262144, 1048576]
LIMBS = [2, 8, 32, 129, 513, 1025, 4097, 16385, 65537, 262145, 1048577, 4000000, 40000000]
CAPACITIES = [100, 250, 500, 1000, 2000, 4000, 8000, 16000, 32000, 64000, 256000]
IDEAS = {"scaled": over("1_plain", "2_scaled"), "wrapped": over("2_scaled", "3_wrapped"),
         "cached": over("3_wrapped", "4_cached"), "arity k": faster("4_cached"), "all": faster("1_plain")}
LAYOUTS = [("balanced doubles", "balanced", 21), ("balanced doubles", "balanced", 50), ("`uint32_t`", "uint32", 31),
           ("`uint32_t`, a pointer per integer", "uint32_pointers", 31), ("by integer", "by_integer", 60),
           ("a pointer per modulus", "pointers", 60)]

HEADLINE = Chart("Beside the fastest of GMP, FLINT, FFLAS-FFPACK and NTL", "", "moduli of 50 bits",
                 [4, 16, 64, 256, 1024, 4096, 65536, 1048576],
                 [curve for label, cases in [("batch", BATCH), ("one", ONE)]
                  for curve in each_way(label, cases.replace("BITS", "50"), faster(*PEERS))])

SECTIONS = {
    "Conversions": [
        Chart("Batches", "Beside the fastest of the GMP tree, FLINT, FFLAS-FFPACK and NTL, which each cell names.",
              "moduli", FEW + [4096], beside_all_peers(BATCH)),
        Chart("One integer", "Beside the fastest of the GMP tree, FLINT and NTL.", "moduli", FEW + [4096],
              beside_all_peers(ONE)),
        Chart("One integer beside each peer", "On primes of 50 bits.", "moduli", MANY,
              [curve for name, peer in [("GMP", "gmp"), ("FLINT", "flint")]
               for curve in each_way(name, ONE.replace("BITS", "50"), faster(peer))]),
        Chart("Set-up and one-shot calls",
              "Beside `fmpz_comb_init`, on primes of 50 bits. The second row adds one conversion in each direction "
              "to sunzi's side, and the third `sunzi_basis_prepare` for single integers. `sunzi_solve` adds one "
              "reconstruction to FLINT's.",
              "moduli", [2, 8, 32, 256] + MANY[:-1],
              [Curve("sunzi_basis_create", "basis/setup/bits:50/moduli:{}", faster("flint")),
               Curve("used once", "basis/setup/bits:50/moduli:{}", over("flint", "with_round_trip")),
               Curve("prepared", "basis/setup/bits:50/moduli:{}", over("flint", "prepared")),
               Curve("sunzi_solve", "trees/solve/bits:50/moduli:{}", faster("flint"))]),
        Chart("Gentle moduli", "A prime basis's time over a gentle one's, there and back, for the same capacity and "
              "bound on the moduli.", "bits of capacity", CAPACITIES,
              [Curve(f"{label}, {bits} bits", f"gentle/round_trip/{kind}/bits:{bits}/capacity:{{}}", faster("primes"))
               for kind, label in [("batch", "batch"), ("all_prime", "all prime"), ("one", "one")]
               for bits in (25, 31, 50)]),
        Chart("The number of gentle moduli", "Over the number of primes.", "bits of capacity", CAPACITIES,
              [Curve(f"{bits} bits", f"gentle/round_trip/batch/bits:{bits}/capacity:{{}}", faster("moduli"))
               for bits in (25, 31, 50)], plotted=False),
        Chart("Batches of limbs", "The time of the limb interface over that for `mpz`.", "moduli", FEW[3:],
              each_way("50 bits", BATCH.replace("BITS", "50"), faster("limbs")), plotted=False),
        Chart("Remainders by any moduli", "`sunzi_remainders` beside a product tree and a remainder tree on `mpz`.",
              "moduli", [16, 256, 1024, 16384],
              [Curve(f"{limbs}-limb moduli", f"trees/remainders/limbs:{limbs}/moduli:{{}}", faster("gmp"))
               for limbs in (1, 2, 32)], plotted=False)],
    "Trees": [
        Chart("What each idea buys", "Each adds to those above it, from a plain tree on the same kernels. The last "
              "rows are for batches.", "moduli", [1024, 16384, 65536, 262144],
              [curve for idea, value in IDEAS.items()
               for curve in each_way(idea, "trees/ideas/WAY/bits:50/moduli:{}/integers:1", value)]
              + each_way("arity k, 32 integers", "trees/arity/WAY/bits:50/moduli:{}/integers:32", faster("binary")),
              plotted=False),
        Chart("Two threads over one", "On primes of 50 bits.", "moduli", [16, 256, 1024, 4096, 16384, 65536, 262144],
              [curve for n in (1, 32, 4000) for curve in each_way(
                  f"{n:,} at once", f"trees/threads/WAY/bits:50/moduli:{{}}/integers:{n}", inverse("two"))],
              plotted=False),
        Chart("Growth", "The time for ten times the moduli over that for these.", "moduli",
              [256, 1024, 4096, 10000, 26000, 104857],
              both_ways(r"trees/growth/WAY/bits:BITS/moduli:{}/larger:\1[0]", faster("larger")),
              plotted=False)],
    "Products": [
        Chart("Integer products", "Beside `mpn_mul_n`, `flint_mpn_mul` and `mpn_sqr`.", "limbs", LIMBS,
              [Curve("GMP", "mul/(?:product|huge)/limbs:{}", faster("gmp")),
               Curve("FLINT", "mul/product/limbs:{}", faster("flint")),
               Curve("squares, GMP", "mul/square/limbs:{}", faster("gmp"))]),
        Chart("Other products", "The speed of each over a plain product's. A round f is a multiple of a large power of "
              "two. A step is the time per limb at an eighth more limbs, over that at this size.", "limbs", LIMBS[3:-1],
              [Curve("prepared", "mul/prepared/limbs:{}", inverse("prepared")),
               Curve("modulo 2^f - 1, round f", "mul/cyclic/limbs:{}", inverse("round")),
               Curve("modulo 2^f - 1, odd f", "mul/cyclic/limbs:{}", inverse("odd")),
               Curve("two threads", "mul/threads/limbs:{}", faster("alone")),
               Curve("step", "mul/steps/limbs:{}", faster("step"))]),
        Chart("Each engine, forced", "Beside GMP.", "limbs", LIMBS[3:-3],
              [Curve(name, "mul/engines/limbs:{}", inverse(name.lower())) for name in ("complex", "NTT", "FFTW")]),
        Chart("Unbalanced products and kernels", "Products by an operand 100 times as long, and division of 2n limbs "
              "by n with a stored reciprocal, are beside GMP. The middle product is beside our full one.", "limbs",
              [30, 100, 300, 1000, 10000, 100000],
              [Curve("unbalanced", "mul/unbalanced/limbs:{}/times:100", faster("gmp")),
               Curve("division", "kernels/division/limbs:{}", faster("gmp")),
               Curve("middle product", "kernels/middle/limbs:{}", faster("full"))], plotted=False),
        Chart("Doubled transforms", "The speed with doubling over that without: for one of the NTT's spectra, and for "
              "the whole set-up of a basis of that many points modulo a prime of 62 bits.", "length",
              [256, 1024, 3072, 8192, 65536, 393216],
              [Curve("one spectrum", "kernels/doubling/length:{}", inverse("doubled")),
               Curve("polynomial set-up", "kernels/points_set_up/length:{}", faster("undoubled"))], plotted=False)],
    "Applications": [
        Chart("Matrix products", "Square matrices of signed entries, beside the faster of `fmpz_mat_mul` and "
              "FFLAS-FFPACK's `fgemm`. That is not run above 16,384 bits, nor at order 512 with 8,192.", "order",
              [2, 4, 8, 16, 40, 64, 100, 128, 256, 512],
              [Curve(f"{bits:,} bits", f"matrix/product/order:{{}}/bits:{bits}", faster("flint", "fflas"))
               for bits in (30, 200, 500, 1024, 3000, 8192, 30000, 100000, 300000)]),
        Chart("Determinants", "Beside `fmpz_mat_det`. Trefethen's matrices have the primes on the diagonal, and 1 "
              "where i - j is a power of two or its negative. In a singular one, a column is the sum of two others. "
              "A unimodular one is a product of two triangles. Those two have entries of 30 bits.", "order",
              [2, 3, 5, 10, 20, 50, 100, 300, 500, 1000, 2000],
              [Curve(f"dense, {bits:,} bit{'s' * (bits > 1)}", f"matrix/dense/order:{{}}/bits:{bits}", faster("flint"))
               for bits in (1, 30, 200, 1000)]
              + [Curve("Trefethen's", "matrix/trefethen/order:{}", faster("flint"))]
              + [Curve(kind, f"matrix/{kind}/order:{{}}/bits:30", faster("flint"))
                 for kind in ("singular", "unimodular")]),
        Chart("Decimal text", "Beside `mpz_get_str` and `mpz_set_str`, and their `fmpz` forms.", "bits",
              [2**k for k in (6, 10, 14, 16, 18, 20, 21, 22, 24, 26)],
              [Curve(f"{way} decimal, {peer}", f"radix/decimal/{way}/bits:{{}}", faster(peer.lower()))
               for peer in ("GMP", "FLINT") for way in ("to", "from")]),
        Chart("Polynomials", "Beside FLINT, with its tree and weights prepared.", "points",
              [32, 256, 1000, 4096, 7000, 16384, 65536, 262144],
              [Curve(f"{job}, {bits} bits", f"poly/points/{job}/bits:{bits}/points:{{}}", faster("flint"))
               for job in ("evaluate", "interpolate") for bits in (30, 50, 62)]),
        Chart("The loop", "With a free black box and 25-bit primes, beside LinBox's `CRABuilderFullMultip`, or its "
              "`CRABuilderEarlySingle` for one value, where sunzi's termination is amortised. LinBox is handed its "
              "primes, while sunzi's time includes finding them.", "bits", [1000, 3000, 10000, 100000, 1000000],
              [Curve(label, f"loop/free_box/values:{n}/bits:{{}}/modulus_bits:25", faster("linbox"))
               for n, label in [(10000, "10,000 values"), (100, "100 values"), (1, "one value")]]
              + [Curve("10,000 values, gentle primes", "loop/gentle_primes/values:10000/bits:{}", faster("linbox"))]),
        Chart("Rational reconstruction", "Beside FLINT: one fraction, and 32 with one denominator.",
              "bits of the modulus", [64, 256, 1024, 4096, 2**14, 2**16, 2**18, 2**20],
              [Curve("one", "rational/reconstruct/one/bits:{}", faster("flint")),
               Curve("32", "rational/reconstruct/vector/bits:{}", faster("flint"))]),
        Chart("The loop on two threads", "Over one thread.", "microseconds for an image", [10, 100, 1000],
              [Curve("speed", "loop/two_threads/box_us:{}", faster("one"))], plotted=False),
        Chart("Three experiments on rationals", "Beside `mpq_class`; [matrices.md](matrices.md) describes them.",
              "size", [3, 5, 10, 20, 60, 128, 4096],
              [Curve(label, f"experiments/{name}/[a-z]+:{{}}", faster("mpq")) for name, label in
               [("inner_product", "inner product"), ("frobenius", "Frobenius form"), ("determinant", "determinant")]],
              plotted=False)],
    "Operations for clients": [
        Chart("Layouts", "The time over that of rows of `uint64_t`, for 1,000 integers; so here less is better.",
              "moduli", [8, 16, 32, 80, 160, 400],
              [curve for label, layout, bits in LAYOUTS
               for curve in each_way(f"{label}, {bits} bits",
                                     f"clients/layout/WAY/bits:{bits}/moduli:{{}}/integers:1000", faster(layout))],
              plotted=False),
        Chart("Base extension", "Of 4,096 integers to as many other primes, beside sunzi's own "
              "`sunzi_reconstruct_limbs` and then `sunzi_reduce_limbs`.", "moduli", [2, 4, 8, 16, 32, 64, 128, 512],
              [Curve(f"{bits} bits", f"clients/extend/bits:{bits}/moduli:{{}}", faster("two_steps"))
               for bits in (30, 50, 60, 64)]
              + [Curve("60 bits, with a scale", "clients/extend/bits:60/moduli:{}", over("two_steps", "scaled"))]),
        Chart("The value modulo N", "Beside NTL's `FromModularRep`, on the primes of its `ZZ_pX` products.",
              "bits of N", [128, 256, 512, 1024, 2048, 4096],
              [Curve(label, "clients/modulo/bits:{}", value) for label, value in
               [("a batch", faster("ntl")), ("one by one", over("ntl", "one_by_one")),
                ("streamed", over("ntl", "streamed"))]]),
        Chart("One more prime", "All the primes in turn on 1,000 entries, beside a loop of `fmpz_CRT_ui`.", "primes",
              [2, 3, 10, 50, 200],
              [Curve(f"{bits} bits", f"clients/join/bits:{bits}/primes:{{}}", faster("flint")) for bits in (31, 63)],
              plotted=False),
        Chart("Large moduli", "Of 2,048 bits, beside trees on GMP. For a batch GCD that is a product tree and then "
              "remainders modulo squares; sunzi's time includes making the big basis.", "moduli",
              [10, 100, 1000, 10000, 100000],
              [Curve(label, f"clients/{name}/bits:2048/keys:{{}}", faster("gmp")) for label, name in
               [("batch GCD", "batch_gcd"), ("reduce, both trees made", "big_reduce"), ("product", "long_product")]],
              plotted=False),
        Chart("A prepared divisor", "Beside `mpz_fdiv_qr`, on a dividend of twice its length.", "limbs",
              [10, 100, 300, 1000, 10000], [Curve("speed", "clients/divisor/limbs:{}", faster("gmp"))], plotted=False)],
    "Inside the hosts": [
        Chart("Conversions through the adapters", "400 integers in the host's own types, beside its own prepared "
              "conversion. [linking.md](linking.md#the-gain) names the calls.", "moduli", [16, 64, 256, 1024],
              [curve for host in ("FLINT", "NTL", "PARI", "LinBox")
               for curve in each_way(host, f"in_hosts/{host.lower()}/WAY/moduli:{{}}", faster("host"))]),
        Chart("Matrices through the adapters", "Beside the host's own product, and its proved determinant.", "order",
              [32, 96], [Curve(f"{host}, {job}, {bits:,} bits", f"in_hosts/{host.lower()}/{job}/order:{{}}/bits:{bits}",
                               faster("host"))
                         for host in ("FLINT", "NTL", "PARI") for job in ("product", "det") for bits in (256, 2048)],
              plotted=False)],
    "PoCL": [
        Chart("Batches of limbs on a CPU driver", "Microseconds for each integer, on primes of 62 bits, on all "
              "cores. These are no GPU's times.", "moduli", [16, 64, 256, 1024, 2048, 16384],
              [curve for label, name in [("total", "best_ns"), ("transfers", "transfer_ns")]
               for curve in each_way(label, r"device/batch/WAY/moduli:{}/integers:\d+", microseconds(name))],
              plotted=False)],
    "Python": [
        Chart("From `int`s and back", "Batches, beside loops in plain Python, SymPy and gmpy2.", "moduli",
              [16, 32, 64, 100, 256, 1024],
              [Curve(f"{way}, {bits} bits, beside {name}", f"python/{way}/bits:{bits}/moduli:{{}}", faster(peer))
               for bits in (30, 50, 62) for way, name, peer in
               [("reduce", "Python", "plain"), ("reduce", "gmpy2", "gmpy2"), ("reconstruct", "SymPy", "sympy"),
                ("reconstruct", "gmpy2", "gmpy2")]], plotted=False),
        Chart("`sunzi.solve`", "On small moduli.", "congruences", [2],
              [Curve("microseconds", "python/solve/congruences:{}", microseconds("best_ns")),
               Curve("beside SymPy's `crt`", "python/solve/congruences:{}", faster("sympy"))], plotted=False)],
}
