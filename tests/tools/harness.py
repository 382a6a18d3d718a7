"""What the tests of the command share. Their first argument is its path."""
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

COMMAND = sys.argv.pop(1)
X = 314159265358979323
RESIDUES = "802 827 857 127\n"


def run(*arguments, text=b"", **options):
    text = text.encode() if isinstance(text, str) else text
    done = subprocess.run([COMMAND, *map(str, arguments)], input=text, capture_output=True, timeout=120, **options)
    return done.returncode, done.stdout.decode(), done.stderr.decode()


class CommandCase(unittest.TestCase):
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
