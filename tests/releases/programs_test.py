"""Programs of each release build on its headers and on today's, and run on today's library.

The arguments are the shared library, and the C and C++ compilers. The headers and the examples come from git, so the
test is skipped in a copy that has no history.
"""
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
RELEASES = {"1.0.0": "a069816"}
EXAMPLES = {"round_trip.c": [], "squares.cpp": [], "batch_gcd.cpp": ["300"], "frobenius.cpp": []}
SKIPPED = 77

if shutil.which("git") is None:
    sys.exit(SKIPPED)
library = Path(sys.argv[1]).resolve()
compilers = {".c": [*sys.argv[2].split(), "-std=c99"], ".cpp": [*sys.argv[3].split(), "-std=c++17"]}
for version, commit in RELEASES.items():
    archive = subprocess.run(["git", "-C", ROOT, "archive", commit, "include", "examples", "api"], capture_output=True)
    if archive.returncode != 0:
        sys.exit(SKIPPED)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        assert set((folder / "api/symbols.txt").read_text().split("\n")[1:]) <= set(
            (ROOT / "api/symbols.txt").read_text().split("\n"))
        programs = {folder / "examples" / source: arguments for source, arguments in EXAMPLES.items()}
        programs[HERE / "stored.c"] = ["read", HERE / version]
        for source, arguments in programs.items():
            compiler = compilers[source.suffix]
            subprocess.run([*compiler, f"-I{ROOT}/include", source, "-fsyntax-only"], check=True)
            subprocess.run([*compiler, f"-I{folder}/include", source, library, f"-Wl,-rpath,{library.parent}",
                            *["-lgmpxx"] * (source.suffix == ".cpp"), "-lgmp", "-o", folder / "program"], check=True)
            subprocess.run([folder / "program", *arguments], check=True)
