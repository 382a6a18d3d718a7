"""Runs docs/walkthroughs.md in one shell, and compares what each command prints. The argument is a build with MPI.

The checkout and the home are scratch folders, but the build is the given one, whose folders are put back afterwards.
"""
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "bench/report"))
from results import OPEN_MPI  # noqa: E402

MARK = "-- next command"

build = Path(sys.argv[1]).resolve()
blocks = re.findall(r"^```console\n(.*?)^```", (ROOT / "docs/walkthroughs.md").read_text(), re.M | re.S)
steps = re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", "".join(blocks), re.M)
assert len(blocks) == 4 and len(steps) > 12
options = json.loads((build / "meson-info/intro-buildoptions.json").read_text())
restore = [f"--{option['name']}={option['value']}" for option in options if option["name"] in ("prefix", "libdir")]

with tempfile.TemporaryDirectory() as name:
    for entry, target in {"build": build, "examples": ROOT / "examples", "meson.build": ROOT / "meson.build"}.items():
        Path(name, entry).symlink_to(target)
    environment = {key: value for key, value in os.environ.items() if key != "LD_LIBRARY_PATH"}
    try:
        printed = subprocess.run(["bash", "-eo", "pipefail", "-c", f"\necho {MARK}\n".join(step[0] for step in steps)],
                                 cwd=name, env=environment | OPEN_MPI | {"HOME": name}, stdout=subprocess.PIPE,
                                 text=True, check=True).stdout
        assert Path(name, "sunzi/share/man/man1/sunzi.1").is_file()
    finally:
        subprocess.run(["meson", "configure", build, *restore], check=True)

for (command, expected), output in zip(steps, printed.split(MARK + "\n"), strict=True):
    assert output == expected, f"{command} printed:\n{output}"
print("the walk-throughs run")
