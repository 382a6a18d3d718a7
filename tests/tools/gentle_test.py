"""sunzi gentle, the built-in tables, and tables as --moduli. The first argument is the command's path."""
import math
import os
import pty
import re
import resource
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

COMMAND = sys.argv.pop(1)
TABLES = Path(__file__).resolve().parents[2] / "tables" / "gentle"
SANITIZED = "SUNZI_TEST_SANITIZED" in os.environ
HUNT = "gentle --factors 6 --digit-bits 22 --max-bits 25 --min-prime-bits 4".split()


def run(*arguments, text=""):
    done = subprocess.run([COMMAND, *map(str, arguments)], input=text, capture_output=True, text=True, timeout=200)
    return done.returncode, done.stdout, done.stderr


def rows_of(text):
    return [[int(field) for field in line.split()] for line in text.splitlines() if not line.startswith("#")]


def is_prime(n):
    """These bases are enough below 2^64."""
    twos = (n - 1 & 1 - n).bit_length() - 1
    return all(pow(a, n - 1 >> twos, n) == 1 or any(pow(a, n - 1 >> j, n) == n - 1 for j in range(1, twos + 1))
               for a in (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37))


class TablesTest(unittest.TestCase):
    def test_every_row(self):
        capacities = {}
        for path in TABLES.glob("*.txt"):
            text = path.read_text()
            s, w, bits, least, limit = map(int, re.findall(r"\d+", text.splitlines()[1]))
            all_prime, product = "--all-prime" in text, 1
            self.assertEqual(path.stem, f"{bits}-{s}x{w}" + "-prime" * all_prime)
            for epsilon, *moduli in rows_of(text):
                self.assertEqual((len(moduli), math.prod(moduli)), (s, 2**(s * w) - epsilon**2), path)
                self.assertLess(epsilon, limit)
                for m in moduli:
                    self.assertEqual(math.gcd(m, product * math.factorial(2**least - 1)), 1)
                    self.assertTrue(m < 2**bits and (is_prime(m) or not all_prime), m)
                    product *= m
            capacities[bits, all_prime] = max(capacities.get((bits, all_prime), 0), product.bit_length() - 1)
        self.assertEqual(set(capacities), {(bits, prime) for bits in (25, 31, 50) for prime in (False, True)})
        self.assertGreaterEqual(min(capacities.values()), 16384)

    @unittest.skipIf(SANITIZED, "too slow")
    def test_the_commands_make_the_tables(self):
        """The slowest table is compared as far as a twentieth of its limit."""
        for path in TABLES.glob("*.txt"):
            text = path.read_text()
            arguments = text.splitlines()[1].split()[2:]
            if path.stem == "50-4x48":
                whole = arguments[10]
                arguments[10] = str(int(whole) // 20)
                lines = text.replace(f"--limit {whole}", f"--limit {arguments[10]}").splitlines(keepends=True)
                text = "".join(line for line in lines if line[0] == "#" or int(line.split()[0]) < int(arguments[10]))
            self.assertEqual(run(*arguments, "--threads", 2), (0, text, ""), path)


class HuntTest(unittest.TestCase):
    def test_filters_and_a_start(self):
        rows = rows_of(run(*HUNT, "--limit", 300000)[1])
        halves = {e for e, *moduli in rows if all((2**66 - e) % m == 0 or (2**66 + e) % m == 0 for m in moduli)}
        kept = rows_of(run(*HUNT, "--limit", 300000, "--halves")[1])
        self.assertLessEqual(halves | {57267}, {row[0] for row in kept})
        self.assertEqual(rows_of(run(*HUNT, "--limit", 300000, "--all-prime")[1]),
                         [row for row in rows if all(map(is_prime, row[1:]))])
        later = run(*HUNT, "--from", 57267, "--limit", 300000)[1]
        self.assertEqual(rows_of(later), [row for row in rows if row[0] >= 57267])
        self.assertEqual(run(*later.splitlines()[1].split()[2:])[1], later)

    def test_no_hit_is_a_header_alone(self):
        status, out, err = run(*HUNT, "--limit", 100)
        self.assertEqual((status, len(out.splitlines()), rows_of(out), err), (0, 3, [], ""))

    def test_bad_parameters(self):
        for arguments, cause in [("--factors 5 --digit-bits 22 --max-bits 25 --limit 9", "must be even"),
                                 ("--factors 6 --digit-bits 25 --max-bits 25 --limit 9", "no room"),
                                 ("--factors 4294967302 --digit-bits 22 --max-bits 25 --limit 9", "--factors"),
                                 ("--factors 6 --digit-bits 22 --max-bits 25 --limit 1e6", "--limit"),
                                 ("--factors 6 --digit-bits 22 --max-bits 25", "--limit")]:
            status, out, err = run("gentle", *arguments.split())
            self.assertEqual((status, out), (2, ""))
            self.assertIn(cause, err)

    def test_a_bar_on_a_terminal(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        with subprocess.Popen([COMMAND, *HUNT, "--limit", "60000"], stdout=subprocess.PIPE, stderr=theirs) as hunt:
            self.assertEqual(hunt.stdout.read().decode(), run(*HUNT, "--limit", 60000)[1])
        self.assertRegex(os.read(ours, 4096).decode(), r"^\r\[=* *\] +[\d.]+%")
        os.close(theirs)

    @unittest.skipIf(SANITIZED, "the sanitizer maps more than the cap")
    def test_an_endless_hunt_streams_in_little_memory(self):
        with subprocess.Popen([COMMAND, *HUNT, "--limit", str(2**64 - 1)], stdout=subprocess.PIPE, text=True,
                              preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (200 << 20,) * 2)) as hunt:
            text = "".join(hunt.stdout.readline() for _ in range(500))
            hunt.kill()
        self.assertEqual(len(rows_of(text)), 497)


class LoadTest(unittest.TestCase):
    def reduce(self, table, text):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "table.txt"
            path.write_bytes(table if isinstance(table, bytes) else table.encode())
            return run("reduce", "--moduli", path, text=text)

    def test_a_table_is_a_file_of_moduli(self):
        table = run(*HUNT, "--limit", 300000, "--coprime")[1]
        xs = [3**k for k in range(0, 900, 100)]
        residues = "".join(" ".join(str(x % m) for row in rows_of(table) for m in row[1:]) + "\n" for x in xs)
        for saved in (table, "# mine\n" + table, table.replace("\n", "\r\n").encode("utf-16")):
            self.assertEqual(self.reduce(saved, "\n".join(map(str, xs))), (0, residues, ""))
        self.assertEqual(self.reduce(table.splitlines()[0] + "\n15 113 143\n", "200")[1], "87 57\n")
        self.assertEqual(self.reduce("5 13 19\n", "201")[1], "1 6 11\n")

    def test_a_bad_table_names_its_line(self):
        table = run(*HUNT, "--limit", 300000, "--coprime")[1]
        head, rows = table.splitlines(keepends=True)[:3], table.splitlines(keepends=True)[3:]
        for lines, cause in [(head + rows[:2] + ["9" + rows[2]], "table.txt:6: the moduli do not multiply out"),
                             (head + ["9" + rows[0]], "table.txt:4: the moduli do not multiply out"),
                             (["9" + rows[0]] + rows[1:], "table.txt:2: this could be a row of a gentle table"),
                             (["3 4093 4099"], "table.txt:1: this could be a row"),
                             (head + rows[:1] + [rows[1][:-12]], "table.txt:5: a row is epsilon and an even number"),
                             (head + rows[:2] + ["\n", rows[0]], "table.txt:7: the modulus"),
                             ([run(*HUNT, "--limit", 300000)[1]], "--coprime"),
                             ([table.replace("format 1", "format 2")], "table.txt:1: this version"),
                             (head, "table.txt: the table has no rows")]:
            status, out, err = self.reduce("".join(lines), "1")
            self.assertEqual((status, out), (2, ""))
            self.assertIn(cause, err)


if __name__ == "__main__":
    unittest.main()
