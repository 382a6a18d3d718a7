"""What the command reads, and what it refuses. The first argument is its path."""
import bz2
import gzip
import lzma
import os
import re
import resource
import subprocess
import unittest

from harness import COMMAND, RESIDUES, X, CommandCase, run


class InputTest(CommandCase):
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
                            ("[1, 2; 3, 4]", "mixes"), ("[12, 34\n56, 78]", "mixes"), ("[1, ..., 9]", "abbreviated"),
                            ("[" * 99, "nested")]:
            with self.subTest(form):
                self.refuses(cause, "reduce", "--moduli", self.moduli, text=form)
        self.refuses("mixes", "reconstruct", "--moduli", self.moduli, text="1,5;2,5")

    def test_headings_are_skipped_with_a_note(self):
        for heading in ["value", '"x mod 977","x mod 983"', "Residues of run 3\n,,\nm1;m2", "sep=;", "\u6570\u5b57",
                        "Moduli (50 bits)", "x mod 10007,x mod 10009", "r1 (mod 7);r2 (mod 11)", 'Title\n""\nvalue',
                        "1-element Vector{BigInt}:", "list(x)", "List (50 bits)", "y = (a + b) mod 7",
                        "# note\nExported 2026-01-31 at noon"]:
            for code in ("utf-8", "utf-16"):
                with self.subTest(heading):
                    status, out, err = run("reduce", "--moduli", self.moduli, text=f"{heading}\n{X}\n".encode(code))
                    self.assertEqual((status, out), (0, RESIDUES))
                    self.assertRegex(err, r'^sunzi: note: standard input:\d: skipped ".*" as a heading')
        self.assertEqual(run("solve", text="residue,modulus\n2,3\n3,5\n")[:2], (0, "8 15\n"))
        self.refuses("m:2: this 1 could be", "reduce", "--moduli", self.file("m", "n,p\n1,1009\n2,1013\n"))

    def test_what_could_be_data_is_no_heading(self):
        for line in ["ff", "DEADBEEF", "NaN", "None", "x = 5", "x: 5", "row 1 2", "f(5)", "array('q', [5, 6])",
                     "\u20ac5", "x 2 mod 3", "$5", "the answer is 12345", "row a: 1 2", "x \u2261 2 (mod 3)", "xs = [",
                     "a\n" * 9, "z\n" * 9]:
            with self.subTest(line):
                self.assertEqual(self.refuses("standard input:", "reduce", "--moduli", self.moduli,
                                              text=f"{line}\n{X}\n"), "")

    def test_a_bad_line_is_named_and_earlier_lines_are_kept(self):
        for line, cause in [("12x", '"12x" is not an integer'), ("1.2E+18", "no point or exponent"),
                            ("1,234", "one integer or several"), ("1 234 567", "one integer or several"),
                            ("12 34", "expected one integer, found 2"), ("--5", "not an integer"),
                            ("0x", "not an integer"), ("-", "not an integer"), ("value", "not an integer"),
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
                            ("1,23,457", "or several"), ("2  977 983\n1,009", "or several"),
                            ("7\n#NUM!\n", "m:2: "),
                            ("# three\n15\n4\n\n35\n",
                             "m:5: the moduli on lines 2 and 5 (15 and 35) share the factor 5")]:
            with self.subTest(text):
                self.refuses(cause, "reduce", "--moduli", self.file("m", text))

    def test_what_algebra_systems_print(self):
        for form in ["array([5, 6], dtype=uint64)", "np.array([5,\n 6],\n shape=(2,), dtype='<U1')", "BigInt[5, 6]",
                     "[np.int64(5), np.uint8(6)]", "mpz(5)\nmpz(6)", "[mpz('5'), Integer(6)]", "[5L, 6L]", "c(5, 6)",
                     "UInt64[0x0000000000000005, 0x0000000000000006]", "tensor([5, 6], device='cuda:0')", "2  5 6",
                     "Out[3]: [5, 6]", "Out[3]= {5, 6}", "(%o1) [5, 6]", "xs = [\n5,\n6]", "v := [ 5, 6 ];",
                     "Rational{BigInt}[10//2, 6//1]", "[Fraction(10, 2), mpq(6,1)]", "vector(ZZ, [5, 6])",
                     '" 5 ",""\n"6",""', "\uff15\n\u0666", "\u200e5\u00a0\n\ufeff\U0001d7d4",
                     "\uff3b5\uff0c6\uff3d", "10\u20442\n\u22126/\u22121"]:
            for code in "utf-8", "utf-16", "utf-32":
                with self.subTest(form):
                    self.assertEqual(self.output("reduce", "--moduli", self.moduli, text=form.encode(code)),
                                     "5 5 5 5\n6 6 6 6\n")
        self.assertEqual(self.output("reconstruct", "--moduli", self.moduli, text="4  5 5 5 5\n6 6 6 6"), "5\n6\n")
        for form in ["[Mod(2, 3), Mod(3, 5)]", "Mod(2, 3)\n%2 = Mod(3, 5)", "[Mod(2, 3), [3, 5]]~"]:
            self.assertEqual(self.output("solve", text=form), "8 15\n")

    def test_the_message_names_the_cause_and_no_row_is_printed(self):
        for form, cause in [
                ('"1,234"', "thousands"), ("1'234'567", "thousands"), ("1_000", "thousands"),
                ("1.234.567", "thousands"), ("1\u202f234", "thousands"), ('"1 234"', "thousands"),
                ("1,234", "thousands"), ('"1,5"', "decimal comma"), ("[1 2 ... 8 9]", "abbreviated"),
                ("[1, 2[+++]", "abbreviated"), ("[1, 2, \u2026, 9]", "abbreviated"), ("[1] 10 20", "R's index"),
                ("[1,] 10 20", "R's index"), ("  [,1] [,2]", "R's index"), ("FF", "0x"), ("*****", "Fortran"),
                ("Mod(2, 3)", "congruence"), ("factorial(5)", "beside a list"), ("2^64", "in full"),
                ("matrix(2, 3)", "sizes or entries"), ("vector(5)", "sizes or entries"), ("\u00b2\u00b3", "not an"),
                ("[dtype=5]", "not an integer"), ("1\u200b2", "not an integer"), ("Fraction(1, )", "beside a list"),
                (gzip.compress(b"5"), "gzip -dc"), (bz2.compress(b"5"), "bzip2 -dc"), (lzma.compress(b"5"), "xz -dc"),
                (b"PK\3\4", "CSV"), (b"\x93NUMPY", "savetxt"), ("5\n".encode("utf-16-le"), "UTF-16"),
                ("5\n".encode("utf-16-be"), "UTF-16"), (b"\xff\xfe5", "middle of a UTF-16")]:
            with self.subTest(form):
                status, out, err = run("reduce", "--moduli", self.moduli, text=form)
                self.assertEqual((status, out), (2, ""))
                self.assertRegex(err, "^sunzi: standard input:1: .*" + re.escape(cause))
                self.assertNotIn("#", err)
        self.refuses(":2: this list has a name", "solve", text="residues = [2, 3]\nmoduli = [5, 7]")

    def test_failed_cells_are_no_comments(self):
        for cell in ["########", "##", "#DIV/0!", "#\u0417\u041d\u0410\u0427!", "#\u041d/\u0414", "#\u00a1VALOR!",
                     "#YOK", "#HI\u00c1NYZIK", "#I/T", "#GETTING_DATA", '"#####"']:
            for row in f"{cell},5", f"{cell}\t5", f"{cell};{cell}", f"5,{cell}":
                with self.subTest(row):
                    self.refuses(":2: ", "solve", text=f"2,3\n{row}\n2,7\n")
                    self.refuses("spreadsheet's", "solve", text=f"{row}\n2,7\n")
            self.assertRegex(run("reduce", "--moduli", self.moduli, text=f"1\n{cell}\n3\n")[2], ":2: .*spreadsheet's")
        self.refuses("did not fit", "solve", text="   2   3\n####   5\n")
        for comment in ["#", "# 2,3", "#2,3", "#-2,3", "#\t2\t3", "### Part 2 ###", "#TODO check", "#note", "#,r,m",
                        "#\u6ce8\u91ca", "#\u0442\u0435\u0441\u0442", "#I/O settings"]:
            self.assertEqual(self.output("solve", text=f"2 3\n{comment}\n2 7\n"), "2 21\n")

    def test_the_order_of_the_columns(self):
        for heading in ["modulus,residue", "modulus (m),residue (r)", "# modulus residue", '"Prime p";"x mod p"',
                        "m_i r_i", "Run 3 of 10\nModul\tRest", "# each line has a modulus, then a remainder",
                        "#m r\n# by hand", "modulus,y", "\u6a21\u6570,\u4f59\u6570"]:
            with self.subTest(heading):
                text = f"{heading}\n7 2\n5 3\n"
                self.refuses("look swapped; give --modulus-first", "solve", text=text)
                self.assertEqual(run("solve", "--modulus-first", text=text)[:2], (0, "23 35\n"))
                self.assertEqual(run("solve", "--residue-first", text=text)[:2], (0, "5 6\n"))
        for heading in "# moduli and residues of run 3", "# x mod m, m", "# residue modulus", "# primes only":
            self.assertEqual(self.output("solve", text=f"{heading}\n2 7\n3 5\n"), "23 35\n")
        status, out, err = run("solve", text="7 2\n5 3\n")
        self.assertEqual((status, out), (0, "5 6\n"))
        self.assertRegex(err, "warning: .*--modulus-first")
        self.refuses("--modulus-first", "solve", text="7 0\n")
        self.assertEqual(self.output("solve", "--modulus-first", text="7 2\nMod(3, 5)"), "23 35\n")

    def test_a_heading_that_names_the_moduli(self):
        def reconstruct(*moduli):
            return run("reconstruct", "--moduli", self.moduli,
                       text=",".join(f"x mod {m}" for m in moduli) + "\n5,5,5,5")
        self.assertEqual(reconstruct(977, 983, 991, 997)[:2], (0, "5\n"))
        self.assertEqual(reconstruct(983, 977, 991, 997)[:2], (2, ""))
        self.assertIn("names other moduli", reconstruct(977, 983, 991, 1009)[2])

    def test_a_length_before_the_moduli(self):
        for text, options, moduli, remark in [
                ("3  1009 1013 10007", [], [1009, 1013, 10007], "note"), ("2  977 983", [], [977, 983], "note"),
                ("3  1009 1013 10007", ["--uncounted"], [3, 1009, 1013, 10007], ""), ("2\n3\n5", [], [2, 3, 5], ""),
                ("2\n977\n983", [], [2, 977, 983], "warning"), ("2\n977\n983", ["--counted"], [977, 983], ""),
                ("  3  7 11 13", [], [3, 7, 11, 13], "warning"), ("3 7 11 13", ["--counted"], [7, 11, 13], "")]:
            with self.subTest(text):
                status, out, err = run("reduce", "--moduli", self.file("m", text), *options, text=str(X))
                self.assertEqual((status, out.split()), (0, [str(X % m) for m in moduli]))
                self.assertRegex(err, f"^sunzi: {remark}: .*m:1: .*--counted" if remark else "^$")

    def test_an_endless_modulus_is_refused_at_once(self):
        for piece in b"7" * 4096, b"7" * 68 + b"\\\n":
            with subprocess.Popen([COMMAND, "reduce", "--moduli", "-", self.moduli], stdin=subprocess.PIPE,
                                  stderr=subprocess.PIPE, bufsize=0) as child:
                with self.assertRaises(BrokenPipeError):
                    for _ in range(10**7 // len(piece)):
                        child.stdin.write(piece)
                self.assertIn(b"standard input:1: a number here has more digits", child.stderr.read())
        padded = self.file("m", "0" * 10**5 + "7 # " + "1" * 10**5)
        self.assertEqual(self.output("reduce", "--moduli", padded, text="9"), "2\n")

    @unittest.skipIf("SUNZI_TEST_SANITIZED" in os.environ, "the sanitizers reserve terabytes")
    def test_a_line_beyond_memory_is_named(self):
        self.assertEqual(run("reduce", "--moduli", self.moduli, text=f"{X}\n" + "7" * (64 << 20),
                             preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (64 << 20,) * 2)),
                         (2, RESIDUES, "sunzi: standard input:2: out of memory\n"))


if __name__ == "__main__":
    unittest.main()
