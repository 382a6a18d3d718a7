"""sunzi det. The first argument is the command's path."""
import os
import pty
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
            self.assertEqual(run(text, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (100 << 20,) * 2)),
                             (2, "", "sunzi: out of memory\n"))

    def test_faults_are_named(self):
        for text, cause in [
            ("", "there is no matrix"),
            ("2 2 4\n", ":1: expected a %%MatrixMarket line"),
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
