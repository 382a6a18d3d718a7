"""What the linker sees. The arguments are the shared library, then the archive of each vector tier."""
import re
import subprocess
import sys
import unittest
from pathlib import Path

LIBRARY, *TIER_ARCHIVES = sys.argv[1:]
HEADERS = Path(__file__).resolve().parent.parent / "include" / "sunzi"
# These hold data or no code of a tier.
HARMLESS = re.compile(r"DW\.ref\.|__clang_call_terminate|typeinfo ")


def defined_symbols(*arguments):
    listing = subprocess.run(["nm", "--defined-only", "--demangle", *arguments], check=True, capture_output=True,
                             text=True).stdout
    return re.findall(r"^[0-9a-f]+ (\w) (.*)$", listing, re.MULTILINE)


class SymbolsTest(unittest.TestCase):
    def test_exports_are_the_declared_functions(self):
        text = "".join(path.read_text() for path in HEADERS.glob("*.h") if path.name != "mpi.h")
        declared = set(re.findall(r"^SUNZI_API [^(]*\b(sunzi_\w+)\(", text, re.MULTILINE))
        self.assertIn("sunzi_reduce", declared)
        self.assertEqual({name for _, name in defined_symbols("--dynamic", LIBRARY)}, declared)

    def test_tiers_share_no_code_and_run_none_at_load(self):
        for archive in TIER_ARCHIVES:
            tier = Path(archive).stem.removeprefix("lib")
            for kind, name in defined_symbols(archive):
                self.assertNotIn("_GLOBAL__sub_I", name)
                if kind in "TW" and not HARMLESS.match(name):
                    self.assertRegex(name, rf"sunzi::{tier}::|sunzi_xsimd_{tier}::")


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
