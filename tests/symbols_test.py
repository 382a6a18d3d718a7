"""What the linker sees. The arguments are the libraries, then "--", then the archive of each vector tier."""
import re
import subprocess
import sys
import unittest
from pathlib import Path

LIBRARIES, TIER_ARCHIVES = sys.argv[1:sys.argv.index("--")], sys.argv[sys.argv.index("--") + 1:]
ROOT = Path(__file__).resolve().parent.parent
# These hold data or no code of a tier.
HARMLESS = re.compile(r"DW\.ref\.|__clang_call_terminate|typeinfo ")


def defined_symbols(*arguments):
    listing = subprocess.run(["nm", "--defined-only", "--demangle", *arguments], check=True, capture_output=True,
                             text=True).stdout
    return re.findall(r"^[0-9a-f]+ (\w) (.*)$", listing, re.MULTILINE)


def promised():
    return {line for line in (ROOT / "api" / "symbols.txt").read_text().splitlines() if not line.startswith("#")}


class SymbolsTest(unittest.TestCase):
    def test_the_headers_declare_the_promised_functions(self):
        text = "".join(path.read_text() for path in (ROOT / "include" / "sunzi").glob("*.h"))
        self.assertEqual(set(re.findall(r"^SUNZI_API [^(]*\b(sunzi_\w+)\(", text, re.MULTILINE)), promised())

    def test_shared_libraries_export_them_and_nothing_else(self):
        for library in filter(lambda path: not path.endswith(".a"), LIBRARIES):
            expected = {name for name in promised() if name.startswith("sunzi_mpi_") == ("mpi" in Path(library).name)}
            self.assertEqual({name for _, name in defined_symbols("--dynamic", library)}, expected)

    def test_static_libraries_define_no_name_that_a_host_could(self):
        for library in filter(lambda path: path.endswith(".a"), LIBRARIES):
            for kind, name in defined_symbols(library):
                if kind in "TDBR":
                    self.assertRegex(name, r"^(\w[\w ]* for )?sunzi(_|::)")

    def test_only_the_device_has_a_guarded_static_and_nothing_uses_the_hosts_fftw(self):
        """A jump out of a static's initialiser would leave its guard held for good."""
        for library in filter(lambda path: path.endswith(".a"), LIBRARIES):
            listing = subprocess.run(["nm", "--undefined-only", "--print-file-name", library], check=True,
                                     capture_output=True, text=True).stdout
            for member in re.findall(r":([^:]*): +U __cxa_guard_acquire", listing):
                self.assertIn("gpu", member)
            self.assertNotIn(" U fftw_", listing)

    def test_tiers_share_no_code_and_run_none_at_load(self):
        for archive in TIER_ARCHIVES:
            tier = Path(archive).stem.removeprefix("lib")
            for kind, name in defined_symbols(archive):
                self.assertNotIn("_GLOBAL__sub_I", name)
                if kind in "TW" and not HARMLESS.match(name):
                    self.assertRegex(name, rf"sunzi::{tier}::|sunzi_xsimd_{tier}::")


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
