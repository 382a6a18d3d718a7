"""A folder includes only those below it, and the command only the public headers. No word passes through a long."""
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LAYERS = ["include", "support", "simd", "tables", "fft", "kernels", "cra", "api", "tools"]


class LayersTest(unittest.TestCase):
    def test_includes_point_down(self):
        checked = 0
        for rank, layer in enumerate(LAYERS):
            allowed = [layer] if layer == "tools" else LAYERS[:rank + 1]
            for path in (ROOT / layer).rglob("*.[ch]*"):
                for header in re.findall(r'^#\s*include\s*["<]([^">]*)', path.read_text(), re.MULTILINE):
                    folder = header.split("/")[0]
                    if folder in LAYERS + ["tests", "bench", ".."]:
                        checked += 1
                        self.assertIn(folder, allowed, f"{path.relative_to(ROOT)} includes {header}")
        self.assertGreater(checked, 0)

    def test_no_word_passes_through_a_long(self):
        """A long has 32 bits on some systems. support/word.hpp and support/mpz_words.hpp have the safe forms."""
        narrowing = r"__builtin_(clz|ctz|popcount)l\b|\b\d+U?L\b|\bmpz_(get|fdiv|gcd|(add|sub)?mul|divexact)_[su]i\b"
        for layer in LAYERS[1:-1]:
            for path in (ROOT / layer).rglob("*.[ch]pp"):
                self.assertNotRegex(re.sub(r"//.*", "", path.read_text()), narrowing, path.relative_to(ROOT))


if __name__ == "__main__":
    unittest.main()
