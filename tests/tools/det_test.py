"""sunzi det. The first argument is the command's path."""
import os
import pty
import random
import resource
import subprocess
import sys
import unittest
from fractions import Fraction

COMMAND = sys.argv.pop(1)
GENERAL = "%%MatrixMarket matrix coordinate integer general\n"


def run(text, *arguments, **options):
    data = text.encode() if isinstance(text, str) else text
    done = subprocess.run([COMMAND, "det", *arguments], input=data, capture_output=True, timeout=200, **options)
    return done.returncode, done.stdout.decode(), done.stderr.decode()


def market(kind, *lines):
    return f"%%MatrixMarket matrix {kind}\n" + "".join(f"{line}\n" for line in lines)


def trefethen(n):
    primes = [p for p in range(2, 1000) if all(p % q for q in range(2, p))]
    entries = [f"{i + 1} {j + 1} {primes[i] if i == j else 1}"
               for i in range(n) for j in range(i + 1) if i - j & i - j - 1 == 0]
    return market("coordinate integer symmetric", f"{n} {n} {len(entries)}", *entries)


class DeterminantTest(unittest.TestCase):
    def check(self, text, det, *arguments):
        self.assertEqual(run(text, *arguments), (0, f"{det}\n", ""))

    def test_every_format(self):
        self.check(GENERAL + "% c:\\\n2 2 4\n1 1 1\n1 2 2\n  % more\n2 1 3\n2 2 4\n", -2)
        self.check(GENERAL + "0 0 0\n", 1)
        self.check(GENERAL + "1 1 1\n1 1 67108864\n", 2**26)
        self.check("% c:\\\n1 1 M\n1 1 5\n0 0 0", 5)
        self.check(market("array integer general", "3 3", 1, 0, 5, 2, 1, 6, 3, 4, 0), 1)
        self.check(market("array integer symmetric", "3 3", 1, 2, 3, 4, 5, 6), -1)
        self.check(market("array integer skew-symmetric", "4 4", 1, 2, 3, 4, 5, 6), 64)
        self.check(market("coordinate integer skew-symmetric", "2 2 2", "1 2 7", "1 1 0"), 49)
        self.check(market("Coordinate PATTERN symmetric", "3 3 3", "2 1", "3 1", "3 2"), 2)
        self.check("2 2 M\n1 1 1/2\n1 2 2\n2 1 -3\n2 2 4/6\n0 0 0\n", "19/3")

    def test_dialects_of_the_formats(self):
        self.check(market("array unsigned-integer general", "2 2", 2, 6, 3, 11), 4)
        self.check(market("array real hermitian", "2 2", 2, 3, 11), 13)
        self.check(market("array integer skew-symmetric", "4 4", 0, 1, 2, 3, 0, 4, 5, 0, 6, 0), 64)
        for start in "%", "% ", "%% ":
            self.check(start + market("coordinate pattern symmetric", "3 3 3", "2 1", "3 1", "3 2")[2:], 2)
        self.check("% MatrixMarket file, as SMS\n%1 = a\n1 1 P\n%2 = [1]\n1 1 0.1000+101\n0 0 0\n", 10**100)

    def test_dense_matrices(self):
        for text in ["2 3\n6 11", "2,3\r\n6,11\r\n", '"2";"3"\n"6";"11"', "2,3,\n6,11", "[2, 3; 6, 11]", "[2 3\n 6 11]",
                     "%1 = [2, 3; 6, 11]", "%1 =\n[2  3]\n\n[6 11]", "Mat([2,3;6,11])", "Mat(4)", "4",
                     "[ 2  3]\n[ 6 11]", "[[2, 3], [6, 11]]", "[[2\n 3]\n [6 11]\n]", "{{2, 3}, {6, 11}}",
                     "Matrix([\n[2,  3],\n[6, 11]])", "A := Matrix(2, 2, [[2,3],[6,11]]);",
                     "matrix(ZZ, 2, [2, 3, 6, 11])", "matrix([2,3],[6,11])", "2 2  2 3 6 11", "1 1  4",
                     "array([[ 2.,  3.],\n [ 6., 11.]], dtype=float32)", "BigInt[2 3; 6 11]",
                     "2.000000000000000000e+00 3.0e+00\n6e0 1.1e+01",
                     "\u23a12  3 \u23a4\n\u23a2  \u23a5\n\u23a36  11\u23a6", "% note\n1/2 0\n7 8", "2 2\n1 3",
                     "1 1 4\n0 2 0\n0 0 2", "[[2, 2, 2], [1, 2, 0], [0, 0, 2]]", "1,100\n0,4",
                     "Matrix([[4]], storage = rectangular, shape = [])", "matrix {{2, 3}, {6, 11}}"]:
            with self.subTest(text):
                self.check(text, 4)
        for text in "2 2\n2 3\n6 11", "2\n2 3\n6 11", "2 2\n2\n6\n3\n11", "2 2 2 3 6 11", "2 2\n2 3 6 11":
            self.check(text, 4, "--counted")
            self.assertRegex(run(text)[2], "note: standard input:1: took the first .*--uncounted")
            self.assertEqual(run(text, "--uncounted")[:2], (2, ""))
        self.check("2 2 2\n1 1 5\n2 1 7\n", 8, "--uncounted")
        status, out, err = run("1.23E+18")
        self.assertEqual((status, out), (0, f"{123 * 10**16}\n"))
        self.assertIn("rounded", err)
        self.assertIn("thousands separator", run("2;1.500\n3;4")[2])

    def test_a_dense_matrix_agrees_with_its_sparse_form(self):
        generator = random.Random(1)
        rows = [[generator.choice([0, generator.randint(-10**30, 10**30)]) for _ in range(30)] for _ in range(30)]
        det = run(market("array integer general", "30 30", *(x for column in zip(*rows) for x in column)))[1].strip()
        self.assertGreater(len(det), 800)
        self.check(str(rows), det)
        self.check("30 30  " + " ".join(str(x) for row in rows for x in row), det)

    def test_reals_are_exact(self):
        for real in "0.1", "-.5", "+3.", "1.25E+3", "-7e-30", "2.5D2", "0e0", "123456789012345678901234567890.5":
            self.check(market("array real general", "1 1", real), Fraction(real.replace("D", "e")))

    def test_encodings(self):
        self.check(trefethen(20).replace("\n", "\r\n").encode("utf-16"), 284103177527690923256961360)

    def test_threads_and_early_termination(self):
        det = int(run(trefethen(150), "--threads", "2")[1])
        self.assertEqual((det.bit_length(), det % (10**9 + 7)), (1201, 58555251))
        self.check(trefethen(150), det, "--failure-probability", "1e-15")
        for bad in "0", "1", "nan", "1e-3x", "":
            self.assertEqual(run(trefethen(2), "--failure-probability", bad)[0], 2)

    def test_long_entries(self):
        digits = "1234567890" * 30000
        self.check(market("array integer general", "1 1", "-" + digits), "-" + digits)

    def test_an_empty_row_needs_no_dense_form(self):
        self.check(GENERAL + "16384 16384 1\n1 1 5\n", 0)

    def test_a_last_line_with_no_end_gives_a_warning(self):
        status, out, err = run(GENERAL + "1 1 1\n1 1 12")
        self.assertEqual((status, out), (0, "12\n"))
        self.assertIn(":3: the last line has no end", err)

    @unittest.skipIf("SUNZI_TEST_SANITIZED" in os.environ, "the sanitizer maps more than the cap")
    def test_running_out_of_memory(self):
        for n, value in (200, "1e10000"), (9000, "1"):
            places = [(i, j) for i in range(1, n + 1) for j in (range(1, n + 1) if n < 1000 else [i])]
            text = f"{n} {n} M\n" + "".join(f"{i} {j} {value}\n" for i, j in places) + "0 0 0\n"
            status, out, err = run(text, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (100 << 20,) * 2))
            self.assertEqual((status, out), (2, ""))
            self.assertRegex(err,
                             r"input:\d+: out of memory$" if n < 1000 else "input: out of memory.* 1296000000 bytes")

    def test_faults_are_named(self):
        for text, cause in [
            ("", "there is no matrix"),
            ("3 3 1\n1 1 4\n", ":1: a matrix of 2 x 3 is not square; coordinates need"),
            ("2 2 2\n1 1 5\n2 1 7\n", ":1: this could be a 3 x 3 matrix, which --uncounted says"),
            ("1 2\n3 4 5\n", ":2: this row has 3 entries, and the one before has 2"),
            ("[1, 2; 3]", "this row has 1 entry"),
            ("[1, 2, 3, 4]", "1 x 4 is not square"),
            ("2 3  1 2 3 4 5 6", "2 x 3 is not square"),
            ("Matrix(2, 2, [1, 2, 3])", "the order 2 is followed by 1 x 3 entries"),
            ("Matrix(20000, 20000, [", "more than the limit"),
            ("1 2 " * 9000, ":1: the matrix has more rows or columns than the limit"),
            ("1,000\n2,000", "thousands"),
            ("1,5;2,5\n3,5;4,5", "mixes"),
            ("1,2\n#####,4", "did not fit"),
            ("[[1 ... 2]\n [3 ... 4]]", "abbreviated"),
            ("1-2", "is not a number"),
            ((GENERAL + "0 0 0").encode("utf-16-le"), "UTF-16"),
            (market("array integer skew-symmetric", "3 3", 1, 2, 3, 4), "or 6 with its diagonal"),
            (market("array integer skew-symmetric", "2 2", 1, 2, 3), ":3: a skew-symmetric matrix has only zeros"),
            (GENERAL, "truncated: it ends before its sizes"),
            (GENERAL + "2 3 0\n", ":2: a matrix of 2 x 3 is not square"),
            (GENERAL + "2 2 3\n1 1 1\n", "truncated: it has 1 of 3 entries"),
            (GENERAL + f"2 2 {2**64 - 1}\n1 1 1\n0 0 0\n", ':4: the row "0" is not from 1 to 2'),
            (GENERAL + "2 2 1\n1 1\n", ":3: expected a row, a column and a value, found 2 fields"),
            (GENERAL + "2 2 1\n1 3 1\n", ':3: the column "3" is not from 1 to 2'),
            (GENERAL + "2 2 1\n1 1 1\n2 2 1\n", ":4: there is more after the last entry"),
            (GENERAL + "2 2 2\n1 1 1\n1 1 2\n", ":4: line 3 has already given this entry"),
            (GENERAL + "1 1 1\n1 1 1.5\n", ':3: "1.5" is not an integer'),
            (GENERAL + "-1 -1 0\n", "is negative"),
            (GENERAL + "4000000000 4000000000 1\n1 1 1\n", ":2: the order 4000000000 is more than the limit"),
            (market("array integer general", "16384 16384", 1), "it has 1 of 268435456 entries"),
            (market("array integer general", "1 1", "1,234"), ":3: expected one value"),
            (market("array real general", "1 1", "1e999999999999999999999"), "exponent beyond the limit"),
            (market("array real general", "1 1", "nan"), '"nan" is not a number'),
            (market("array real general", "1 1", "1.2.3"), "is not a number"),
            (market("array real general", "1 1", "1e"), "is not a number"),
            (market("array complex general"), '"complex" is not supported'),
            (market("array pattern general"), "a pattern can be neither"),
            (market("coordinate real symmetric", "2 2 2", "1 2 1", "2 1 1"), "or its mirror image"),
            (market("coordinate real skew-symmetric", "2 2 1", "1 1 1"), "only zeros on its diagonal"),
            ("1 1 M\n1 1 1/0\n0 0 0\n", ':2: "1/0" has the denominator 0'),
            ("1 1 M\n1 1 1\n", 'truncated: it ends before its closing "0 0 0"'),
        ]:
            status, out, err = run(text)
            self.assertEqual((status, out), (2, ""), text)
            self.assertIn(cause, err)

    def test_a_bar_on_a_terminal(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        with subprocess.Popen([COMMAND, "det"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=theirs) as det:
            self.assertEqual(det.communicate(trefethen(20).encode())[0], b"284103177527690923256961360\n")
        self.assertRegex(os.read(ours, 4096).decode(), r"^\r\[=* *\] +[\d.]+%")


if __name__ == "__main__":
    unittest.main()
