"""The sunzi command, as a user runs it. The first argument is its path."""
import math
import os
import random
import resource
import subprocess
import unittest
from fractions import Fraction

from harness import COMMAND, RESIDUES, X, CommandCase, run


class CommandTest(CommandCase):
    def test_fractions(self):
        moduli = [977, 983, 991, 997]
        fractions = [Fraction(n, d) for n in range(-600, 600, 7) for d in (1, 2, 6, 976, 60000)] * 2
        residues = self.output("reduce", "--moduli", self.moduli, text="".join(f"{q}\n" for q in fractions))
        self.assertEqual(residues.split(), [str(q.numerator * pow(q.denominator, -1, m) % m)
                                            for q in fractions for m in moduli])
        self.assertEqual(self.output("reconstruct", "--moduli", self.moduli, "--rational", text=residues).split(),
                         [str(q) for q in fractions])
        self.assertEqual(self.output("reduce", "--moduli", self.moduli, text="[1954/977, 4/-0x2]"),
                         "2 2 2 2\n975 981 989 995\n")
        for text, cause in [("1/0", "denominator 0"), ("1/", "not a fraction"), ("1/2/3", "not a fraction"),
                            ("1 / 2", "found 3 fields"), ("1.5/2", "no point")]:
            self.refuses(cause, "reduce", "--moduli", self.moduli, text=text)
        self.refuses("excludes", "reconstruct", "--moduli", self.moduli, "--rational", "--signed")
        self.assertEqual(run("reduce", "--moduli", self.moduli, text="1\n\n1/983\n2\n"),
                         (1, "1 1 1 1\n", "sunzi: standard input:3: the denominator has no inverse modulo 983\n"))
        status, out, err = run("reconstruct", "--moduli", self.file("m", "7\n"), "--rational", text="6\n5\n")
        self.assertEqual((status, out), (1, "-1\n"))
        self.assertIn("standard input:2: no fraction", err)

    def test_round_trip_over_many_batches(self):
        listing = self.output("primes", "--bits", 50, "--capacity", 4096)
        primes = [int(line) for line in listing.splitlines()]
        self.assertTrue(math.prod(primes[:-1]) < 2**4096 <= math.prod(primes))
        self.assertEqual(primes[0], 2**50 - 27)
        moduli = self.file("primes.txt", listing)
        generator = random.Random(1)
        xs = [generator.getrandbits(generator.choice([5, 4000, 4095])) * generator.choice([1, -1]) for _ in range(2500)]
        integers = "".join(f"{x}\n" for x in xs)
        residues = self.output("reduce", "--moduli", moduli, self.file("xs.txt", integers))
        self.assertTrue(residues == "".join(" ".join(str(x % p) for p in primes) + "\n" for x in xs))
        self.assertTrue(self.output("reconstruct", "--moduli", moduli, "--signed", "-", text=residues) == integers)
        unsigned = self.output("reconstruct", "--moduli", moduli, text=residues)
        self.assertTrue(unsigned == "".join(f"{x % math.prod(primes)}\n" for x in xs))

    def test_threads_change_no_output(self):
        moduli = self.file("primes.txt", self.output("primes", "--capacity", 20000))
        integers = "".join(f"{X**k}\n" for k in range(200))
        residues = self.output("reduce", "--moduli", moduli, text=integers)
        for threads in (0, 3):
            self.assertTrue(self.output("reduce", "--moduli", moduli, "--threads", threads, text=integers) == residues)
            self.assertTrue(self.output("reconstruct", "--moduli", moduli, "--threads", threads, text=residues)
                            == integers)
        self.refuses("not a whole number", "solve", "--threads", -1)

    def test_solve(self):
        for text, answer in [("2 3\n3 5\n2 7\n", "23 105"), ("# shared\n3,4\r\n(-1, 6)\n", "11 12"), ("5 1", "0 1"),
                             ("3 100\n[3, 100]", "3 100"), (f"-1 {2**200:#x}\n2\t3", f"{3 * 2**200 - 1} {3 * 2**200}")]:
            with self.subTest(text):
                self.assertEqual(self.output("solve", text=text), answer + "\n")
        self.assertEqual(self.output("solve", "--signed", self.file("system", "3 4\n5 6\n")), "-1 12\n")
        moduli = range(1, 2000)
        self.assertEqual(self.output("solve", text="".join(f"{X**40 % m} {m}\n" for m in moduli)),
                         f"{X**40} {math.lcm(*moduli)}\n")

    def test_solve_names_the_lines_that_contradict(self):
        self.assertEqual(run("solve", text="1 4\n\n2 5\n2 6\n"),
                         (1, "", "sunzi: standard input:4: no solution: the congruences on lines 1 and 4 "
                                 "contradict each other\n"))

    def test_bad_congruences(self):
        for line, cause in [("3", "expected a residue and a modulus, found 1 field"), ("1,234 7", '"1,234 7" mixes'),
                            ("3 0", 'the modulus "0" is not positive'), ("3 -5", 'the modulus "-5"'),
                            ("residue modulus", '"residue" is not an integer'), ("3 7.0", '"7.0" is not')]:
            with self.subTest(line):
                self.assertEqual(self.refuses(f"standard input:2: {cause}", "solve", text="1 2\n" + line), "")
        self.refuses("there are no congruences", "solve", text="# none\n")

    def test_bad_usage(self):
        self.refuses("Usage")
        self.refuses("frobnicate", "frobnicate")
        self.refuses("--moduli", "reduce")
        self.refuses("absent: No such file", "reduce", "--moduli", self.moduli, self.folder / "absent")
        self.refuses("Is a directory", "reduce", "--moduli", self.folder)
        self.refuses("both come from standard input", "reduce", "--moduli", "-")
        self.refuses("too few primes below 2^8", "primes", "--bits", 8, "--capacity", 4096)
        self.refuses("from 2 to 64", "primes", "--bits", 65, "--capacity", 10)
        self.refuses("not a whole number", "primes", "--capacity", -1)
        self.assertEqual(self.output("primes", "--bits", "010", "--capacity", 1), "1021\n")
        self.assertIn("--signed", self.output("reconstruct", "--help"))

    def test_primes_need_no_tables(self):
        self.refuses("too few primes below 2^26", "primes", "--bits", 26, "--capacity", 96805570)
        self.refuses("more than the limit", "primes", "--capacity", 2**30 + 1)
        with subprocess.Popen([COMMAND, "primes", "--capacity", str(2**30)], stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL) as child:
            self.assertEqual(int(child.stdout.readline()), 2**50 - 27)
        every = [p for p in range(2**14, 1, -1) if all(p % q for q in range(2, math.isqrt(p) + 1))]
        self.assertEqual(self.output("primes", "--bits", 14, "--capacity", math.prod(every).bit_length() - 1).split(),
                         list(map(str, every)))

    def test_the_tier_can_be_capped(self):
        self.assertIn("tier: portable\n", run("info", env={**os.environ, "SUNZI_ISA": "portable"})[1])
        status, _, err = run("info", env={**os.environ, "SUNZI_ISA": "avx9"})
        self.assertEqual(status, 2)
        self.assertIn('SUNZI_ISA is "avx9"', err)

    def test_a_full_disk_is_an_error(self):
        with open("/dev/full", "w") as full:
            done = subprocess.run([COMMAND, "reduce", "--moduli", self.moduli], input=b"1\n", stdout=full,
                                  stderr=subprocess.PIPE)
        self.assertEqual(done.returncode, 2)
        self.assertIn(b"No space left", done.stderr)

    def test_a_closed_pipe_is_an_error(self):
        for arguments in [["reduce", "--moduli", self.moduli], ["primes", "--capacity", "100000"], ["info"], ["--help"],
                          "gentle --factors 2 --digit-bits 20 --max-bits 22 --limit 1000000".split()]:
            with self.subTest(arguments[0]):
                reader, writer = os.pipe()
                os.close(reader)
                done = subprocess.run([COMMAND, *arguments], input=b"1\n", stdout=writer, stderr=subprocess.PIPE)
                os.close(writer)
                self.assertEqual((done.returncode, done.stderr), (2, b"sunzi: standard output: Broken pipe\n"))

    def test_a_pipe_gets_each_answer_before_the_input_ends(self):
        with subprocess.Popen([COMMAND, "reduce", "--moduli", self.moduli], stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE, text=True, bufsize=1) as child:
            for x in range(3):
                child.stdin.write(f"{x}\n")
                self.assertEqual(child.stdout.readline(), f"{x} {x} {x} {x}\n")

    @unittest.skipIf("SUNZI_TEST_SANITIZED" in os.environ, "the sanitizers reserve terabytes")
    def test_memory_does_not_grow_with_the_input(self):
        cap = 32 << 20
        line = f"{X:0999}\n"
        lines = 2 * cap // len(line)
        status, out, err = run("reduce", "--moduli", self.moduli, text=line * lines,
                               preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (cap, cap)))
        self.assertEqual((status, err), (0, ""))
        self.assertTrue(out == RESIDUES * lines)


if __name__ == "__main__":
    unittest.main()
