"""The code map is true, each file opens with its idea, and no word passes through a long."""
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# From the top down, each with the files to start at.
MAP = {folder: re.findall("`(.*?)`", start) for folder, start in
       re.findall(r"^\| `([\w/]+/)` \|.*\|(.*)\|$", (ROOT / "docs/code-map.md").read_text(), re.MULTILINE)}
LAYERS = list(MAP)
CLIENTS, PUBLIC = LAYERS[:3], LAYERS[-1]
TOPS = sorted({layer.split("/")[0] for layer in LAYERS})
SOURCES = {path.relative_to(ROOT).as_posix(): path.read_text()
           for top in TOPS for path in (ROOT / top).rglob("*.[ch]*")}


def layer_of(path):
    return max((layer for layer in LAYERS if path.startswith(layer)), key=len, default=None)


class LayersTest(unittest.TestCase):
    def test_includes_point_down(self):
        checked = 0
        for path, text in SOURCES.items():
            layer = layer_of(path)
            allowed = [layer] if layer in CLIENTS else LAYERS[LAYERS.index(layer):]
            for quote, header in re.findall(r'^#\s*include\s*(["<])([^">]*)', text, re.MULTILINE):
                if "/" in header and (quote == '"' or header.split("/")[0] in TOPS):
                    checked += 1
                    self.assertIn(layer_of(header), allowed, f"{path} includes {header}")
        self.assertGreater(checked, 0)

    def test_the_map_has_every_folder_and_no_other(self):
        built = set(re.findall(r"'([\w/]+/)\w+\.cpp'", (ROOT / "meson.build").read_text()))
        for folder in built:
            self.assertIsNotNone(layer_of(folder), folder)
            self.assertTrue(folder in MAP or not folder.startswith("kernels/"), folder)
        for folder, starts in MAP.items():
            for start in starts:
                self.assertIn(folder + start, SOURCES)

    def test_each_file_opens_with_a_comment(self):
        for path, text in SOURCES.items():
            self.assertRegex(text[:2], "/[/*]", path)

    def test_no_word_passes_through_a_long(self):
        """A long has 32 bits on some systems. support/word.hpp and support/mpz.hpp have the safe forms."""
        narrowing = r"__builtin_(clz|ctz|popcount)l\b|\b\d+U?L\b|\bmpz_(get|fdiv|gcd|(add|sub)?mul|divexact)_[su]i\b"
        for path, text in SOURCES.items():
            if path.endswith("pp") and layer_of(path) not in ("tools/", PUBLIC):
                self.assertNotRegex(re.sub(r"//.*", "", text), narrowing, path)


if __name__ == "__main__":
    unittest.main()
