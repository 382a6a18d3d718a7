"""The sunzi command, as a user runs it. The first argument is its path."""
import math
import os
import random
import resource
import subprocess
import sys
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

COMMAND = sys.argv.pop(1)
X = 314159265358979323
RESIDUES = "802 827 857 127\n"


def run(*arguments, text=b"", **options):
    text = text.encode() if isinstance(text, str) else text
    done = subprocess.run([COMMAND, *map(str, arguments)], input=text, capture_output=True, timeout=120, **options)
    return done.returncode, done.stdout.decode(), done.stderr.decode()


class CommandTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.moduli = self.file("moduli.txt", "977\n983\n991\n997\n")

    def file(self, name, text):
        path = self.folder / name
        path.write_text(text)
        return path

    def output(self, *arguments, text=b""):
        status, out, err = run(*arguments, text=text)
        self.assertEqual((status, err), (0, ""))
        return out

    def refuses(self, cause, *arguments, text=b""):
        status, out, err = run(*arguments, text=text)
        self.assertEqual(status, 2, err)
        self.assertIn(cause, err)
        return out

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

    def test_integers_as_people_save_them(self):
        forms = [f"{X}", f"+{X}\r\n", f"000{X}\r", f"# caf\u00e9\n\n \t{X} # note\n", f"{X:#x}\n", f"[{X}]\n",
                 f"{X},\n,\n", "3141592653\\\n58979323\n", f"\ufeff{X}\n"]
        forms += [f"\ufeff# \u4e0a\r\n{X}\r\n".encode(code) for code in ("utf-16-le", "utf-16-be")]
        for form in forms:
            with self.subTest(form):
                self.assertEqual(self.output("reduce", "--moduli", self.moduli, text=form), RESIDUES)
        self.assertEqual(self.output("reduce", "--moduli", self.moduli, text=f"[{X}, {X}]"), 2 * RESIDUES)
        self.assertEqual(self.output("reduce", "--moduli", self.moduli), "")

    def test_lists_as_people_save_them(self):
        for form in ["802,827,857,127", "802;827;857;127", "802\t827\t857\t127", "[802, 827, 857, 127]",
                     '"802","827","857","127"', f"-175 {827 + 983 * 2**70} 0x359 +127", "802 827 \\\n  857 127"]:
            with self.subTest(form):
                self.assertEqual(self.output("reconstruct", "--moduli", self.moduli, text=form),
                                 f"{X % (977 * 983 * 991 * 997)}\n")
        for form in ["[977,983,991,997]", "977, 983, 991, 997", "977\t983\n991;997"]:
            with self.subTest(form):
                self.assertEqual(self.output("reduce", "--moduli", self.file("m", form), text=str(X)), RESIDUES)

    def test_lists_that_span_lines_or_hold_lists(self):
        for form in [f"[{X},\n {X}]", f"[\n  {X},  # one\n  {X},\n]\n", f"%12 = [{X}, {X}]~", f"Vecsmall([{X}, {X}])",
                     f"({X}, {X})", f"{{{X}, {X}}}", f"array([{X},\n {X}])", f"['{X}', '{X}']", f"({X},)\n[]\n%2 = {X}",
                     f"[[{X}], [{X}]]", f"[{X}\n {X}]", f"[31415926\\\n5358979323, {X}]"]:
            with self.subTest(form):
                self.assertEqual(self.output("reduce", "--moduli", self.moduli, text=form), 2 * RESIDUES)
        for form in ["[[1, 1, 1, 1], [2, 2, 2, 2]]", "[(1, 1,\n 1, 1),\n (2, 2, 2, 2)]", "[[1 1 1 1]\n [2 2 2 2]]"]:
            with self.subTest(form):
                self.assertEqual(self.output("reconstruct", "--moduli", self.moduli, text=form), "1\n2\n")
        self.assertEqual(self.output("solve", text="[(2, 3), (3, 5),\n (2, 7)]"), "23 105\n")
        self.refuses("m:3: the moduli on lines 1 and 3", "reduce", "--moduli", self.file("m", "[15,\n 4,\n 35]"))
        for form, cause in [("[1,\n 2x,\n 3]", ':2: "2x" is not'), ("[1,\n2", ":1: this list is never closed"),
                            ("[1, 2)", '")" closes no list'), ("1]", "closes no list"), ("[[1], 2]", "beside a list"),
                            ("[1, [2]]", "beside a list"), ("[[1], [], [2]]", "is empty"), ("[1,\n,2]", "is empty"),
                            ("[1, 2; 3, 4]", "mixes"), ("[12, 34\n56, 78]", "mixes"), ("[1, ..., 9]", '"..." is not'),
                            ("[" * 99, "nested"), ("Mod(2, 3)", "beside a list"), ("xs = [1, 2]", "beside a list")]:
            with self.subTest(form):
                self.refuses(cause, "reduce", "--moduli", self.moduli, text=form)
        self.refuses("mixes", "reconstruct", "--moduli", self.moduli, text="1,5;2,5")

    def test_headings_are_skipped_with_a_note(self):
        for heading in ["value", '"x mod 977","x mod 983"', "Residues of run 3\n,,\nm1;m2", "sep=;", "\u6570\u5b57",
                        "Moduli (50 bits)", "# note\nExported 2026-01-31 at noon"]:
            for code in ("utf-8", "utf-16"):
                with self.subTest(heading):
                    status, out, err = run("reduce", "--moduli", self.moduli, text=f"{heading}\n{X}\n".encode(code))
                    self.assertEqual((status, out), (0, RESIDUES))
                    self.assertRegex(err, r'^sunzi: note: standard input:\d: skipped ".*" as a heading')
        self.assertEqual(run("solve", text="residue,modulus\n2,3\n3,5\n")[:2], (0, "8 15\n"))
        self.refuses(":1: the heading puts the modulus first", "solve", text="modulus,residue\n7,3\n11,5\n")
        self.refuses("m:2: this 1 could be", "reduce", "--moduli", self.file("m", "n,p\n1,1009\n2,1013\n"))

    def test_what_could_be_data_is_no_heading(self):
        for line in ["ff", "DEADBEEF", "NaN", "None", "x = 5", "x: 5", "row 1 2", "mpz(5)", "\u22125", "\u200b5", "$5",
                     "the answer is 12345", "row a: 1 2", "x \u2261 2 (mod 3)", "xs = [", "a\n" * 9, "z\n" * 9]:
            with self.subTest(line):
                self.assertEqual(self.refuses("standard input:", "reduce", "--moduli", self.moduli,
                                              text=f"{line}\n{X}\n"), "")

    def test_a_bad_line_is_named_and_earlier_lines_are_kept(self):
        for line, cause in [("12x", '"12x" is not an integer'), ("1.2E+18", "no point or exponent"),
                            ("1,234", "one integer or several"), ("1 234 567", "one integer or several"),
                            ("12 34", "expected one integer, found 2"), ("--5", "not an integer"),
                            ("0x", "not an integer"), ("-", "not an integer"), ("value", "with #"),
                            ("[1", "never closed"), ("1\0", "UTF-16"), ("\x1b[2J", '"\\x1b[2J"'),
                            ("12\\", "nothing continues it"), (",5", "field 1 is empty"),
                            ("#N/A", '"#N/A" is not'), ("16#FF", "not an integer"), ("(5)", "could be negative"),
                            ("(1,234)", "or several"), ("[1,000,003]", "or several"),
                            ("12\\\n  34", "could go on"), ("#SPILL!", "not an"), ("#NV", "not an"),
                            ("#N/D", '"#N/D" is not'), ("[12\\\n 34]", "could go on"), ('"1,234"', "not an integer")]:
            with self.subTest(line):
                path = self.file("xs.txt", f"{X}\n# note\n{line}\n")
                self.assertEqual(self.refuses(cause, "reduce", "--moduli", self.moduli, path), RESIDUES)
                self.refuses(f"{path}:3: ", "reduce", "--moduli", self.moduli, path)
        for line, cause in [("1 2 3", "expected 4 residues"), ("1 2 3 4 5", "expected 4"), ("1,,3,4", "field 2 is")]:
            self.refuses(f"standard input:2: {cause}", "reconstruct", "--moduli", self.moduli, text=RESIDUES + line)

    def test_bad_moduli(self):
        for text, cause in [("3\n0\n", 'm:2: the modulus "0"'), ("-3\n", "m:1: the modulus"),
                            (f"{2**64}\n", "m:1: the modulus"), ("# none\n", "m: there are no moduli"),
                            ("1,009\n", "one integer or several"), ("1,009; 1,013", "or several"),
                            ("1,23,457", "or several"), ("7\n#NUM!\n", "m:2: "),
                            ("# three\n15\n4\n\n35\n",
                             "m:5: the moduli on lines 2 and 5 (15 and 35) share the factor 5")]:
            with self.subTest(text):
                self.refuses(cause, "reduce", "--moduli", self.file("m", text))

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
